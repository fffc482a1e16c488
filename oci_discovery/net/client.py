"""Fetches a URL to the end: through redirects, with every request a step of its own."""

from dataclasses import replace
from functools import partial
from itertools import count
from urllib.parse import urljoin, urlsplit

from ..limits import REDIRECTS
from ..settings import Settings
from ..text import byte_size
from ..trail.recording import Problem, Step
from .connections import Connections
from .files import path_of, read_file
from .messages import Reply, Request
from .redaction import Secrets
from .sharing import SharedReplies
from .urls import Url
from .wire import Call

_REDIRECT_STATUSES = (301, 302, 303, 307, 308)


class Client:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.secrets = Secrets()
        self.shared = SharedReplies()
        self._connections = Connections(settings)

    async def close(self) -> None:
        await self._connections.close()

    async def fetch(self, step: Step, request: Request) -> Reply:
        """The final reply, whatever its status. Raises `Problem` if there is none."""
        if request.url.startswith("file:"):
            with step.child("file", self.shown(request.url)) as reading:
                return await self.read(reading, request)
        url, why, plain_http_host = self._checked(request.url), "", ""
        for redirects in count(1):
            reply = await self._exchange(step, request, url, why)
            if url.origin.scheme == "http":
                plain_http_host = plain_http_host or url.origin.authority
            if reply.status not in _REDIRECT_STATUSES or not reply.header("location"):
                break
            REDIRECTS.check(redirects, request.url)
            why = f"{url.origin.authority} redirected here with {reply.status_line}."
            url = self._checked(reply.header_values("location")[0], redirected_from=url)
        return replace(reply, plain_http_host=plain_http_host)

    async def read(self, step: Step, request: Request) -> Reply:
        """Read a `file:` URL as the work of `step` itself."""
        read = partial(read_file, step, request, self.shown(request.url), self.secrets)
        reply = await (read() if request.sink else self.shared.once(request, step, read))
        step.end("ok", _size(reply))
        return reply

    def shown(self, url: str) -> str:
        """A URL as people should see it: a local one as a path."""
        return self.settings.environment.shown(path_of(url)) if url.startswith("file:") else url

    async def _exchange(self, parent: Step, request: Request, url: Url, why: str) -> Reply:
        with parent.child("request", f"GET {url}", why) as step:
            call = partial(Call(self.settings, self._connections, self.secrets, request, url).make, step)
            reply = await (call() if request.sink else self.shared.once((url, request), step, call))
            if reply.is_success:
                step.end("ok", f"{reply.status_line}, {_size(reply)}")
            elif reply.status in _REDIRECT_STATUSES:
                step.end("ok", reply.status_line)
            else:
                step.end("miss" if reply.is_missing else "failed", reply.status_line)
            return reply

    def _checked(self, text: str, redirected_from: Url | None = None) -> Url:
        subject = f"{redirected_from} redirects to {text}, which" if redirected_from else text
        try:
            if redirected_from:
                text = urljoin(str(redirected_from), text)
            scheme = urlsplit(text).scheme
            if scheme == "http" and "http" not in self.settings.schemes:
                message = f"{subject} uses plain HTTP, and only HTTPS is allowed."
                fix = "Publish an https URL, or allow HTTP by adding --protocol http."
                raise Problem("HTTP is not allowed", "forbidden-scheme", message, fix)
            if scheme not in ("https", "http"):
                message = f"{subject} is not an HTTP(S) URL."
                raise Problem(f"{scheme}: is not allowed", "forbidden-scheme", message, "Use an https URL.")
            return Url.parse(text)
        except ValueError as error:
            raise Problem(f"unusable URL: {error}", message=f"{subject} is unusable: {error}") from None


def _size(reply: Reply) -> str:
    return byte_size(reply.body.size if reply.body else 0)
