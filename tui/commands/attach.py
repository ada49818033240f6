"""`stavedlo attach`: this terminal into a classroom on this machine, as OpenSSH's ForceCommand."""

import json
import os
import select
import signal
import socket
import sys
from argparse import Namespace
from contextlib import suppress

from fsm.core.phrase import InputError, Phrase
from stations.files.text import os_cause
from tui.classroom.keyboard import size_report
from tui.classroom.limits import NEEDS_TERMINAL
from tui.classroom.painter import LEAVE
from tui.drawing.look import SETTINGS
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    if sys.platform != "linux":
        raise InputError(Phrase("--socket works only on Linux."))
    import termios
    import tty

    if os.environ.get("SSH_ORIGINAL_COMMAND") or not (os.isatty(0) and os.isatty(1)):
        raise InputError(NEEDS_TERMINAL)
    with socket.socket(socket.AF_UNIX) as link:
        try:
            link.connect(options.socket)
        except OSError as error:
            cause = Phrase("No classroom answers at {name}: {cause}.", name=options.socket, cause=os_cause(error))
            raise InputError(cause) from None
        before = termios.tcgetattr(0)
        tty.setraw(0)
        try:
            return _relay(link)
        finally:
            with suppress(termios.error):
                termios.tcsetattr(0, termios.TCSADRAIN, before)


def _relay(link: socket.socket) -> int:
    """Returns the status that the server ends with, after a zero byte."""
    settings = {name: os.environ[name] for name in (*SETTINGS, "LC_MESSAGES") if name in os.environ}
    woken, waker = socket.socketpair()
    waker.setblocking(False)
    signal.signal(signal.SIGWINCH, lambda *_: None)
    signal.set_wakeup_fd(waker.fileno())
    with suppress(OSError):
        link.sendall(json.dumps({"settings": settings, "size": os.get_terminal_size(0)}).encode() + b"\n")
        while True:
            ready = select.select([0, link.fileno(), woken.fileno()], [], [])[0]
            if woken.fileno() in ready and woken.recv(1024):
                link.sendall(size_report(*os.get_terminal_size(0)))
            if 0 in ready:
                if not (keys := os.read(0, 4096)):
                    break
                link.sendall(keys)
            if link.fileno() in ready:
                drawn, ended, status = link.recv(1 << 16).partition(b"\0")
                sys.stdout.buffer.write(drawn)
                sys.stdout.buffer.flush()
                if ended:
                    return int.from_bytes(status or link.recv(1))
                if not drawn:
                    break
    sys.stdout.buffer.write(LEAVE)  # the server has died with the screen up
    return 1
