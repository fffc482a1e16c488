"""Reads names as people type them. Each channel then applies its own grammar."""

import re
from dataclasses import dataclass

from . import host_based_image_names
from .net.urls import ascii_host
from .trail.details import Pairs

_PASTED_SCHEME = re.compile(r"(https?|docker)://", re.IGNORECASE)
_HOST_AND_PORT = re.compile(r"(\[.*\]|[^:]*)(?::([0-9]{1,5}))?", re.DOTALL)


def tidy(given: str) -> tuple[str, list[str]]:
    """Remove what pasting adds to a name, and say what that was."""
    text, rewrites = given.strip().strip("\ufeff"), []
    if text != given:
        rewrites.append("Removed the surrounding spaces.")
    if scheme := _PASTED_SCHEME.match(text):
        text = text[scheme.end() :]
        rewrites.append(f"Removed {scheme[0]}: an image name has no scheme.")
    return text, rewrites


@dataclass(frozen=True)
class Authority:
    host: str
    port: int | None = None
    rewrites: tuple[str, ...] = ()

    @classmethod
    def read(cls, text: str) -> "Authority":
        if "@" in text:
            raise ValueError("a login does not belong in a name; keep it in ~/.netrc")
        match = _HOST_AND_PORT.fullmatch(text)
        if not match or (match[2] and not 0 < int(match[2]) < 65536):
            raise ValueError("what follows the : after its host is not a port")
        host = ascii_host(match[1])
        rewrites = () if host == match[1] else (f"Read the host {match[1]} as {host}.",)
        return cls(host, int(match[2]) if match[2] else None, rewrites)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}" if self.port else self.host


@dataclass(frozen=True)
class HostBasedName:
    authority: Authority
    path: str
    fragment: str
    text: str

    @classmethod
    def read(cls, text: str) -> "HostBasedName":
        first, slash, rest = text.partition("/")
        authority = Authority.read(first) if slash else Authority(first)
        parts = host_based_image_names.parse(authority.host + slash + rest)
        return cls(authority, parts["path"], parts["fragment"], f"{authority}/{rest}")

    @property
    def variables(self) -> dict[str, str]:
        return {"name": self.text, "host": str(self.authority), "path": self.path, "fragment": self.fragment}

    @property
    def parts(self) -> Pairs:
        return (("host", str(self.authority)), ("path", self.path), ("ref", self.fragment))

    @property
    def rewrites(self) -> tuple[str, ...]:
        return self.authority.rewrites


def template_variables(given: str) -> dict[str, str]:
    try:
        return HostBasedName.read(tidy(given)[0]).variables
    except ValueError:
        return {}  # such as alpine


def spelt_out(parts: Pairs) -> str:
    return "  ".join(f"{label} {value}" for label, value in parts if value)
