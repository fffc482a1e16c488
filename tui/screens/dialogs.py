"""Small dialogs: a text to read, and a name to enter."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.screen import ModalScreen

from oci_discovery.views.lines import MARKS, Line, Span, paragraphs

from .. import keys
from ..widgets.labels import KeyHints
from ..widgets.name_picker import Choice, NamePicker
from ..widgets.reader import Reader

T = TypeVar("T")

_SYMBOLS = {
    "ok": "worked",
    "miss": "found nothing",
    "failed": "failed",
    "skipped": "was not tried",
    "cancelled": "was stopped",
    "warning": "has a warning",
    "note": "has a note",
    "root": "is a root",
}


class Dialog(ModalScreen[T | None], Generic[T]):
    BINDINGS = [Binding("escape", "close"), Binding("ctrl+c", "app.quit")]
    HINTS: tuple[tuple[str, str], ...] = (("Esc", "close"),)

    def __init__(self, heading: str) -> None:
        """`heading` is drawn as markup, so it is always our own text."""
        super().__init__()
        self._heading = heading

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as frame:
            frame.border_title = self._heading
            yield from self.compose_body()
            yield KeyHints(*self.HINTS)

    def compose_body(self) -> ComposeResult:
        raise NotImplementedError

    def action_close(self) -> None:
        self.finish(None)

    def finish(self, result: T | None) -> None:
        if self.is_active:  # a second key may arrive before the first has closed the dialog
            self.dismiss(result)


class TextDialog(Dialog[None]):
    BINDINGS = [Binding("q,question_mark,f1", "close")]
    HINTS = (("↑↓", "scroll"), ("Esc", "close"))

    def __init__(self, heading: str, lines: Sequence[Line]) -> None:
        super().__init__(heading)
        self._lines = lines

    def compose_body(self) -> ComposeResult:
        yield Reader(self._lines)


class NameDialog(Dialog[Choice]):
    HINTS = (("Enter", "resolve"), ("↑↓", "history"), ("ctrl+u", "clear"), ("Esc", "cancel"))

    def __init__(self, picker: NamePicker) -> None:
        super().__init__("Name")
        self._picker = picker

    def compose_body(self) -> ComposeResult:
        yield self._picker

    def on_name_picker_picked(self, message: NamePicker.Picked) -> None:
        self.finish(message.choice)


def help_dialog() -> TextDialog:
    sections = [
        [[Span(heading, "heading")], *([Span(f"{key:<7}  ", "accent"), Span(text)] for key, text in entries)]
        for heading, entries in keys.SECTIONS.items()
    ]
    symbols = [
        [Span(f"{MARKS[mark].text:<7}  ", MARKS[mark].role), Span(text)] for mark, text in _SYMBOLS.items()
    ]
    return TextDialog("Help", paragraphs(*sections, [[Span("Symbols", "heading")], *symbols]))
