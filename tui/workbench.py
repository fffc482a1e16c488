"""What the explorer is working on: the settings, the demo, and the current exploration."""

from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack, ExitStack
from typing import TYPE_CHECKING

from oci_discovery.settings import Settings
from oci_discovery.trail.model import Trail
from oci_discovery.trail.recording import Problem, Step

from .preferences import Preferences

if TYPE_CHECKING:
    from oci_discovery.content.progress import Progress
    from oci_discovery.content.store import Store
    from oci_discovery.demo.world import Demo


class Exploration:
    """One resolution of one name. Its resolver stays open, for browsing what was found."""

    def __init__(self, name: str, settings: Settings) -> None:
        self.name = name
        self.settings = settings
        self.trail = Trail()
        self.store: Store | None = None
        self.progress: Progress | None = None
        self.why_no_content = "Resolving…"
        self._resources = AsyncExitStack()

    @property
    def is_busy(self) -> bool:
        return any(node.ended is None for node in self.trail.top)

    async def resolve(self) -> None:
        from oci_discovery.resolver import Resolver

        resolver = await self._resources.enter_async_context(Resolver(self.settings))
        self._resources.enter_context(resolver.one_run())
        try:
            await resolver.resolve_into(self.trail, self.name)
        finally:
            self.store = resolver.store_for(self.trail, self.name)

    async def browse(self, title: str, work: Callable[[Step], Awaitable[None]]) -> None:
        if self.store:
            self.progress = self.store.progress
            with self.store.task("browse", title) as step:
                await work(step)
            if step.node.status != "ok":
                raise Problem(step.node.reason)

    async def check(self) -> None:
        from oci_discovery.audit import audit

        if self.store:
            auditor = self.store.for_audit()
            self.progress = auditor.progress
            await audit(auditor)

    async def close(self) -> None:
        await self._resources.aclose()


class Workbench:
    def __init__(self, settings: Settings, *, in_demo: bool) -> None:
        self.in_demo = in_demo
        self.preferences = Preferences(settings.environment)
        self.current: Exploration | None = None
        self.faults: list[Exception] = []
        self._real_settings = settings
        self._demo: Demo | None = None
        self._resources = ExitStack()

    @property
    def settings(self) -> Settings:
        if not self.in_demo:
            return self._real_settings
        if self._demo is None:
            from oci_discovery.demo.world import Demo

            self._demo = self._resources.enter_context(Demo())
        return self._demo.settings(self._real_settings)

    async def close(self) -> None:
        if self.current:
            await self.current.close()
        self._resources.close()
