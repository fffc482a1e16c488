"""The `oci-explorer` command."""

import argparse
import sys
import traceback
from collections.abc import Sequence
from typing import TYPE_CHECKING

from oci_discovery import __version__
from oci_discovery.cli.exits import UsageError, as_usage_error, guarded
from oci_discovery.cli.options import add_shared_options, settings_from

if TYPE_CHECKING:
    from .app import ExplorerApp


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="oci-explorer",
        description="Watch a container image name resolve, step by step. Try: oci-explorer --demo",
        allow_abbrev=False,
    )
    parser.add_argument("name", metavar="NAME", nargs="?", help="an image name, such as example.com/app#1.0")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    add_shared_options(parser)
    return parser


def _explore(arguments: argparse.Namespace) -> int:
    settings = settings_from(arguments)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise UsageError("this needs a terminal; for text output, use: oci-discovery explain NAME")

    if settings.cacert is not None:
        from oci_discovery.net.tls import check_cacert

        with as_usage_error():
            check_cacert(settings)

    from .app import ExplorerApp

    app = ExplorerApp(settings, arguments.name, demo=arguments.demo)
    app.run()
    if arguments.log_level:
        _print_log(app, arguments.log_level)
    for fault in app.workbench.faults:
        print("oci-explorer met a bug; please report it:", file=sys.stderr)
        traceback.print_tb(fault.__traceback__)
    return app.return_code or 0


def _print_log(app: "ExplorerApp", level: str) -> None:
    """The screen owns the terminal while it runs, so the last trail is logged afterwards."""
    from oci_discovery.cli.output import show
    from oci_discovery.views.log import log_lines

    if exploration := app.workbench.current:
        trail = exploration.trail
        show((line for event in trail.events for line in log_lines(trail, event, level)), sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    return guarded("oci-explorer", lambda: _explore(arguments))
