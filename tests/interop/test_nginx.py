import pytest

from oci_discovery.demo.images import index_of, named
from oci_discovery.demo.static import cas_engines, engines

from ..tui.driver import explorer
from ..world import WELL_KNOWN, codes


def one_bucket(world, image):
    image["casEngines"] = cas_engines("https://example.com/oci-cas/{algorithm}/{encoded:2}/{encoded}")
    world.write(f"www{WELL_KNOWN}", engines("https://{host}/oci-index/{path}"))
    world.write("www/oci-index/app", index_of(image))
    for digest, content in world.blobs.items():
        world.write(f"www/oci-cas/sha256/{digest[7:9]}/{digest[7:]}", content)
    return "https://example.com/oci-index/app"


def layouts(world, image):
    blobs = "https://example.com/oci-image/{path}/blobs/{algorithm}/{encoded}"
    world.write(f"www{WELL_KNOWN}", engines("https://{host}/oci-image/{path}/index.json", blobs=blobs))
    world.write("www/oci-image/app/index.json", index_of(image))
    for digest, content in world.blobs.items():
        world.write(f"www/oci-image/app/blobs/sha256/{digest[7:]}", content)
    return "https://example.com/oci-image/app/index.json"


@pytest.fixture(params=[one_bucket, layouts])
def published(request, world, nginx):
    image = named(world.blobs.image("1.0"), "1.0")
    return image, request.param(world, image)


def test_command_line_resolves(world, published):
    outcome = world.process("resolve", "example.com/app#1.0")
    [root] = outcome.json["example.com/app#1.0"]["roots"]
    assert ((root["root"], root["uri"]), outcome.err) == (published, "")


def test_http_is_redirected_to_https(world, published):
    trail = world.resolve(protocols=["http"])
    assert (trail.roots[0].uri, codes(trail)) == (published[1], ["plain-http"])


async def test_explorer_resolves(world, published):
    async with explorer("example.com/app#1.0", settings=world.settings()) as user:
        assert "✔ 1 root, from example.com" in user.screen
