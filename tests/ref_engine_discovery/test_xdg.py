import json
import os

from oci_discovery.demo.static import cas_engines, engines

from ..world import codes, finding, outcomes, steps

FILE = "oci-discovery/ref-engine-discovery.json"


def ranked(trail):
    return [node.title for node in steps(trail, "pattern") if node.detail.rank]


def test_the_specs_example_follows_the_specs_rule(world):
    general, specific = r"^[^/]*example\.com/.*$", r"^a\.example\.com/app#.*$"
    blobs = cas_engines("https://a.example.com/cas/{algorithm}/{encoded:2}/{encoded}")
    example = {
        general: engines("https://{host}/ref/{name}"),
        specific: {**engines("https://{host}/oci-ref/{name}"), "casEngines": blobs},
    }
    world.configure(json.dumps(example).replace("\\\\", "\\"))  # single backslashes, as the spec prints it
    trail = world.resolve("a.example.com/app#1.0", via="xdg")
    assert ranked(trail) == [specific, general]
    assert [node.detail.url for node in steps(trail, "engine")] == [
        "https://a.example.com/oci-ref/a.example.com%2Fapp%231.0",
        "https://a.example.com/ref/a.example.com%2Fapp%231.0",
    ]
    assert "invalid-json-escape" in codes(trail)


def test_longest_pattern_first_and_ties_in_byte_order(world):
    world.configure({pattern: {} for pattern in ("app", "[a]pp", "com", "nope", "#1.", "e.c")})
    trail = world.resolve(via="xdg")
    assert ranked(trail) == ["[a]pp", "#1.", "app", "com", "e.c"]
    assert steps(trail, "pattern")[0].detail.span == (12, 15)
    assert outcomes(trail, "pattern")[-1] == ("nope", "miss")


def test_files_are_looked_for_in_order_and_relative_directories_ignored(world, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", "relative")
    monkeypatch.setenv("XDG_CONFIG_DIRS", f"{world.home}/b:nowhere::{world.home}/a")
    trail = world.resolve(via="xdg", config=world.write("extra.json", {}))
    assert outcomes(trail, "config") == [
        ("~/extra.json", "ok"),
        *((f"~/{directory}/{FILE}", "miss") for directory in (".config", "b", "a")),
    ]


def test_preferred_file_replaces_the_whole_value(world):
    world.configure({"app": engines("https://new.example/")})
    world.configure({"app": engines("https://old.example/")}, "etc")
    trail = world.resolve(via="xdg")
    assert world.urls == ["https://new.example/"]
    assert "old.example" in trail.nodes[finding(trail, "key-overridden").step].detail.value


def test_one_bad_file_pattern_or_entry_hides_no_neighbour(world):
    world.publish()
    good = engines("https://{host}/oci-index/{path}")["refEngines"]
    pipe = world.configure({})
    pipe.unlink()
    os.mkfifo(pipe)
    world.configure({"(": {}, "a": 3, "app": {"refEngines": [7, {"protocol": "ipfs"}, *good], "x": 1}}, "etc")
    trail = world.resolve()
    assert len(trail.roots) == 1
    assert set(codes(trail)) == {
        "unreadable-file",
        "invalid-regexp",
        "invalid-ref-engines",
        "unsupported-protocol",
    }
