"""The tabs of one exploration. A tab is built when it is first shown."""

from importlib import import_module

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message

from ..exploration import Exploration
from ..panes.base import AnyPane
from ..panes.trail import TrailPane
from .labels import Menu

TABS = ("Trail", "Roots", "Browse", "Findings", "Learn", "Diff")


def _pane_for(tab: str, exploration: Exploration) -> AnyPane:
    """Imported on demand, so that the first frame waits for none of them."""
    module = import_module(f"..panes.{tab.lower()}", __package__)
    pane: AnyPane = getattr(module, f"{tab}Pane")(exploration)
    return pane


class Tabs(Vertical):
    class Switched(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self.current = "Trail"
        self._menu = Menu(id="tabs", on_pick=self._pick)
        self._panes: dict[str, AnyPane] = {}

    def compose(self) -> ComposeResult:
        yield self._menu

    @property
    def is_ready(self) -> bool:
        return self.current in self._panes

    @property
    def active(self) -> AnyPane:
        return self._panes[self.current]

    @property
    def trail_pane(self) -> TrailPane:
        return self.query_one(TrailPane)

    @property
    def exploration(self) -> Exploration:
        return self._panes["Trail"].exploration

    async def present(self, exploration: Exploration, tab: str = "Trail") -> None:
        with self.app.batch_update():
            old, self._panes, self.current = self._panes, {}, "Trail"
            await self.remove_children(old.values())
            await self._add("Trail", exploration)
            await self.switch(tab)

    async def _add(self, tab: str, exploration: Exploration) -> None:
        pane = _pane_for(tab, exploration)
        await self.mount(pane)
        self._panes[tab] = pane

    async def switch(self, tab: str) -> None:
        if tab not in self._panes:
            await self._add(tab, self.exploration)
        if tab != self.current:
            self.post_message(self.Switched())
        self.current = tab
        for name, pane in self._panes.items():
            pane.display = name == tab
        self.active.remove_class("-zoomed")
        self.screen.set_focus(self.active.rows)
        self.update()

    def update(self) -> None:
        trail = self.exploration.shown
        counts = {"Roots": len(trail.sourced_roots), "Findings": len(trail.findings)}
        labels = {
            tab: f"{number} {tab}" + (f" ({counts[tab]:,})" if counts.get(tab) else "")
            for number, tab in enumerate(TABS, 1)
            if tab != "Diff" or self.exploration.baseline
        }
        self._menu.show_tabs(labels, self.current)
        self.active.update()

    def _pick(self, tab: str) -> None:
        # On the screen's queue, like the keys, so that two switches never interleave.
        self.screen.call_later(self.screen.run_action, f"tab({tab!r})")
