"""Chooses the roots of a name from the entries of an index."""

from collections import defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher
from heapq import nlargest
from operator import eq

from ..names import HostBasedName
from ..platforms import Platform
from ..text import count, listing
from ..trail.details import PassedOver, Selection
from ..trail.events import Severity
from ..trail.recording import Step
from .artifacts import is_artifact
from .descriptors import Descriptor, caption, platform_of, ref_name, sound_entries

PassedOverEntries = defaultdict[str, list[Descriptor]]

_EXAMPLES = 20
_CLOSELY_COMPARED = 300


def choose_roots(
    step: Step, entries: list[object], source: str, name: HostBasedName, platform: Platform | None
) -> list[Descriptor]:
    sound = sound_entries(step, entries, "manifests", source)
    passed_over: PassedOverEntries = defaultdict(list)
    named = _with_ref(sound, name, passed_over)
    if name.fragment and all(map(is_artifact, named)):
        kept = named  # an artifact, asked for by its own tag
    elif platform:
        kept = for_platform(named, platform, passed_over)
    else:
        kept = _images(named, passed_over) if name.fragment else named

    groups = [
        PassedOver(reason, len(group), tuple(map(caption, group[:_EXAMPLES])))
        for reason, group in passed_over.items()
    ]
    if malformed := len(entries) - len(sound):
        groups.append(PassedOver("malformed", malformed, ()))
    step.detail = Selection(len(entries), len(kept), tuple(groups))
    step.end("ok" if kept else "miss", f"{len(kept):,} of {count(len(entries), 'entry', 'entries')} kept")
    if not named and not (malformed and _has_ref(entries, name)):  # which invalid-descriptor explains
        _report_missing_ref(step, sound, source, name.fragment)
    elif named and not kept:
        report_missing_platform(step, named, source, platform)
    return kept


def _has_ref(entries: list[object], name: HostBasedName) -> bool:
    return bool(_with_ref([entry for entry in entries if isinstance(entry, dict)], name, defaultdict(list)))


def _with_ref(
    entries: list[Descriptor], name: HostBasedName, passed_over: PassedOverEntries
) -> list[Descriptor]:
    if not name.fragment:
        return entries
    kept = []
    for entry in entries:
        ref = ref_name(entry)
        if ref in (name.fragment, name.text):
            kept.append(entry)
        else:
            passed_over["another ref name" if ref else "no ref name"].append(entry)
    return kept


def _images(entries: list[Descriptor], passed_over: PassedOverEntries) -> list[Descriptor]:
    images: list[Descriptor] = []
    for entry in entries:
        (passed_over["an attached artifact"] if is_artifact(entry) else images).append(entry)
    return images


def for_platform(
    entries: list[Descriptor], wanted: Platform | None, passed_over: PassedOverEntries
) -> list[Descriptor]:
    """Entries with no platform stay, since a nested index may hold the wanted one."""
    if wanted is None:
        return entries
    kept, served_refs = [], set()
    for entry in _images(entries, passed_over):
        offered = platform_of(entry)
        if offered is None:
            kept.append(entry)
        elif not wanted.accepts(offered):
            passed_over["another platform"].append(entry)
        elif ref_name(entry) in served_refs:
            passed_over["an earlier entry has this platform"].append(entry)
        else:
            served_refs.add(ref_name(entry))
            kept.append(entry)
    return kept


def report_missing_platform(
    step: Step,
    entries: Iterable[Descriptor],
    source: str,
    wanted: Platform | None,
    severity: Severity | None = None,
) -> None:
    offered = dict.fromkeys(
        str(platform) for entry in entries if not is_artifact(entry) and (platform := platform_of(entry))
    )
    fix = f"Choose from: {listing(offered, 12)}." if offered else "Leave out --platform."
    step.find("no-matching-platform", f"{source} has no image for {wanted}.", fix, severity)


def _report_missing_ref(step: Step, entries: list[Descriptor], source: str, ref: str) -> None:
    names = [name for name in dict.fromkeys(map(ref_name, entries)) if name]
    if not entries:
        message, fix = f"{source} has no usable entry.", "Add the image to its manifests."
    elif not names:
        message, fix = f"{source} has no ref names, so none is {ref}.", f"Leave out #{ref}."
    else:
        message, fix = f"{source} has no ref {ref}.", f"The nearest are: {listing(nearest(ref, names))}."
    step.find("no-matching-ref", message, fix)


def nearest(wanted: str, names: list[str]) -> list[str]:
    def shared_characters(name: str) -> int:
        return sum(map(eq, wanted, name)) + sum(map(eq, reversed(wanted), reversed(name)))

    # difflib alone needs seconds for 100,000 names.
    candidates = nlargest(_CLOSELY_COMPARED, names, key=shared_characters)
    matcher = SequenceMatcher(b=wanted.lower())

    def likeness(name: str) -> float:
        matcher.set_seq1(name[:200].lower())
        return matcher.ratio()

    return nlargest(3, candidates, key=likeness)
