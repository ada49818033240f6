"""`stavedlo serve`: the classroom over SSH."""

import asyncio
import gc
import logging
import signal
from argparse import Namespace
from contextlib import closing, suppress

from fsm.core.phrase import Phrase
from scenarios.classroom.store import Store
from tui.classroom.room import log
from tui.classroom.server import serving
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    log.setLevel(logging.INFO)
    with closing(Store(options.data, create=True)) as store:
        asyncio.run(_serve(store, options, say))
    return 0


async def _serve(store: Store, options: Namespace, say: Reader) -> None:
    stop = asyncio.Event()
    with suppress(NotImplementedError):  # on Windows, Ctrl+C cancels this instead
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with serving(store, say, options.host, options.port, options.socket) as server:
        # What is loaded by now stays, so the collector need not look at it. Runs come and go, so it must look often.
        gc.collect()
        gc.freeze()
        gc.set_threshold(2000, 10, 10)
        lines = [
            Phrase("Listening on {host}, port {port}. Ctrl+C stops it.", host=options.host, port=server.port),
            Phrase("Data folder: {folder}", folder=str(store.folder)),
            Phrase("Host key: {fingerprint}", fingerprint=server.key.get_fingerprint()),
        ]
        if not server.room.roster.people():
            lines.append(Phrase("Nobody is enrolled yet. Use “stavedlo trainee add”."))
        print("\n".join(map(say, lines)), flush=True)
        await stop.wait()
