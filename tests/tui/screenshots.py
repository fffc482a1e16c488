"""`python -m tests.tui.screenshots DIRECTORY` draws every scene there."""

import asyncio
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .driver import NARROW, WIDE, explorer
from .scenes import SCENES, picture

SHOTS = [*((title, scene, WIDE) for title, scene in SCENES.items()), ("narrow", SCENES["trail"], NARROW)]


async def draw(directory):
    os.environ.pop("NO_COLOR", None)
    directory.mkdir(exist_ok=True)
    for title, scene, size in SHOTS:
        with TemporaryDirectory() as state:  # so that nobody's history or theme shows
            os.environ["XDG_STATE_HOME"] = state
            async with explorer(scene.name, size, **scene.options()) as user:
                await scene.play(user)
                (directory / f"{title}.svg").write_text(picture(user.app), encoding="utf-8")


if __name__ == "__main__":
    asyncio.run(draw(Path(sys.argv[1])))
