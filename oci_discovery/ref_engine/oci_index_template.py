"""`oci-index-template-v1`: a URI template says where the name's image index is."""

from dataclasses import dataclass

from ..content.index import fetch_index
from ..content.selection import choose_roots
from ..names import HostBasedName
from ..net.messages import Refusal
from ..run import Run
from ..templates import blame_encoded_slash, locate
from ..trail.events import Engine, Root
from ..trail.recording import Problem, Step


@dataclass(frozen=True)
class IndexTemplate:
    engine: Engine

    async def resolve(self, run: Run, step: Step, name: HostBasedName) -> list[Root]:
        url = locate(step, self.engine, name.variables, run.client.secrets)
        try:
            index = await fetch_index(run.client, step, url)
        except Problem as problem:
            if isinstance(problem, Refusal):
                blame_encoded_slash(step)
            if problem.needs_a_finding:
                step.find(
                    "index-unavailable",
                    f"The index at {run.client.shown(url)} could not be fetched: {problem.reason}.",
                    f"Check the path {name.path} for typos. If it is right, publish the index there, "
                    f"or correct the template in {run.client.shown(self.engine.uri)}.",
                )
            raise
        with step.child("selection", "Index") as choosing:
            source = run.client.shown(index.url)
            chosen = choose_roots(choosing, index.entries, source, name, run.settings.wanted_platform)
        return [Root(descriptor, index.url) for descriptor in chosen]
