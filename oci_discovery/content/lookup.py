"""Finds a digest among what a name reaches, since only its descriptor gives its size and its sources."""

from typing import BinaryIO

from ..trail.recording import Problem, Step
from .merkle import Walk
from .store import Store


async def fetch_by_digest(store: Store, step: Step, digest: str, file: BinaryIO) -> None:
    tree = Walk(store, step)
    await tree.down_from(store.roots, until=lambda item: item.digest == digest)

    unread = "; some of its manifests could not be read" if tree.failed else ""
    message = f"{store.trail.name} does not reach {digest}{unread}."
    problem = Problem(
        "not reached", "digest-not-reached", message, "Run tree to see the digests that it does reach."
    )
    for item in tree.with_digest(digest):
        try:
            return await store.fetch(step, item, file)
        except Problem as failure:
            problem = failure
    raise problem
