"""A list with a cursor that draws only the rows on screen, so that its length does not matter."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from textual import events
from textual.binding import Binding
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from oci_discovery.views.lines import Line, Span

from .fitting import shortened
from .painted import Painted

T = TypeVar("T")


class Rows(ScrollView, Painted, Generic[T], can_focus=True):
    COMPONENT_CLASSES = Painted.COMPONENT_CLASSES
    BINDINGS = [
        Binding("up,k", "move(-1)"),
        Binding("down,j", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home,g", "jump(0)"),
        Binding("end,G", "jump(-1)"),
        Binding("enter", "choose"),
    ]

    class Moved(Message):
        """The user moved the cursor."""

    class Chosen(Message):
        """The user opened the row under the cursor."""

    class Resized(Message):
        pass

    def __init__(self, draw: Callable[[T, int], Line], empty: str = "") -> None:
        """`draw` gets an item and the width that it may fill."""
        super().__init__()
        self.items: Sequence[T] = ()
        self.cursor = 0
        self.empty = empty
        self._draw = draw

    @property
    def selected(self) -> T | None:
        return self.items[self.cursor] if self.items else None

    def show(self, items: Sequence[T], cursor: int | None = None) -> None:
        self.items = items
        self.virtual_size = Size(0, len(items))
        self.place_cursor(self.cursor if cursor is None else cursor, reveal=cursor is not None)
        self.refresh()

    def place_cursor(self, position: int, *, reveal: bool = True) -> None:
        before, self.cursor = self.cursor, max(0, min(position, len(self.items) - 1))
        if reveal:
            self._reveal_cursor()
        self.refresh_line(before)
        self.refresh_line(self.cursor)

    def _reveal_cursor(self) -> None:
        height = self.scrollable_content_region.height
        if height > 0:
            margin = 2 if height > 12 else min(1, (height - 1) // 2)
            top = min(max(self.scroll_y, self.cursor + margin + 1 - height), self.cursor - margin)
            self.scroll_to(y=max(top, 0), animate=False, immediate=True, force=True)

    def on_resize(self) -> None:
        self._reveal_cursor()
        self.post_message(self.Resized())

    def render_line(self, y: int) -> Strip:
        position, width = y + self.scroll_offset.y, self.scrollable_content_region.width
        if position >= len(self.items):
            return self.strip_of([Span(f" {self.empty}", "dim")] if position == 0 else [], width)
        selected = position == self.cursor
        line = shortened(self._draw(self.items[position], width - 1), width - 1)
        # A mark as well as a colour, for terminals without one.
        return self.strip_of([Span("▌" if selected else " ", "accent"), *line], width, selected=selected)

    def action_move(self, rows: int) -> None:
        self.place_cursor(self.cursor + rows)
        self.post_message(self.Moved())

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(self.scrollable_content_region.height - 1, 1))

    def action_jump(self, end: int) -> None:
        self.action_move(len(self.items) * (1 if end else -1))

    def action_choose(self) -> None:
        if self.items:
            self.post_message(self.Chosen())

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset and (position := offset.y + self.scroll_offset.y) < len(self.items):
            was_selected = position == self.cursor
            self.place_cursor(position, reveal=False)
            self.post_message(self.Chosen() if was_selected else self.Moved())


class Grouped(Protocol):
    @property
    def group(self) -> str: ...


def group_heading(item: Grouped, items: Sequence[Grouped], width: int) -> Span:
    """A column that names each group on its first row."""
    is_first = item is next(other for other in items if other.group == item.group)
    return Span((item.group if is_first else "").ljust(width), "heading")
