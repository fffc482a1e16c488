"""The field that filters a tab's list, or searches its text."""

from textual.binding import Binding
from textual.widgets import Input

from ..panes.base import AnyPane


class SearchBar(Input):
    BINDINGS = [Binding("up", "move(-1)"), Binding("down", "move(1)")]

    def __init__(self) -> None:
        super().__init__(compact=True, select_on_focus=False)
        self.display = False
        self._pane: AnyPane | None = None
        self._searches_text = False

    def open(self, pane: AnyPane) -> None:
        searches_text = pane.reader.has_focus
        if (pane, searches_text) != (self._pane, self._searches_text):
            self.close()
        self._pane, self._searches_text = pane, searches_text
        self.placeholder = "Search the text; n finds the next" if searches_text else "Filter the list"
        self.display = True
        self.screen.set_focus(self)  # at once: focus() waits, and the next key would run a command

    def close(self) -> None:
        if self._pane and self._pane.is_attached:
            self._apply("")
            if self.has_focus:
                self._return_focus()
        self._pane, self.value, self.display = None, "", False

    def follow(self, pane: AnyPane) -> None:
        """Show the filter that the pane has now, without changing it."""
        if self._searches_text:
            self.close()
        self._pane, self._searches_text = pane, False
        self.value, self.display = pane.filter_text, bool(pane.filter_text)

    def _apply(self, text: str) -> None:
        if self._pane and self._searches_text:
            self.set_class(not self._pane.reader.search(text), "-no-match")
        elif self._pane and text != self._pane.filter_text:
            self._pane.set_filter(text)
            self.set_class(bool(text) and not self._pane.rows.items, "-no-match")

    def _return_focus(self) -> None:
        if self._pane:
            self.screen.set_focus(self._pane.reader if self._searches_text else self._pane.rows)

    def on_input_changed(self) -> None:
        self._apply(self.value)

    def on_input_submitted(self) -> None:
        if self.value:
            self._return_focus()
        else:
            self.close()

    def action_move(self, direction: int) -> None:
        if self._pane and self._searches_text:
            self._pane.reader.find_next(direction)
        elif self._pane:
            self._pane.rows.action_move(direction)
