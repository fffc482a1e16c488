from types import SimpleNamespace

import pytest

from ..world import free_port
from .tools import certify, serving

NGINX = """
daemon off; master_process off; pid {base}/pid; error_log stderr;
events {{}}
http {{
  access_log off;
  {temporary_paths}
  server {{ listen 127.0.0.1:{http}; return 301 https://$host$request_uri; }}
  server {{
    listen 127.0.0.1:{https} ssl;
    ssl_certificate {certificate}; ssl_certificate_key {key};
    root {base}/www;
    types {{}} charset utf-8; charset_types *;
    location /.well-known/oci-host-ref-engines {{ default_type application/vnd.oci.ref-engines.v1+json; }}
    location /oci-index {{ default_type application/vnd.oci.image.index.v1+json; }}
    location ~ ^/oci-image/.*/index.json$ {{ default_type application/vnd.oci.image.index.v1+json; }}
  }}
}}
"""


@pytest.fixture
def nginx(world):
    """nginx as example.com, serving ~/www. The world's options and settings lead to it."""
    base, http, https = world.home, free_port(), free_port()
    certificate, key = certify(world.server.authority, "example.com", base)
    temporary_paths = " ".join(
        f"{kind}_temp_path {base}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "scgi", "uwsgi")
    )
    config = NGINX.format(
        base=base, http=http, https=https, certificate=certificate, key=key, temporary_paths=temporary_paths
    )
    with serving(https, base / "log", "nginx", "-e", "stderr", "-c", world.write("nginx.conf", config)):
        world.server.ports = {"http": http, "https": https}
        yield SimpleNamespace(root=base / "www")
