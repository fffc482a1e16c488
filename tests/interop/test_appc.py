import json
import os
import re
import tempfile

import pytest

from oci_discovery.demo.appc_publisher import discovery_page
from oci_discovery.demo.site import Response

from .tools import run

HOST = "127.0.0.1"
PAGES = {
    "at the name": {
        "/team/app": discovery_page(
            f"{HOST} https://s/{{os}}/{{arch}}/{{name}}-{{version}}.{{ext}}", keys=f"{HOST} https://s/keys"
        )
    },
    "keys further up": {
        "/team": discovery_page(
            f"{HOST}/x https://no/{{ext}}",
            f"{HOST}/te https://s/{{name}}.{{ext}}",
            f"{HOST} hdfs://s/{{channel}}.{{ext}}",
        ),
        "/": discovery_page(f"{HOST} https://no/{{ext}}", keys=f"{HOST} https://s/keys"),
    },
    "unfilled, 404 and minified": {
        "/team/app": Response(discovery_page(f"{HOST} https://no/{{ext}}").body, "text/html", 404),
        "/team": discovery_page(f"{HOST} https://no/{{flavour}}.{{ext}}"),
        "/": Response(
            f"<meta name=ac-discovery content='{HOST} https://s/{{ext}}?a=1&copy=2'><meta "
            f"name=ac-discovery-pubkeys content='{HOST} https://k'/>".encode()
        ),
    },
}


@pytest.mark.parametrize("pages", PAGES)
def test_urls_are_actools(world, pages):
    for path, page in PAGES[pages].items():
        world.site(HOST).serve(path, page)
    name, port = f"{HOST}/team/app:1.0,os=linux,arch=amd64,channel=beta", world.server.ports["https"]
    printed = run("actool", "discover", "-insecure", "-json", "-port", port, name).out
    theirs = json.loads(printed[printed.index("{") :])
    ours = [root.root for root in world.resolve(name, via="appc", port=port, connect_to=()).roots]
    assert [(root["aci"], root["signature"]) for root in ours] == [
        (end["ACI"], end["ASC"]) for end in theirs["ACIEndpoints"]
    ]
    assert ours[0]["keys"] == theirs["PublicKeys"]


@pytest.fixture
def gpg():
    with tempfile.TemporaryDirectory() as home:  # short, as its sockets' paths must be
        environment = {**os.environ, "GNUPGHOME": home}

        def gpg(*words, **options):
            return run(
                "gpg",
                "--batch",
                "--pinentry-mode=loopback",
                "--passphrase=",
                *words,
                env=environment,
                **options,
            ).raw

        gpg.home = home
        yield gpg
        run("gpgconf", "--kill", "all", env=environment)


@pytest.fixture
def built(world):
    manifest = {
        "acKind": "ImageManifest",
        "acVersion": "0.8.11",
        "name": "example.com/app",
        "labels": [{"name": "version", "value": "1.0"}],
    }
    world.write("image/manifest", manifest)
    world.write("image/rootfs/" + "long-name-" * 15, "hello")
    run("actool", "build", world.home / "image", world.home / "built.aci")
    return (world.home / "built.aci").read_bytes()


def pull(world, image, signature, keyring):
    site = world.site("example.com")
    site.serve("/app", discovery_page("example.com https://example.com/app.{ext}"))
    site.serve("/app.aci", Response(image))
    site.serve("/app.aci.asc", Response(signature))
    return world.cli(
        "pull", "example.com/app:1.0", world.home / "out.aci", "--keyring", world.write("keyring", keyring)
    )


def fingerprint(gpg):
    return re.search(rb"^fpr:+(\w+)", gpg("--with-colons", "--list-keys"), re.MULTILINE)[1].decode()


@pytest.mark.parametrize("algorithm", ["rsa2048", "ed25519"])
def test_built_by_actool_and_signed_by_gpg(world, gpg, built, algorithm):
    gpg("--quick-generate-key", "Publisher", algorithm, "sign", "never")
    outcome = pull(world, built, gpg("--armor", "--detach-sign", input=built), gpg("--export"))
    assert (outcome.code, fingerprint(gpg) in outcome.out) == (0, True)


def test_second_of_two_signatures_is_enough(world, gpg, built):
    for owner in ("First", "Second"):
        gpg("--quick-generate-key", owner, "ed25519", "sign", "never")
    signatures = gpg("-u", "First", "-u", "Second", "--armor", "--detach-sign", input=built)
    assert [pull(world, built, signatures, gpg("--export", owner)).code for owner in ("First", "Second")] == [
        0,
        0,
    ]


def test_sha1_is_refused_in_our_words(world, gpg, built):
    gpg("--quick-generate-key", "Publisher", "rsa2048", "sign", "never")
    outcome = pull(world, built, gpg("--digest-algo=SHA1", "--detach-sign", input=built), gpg("--export"))
    assert (outcome.code, "it uses SHA-1" in outcome.err) == (3, True)


@pytest.mark.parametrize("subkey", [False, True])
def test_key_that_has_expired_since_it_signed(world, gpg, built, subkey):
    then = "--faked-system-time=20200101T000000!"
    gpg(
        then,
        "--quick-generate-key",
        "Publisher",
        "ed25519",
        *(("cert", "never") if subkey else ("sign", "1y")),
    )
    if subkey:
        gpg(then, "--quick-add-key", fingerprint(gpg), "ed25519", "sign", "1y")
    outcome = pull(world, built, gpg(then, "--detach-sign", input=built), gpg("--export"))
    assert (outcome.code, "expired on 2020-12-31" in outcome.err) == (3, True)


def test_revocation_in_any_copy_of_the_key_counts(world, gpg, built):
    gpg("--quick-generate-key", "Publisher", "ed25519", "sign", "never")
    signature, before = gpg("--detach-sign", input=built), gpg("--export")
    with open(f"{gpg.home}/openpgp-revocs.d/{fingerprint(gpg)}.rev", "rb") as revocation:
        gpg("--import", input=revocation.read().replace(b":-----BEGIN", b"-----BEGIN"))
    outcome = pull(world, built, signature, before + gpg("--export"))
    assert (outcome.code, "was revoked" in outcome.err) == (3, True)
