"""What the start screen and the explorer screen share."""

from textual import events
from textual.dom import DOMNode
from textual.screen import Screen

from oci_discovery.views.lines import Span

from ..background import Tell
from ..keys import Command
from ..widgets.labels import Caption, KeyHints
from ..workbench import Workbench


class Page(Screen[None]):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.workbench = workbench
        self.notice = Caption(id="notice")
        self.hints = KeyHints()

    def commands(self) -> list[tuple[tuple[Command, ...], DOMNode]]:
        """For the palette: the commands that apply now, and whose actions they are."""
        return []

    def tell(self, heading: str, *lines: str) -> None:
        """Show a message at the foot of the screen until the next key."""
        self.notice.show([Span(heading, "strong")], *([Span(line)] for line in lines))

    def tell_preference_trouble(self) -> None:
        if trouble := self.workbench.preferences.take_trouble():
            self.tell(trouble)

    def on_tell(self, message: Tell) -> None:
        self.tell(message.text)
        if message.fault:
            self.workbench.faults.append(message.fault)

    def on_key(self, event: events.Key) -> None:
        self.notice.show()
