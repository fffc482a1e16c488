"""`explain`: the trail as a text tree, or as JSON Lines."""

import argparse

from ..views.outline import text_tree
from .output import print_event, show
from .session import logged_trail, resolution_code, resolver_for, say_why_empty


async def run(arguments: argparse.Namespace) -> int:
    listener = print_event if arguments.json else None
    async with resolver_for(arguments) as resolver, logged_trail(arguments, listener) as trail:
        await resolver.resolve_into(trail, arguments.name)
    if not arguments.json:
        show(text_tree(trail))
    say_why_empty(trail)
    return resolution_code(trail)
