"""What the explorer is working on: the settings, the demo, and the current exploration."""

from contextlib import AsyncExitStack, ExitStack
from typing import TYPE_CHECKING

from oci_discovery.settings import Settings
from oci_discovery.trail.model import Trail

from .preferences import Preferences

if TYPE_CHECKING:
    from oci_discovery.demo.world import Demo
    from oci_discovery.resolver import Resolver


class Exploration:
    """One resolution of one name. Its resolver stays open, for browsing what was found."""

    def __init__(self, name: str, settings: Settings) -> None:
        self.name = name
        self.settings = settings
        self.trail = Trail()
        self.resolver: Resolver | None = None
        self._resources = AsyncExitStack()

    @property
    def is_busy(self) -> bool:
        return any(node.ended is None for node in self.trail.top)

    async def resolve(self) -> None:
        from oci_discovery.resolver import Resolver

        self.resolver = await self._resources.enter_async_context(Resolver(self.settings))
        self._resources.enter_context(self.resolver.one_run())
        await self.resolver.resolve_into(self.trail, self.name)

    async def close(self) -> None:
        await self._resources.aclose()


class Workbench:
    def __init__(self, settings: Settings, *, in_demo: bool) -> None:
        self.in_demo = in_demo
        self.preferences = Preferences(settings.environment)
        self.current: Exploration | None = None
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
