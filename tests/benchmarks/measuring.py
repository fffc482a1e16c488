"""Everything is measured from outside, as a whole process, while this one serves."""

import fcntl
import os
import pty
import re
import select
import statistics
import struct
import subprocess
import sys
import termios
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


def command(name):
    return str(Path(sys.executable).with_name(name))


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


class Terminal:
    """A program on a 120x40 pseudo-terminal."""

    def __init__(self, argv):
        self._ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
        environment = {**os.environ, "TERM": "xterm-256color", "PYTHONUTF8": "1"}
        self.began = time.perf_counter()
        self._process = subprocess.Popen(argv, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._process.kill()
        self._process.wait()
        os.close(self._ours)

    def wait_for(self, text, keys=""):
        """Seconds from sending `keys` until `text` is written."""
        began, written = time.perf_counter(), b""
        os.write(self._ours, keys.encode())
        while text.encode() not in written:
            assert time.perf_counter() - began < 15, f"never saw {text!r} in {written[-600:]!r}"
            if select.select([self._ours], [], [], 1)[0]:
                written += os.read(self._ours, 1 << 16)
        return time.perf_counter() - began

    def drain(self, seconds=0.05):
        while select.select([self._ours], [], [], seconds)[0]:
            os.read(self._ours, 1 << 16)

    def so_far(self):
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self._process.pid}/status").read_text())
        return Cost(time.perf_counter() - self.began, int(peak[1]) / 1024)
