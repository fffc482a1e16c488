"""Inputs that are nearly right, since pure noise is refused at its first character."""

import copy
from functools import reduce
from operator import getitem

from hypothesis import strategies as st

_AWKWARD = [
    "",
    "\0",
    "\x1b[2J",
    "[/x]",
    "é",
    "\u202e",
    "%",
    "{",
    "http://[",
    "file:///",
    "sha256:",
    "../",
    "//",
]

json_values = st.recursive(
    st.none()
    | st.booleans()
    | st.sampled_from([0, 1, -1, 2**63, 10**30, 0.5, 1e308, *_AWKWARD])
    | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=3),
    max_leaves=4,
)


def spliced(*fragments):
    """Text made of a grammar's own pieces, in any order, with some noise."""
    piece = st.sampled_from(fragments)
    return st.lists(st.one_of(piece, piece, st.sampled_from(_AWKWARD), st.text(max_size=2)), max_size=12).map(
        "".join
    )


def _places(value, way=()):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield (*way, key)
        yield from _places(child, (*way, key))


@st.composite
def mutated(draw, document):
    """A JSON document with up to three values removed or replaced."""
    document = copy.deepcopy(document)
    for _ in range(draw(st.integers(1, 3))):
        if places := list(_places(document)):
            *way, key = draw(st.sampled_from(places))
            holder = reduce(getitem, way, document)
            if draw(st.integers(0, 4)):
                holder[key] = draw(json_values)
            else:
                del holder[key]
    return document
