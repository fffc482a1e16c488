"""The ways to discover a name, and how each of them reads it."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple, Protocol

from .appc.names import AppName
from .limits import NAME
from .names import HostBasedName, spelt_out, tidy
from .net.redaction import redact
from .registry.references import Reference
from .run import Run
from .settings import Settings
from .text import clip, visible
from .trail.details import NameReading, Pairs
from .trail.recording import Problem, Step


class Name(Protocol):
    @property
    def parts(self) -> Pairs: ...

    @property
    def rewrites(self) -> tuple[str, ...]: ...


class Channel(NamedTuple):
    title: str
    grammar: str
    read: Callable[[str], Name]
    """Raises `ValueError`, with the cause, for a name outside the channel's grammar."""
    module: str
    """Has `discover`. It is imported when it is reached, which for most names is never."""

    async def discover(self, run: Run, step: Step, name: Name) -> None:
        await import_module(self.module, __package__).discover(run, step, name)


CHANNELS = {
    "xdg": Channel("Local config", "a host-based name", HostBasedName.read, ".ref_engine_discovery.xdg"),
    "well-known": Channel(
        "Well-known URI", "a host-based name", HostBasedName.read, ".ref_engine_discovery.well_known_uri"
    ),
    "registry": Channel("Registry", "a registry reference", Reference.read, ".registry.channel"),
    "appc": Channel("appc", "an appc name", AppName.read, ".appc.channel"),
}


def read_name(step: Step, given: str, settings: Settings) -> dict[str, Name | ValueError]:
    """Each chosen channel's reading of the name, or why it has none, in the order to try them."""
    shown = visible(redact(clip(given, 2 * NAME.most)))
    step.detail = NameReading(shown)
    text, rewrites = tidy(given)
    NAME.check(len(text), "The name")
    readings: dict[str, Name | ValueError] = {}
    for key in settings.via or CHANNELS:
        try:
            readings[key] = CHANNELS[key].read(text)
        except ValueError as error:
            readings[key] = error
    name = next((reading for reading in readings.values() if not isinstance(reading, ValueError)), None)
    if name is None:
        grammars: dict[str, str] = {}
        for key, refusal in readings.items():
            grammars.setdefault(str(refusal), CHANNELS[key].grammar)
        cause = (
            "; ".join(f"as {grammar}, {refusal}" for refusal, grammar in grammars.items())
            if text
            else "it is empty"
        )
        message = f'"{clip(shown, 120)}" cannot be read as an image name: {cause}.'
        raise Problem(
            "unreadable",
            "invalid-name",
            message,
            "Write it as in example.com/app#1.0 or registry.example/app:1.0.",
        )
    step.detail = NameReading(shown, name.parts, (*rewrites, *name.rewrites), settings.as_options())
    step.end("ok", spelt_out(name.parts))
    return readings
