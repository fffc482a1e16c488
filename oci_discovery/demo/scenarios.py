"""The demo's names, each with what it shows."""

from typing import NamedTuple


class Scenario(NamedTuple):
    name: str
    title: str


SCENARIOS = (
    Scenario("example.com/app#1.0", "A healthy publisher"),
    Scenario("a.b.example.com/app#1.0", "A walk up to the parent domain"),
    Scenario("badcert.example/app#1.0", "A bad certificate, then HTTP"),
    Scenario("corp.example/team/app#1.0", "Local patterns in two files compete"),
    Scenario("example.com/pinned#1.0", "A local override hides the publisher"),
    Scenario("webapp.example/app#1.0", "A web page where JSON should be"),
    Scenario("typo.example/app#1.0", "A misspelt template"),
    Scenario("example.com/app#1.O", "A mistyped ref"),
)
