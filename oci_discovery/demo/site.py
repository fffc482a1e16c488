"""One host of the loopback server: what it answers at each path."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

if TYPE_CHECKING:
    import trustme


@dataclass(frozen=True)
class Received:
    method: str
    scheme: str
    host: str
    target: str
    headers: dict[str, str]
    body: bytes
    connection: int

    @property
    def url(self) -> str:
        return f"{self.scheme}://{self.host}{self.target}"

    @property
    def path(self) -> str:
        return self.target.partition("?")[0]

    @property
    def query(self) -> dict[str, str]:
        return dict(parse_qsl(self.target.partition("?")[2]))


@dataclass(frozen=True)
class Response:
    body: bytes | Iterable[bytes] = b""
    """Pieces are sent as they come, and then the connection is closed."""
    media_type: str = "text/plain"
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)

    @classmethod
    def json(cls, value: object, media_type: str = "application/json", status: int = 200) -> "Response":
        return cls(json.dumps(value, indent=2).encode(), media_type, status)

    @classmethod
    def redirect(cls, location: str, status: int = 302) -> "Response":
        return cls(status=status, headers={"Location": location})


class HangUp(Exception):
    """Raised by a handler, to drop the connection without a reply."""

    def __init__(self, *, reset: bool) -> None:
        self.reset = reset


Handler = Callable[[Received], Response]

NOT_FOUND = Response(b"Not found\n", status=404)


@dataclass
class Site:
    host: str
    certified_as: str = ""
    certificate: "trustme.LeafCert | None" = None
    _routes: dict[str, Response | Handler] = field(default_factory=dict)

    def serve(self, path: str, answer: Response | Handler) -> None:
        """A path that ends in `*` stands for all that start with it; the longest of those wins."""
        self._routes[path] = answer

    def answer(self, request: Received) -> Response:
        answer = self._routes.get(request.path)
        if answer is None:
            prefixes = (
                path for path in self._routes if path[-1] == "*" and request.path.startswith(path[:-1])
            )
            answer = self._routes.get(max(prefixes, key=len, default=""), NOT_FOUND)
        return answer if isinstance(answer, Response) else answer(request)
