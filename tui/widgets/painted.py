"""The one way from text to the screen."""

from typing import get_args

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.widget import Widget

from oci_discovery.text import visible
from oci_discovery.views.lines import Line, Role


class Painted(Widget):
    """Draws spans as literal text: never as markup, and with control characters spelt out."""

    COMPONENT_CLASSES = {f"role--{role}" for role in (*get_args(Role), "cursor")}
    ALLOW_SELECT = False

    def style_of(self, role: str) -> Style:
        return self.get_component_rich_style(f"role--{role}")

    def strip_of(self, line: Line, width: int, *, selected: bool = False) -> Strip:
        backdrop = Style(bgcolor=self.style_of("cursor").bgcolor) if selected else Style()
        segments = [Segment(visible(text), self.style_of(role) + backdrop) for text, role in line if text]
        return Strip(segments).adjust_cell_length(width, self.rich_style + backdrop)
