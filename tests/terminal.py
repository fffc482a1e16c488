"""A program on a real pseudo-terminal."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

_PATIENCE = 60  # a guard against hangs


def command(name):
    return str(Path(sys.executable).with_name(name))


class Terminal:
    def __init__(self, argv, env=()):
        self._ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
        size = {"COLUMNS": "120", "LINES": "40"}  # inherited values would outrank the terminal's own
        environment = {**os.environ, **size, "TERM": "xterm-256color", "PYTHONUTF8": "1", **dict(env)}
        self.written = bytearray()
        self.began = time.perf_counter()
        self.process = subprocess.Popen(argv, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        os.close(self._ours)

    def send(self, keys):
        os.write(self._ours, os.fsencode(keys))

    def wait_for(self, text, keys=""):
        """Seconds from sending `keys` until `text` is written."""
        began, start = time.perf_counter(), len(self.written)
        self.send(keys)
        while self.written.find(text.encode(), start) < 0:
            is_hopeless = time.perf_counter() - began > _PATIENCE or self.process.poll() is not None
            assert self._read(1) or not is_hopeless, f"never saw {text!r} in {self.written[-1500:]!r}"
        return time.perf_counter() - began

    def drain(self, seconds=0.05):
        while self._read(seconds):
            pass

    def exit_code(self, keys=""):
        self.send(keys)
        while self.process.poll() is None:
            self._read(0.05)
        self.drain()
        return self.process.returncode

    def _read(self, seconds):
        piece = b""
        with suppress(OSError):  # Linux's way to say that the program has gone
            piece = os.read(self._ours, 1 << 16) if select.select([self._ours], [], [], seconds)[0] else b""
        self.written += piece
        return piece
