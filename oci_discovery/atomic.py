"""Files that appear whole under their name, or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .text import os_reason

PARTIAL_PREFIX = ".partial-"


class CannotWrite(Exception):
    """Not an `OSError`, so that a full disk is never mistaken for a network fault and retried."""

    def __init__(self, path: Path, error: OSError) -> None:
        super().__init__(f"cannot write {path}: {os_reason(error)}")


@contextmanager
def replacing(path: Path, workspace: Path | None = None) -> Iterator[BinaryIO]:
    """A scratch file that becomes `path` only if the block succeeds."""
    scratch = (workspace or path.parent) / f"{PARTIAL_PREFIX}{os.urandom(8).hex()}"
    try:
        if path.exists() and not path.is_file():
            raise OSError("it is not a regular file")  # renaming over /dev/null would replace the device
        try:
            with scratch.open("x+b") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise CannotWrite(path, error) from None


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)
