"""Fetches an index by URL, as opposed to by digest."""

from typing import Any, NamedTuple

from ..documents import note_how_served, read_json
from ..limits import INDEX
from ..net.client import Client
from ..net.messages import Request
from ..trail.recording import Problem, Step
from .media_types import INDEXES, OCI_INDEX


class Index(NamedTuple):
    url: str
    entries: list[Any]


async def fetch_index(client: Client, step: Step, url: str) -> Index:
    reply = (await client.fetch(step, Request(url, OCI_INDEX, INDEX))).require_success()
    entries = entries_of(await read_json(client, step, reply), client.shown(reply.url))
    note_how_served(step, reply, INDEXES)
    return Index(reply.url, entries)


def entries_of(document: object, source: str) -> list[Any]:
    if isinstance(document, dict) and "manifests" in document:
        entries = document["manifests"]
        if entries is None or isinstance(entries, list):  # Go, and so umoci, writes an empty list as null
            return entries or []
    is_manifest = isinstance(document, dict) and "layers" in document
    what = "an image manifest, not an index" if is_manifest else 'no image index: it has no "manifests" array'
    fix = "Point at an image index, such as the index.json of an OCI layout."
    raise Problem("not an image index", "invalid-index", f"{source} is {what}.", fix)
