"""What every channel and engine works with while one name is resolved."""

from dataclasses import dataclass

from .net.client import Client
from .settings import Settings
from .text import count
from .trail.catalogue import CATALOGUE
from .trail.events import Finding, Severity
from .trail.model import Node, Trail, distinct_roots, walk
from .trail.recording import Recorder, Step


@dataclass(frozen=True)
class Run:
    settings: Settings
    client: Client

    def top_of(self, trail: Trail) -> Step:
        return Step(Recorder(trail, self.settings.strict, self.client.secrets.scrub))


def has_roots(node: Node) -> bool:
    return any(inner.roots for inner in walk([node]))


def conclude(step: Step, otherwise: str) -> None:
    """End a step that groups others according to the roots that they found."""
    if found := sum(len(inner.roots) for inner in walk([step.node])):
        step.end("ok", count(found, "root"))
    else:
        step.end("miss", otherwise)


def report_shadowed(step: Step, hidden_by: str) -> None:
    """For a step that ran only because of `--all`: say so if it found what the others did not."""
    new = [node for _, node in distinct_roots(step.trail.walk()).values() if step.node in node.lineage()]
    if new:
        step.find(
            "shadowed",
            f"{step.node.title}: {count(len(new), 'root')} that {hidden_by} normally hides.",
            f"If these are the ones you want, remove the answer of {hidden_by}, or choose with --via.",
        )


def depends_on_result(finding: Finding) -> bool:
    entry = CATALOGUE[finding.code]
    return finding.severity != "note" and bool(entry.if_resolved or entry.if_other_channel)


def severity_once_resolved(trail: Trail, finding: Finding) -> Severity | None:
    """A registry's host need not serve well-known documents, so what it serves instead is no fault."""
    entry, channel = CATALOGUE[finding.code], list(trail.nodes[finding.step].lineage())[-1]
    return (None if has_roots(channel) else entry.if_other_channel) or entry.if_resolved
