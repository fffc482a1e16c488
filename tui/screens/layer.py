"""Screens that lie on top of another for a while."""

from typing import TypeVar

from textual.await_complete import AwaitComplete
from textual.command import CommandList, CommandPalette
from textual.screen import Screen

T = TypeVar("T")


class Layer(Screen[T]):
    def dismiss(self, result: T | None = None) -> AwaitComplete:
        """A second key may arrive before the first has closed this screen, and must not close the next."""
        return super().dismiss(result) if self.is_active else AwaitComplete()


class Palette(CommandPalette, Layer[None]):
    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        # Textual raises KeyError on paging through a list that has no room on the screen.
        return action != "command_list" or bool(self.query_one(CommandList).scrollable_content_region)
