import hashlib
import json
from base64 import b64encode

import pytest

from oci_discovery.demo.images import named

from ..world import finding
from .tools import docker_registry, run

# bcrypt, at the lowest cost, of the password "wonderland".
HTPASSWD = "alice:$2y$04$RVFwxNZASanrZWo.5F0wmewXts8KG5kEcZnOVfwzTqcJ3r0vySv2u\n"


@pytest.fixture
def registry(world, tmp_path):
    """With TLS and a password, filled by skopeo. Yields its host, and how to run skopeo against it."""
    images = [world.blobs.image("1.0", platform) for platform in ("linux/amd64", "linux/arm64")]
    world.publish(named(images[0], "single"), named(world.blobs.index(*images), "multi"))
    assert world.cli("pull", "example.com/app", tmp_path / "source").code == 0

    with docker_registry(tmp_path, world.server.authority, HTPASSWD) as host:
        login = {"auths": {host: {"auth": b64encode(b"alice:wonderland").decode()}}}
        access = ["--authfile", world.write(".docker/config.json", login)]
        world.write("certs/ca.crt", world.server.ca_file.read_bytes())
        for ref, tag, form in [
            ("single", "oci", "oci"),
            ("single", "v2", "v2s2"),
            ("multi", "index", "oci"),
            ("multi", "list", "v2s2"),
        ]:
            copy = ["copy", "--all", "--format", form, "--dest-cert-dir", world.home / "certs", *access]
            run(
                "skopeo",
                "--insecure-policy",
                *copy,
                f"oci:{tmp_path}/source:{ref}",
                f"docker://{host}/team/app:{tag}",
            )
        yield (
            host,
            lambda name: (
                run(
                    "skopeo",
                    "inspect",
                    "--raw",
                    "--cert-dir",
                    world.home / "certs",
                    *access,
                    f"docker://{name}",
                ).raw
            ),
        )


def test_digests_are_skopeos_and_everything_checks_and_pulls(world, registry, tmp_path):
    host, inspect = registry
    trust = ["--cacert", world.server.ca_file]
    for tag in ("oci", "v2", "index", "list"):
        name = f"{host}/team/app:{tag}"
        raw = inspect(name)
        digest = f"sha256:{hashlib.sha256(raw).hexdigest()}"
        outcome = world.run("resolve", *trust, name, f"{host}/team/app@{digest}")
        expected = {"mediaType": json.loads(raw)["mediaType"], "digest": digest, "size": len(raw)}
        assert [entry["roots"][0]["root"] for entry in outcome.json.values()] == [expected] * 2
        checked = world.run("check", *trust, name, "--json")
        assert (checked.code, checked.codes) == (0, [])

    assert world.run("pull", *trust, f"{host}/team/app:index", tmp_path / "pulled").code == 0
    run(
        "skopeo",
        "--insecure-policy",
        "copy",
        "--all",
        f"oci:{tmp_path}/pulled:index",
        f"dir:{tmp_path}/copied",
    )


def test_refusals(world, registry):
    host, _ = registry
    assert "index" in finding(world.resolve(f"{host}/team/app:idnex", connect_to=()), "no-matching-ref").fix
    assert finding(world.resolve(f"{host}/team/gone", connect_to=()), "no-such-repository")
    world.write(".docker/config.json", {"auths": {host: {"username": "alice", "password": "wrong"}}})
    assert (
        "login was rejected"
        in finding(world.resolve(f"{host}/team/app:oci", connect_to=()), "access-denied").message
    )
