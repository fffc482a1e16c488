"""Finds the discovery tags of a page, as a browser would read it."""

import re
from html.parser import HTMLParser
from typing import NamedTuple

IMAGES = "ac-discovery"
KEYS = "ac-discovery-pubkeys"

# In an attribute, "&region=x" is text; Python alone would make it "®ion=x".
_BARE_AMPERSAND = re.compile(r"&(?!#|\w{1,32};)")


class MetaTag(NamedTuple):
    name: str
    prefix: str
    template: str


def meta_tags(page: str) -> list[MetaTag]:
    parser = _Parser()
    # Never closed: all that is left by then is an unfinished tag, and reading that takes quadratic time.
    parser.feed(_BARE_AMPERSAND.sub("&amp;", re.sub(r"&#(?=[0-9]{10})", "&amp;#", page)))
    return parser.tags


class _Parser(HTMLParser):
    CDATA_CONTENT_ELEMENTS = ("script", "style", "title", "textarea", "noscript")  # type: ignore[misc]

    def __init__(self) -> None:
        super().__init__()
        self.tags: list[MetaTag] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in reversed(attrs)}
        if tag == "meta" and (name := values.get("name", "").strip().lower()) in (IMAGES, KEYS):
            prefix, template, *_ = [*values.get("content", "").split(None, 1), "", ""]
            self.tags.append(MetaTag(name, prefix, template.strip()))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """`<![…>` is a comment to browsers, and an AssertionError to Python."""
        return self.parse_bogus_comment(i)
