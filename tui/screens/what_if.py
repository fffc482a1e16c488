"""The dialog that sets up a what-if."""

from textual.app import ComposeResult
from textual.binding import Binding

from oci_discovery.settings import Settings
from oci_discovery.trail.model import Node, Trail, walk
from oci_discovery.views.lines import Line, Span

from ..what_if import Switch, subject_of, switches
from ..widgets.rows import Rows, group_heading
from .dialogs import Dialog


class WhatIfDialog(Dialog[Settings]):
    HINTS = (("Space", "switch"), ("x", "back to the real settings"), ("Enter", "run"), ("Esc", "cancel"))
    BINDINGS = [Binding("space", "flip"), Binding("x", "reset"), Binding("enter", "run", priority=True)]

    def __init__(self, trail: Trail, selected: Node | None, settings: Settings, real: Settings) -> None:
        super().__init__("What if")
        self._settings = settings
        self._real = real
        self._switches = list(switches(trail, settings, real))
        self._rows = Rows(self._draw)
        labels = [switch.label for switch in self._switches]
        near = [*selected.lineage(), *walk([selected])] if selected else []
        self._start = next(
            (labels.index(s[1]) for node in near if (s := subject_of(node)) and s[1] in labels), 0
        )

    def compose_body(self) -> ComposeResult:
        yield self._rows

    def on_mount(self) -> None:
        self._rows.show(self._switches, self._start)

    def _draw(self, switch: Switch, width: int) -> Line:
        is_on = switch.is_on(self._settings)
        return [
            group_heading(switch, self._switches, 10),
            Span("[x] " if is_on else "[ ] ", "accent"),
            Span(switch.label),
            Span("  changed" if is_on != switch.is_on(self._real) else "", "warning"),
        ]

    def on_rows_chosen(self) -> None:
        self.action_flip()

    def action_flip(self) -> None:
        if switch := self._rows.selected:
            self._settings = switch.flipped(self._settings)
            self._rows.refresh()

    def action_reset(self) -> None:
        self.dismiss(self._real)

    def action_run(self) -> None:
        self.dismiss(self._settings)
