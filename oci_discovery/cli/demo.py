"""`demo`: serves the bundled publishers, for other terminals and other tools."""

import argparse
import asyncio
import shlex
import signal
import sys

from ..demo.scenarios import SCENARIOS
from ..demo.world import Demo
from ..views.lines import Span, labelled
from .exits import SUCCESS
from .output import show


async def run(arguments: argparse.Namespace) -> int:
    stopped = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    with Demo() as demo:
        show(
            [[Span("Serving on loopback until Ctrl-C. These options reach the demo:", "strong")]], sys.stderr
        )
        print(shlex.join(demo.options()), flush=True)
        names = labelled((scenario.name, scenario.title) for scenario in SCENARIOS)
        show([[], [Span("Names to try:", "strong")], *names], sys.stderr)
        await stopped.wait()
    return SUCCESS
