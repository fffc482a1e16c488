"""Work that goes on while the screen stays alive."""

from collections.abc import Awaitable, Callable

from textual.dom import DOMNode
from textual.message import Message

from oci_discovery.atomic import CannotWrite
from oci_discovery.trail.recording import Problem


class BackgroundFailed(Message):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


def in_background(owner: DOMNode, work: Callable[[], Awaitable[object]], group: str) -> None:
    """Takes a function, because a coroutine that is cancelled before it starts draws a warning."""

    async def run() -> None:
        try:
            await work()
        except (Problem, CannotWrite) as error:
            owner.post_message(BackgroundFailed(f"That did not work: {error}"))

    owner.run_worker(run, group=group)  # type: ignore[arg-type]
