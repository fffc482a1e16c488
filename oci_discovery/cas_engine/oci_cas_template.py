"""`oci-cas-template-v1`: a URI template says where each blob is."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..net.redaction import Secrets
from ..templates import locate
from ..trail.events import Engine
from ..trail.recording import Step


@dataclass(frozen=True)
class CasTemplate:
    engine: Engine

    @property
    def title(self) -> str:
        return self.engine.title

    def locate(self, step: Step, digest: str, variables: Mapping[str, str], secrets: Secrets) -> str:
        algorithm, _, encoded = digest.partition(":")
        own = {"digest": digest, "algorithm": algorithm, "encoded": encoded}
        return locate(step, self.engine, {**own, **variables}, secrets)
