"""The Diff tab: this trail against an earlier or a saved one."""

from oci_discovery.trail.diff import Change, Difference
from oci_discovery.trail.model import Node
from oci_discovery.views.diff import change_details, change_line, change_mark, summary
from oci_discovery.views.lines import Content, Line, Span, plain
from oci_discovery.views.outline import step_line

from .base import Pane


class DiffPane(Pane[Difference | Change]):
    HINTS = (("Enter", "go to step"), ("w", "what if"), ("F", "compare with a file"), ("/", "filter"))

    def update(self) -> None:
        difference = self.exploration.difference
        self.rows.empty = "Resolving…" if self.exploration.baseline else "Nothing to compare with."
        changes = (
            [change for change in difference.walk() if self.matches(plain(change_line(change)))]
            if difference
            else []
        )
        self.rows.show([difference, *changes] if difference else [])
        self.show_details()

    def draw(self, item: Difference | Change, width: int) -> Line:
        if isinstance(item, Difference):
            return [Span("Summary", "heading"), Span("" if item.changes else "  no difference", "dim")]
        mark, line = change_mark(item), step_line(item.node)
        is_first = self.exploration.difference and item is self.exploration.difference.first
        return [
            mark,
            *[Span("  ")] * item.node.depth,
            *([Span("first ", "match"), Span(" ")] if is_first else []),
            *line,
        ]

    def details(self, item: Difference | Change) -> Content:
        if isinstance(item, Change):
            return change_details(item), ""
        baseline = self.exploration.baseline
        return summary(item, baseline.label if baseline else "", self.exploration.saved_in or "This run"), ""

    def step_of(self, item: Difference | Change) -> Node | None:
        change = item.first if isinstance(item, Difference) else item
        return change.after if change else None

    def value_of(self, item: Difference | Change) -> str:
        return "\n".join(map(plain, self.details(item)[0]))
