"""Publishers whose blobs are the point: a large one, a corrupt mirror, and a missing layer."""

from datetime import date, timedelta

from .images import Blobs, named
from .server import LoopbackServer
from .static import (
    BLOB_TEMPLATE,
    INDEX_TEMPLATE,
    cas_engines,
    engines,
    publish,
    serve_blobs,
    serve_engines,
    serve_index,
)

_PLATFORMS = ("linux/amd64", "linux/arm64", "linux/ppc64le")


def set_up_content(server: LoopbackServer) -> None:
    server.later("big.example", lambda: _large(server))

    blobs = Blobs()
    image = named(blobs.image("1.0"), "1.0")
    layer = blobs.json(image)["layers"][-1]["digest"]

    site = server.site("mirrored.example")
    mirrors = cas_engines(
        f"https://cdn.mirrored.example{BLOB_TEMPLATE}", f"https://mirrored.example{BLOB_TEMPLATE}"
    )
    serve_engines(site, {**engines(INDEX_TEMPLATE), "casEngines": mirrors})
    serve_index(site, "app", image)
    serve_blobs(site, blobs)
    serve_blobs(server.site("cdn.mirrored.example"), {**blobs, layer: blobs[layer].replace(b"echo", b"evil")})

    site = server.site("holes.example")
    publish(site, {digest: content for digest, content in blobs.items() if digest != layer})
    serve_index(site, "app", image)


def _large(server: LoopbackServer) -> None:
    blobs, entries = Blobs(), []
    for number in range(240):
        version = f"{number // 80 + 1}.{number // 8 % 10}.{number % 8}"
        created = str(date(2022, 1, 10) + timedelta(days=6 * number))
        images = [blobs.image(version, platform, created) for platform in _PLATFORMS]
        release = {**blobs.index(*images), "annotations": images[0]["annotations"]}
        entries.append(named(release, version))
        if number % 8 == 0:
            entries += [named(image, f"{version}-{image['platform']['architecture']}") for image in images]
    notes = blobs.add(b"Release notes\n\nEvery version is built for three platforms.\n", "text/plain")
    site = server.site("big.example")
    publish(site, blobs)
    serve_index(site, "app", named(entries[-1], "latest"), named(notes, "notes"), *reversed(entries))
