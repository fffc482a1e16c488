import statistics

from oci_discovery.demo.images import digest_of, named

from ..terminal import Terminal, command
from .measuring import cost, cost_so_far, in_turns, script
from .resolving import large_index as serve_large_index

EMPTY_APP = """
from textual.app import App
class Empty(App):
    def on_mount(self):
        self.screen.render = lambda: "first frame"
Empty().run()
"""
IMPORT_AND_PARSE = """
import sys
sys.modules["click"] = None
import httpx, json, textual.app
json.loads(open(sys.argv[1], "rb").read())
"""
ENTRIES = 100_000


def _until(argv, text):
    with Terminal(argv) as terminal:
        terminal.wait_for(text)
        return cost_so_far(terminal)


def first_frame(world):
    world.publish()
    start, named_run, empty = in_turns(
        11,
        lambda: _until([command("oci-explorer")], "dig +trace"),
        lambda: _until([command("oci-explorer"), *world.options, "example.com/app#1.0"], "Resolving"),
        lambda: _until(script(EMPTY_APP), "first frame"),
    )
    for work, ours in (("First frame, start screen", start), ("First frame, with a name", named_run)):
        ratio = ours.seconds / empty.seconds
        yield (
            work,
            f"{ours.seconds * 1000:.0f} ms",
            f"{empty.seconds * 1000:.0f} ms, empty Textual app",
            f"{ratio:.2f}×",
            "1.5×",
            ratio <= 1.5,
        )


def _browsing(world, first_row):
    terminal = Terminal([command("oci-explorer"), *world.options, "example.com/app"])
    terminal.wait_for("Browse")
    terminal.wait_for(first_row, keys="3")
    return terminal


def large_index(world):
    index = world.write("index.json", serve_large_index(world, ENTRIES))

    def launch():
        with _browsing(world, "build-20 ") as terminal:
            return cost_so_far(terminal)

    ours, theirs = in_turns(5, launch, lambda: cost(script(IMPORT_AND_PARSE, index)))
    with _browsing(world, "build-20 ") as terminal:
        # Only the detail pane, which is drawn last, shows this much of a digest.
        moves = [terminal.wait_for(digest_of(b"%d" % row)[:25], keys="j") for row in range(1, 101)]
        terminal.wait_for("Filter the list", keys="/")
        refs, filters = [f"build-{number}" for number in range(ENTRIES)], []
        terminal.wait_for("build-", keys="build-")
        for digits in ("12345", "98765", "50505", "27182", "31415"):
            typed = [(digit, digits[: length + 1]) for length, digit in enumerate(digits)]
            for key, text in [*typed, *(("\x7f", digits[:length]) for length in range(4, -1, -1))]:
                tally = (
                    f"{sum(ref.startswith('build-' + text) for ref in refs):,} of " if text else "  100,000"
                )
                terminal.drain()
                filters.append(terminal.wait_for(tally, keys=key))
        memory = cost_so_far(terminal).mebibytes

    ratio = ours.seconds / theirs.seconds
    yield (
        "Launch to 100,000 entries on screen",
        f"{ours.seconds:.2f} s, {memory:.0f} MiB",
        f"{theirs.seconds:.2f} s, imports and `json.loads`",
        f"{ratio:.1f}×",
        "4×, 400 MiB",
        ratio <= 4 and memory < 400,
    )
    for work, times in (("A key press on that index", moves), ("A filter change on it", filters)):
        slow = statistics.quantiles(times, n=20)[-1] * 1000
        yield (
            work,
            f"{statistics.median(times) * 1000:.0f} ms median",
            "",
            f"{slow:.0f} ms at the 95th percentile",
            "100 ms",
            slow < 100,
        )


def large_body(world):
    text = b"".join(b"line %08d of a long log\n" % number for number in range(30_000_000 // 28))
    text += "🎉".encode()  # one such character makes a whole Python string four times as large
    world.publish(named(world.blobs.add(text, "text/plain"), "log"))
    with _browsing(world, "text/") as terminal:
        opening = terminal.wait_for("line 00000020", keys="\r")
        terminal.wait_for("\x1b", keys="\t")
        terminal.drain(0.3)
        jump = terminal.wait_for(f"line {30_000_000 // 28 - 1:08}", keys="G")
        memory = cost_so_far(terminal).mebibytes
    yield (
        "A 30 MB text in the viewer",
        f"{opening:.2f} s to open, {memory:.0f} MiB",
        "",
        f"{jump * 1000:.0f} ms to its end",
        "100 ms, 120 MiB",
        jump < 0.1 and memory < 120,
    )
