"""Wires the screens to the workbench."""

from collections.abc import Iterable
from functools import partial

from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.screen import ModalScreen, Screen

from oci_discovery.settings import Settings

from . import keys
from .screens.base import Page
from .screens.start import StartScreen
from .widgets.name_picker import Choice
from .workbench import Workbench


class ExplorerApp(App[None]):
    TITLE = "oci-explorer"
    CSS_PATH = "explorer.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (100, "-wide")]
    BINDINGS = [
        *keys.bindings(keys.EVERYWHERE),
        Binding("f1", "help"),
        Binding("ctrl+c", "quit"),
        Binding("ctrl+p", "command_palette"),
    ]

    def __init__(self, settings: Settings, name: str | None = None, *, demo: bool = False) -> None:
        super().__init__()
        self.workbench = Workbench(settings, in_demo=demo)
        self._first_name = name
        self.animation_level = "none"
        if self.workbench.preferences.theme in self.available_themes:
            self.theme = self.workbench.preferences.theme

    def on_mount(self) -> None:
        self.watch(self, "theme", self.workbench.preferences.remember_theme, init=False)
        if self._first_name is None:
            self.push_screen(StartScreen(self.workbench))
        else:
            self.push_screen(self._explorer(Choice(self._first_name, self.workbench.in_demo)))

    async def on_unmount(self) -> None:
        await self.workbench.close()

    def on_start_screen_chosen(self, message: StartScreen.Chosen) -> None:
        self.switch_screen(self._explorer(message.choice))

    def _explorer(self, choice: Choice) -> Page:
        from .screens.explorer import ExplorerScreen

        return ExplorerScreen(self.workbench, choice)

    def action_home(self) -> None:
        self.switch_screen(StartScreen(self.workbench))

    def action_toggle_demo(self) -> None:
        # Back to the start, so that a demo name is never sent to the real network by accident.
        if isinstance(self.screen, Page):
            self.workbench.in_demo = not self.workbench.in_demo
            self.action_home()

    def action_toggle_theme(self) -> None:
        self.theme = "textual-light" if self.current_theme.dark else "textual-dark"

    def action_help(self) -> None:
        from .screens.dialogs import help_dialog

        self.push_screen(help_dialog())

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        if isinstance(screen, ModalScreen):
            return
        own = screen.commands() if isinstance(screen, Page) else []
        for commands, target in (*own, (keys.EVERYWHERE, self)):
            for key, action, description in commands:
                if action != "command_palette":
                    yield SystemCommand(description, f"Key: {key}", partial(self.run_action, action, target))
        yield SystemCommand("Choose a theme", "It is remembered", self.action_change_theme)
