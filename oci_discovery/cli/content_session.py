"""What commands that go on from roots to content have in common."""

import argparse
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from ..content.store import Store
from ..trail.catalogue import CATALOGUE
from ..trail.model import Trail
from . import exits
from .session import logged_trail, mention_problems, resolution_code, resolver_for, say_why_empty


@asynccontextmanager
async def resolved_store(arguments: argparse.Namespace) -> AsyncIterator[Store]:
    """Ends the command if the name has no root. Afterwards, mentions what was odd."""
    async with resolver_for(arguments) as resolver, logged_trail(arguments) as trail:
        await resolver.resolve_into(trail, arguments.name)
        if not trail.sourced_roots:
            say_why_empty(trail)
            raise exits.Finished(resolution_code(trail))
        yield resolver.store_for(trail, arguments.name)
    if not arguments.log_level:
        mention_problems([trail])


def failure_code(trail: Trail) -> int:
    errors = (finding for finding in trail.findings if finding.severity == "error")
    return exits.UNVERIFIED if any(CATALOGUE[error.code].unverified for error in errors) else exits.NOT_FOUND
