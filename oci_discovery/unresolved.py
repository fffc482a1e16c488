"""What to say about a name that found no root."""

from collections.abc import Iterable

from .names import HostBasedName
from .text import listing
from .trail.recording import Step
from .trail.verdict import likeliest_cause


def explain_empty_result(naming: Step, readings: Iterable[object]) -> None:
    for name in readings:
        if (
            isinstance(name, HostBasedName)
            and not name.fragment
            and ":" in name.path
            and "@" not in name.path
        ):
            path, _, ref = name.path.rpartition(":")
            message = f'In a host-based name, ":{ref}" is part of the path; a ref follows "#".'
            naming.find("colon-instead-of-hash", message, f"Try {name.authority}/{path}#{ref}")
    if likeliest_cause(naming.trail) is not None:
        return
    attempts = [
        node for node in naming.trail.walk() if node.kind == "host" and node.status in ("miss", "failed")
    ]
    # A server that answered came closer than one that could not be reached.
    attempts.sort(key=lambda node: node.status != "miss")
    if attempts:
        outcomes = listing((f"{node.title}: {node.reason}" for node in attempts), 2)
        message = f"Nothing is published for it ({outcomes})."
        fix = "Check the host for typos. To publish there, serve /.well-known/oci-host-ref-engines."
    else:
        message = "No pattern matches the name, and no host was asked."
        fix = "Add a pattern for it, or add channels to --via."
    naming.find("nothing-published", message, fix, about=attempts[0] if attempts else None)
