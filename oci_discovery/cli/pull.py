"""`pull`: a verified OCI layout."""

import argparse
from pathlib import Path

from ..content.layout import UnusableDestination
from ..content.pull import pull
from .content_session import resolved_store
from .exits import SUCCESS, UsageError
from .output import say
from .progress import progress_bars
from .session import failure_code


async def run(arguments: argparse.Namespace) -> int:
    if not arguments.destination:
        raise UsageError("DEST is empty")
    async with (
        resolved_store(arguments) as store,
        progress_bars(store.progress, wanted=not arguments.log_level),
    ):
        try:
            step = await pull(store, Path(arguments.destination), referrers=arguments.referrers)
        except UnusableDestination as error:
            raise UsageError(str(error)) from None
    if step.node.status != "ok":
        say(f"Not pulled: {step.node.reason}.")
        return failure_code(store.trail)
    say(f"Pulled to {arguments.destination}: {step.node.reason}.")
    return SUCCESS
