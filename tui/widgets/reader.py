"""Scrolling text: some styled lines, then a body of any size."""

import asyncio
from collections.abc import Sequence

from textual.binding import Binding
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from oci_discovery.views.lines import Line, Span, plain

from ..background import in_background
from .fitting import wrapped
from .long_text import LongText
from .painted import Painted

_LAID_OUT_AT_ONCE = 200_000


class Reader(ScrollView, Painted, can_focus=True):
    COMPONENT_CLASSES = Painted.COMPONENT_CLASSES
    BINDINGS = [
        Binding("k", "scroll_up"),
        Binding("j", "scroll_down"),
        Binding("g", "scroll_home"),
        Binding("G", "scroll_end"),
    ]

    def __init__(self, lines: Sequence[Line] = ()) -> None:
        super().__init__()
        self.lines = lines
        self.body: str | bytes = ""
        self.search_text = ""
        self._head: list[Line] = []
        self._text = LongText("")
        self._found_row = 0

    def show(self, lines: Sequence[Line], body: str | bytes = "") -> None:
        if lines == self.lines and body == self.body:
            return
        self.lines, self.body, self._found_row = lines, body, 0
        self.workers.cancel_group(self, "layout")
        if len(body) <= _LAID_OUT_AT_ONCE:
            self._text = LongText(body)
        else:
            self._text = LongText("Laying out…")
            in_background(self, self._lay_out_in_background, "layout")
        self.scroll_to(y=0, animate=False, immediate=True)
        self._wrap()

    async def _lay_out_in_background(self) -> None:
        self._text = await asyncio.to_thread(LongText, self.body)
        self._wrap()

    def action_scroll_end(self) -> None:
        self.scroll_to(y=self.max_scroll_y, animate=False, immediate=True)  # Textual's own waits a frame

    def on_resize(self) -> None:
        self._wrap()

    def _wrap(self) -> None:
        if (width := self.scrollable_content_region.width) >= 8:
            self._head = [row for line in self.lines for row in wrapped(line, width)]
            self.virtual_size = Size(0, len(self._head) + self._text.wrap(width))
        self.refresh()

    def render_line(self, y: int) -> Strip:
        row, width = y + self.scroll_offset.y, self.scrollable_content_region.width
        if row < len(self._head):
            return self.strip_of(self._with_matches(self._head[row]), width)
        if row - len(self._head) < self._text.height:
            return self.strip_of(self._text.row(row - len(self._head), self.search_text), width)
        return self.strip_of([], width)

    def _with_matches(self, line: Line) -> Line:
        query = self.search_text.lower()
        return [Span(text, "match" if query and query in text.lower() else role) for text, role in line]

    def search(self, text: str) -> bool:
        self.search_text, self._found_row = text, -1
        self.refresh()
        return not text or self.find_next(1)

    def find_next(self, direction: int) -> bool:
        query, head, after = self.search_text.lower(), len(self._head), self._found_row + direction
        rows = [number for number, row in enumerate(self._head) if query in plain(row).lower()]
        in_body = self._text.find(query, max(after - head, min(direction, 0)), direction)
        if in_body is not None:
            rows.append(head + in_body)
        if not rows:
            return False
        self._found_row = min(rows, key=lambda row: (row - after) * direction % (head + self._text.height))
        self.scroll_to(y=max(self._found_row - 2, 0), animate=False, immediate=True)
        return True
