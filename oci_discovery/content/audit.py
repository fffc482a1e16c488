"""`check`: fetches and verifies everything that a name reaches, and keeps none of it."""

from ..text import byte_size, count
from ..trail.recording import Step
from .merkle import Walk
from .store import Store


async def audit(store: Store) -> Step:
    """`store` comes from `Store.for_audit`."""
    with store.task("check", "Check") as step:
        walk = Walk(store, step, take=store.fetch)
        await walk.down_from(store.roots)

        sound = [item for key, item in walk.items.items() if key not in walk.failed]
        summary = f"{count(len(sound), 'blob')} verified ({byte_size(sum(item.size for item in sound))})"
        if walk.failed:
            step.end("failed", f"{summary}, {len(walk.failed):,} not")
        elif any(finding.severity == "error" for finding in store.trail.findings):
            step.end("failed", f"{summary}, but not without errors")
        else:
            step.end("ok", summary)
    return step
