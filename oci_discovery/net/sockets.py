"""httpcore's sockets on plain asyncio: this is where `--connect-to` applies and connections are timed."""

import asyncio
import socket
import ssl
import threading
from concurrent.futures import Future
from typing import Any

import aiohappyeyeballs
import httpcore

from ..settings import Settings
from ..trail import recording
from .urls import bracketed, is_ip_address

_BUFFER_SIZE = 256 * 1024
_NEXT_ADDRESS_DELAY = 0.25


class Stopwatch:
    """Times the phases of one request, and knows which of them is under way."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self.phase = ""
        self._since = 0.0

    def begin(self, phase: str) -> None:
        now = recording.clock()
        if self.phase:
            self.seconds[self.phase] = round(self.seconds.get(self.phase, 0) + now - self._since, 6)
        self.phase, self._since = phase, now


class Dialer(httpcore.AsyncNetworkBackend):
    """Opens the one connection of a lane, and remembers what it learned."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.stopwatch = Stopwatch()
        self.address = ""
        self.tls = ""
        self.transport: asyncio.WriteTransport | None = None

    async def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,
        local_address: str | None = None,
        socket_options: object = None,
    ) -> "_Stream":
        async with asyncio.timeout(timeout):
            addresses = await self._addresses(host, port)
            self.stopwatch.begin("connect")
            connected = await aiohappyeyeballs.start_connection(
                addresses, happy_eyeballs_delay=_NEXT_ADDRESS_DELAY
            )
        reader, writer = await asyncio.open_connection(sock=connected, limit=_BUFFER_SIZE)
        self.transport = writer.transport
        peer = writer.get_extra_info("peername") or addresses[0][4]
        self.address = f"{bracketed(peer[0])}:{peer[1]}"
        self.stopwatch.begin("wait")
        return _Stream(self, reader, writer)

    async def _addresses(self, host: str, port: int) -> list[Any]:
        if route := self._settings.route(host, port):
            host, port = route
        elif self._settings.offline:
            raise socket.gaierror(socket.EAI_NONAME, "not one of the demo's hosts; DNS was not asked")
        if is_ip_address(host):
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            return [(family, socket.SOCK_STREAM, socket.IPPROTO_TCP, "", (host, port))]
        self.stopwatch.begin("dns")
        return await _look_up(host, port)

    def hang_up(self) -> None:
        if self.transport:
            self.transport.abort()


async def _look_up(host: str, port: int) -> list[Any]:
    # A daemon thread, unlike the loop's executor, lets the process exit while DNS is still silent.
    answer: Future[list[Any]] = Future()

    def ask() -> None:
        if answer.set_running_or_notify_cancel():
            try:
                answer.set_result(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
            except (OSError, UnicodeError) as error:
                answer.set_exception(error if isinstance(error, OSError) else socket.gaierror(str(error)))

    threading.Thread(target=ask, daemon=True).start()
    return await asyncio.wrap_future(answer)


class _Stream(httpcore.AsyncNetworkStream):
    def __init__(self, dialer: Dialer, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._dialer = dialer
        self._reader = reader
        self._writer = writer

    async def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        async with asyncio.timeout(timeout):
            return await self._reader.read(max_bytes)

    async def write(self, buffer: bytes, timeout: float | None = None) -> None:
        if buffer:
            self._writer.write(buffer)
            async with asyncio.timeout(timeout):
                await self._writer.drain()

    async def aclose(self) -> None:
        self._writer.transport.abort()

    async def start_tls(
        self, ssl_context: ssl.SSLContext, server_hostname: str | None = None, timeout: float | None = None
    ) -> "_Stream":
        self._dialer.stopwatch.begin("tls")
        async with asyncio.timeout(timeout):
            # asyncio's own deadline, a minute, must not cut a longer --timeout short.
            await self._writer.start_tls(
                ssl_context, server_hostname=server_hostname, ssl_handshake_timeout=timeout and timeout * 2
            )
        self._dialer.transport = self._writer.transport
        if session := self._writer.get_extra_info("ssl_object"):
            self._dialer.tls = session.version() or ""
        self._dialer.stopwatch.begin("wait")
        return self

    def get_extra_info(self, info: str) -> Any:
        if info == "is_readable":  # httpcore's way to ask whether an idle connection was closed
            return self._reader.at_eof() or self._writer.is_closing()
        return self._writer.get_extra_info(info)
