"""The first screen when no name was given."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.message import Message

from oci_discovery.views.lines import Span

from ..lessons import lessons
from ..widgets.labels import Caption, demo_badge
from ..widgets.name_picker import Choice, NamePicker, demo_names, recent_names
from ..workbench import Workbench
from .base import Page


class StartScreen(Page):
    AUTO_FOCUS = ""
    BINDINGS = [Binding("e,slash", "type_name"), Binding("escape", "choose_from_list")]

    class Chosen(Message):
        def __init__(self, choice: Choice) -> None:
            super().__init__()
            self.choice = choice

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        choices = [*recent_names(workbench, 5), *demo_names()]
        choices += [Choice(lesson.name, True, "Learn", lesson.title, lesson=lesson) for lesson in lessons()]
        self._picker = NamePicker(choices, in_demo=workbench.in_demo)

    def compose(self) -> ComposeResult:
        title = Caption(id="name")
        title.show([Span("oci-explorer", "strong")], aside=demo_badge(self.workbench.in_demo))
        yield title
        yield Caption([Span("dig +trace for container image names", "dim")], id="verdict")
        yield self._picker
        yield self.notice
        yield self.hints

    def on_mount(self) -> None:
        (self._picker.rows if self.workbench.in_demo else self._picker.field).focus()
        self.tell_preference_trouble()

    def on_descendant_focus(self) -> None:
        if self._picker.field.has_focus:
            hints = [
                ("Enter", "resolve"),
                ("↑↓", "recall"),
                ("Tab", "list"),
                ("F1", "help"),
                ("ctrl+c", "quit"),
            ]
        else:
            demo = ("D", "real names" if self.workbench.in_demo else "demo")
            hints = [
                ("Enter", "open"),
                ("↑↓", "choose"),
                ("e", "type a name"),
                demo,
                ("?", "help"),
                ("q", "quit"),
            ]
        self.hints.show_hints(*hints)

    def on_name_picker_picked(self, message: NamePicker.Picked) -> None:
        self.post_message(self.Chosen(message.choice))

    def action_type_name(self) -> None:
        self._picker.field.focus()

    def action_choose_from_list(self) -> None:
        self._picker.rows.focus()
