"""Rows for descriptors."""

from dataclasses import dataclass
from typing import BinaryIO

from oci_discovery.content.descriptors import CREATED, annotation
from oci_discovery.content.items import Item
from oci_discovery.content.media_types import IMAGE_CONFIGS
from oci_discovery.content.preview import Preview
from oci_discovery.content.store import Store
from oci_discovery.text import short_digest
from oci_discovery.trail.model import Node
from oci_discovery.trail.recording import Step
from oci_discovery.views.blobs import content_view
from oci_discovery.views.images import image_summary
from oci_discovery.views.items import item_facts, kind_of, pairs_under, verification_lines
from oci_discovery.views.lines import Line, paragraphs

from .entry import Cells, Entry, Level

_EXTENSIONS = {
    "json": ".json",
    "tar+gzip": ".tar.gz",
    "tar.gzip": ".tar.gz",
    "tar+zstd": ".tar.zst",
    "tar": ".tar",
}


@dataclass(eq=False, slots=True)
class BlobEntry(Entry):
    store: Store
    item: Item
    is_heading: bool = False
    """The first row of a level, which stands for the document that the level lists."""
    _view: tuple[list[Line], str] | None = None

    def cells(self) -> Cells:
        descriptor, item = self.item.descriptor, self.item
        ref = "(this one)" if self.is_heading else item.ref or item.place
        platform, created = str(item.platform or ""), annotation(descriptor, CREATED)
        return Cells(ref, platform, kind_of(descriptor), item.size, created, item.digest)

    def outcome(self) -> Node | None:
        return self.store.outcomes.get(self.item.key)

    def summary(self) -> list[Line]:
        status, document = verification_lines(self.outcome()), self.store.opened(self.item)
        image: list[Line] = []
        if document and (config := self._config()) and (opened := self.store.opened(config)):
            image = image_summary(document, opened.value)
        own = document.value.get("annotations") if document and isinstance(document.value, dict) else None
        annotations = {
            **(own if isinstance(own, dict) else {}),
            **(self.item.descriptor.get("annotations") or {}),
        }
        return paragraphs(status, image, item_facts(self.item), pairs_under("Annotations", annotations))

    def content(self) -> tuple[list[Line], str] | None:
        if self._view is None and (document := self.store.opened(self.item)):
            self._view = [], document.raw.decode(errors="replace")
        return self._view

    def as_json(self) -> object:
        return self.item.descriptor

    async def open(self, step: Step) -> Level | None:
        if self.content() and (self.is_heading or not self.item.is_branch):
            return None
        if not self.item.is_branch:
            preview = Preview(self.item.size)
            await self.store.fetch(step, self.item, preview)
            self._view = content_view(preview)
            return None
        children = (await self.store.open(step, self.item)).children(self.item)
        entries: list[Entry] = [BlobEntry(self.store, self.item, is_heading=True)]
        entries += [BlobEntry(self.store, child) for child in children]
        return Level(self._crumb(), entries, self._complete)

    def _crumb(self) -> str:
        item = self.item
        return " ".join(filter(None, (item.ref, str(item.platform or "")))) or item.title

    async def _complete(self, level: Level, step: Step) -> None:
        if config := self._config():
            await self.store.open(step, config)

    def _config(self) -> Item | None:
        document = None if self.item.is_index else self.store.opened(self.item)
        children = document.children(self.item) if document else []
        return next((child for child in children if child.media_type in IMAGE_CONFIGS), None)

    def file_name(self) -> str:
        extension = next((dot for end, dot in _EXTENSIONS.items() if self.item.media_type.endswith(end)), "")
        return short_digest(self.item.digest).replace(":", "-") + extension

    async def save(self, step: Step, file: BinaryIO) -> None:
        await self.store.fetch(step, self.item, file)
