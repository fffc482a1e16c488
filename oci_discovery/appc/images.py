"""Fetches an ACI and verifies it: first the signature, then the archive, then what its manifest claims."""

import asyncio
import threading
from collections.abc import Sequence
from dataclasses import replace
from tempfile import NamedTemporaryFile
from typing import Any, BinaryIO, cast

import msgspec

from .. import lenient_json
from ..content.store import Store
from ..content.verification import StorageFailure
from ..limits import Limit
from ..names import tidy
from ..text import byte_size, clip
from ..trail.details import AppImage
from ..trail.events import Root
from ..trail.recording import Problem, Step
from .archive import Contents, scan
from .channel import is_fetchable, request_for
from .names import AppName

_ANY_SIZE = Limit(2**62, "4 EiB", "Nothing announces an ACI's size, so only the disk limits it.")


def aci_roots(store: Store) -> list[Root]:
    return [root for root in store.trail.roots if not root.is_descriptor]


def scratch_file() -> BinaryIO:
    return cast(BinaryIO, NamedTemporaryFile(prefix="oci-aci-"))


async def first_sound(store: Store, step: Step, roots: Sequence[Root], file: BinaryIO) -> AppImage:
    """Tries each template in turn. `file` needs a name, and holds the image only if this returns."""
    image = None
    errors = step.hold(lambda finding: finding.severity == "error")
    try:
        for root in roots:
            url = root.root["aci"]
            if image and not (store.auditing and store.run.settings.all):
                step.skip("aci", url, "not needed")
            elif not is_fetchable(url):
                step.skip("aci", url, "only HTTP(S) is fetched")
            else:
                with step.attempt("aci", url) as trying:
                    store.outcomes[url] = trying.node
                    verified = await _verified(store, trying, root, file)
                    image = image or verified
    except StorageFailure as failure:
        raise failure.error from None
    finally:
        # As with blobs: a gap in one mirror is a warning, and a bad copy fails an audit.
        errors.release(
            lambda f: "warning" if image and (f.code == "aci-unavailable" or not store.auditing) else None
        )
    if image:
        return image
    if tried := [node for node in step.node.children if node.kind == "aci" and node.status != "skipped"]:
        raise Problem(tried[-1].reason)
    message = f"{roots[0].root['aci']} was not fetched: only HTTP(S) is."
    raise Problem(
        "no HTTP(S) template", "aci-unavailable", message, "Ask the publisher for an https template."
    )


async def _verified(store: Store, step: Step, root: Root, file: BinaryIO) -> AppImage:
    name, url = AppName.read(tidy(store.name)[0]), root.root["aci"]
    image = step.detail = AppImage(url, await _download(store, step, url, file))
    if store.run.settings.skip_signature:
        message = f"The signature of {url} was not checked, so anyone may have made it."
        step.find("signature-skipped", message, "Leave out --skip-signature.")
    else:
        from .signatures import signer_of

        with step.child("signature", "Signature") as checking:
            key = await signer_of(store.run, checking, root, name.name, file.name)
            checking.end("ok", f"good, by {key.fingerprint}")
        image = msgspec.structs.replace(image, signer=key.fingerprint, owner=key.owner, trusted_by=key.source)

    image_id, manifest = await _scan(file, url)
    document = _read_manifest(step, manifest, url)
    shown = store.run.client.secrets.body(manifest).text
    image = step.detail = msgspec.structs.replace(image, image_id=image_id, manifest=shown)
    _require_match(name, document, url)
    step.end("ok", f"{'verified' if image.signer else 'signature not checked'}, {byte_size(image.size)}")
    return image


async def _download(store: Store, step: Step, url: str, file: BinaryIO) -> int:
    file.seek(0)
    file.truncate()
    with store.progress.transfer(url, 0) as transfer:

        async def sink(piece: bytes) -> None:
            transfer.received += len(piece)
            try:
                file.write(piece)
            except OSError as error:
                raise StorageFailure(error) from None

        request = request_for(store.run, url)
        try:
            reply = await store.run.client.fetch(
                step, replace(request, limit=_ANY_SIZE, sink=sink, patient=True)
            )
            reply.require_success()
        except Problem as problem:
            if problem.needs_a_finding:
                fix = "Check the version and the other labels, or upload the image there."
                step.find("aci-unavailable", f"The image {url} could not be fetched: {problem.reason}.", fix)
            raise
    file.flush()
    return transfer.received


async def _scan(file: BinaryIO, url: str) -> Contents:
    stop = threading.Event()
    try:
        return await asyncio.to_thread(scan, file, url, stop)
    finally:
        stop.set()  # a thread cannot be cancelled, and the process waits for it


def _read_manifest(step: Step, manifest: bytes, url: str) -> dict[str, Any]:
    """The manifest's name, and its labels, in one mapping."""
    fix = 'Build the image again, with a JSON manifest that has a "name" and "labels" of {name, value}.'
    try:
        document, liberties = lenient_json.parse(manifest, f"The manifest of {url}")
        pairs = [
            ("name", document["name"]),
            *((label["name"], label["value"]) for label in document.get("labels") or []),
        ]
        if len(dict(pairs)) < len(pairs):
            raise ValueError
    except Problem as problem:
        raise Problem("malformed manifest", "invalid-aci", problem.message, fix) from None
    except (TypeError, KeyError, ValueError):
        message = f"The manifest of {url} lacks a name, or has malformed or repeated labels."
        raise Problem("malformed manifest", "invalid-aci", message, fix) from None
    for liberty in liberties:
        step.tolerate(*liberty)
    return dict(pairs)


def _require_match(name: AppName, claimed: dict[str, Any], url: str) -> None:
    differences = [
        f"its {label} is {clip(str(claimed.get(label, 'missing')), 100)}, not {value}"
        for label, value in {"name": name.name, **name.labels}.items()
        if claimed.get(label) != value
    ]
    if differences:
        message = f"The manifest of {url} does not match the name: {'; '.join(differences)}."
        fix = "Ask for what the manifest says, or have the publisher put the right image at that URL."
        raise Problem("the manifest does not match", "manifest-mismatch", message, fix)
