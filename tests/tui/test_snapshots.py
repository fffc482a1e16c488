"""After a change to the screen: make test ARGS='-n0 tests/tui/test_snapshots.py --snapshot-update'"""

import re

import pytest

from oci_discovery import Settings
from oci_discovery.ref_engine_discovery import race
from oci_discovery.trail import recording
from tui.app import ExplorerApp

from .driver import NARROW, WIDE, User
from .scenes import SCENES, picture


@pytest.mark.parametrize("size", [WIDE, NARROW], ids="{0[0]}x{0[1]}".format)
@pytest.mark.parametrize("title", SCENES)
def test_scene(snap_compare, monkeypatch, title, size):
    monkeypatch.setattr(recording, "clock", lambda: 0.0)
    monkeypatch.setattr(race, "HEAD_START", 60)  # a busy machine must not start a second host early
    app = ExplorerApp(Settings(), SCENES[title].name, demo=True, **SCENES[title].options())
    app.export_screenshot = lambda **_: re.sub(r"(127\.0\.0\.1):\d+", r"\1:PORT.", picture(app))
    assert snap_compare(app, terminal_size=size, run_before=lambda pilot: SCENES[title].play(User(pilot)))
