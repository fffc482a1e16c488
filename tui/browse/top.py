"""The first level of the Browse tab."""

from oci_discovery.content.store import Store

from .blobs import BlobEntry
from .entry import Entry, Level


def top_level(store: Store) -> Level:
    entries: list[Entry] = [BlobEntry(store, item) for item in store.roots]
    return Level(store.trail.name, entries)
