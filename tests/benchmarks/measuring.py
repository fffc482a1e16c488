"""Everything is measured from outside, as a whole process, while this one serves."""

import re
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - began, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def script(source, *words):
    return [sys.executable, "-c", source, *words]


def cost(argv):
    done = subprocess.run(
        [sys.executable, "-S", "-c", _LAUNCHER, *map(str, argv)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return Cost(*map(float, done.stdout.split()))


def in_turns(rounds, *contestants):
    """Each contestant's median. They take turns, so that the machine's moods fall on all alike."""
    results = [[contestant() for contestant in contestants] for _ in range(rounds)]
    return [Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*results, strict=True)]


def cost_so_far(terminal):
    peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{terminal.process.pid}/status").read_text())
    return Cost(time.perf_counter() - terminal.began, int(peak[1]) / 1024)
