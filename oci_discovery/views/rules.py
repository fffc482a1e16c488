"""The rule behind each kind of step, in plain words."""

from ..trail.model import Node

_BY_KIND = {
    "name": "A host-based name is HOST/PATH#REF. The host says whom to ask, the path which index, and the "
    "ref which entries of it. Without a ref, every entry counts.",
    "channel": "Channels run in order. Once one has given a root the rest are skipped, unless --all is on.",
    "config": "Files are read most preferred first: --config, $XDG_CONFIG_HOME, then $XDG_CONFIG_DIRS. "
    "Where two have the same pattern, the preferred file's value replaces the other whole.",
    "pattern": "A pattern is a POSIX extended regular expression, searched anywhere in the name. Every "
    "match counts: the longest pattern first, and equal lengths in byte order.",
    "host": "When a host has no valid document, its DNS parent is asked, down to the registrable domain. "
    "HTTP is tried only after every host has failed over HTTPS.",
    "engines": "Every ref engine in the object is asked, and roots keep the order of the list. The "
    "object's CAS engines are handed on with each root.",
    "engine": "A ref engine turns the name into roots. Its variables always come from the image name, "
    "even when a parent domain supplied it.",
    "selection": "An entry is a root when its org.opencontainers.image.ref.name is the ref or the whole "
    "name, or when the name has no ref.",
    "blob": "A blob counts only when its size and then its hash match its descriptor. That is why it may "
    "come from any mirror, even over HTTP.",
    "source": "Sources are tried in order: inline data, the descriptor's own CAS engines, "
    "its ancestors', the "
    "registry or the ref-engines object's, and last its urls. A bad copy moves on to the next.",
    "check": "A check fetches and verifies every blob that the name reaches, once. "
    "With --all it asks every source.",
    "request": "Up to 10 redirects are followed. A relative template resolves against the last URL.",
    "file": "Only local configuration, and local files reached from it, may lead to a file: URL.",
}
_BY_CHANNEL = {
    "Local config": "Local patterns come before anything a publisher says, so they can redirect a name.",
    "Well-known URI": "A publisher lists its engines at /.well-known/oci-host-ref-engines. The first "
    "valid document ends the walk.",
}


def rule_for(node: Node) -> str:
    specific = _BY_CHANNEL.get(node.title, "") if node.kind == "channel" else ""
    return f"{specific} {_BY_KIND.get(node.kind, '')}".strip()
