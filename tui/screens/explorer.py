"""The main screen: the name, the verdict, and the tabs."""

import time
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.dom import DOMNode

from oci_discovery.net.redaction import redact
from oci_discovery.text import visible
from oci_discovery.trail.details import Exchange
from oci_discovery.trail.model import Node
from oci_discovery.trail.verdict import judge, statistics
from oci_discovery.views.explanation import last_request
from oci_discovery.views.http import curl_command
from oci_discovery.views.lines import Line, Span
from oci_discovery.views.outline import verdict_line
from oci_discovery.views.progress import overall_bar, transfer_bar

from .. import keys
from ..background import in_background
from ..panes.base import ShowStep
from ..preferences import Visit
from ..widgets.labels import Caption
from ..widgets.name_picker import Choice, NamePicker, demo_names, recent_names
from ..widgets.search_bar import SearchBar
from ..widgets.tabs import TABS, Tabs
from ..workbench import Exploration, Workbench
from .base import Page
from .dialogs import NameDialog

_FRAME_SECONDS = 0.03
_PROGRESS_SECONDS = 0.1


class ExplorerScreen(Page):
    AUTO_FOCUS = ""
    BINDINGS = [
        *keys.bindings(keys.EXPLORING),
        *(Binding(str(number), f"tab('{tab}')") for number, tab in enumerate(TABS, 1)),
        Binding("escape", "back"),
    ]

    def __init__(self, workbench: Workbench, choice: Choice) -> None:
        super().__init__(workbench)
        self._first_choice = choice
        self._name_bar = Caption([Span(redact(choice.name), "strong")], id="name")
        self._verdict = Caption([Span("… Resolving…", "strong")], id="verdict")
        self.tabs = Tabs()
        self._search = SearchBar()
        self._redraw_is_due = False
        self._redraw_seconds = 0.0

    def compose(self) -> ComposeResult:
        yield from (self._name_bar, self._verdict, self.tabs, self._search, self.notice, self.hints)

    def on_mount(self) -> None:
        # After the first frame: the HTTP stack takes a moment to load.
        self.call_after_refresh(self.explore, self._first_choice)

    def commands(self) -> list[tuple[tuple[keys.Command, ...], DOMNode]]:
        pane = self.tabs.active if self.tabs.is_ready else None
        return [(pane.COMMANDS_HERE, pane), (keys.EXPLORING, self)] if pane else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.tabs.is_ready

    @property
    def exploration(self) -> Exploration:
        return self.tabs.exploration

    @property
    def is_behind(self) -> bool:
        """The screen does not yet show all that is known."""
        return self._redraw_is_due or not self.tabs.is_ready

    async def explore(self, choice: Choice | None) -> None:
        if choice is None:
            return
        self.workbench.in_demo = choice.demo
        exploration = Exploration(choice.name, self.workbench.settings)
        await self._present(exploration, choice.then if choice.then in TABS else "Trail")
        in_background(self, partial(self._resolve, exploration, choice), "network")

    async def _present(self, exploration: Exploration, tab: str) -> None:
        self.workers.cancel_group(self, "network")
        if self.workbench.current:
            await self.workbench.current.close()
        self.workbench.current = exploration
        exploration.trail.observers.append(lambda _: self._redraw_soon())
        self._search.close()
        await self.tabs.present(exploration, tab)
        self._redraw()

    async def _resolve(self, exploration: Exploration, choice: Choice) -> None:
        await exploration.resolve()
        if not exploration.trail.name_is_unreadable:
            self.workbench.preferences.remember_visit(Visit(exploration.trail.name, self.workbench.in_demo))
        self.tell_preference_trouble()
        if choice.then == "Check":
            await self._check()

    def _redraw_soon(self, delay: float = _FRAME_SECONDS) -> None:
        """A burst of events is one redraw, and redrawing never takes most of the time."""
        if not self._redraw_is_due and self.is_attached:
            self._redraw_is_due = True
            self.set_timer(max(delay, 4 * self._redraw_seconds), self._redraw)

    def _redraw(self) -> None:
        began, self._redraw_is_due = time.perf_counter(), False
        trail = self.exploration.trail
        self._name_bar.show([Span(redact(self.exploration.name), "strong")], aside=self.demo_badge())
        self._verdict.show(verdict_line(trail), aside=self._progress() or [Span(statistics(trail), "dim")])
        self.tabs.update()
        self._show_hints()
        self._redraw_seconds = min(time.perf_counter() - began, 0.25)
        if self._progress():
            self._redraw_soon(_PROGRESS_SECONDS)

    def _progress(self) -> Line:
        progress = self.exploration.progress
        if progress is None or not self.exploration.is_busy:
            return []
        if progress.blobs > progress.blobs_done:
            return overall_bar(progress)
        return transfer_bar(progress.active[0]) if progress.active else []

    def on_descendant_focus(self) -> None:
        self._show_hints()

    def _show_hints(self) -> None:
        if self._search.has_focus:
            self.hints.show_hints(("Enter", "keep"), ("Esc", "clear"))
        elif self.tabs.is_ready:
            hints = {"e": "name", "r": "rerun"} | dict(self.tabs.active.HINTS)
            if self.exploration.is_busy:
                hints = {"Esc": ""} | hints | {"Esc": "cancel"}
            self.hints.show_hints(*hints.items(), ("?", "help"), ("q", "quit"))

    async def action_tab(self, tab: str) -> None:
        await self.tabs.switch(tab)

    def on_tabs_switched(self) -> None:
        self._search.close()
        self._show_hints()

    def action_edit_name(self) -> None:
        workbench = self.workbench
        choices = [*recent_names(workbench, 50), *(demo_names() if workbench.in_demo else [])]
        picker = NamePicker(choices, in_demo=workbench.in_demo, text=redact(self.exploration.name))
        self.app.push_screen(NameDialog(picker), self.explore)

    async def action_rerun(self) -> None:
        await self.explore(Choice(self.exploration.name, self.workbench.in_demo))

    def action_check(self) -> None:
        if self.exploration.store is None:
            self.tell(self.exploration.why_no_content)
        elif self.exploration.is_busy or not self.exploration.trail.sourced_roots:
            self.tell(
                "Wait for what is running, or press Esc."
                if self.exploration.is_busy
                else "There is no root to check."
            )
        else:
            in_background(self, self._check, "network")

    async def _check(self) -> None:
        await self.exploration.check()
        if (verdict := judge(self.exploration.trail)).cause and verdict.step:
            self.post_message(ShowStep(verdict.step))

    def on_filter_restored(self) -> None:
        if self.tabs.is_ready:
            self._search.follow(self.tabs.active)

    def action_back(self) -> None:
        pane = self.tabs.active
        if self._search.display:
            self._search.close()
        elif self.exploration.is_busy:
            self.workers.cancel_group(self, "network")
        elif pane.has_class("-zoomed") or not pane.rows.has_focus:
            pane.remove_class("-zoomed")
            pane.rows.focus()
        else:
            pane.back()

    async def on_show_step(self, message: ShowStep) -> None:
        await self._show_step(message.node, "")

    async def _show_step(self, node: Node | None, otherwise: str) -> None:
        if node is None:
            self.tell(otherwise)
            return
        self._search.close()
        await self.tabs.switch("Trail")
        self.tabs.trail_pane.reveal(node)

    async def action_show_cause(self) -> None:
        await self._show_step(judge(self.exploration.trail).step, "There is no verdict yet.")

    async def action_next(self, direction: int) -> None:
        if self.tabs.active.reader.search_text:
            self.tabs.active.reader.find_next(direction)
        else:
            await self._show_step(self.tabs.trail_pane.next_problem(direction), "No step has a problem.")

    def action_filter(self) -> None:
        self._search.open(self.tabs.active)

    def action_cycle_view(self) -> None:
        self.tabs.active.cycle_view()

    def action_zoom(self) -> None:
        self.tabs.active.toggle_zoom()

    def action_copy_value(self) -> None:
        pane = self.tabs.active
        self._copy(
            "" if pane.rows.selected is None else pane.value_of(pane.rows.selected), "Nothing to copy here."
        )

    def action_copy_curl(self) -> None:
        pane = self.tabs.active
        node = None if pane.rows.selected is None else pane.step_of(pane.rows.selected)
        request = last_request(node) if node else None
        detail = request.detail if request else None
        self._copy(
            curl_command(detail) if isinstance(detail, Exchange) else "", "This row made no HTTP request."
        )

    def _copy(self, text: str, otherwise: str) -> None:
        if text:
            self.app.copy_to_clipboard(visible(text))
            self.tell("Copied, if your terminal allows it:", text)
        else:
            self.tell(otherwise)
