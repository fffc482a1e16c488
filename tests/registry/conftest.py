import pytest

from oci_discovery.demo.registry import Registry


@pytest.fixture
def registry(world):
    """registry.example, open to all, with team/app:1.0 as `registry.image`."""
    registry = Registry(world.blobs, page_size=2).serve(world.site("registry.example"))
    registry.image = registry.tag("team/app", "1.0", world.blobs.image("1.0"))
    return registry
