"""The benchmark's yardstick: a bare Textual app for each SSH client, with a clock and a count of keys."""

import asyncio
import time

import asyncssh
from textual import events
from textual._xterm_parser import XTermParser
from textual.app import App, ComposeResult
from textual.driver import Driver
from textual.geometry import Size
from textual.widgets import Static


class Bare(App[None]):
    channel: "asyncssh.SSHServerChannel[str]"
    count = 0

    def compose(self) -> ComposeResult:
        self.clock, self.counter = Static("clock"), Static("╔ ready")
        yield from (self.clock, self.counter)

    def on_mount(self) -> None:
        self.set_interval(1, lambda: self.clock.update(time.strftime("%H:%M:%S"), layout=False))

    def on_key(self) -> None:
        self.count += 1
        self.counter.update(f"╔ {self.count}", layout=False)


class _ToChannel(Driver):
    def write(self, data: str) -> None:
        assert isinstance(self._app, Bare)
        if not self._app.channel.is_closing():
            self._app.channel.write(data)

    def start_application_mode(self) -> None:
        self._app.post_message(events.Resize(Size(80, 24), Size(80, 24)))

    def disable_input(self) -> None:
        """The channel's end stops it."""

    def stop_application_mode(self) -> None:
        """Nothing was set."""


class _Session(asyncssh.SSHServerSession[str]):
    def connection_made(self, chan: "asyncssh.SSHServerChannel[str]") -> None:
        self._app, self._parser = Bare(driver_class=_ToChannel), XTermParser()
        self._app.channel = chan

    def shell_requested(self) -> bool:
        return True

    def session_started(self) -> None:
        self._running = asyncio.create_task(self._app.run_async(size=(80, 24)))
        self._running.add_done_callback(lambda _: self._app.channel.exit(0))

    def data_received(self, data: str, datatype: asyncssh.DataType) -> None:
        for message in self._parser.feed(data):
            self._app.post_message(message)

    def connection_lost(self, exc: Exception | None) -> None:
        self._app.exit()


class _Server(asyncssh.SSHServer):
    def public_key_auth_supported(self) -> bool:
        return True

    def validate_public_key(self, username: str, key: asyncssh.SSHKey) -> bool:
        return True

    def session_requested(self) -> _Session:
        return _Session()


async def _serve() -> None:
    key = asyncssh.generate_private_key("ssh-ed25519")
    server = await asyncssh.listen("127.0.0.1", 0, server_factory=_Server, server_host_keys=[key], line_editor=False)
    print(f"Listening on 127.0.0.1, port {server.get_port()}.", flush=True)
    await server.wait_closed()


if __name__ == "__main__":
    asyncio.run(_serve())
