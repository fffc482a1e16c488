"""An App Container publisher, whose key the demo's user trusts."""

import json
from collections.abc import Mapping
from pathlib import Path

from .images import gzipped, tar_of
from .site import Response, Site


def aci(name: str, labels: Mapping[str, str]) -> bytes:
    """An uncompressed image."""
    manifest = {
        "acKind": "ImageManifest",
        "acVersion": "0.8.11",
        "name": name,
        "labels": [{"name": label, "value": value} for label, value in labels.items()],
        "app": {"exec": ["/usr/bin/app"], "user": "0", "group": "0"},
    }
    return tar_of({"manifest": json.dumps(manifest).encode(), "rootfs/usr/bin/app": b"#!/bin/sh\necho app\n"})


def discovery_page(*contents: str, keys: str = "") -> Response:
    tags = [("ac-discovery", content) for content in contents] + [("ac-discovery-pubkeys", keys)] * bool(keys)
    lines = [f'<meta name="{name}" content="{content}">' for name, content in tags]
    return Response("\n".join(["<!doctype html>", *lines, ""]).encode(), "text/html")


def set_up_appc(site: Site, key_file: Path) -> None:
    from pysequoia import SignatureMode, Tsk, sign

    key, host = Tsk.generate(f"Demo publisher <images@{site.host}>"), site.host
    public = str(key.extract_certificate()).encode()
    key_file.parent.mkdir(parents=True)
    key_file.write_bytes(public)
    site.serve("/pubkeys.gpg", Response(public, "application/pgp-keys"))
    page = discovery_page(
        f"{host}/tools https://{host}/tools/{{name}}.{{ext}}",
        f"{host} https://{host}/images/{{channel}}/{{name}}.{{ext}}",
        f"{host} https://{host}/images/{{name}}-{{version}}.{{ext}}",
        f"{host} hdfs://{host}/{{name}}-{{version}}-{{os}}-{{arch}}.{{ext}}",
        keys=f"{host} https://{host}/pubkeys.gpg",
    )
    site.serve("/team", page)

    image = gzipped(aci(f"{host}/team/app", {"version": "1.0"}))
    signature = sign(key.signer(), image, mode=SignatureMode.DETACHED)
    for version in ("1.0", "2.0"):  # 2.0 is the old image under a new name: well signed, and wrong
        site.serve(f"/images/{host}/team/app-{version}.aci", Response(image, "application/octet-stream"))
        site.serve(
            f"/images/{host}/team/app-{version}.aci.asc", Response(signature, "application/pgp-signature")
        )
