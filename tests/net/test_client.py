import datetime
import gzip
import json
import shlex

import pytest
import trustme

from oci_discovery.demo.site import Response
from oci_discovery.demo.static import engines, serve_engines
from oci_discovery.ref_engine_discovery.ref_engines import MEDIA_TYPE
from oci_discovery.views.http import curl_command

from ..world import WELL_KNOWN, codes, finding, finished, free_port, steps


def first_request(world, **options):
    trail = world.resolve(via="well-known", protocols=["https"], **options)
    return trail, steps(trail, "request")[0]


def test_exchange_holds_the_request_the_reply_and_the_timings(world):
    world.publish()
    exchange = first_request(world)[1].detail
    assert (exchange.status, exchange.address) == (200, f"127.0.0.1:{world.server.ports['https']}")
    assert ("Content-Type", MEDIA_TYPE) in exchange.response_headers
    assert "refEngines" in json.loads(exchange.body.text)
    assert None not in (exchange.timings.connect, exchange.timings.tls, exchange.timings.wait)


def test_unknown_host(world, looked_up):
    assert first_request(world, connect_to=())[1].reason == "no such host"
    assert looked_up == ["example.com"]


def test_refused_connection(world):
    assert first_request(world, connect_to=f"::127.0.0.1:{free_port()}")[1].reason == "connection refused"


def test_first_matching_connect_to_rule_wins(world):
    world.publish()
    closed = f"127.0.0.1:{free_port()}"
    rules = [
        f"other.example::{closed}",
        f"example.com:81:{closed}",
        *world.server.connect_to(),
        f"::{closed}",
    ]
    assert world.resolve(connect_to=rules).roots


def test_each_tls_fault_is_named(world):
    expired = world.server.authority.issue_cert("example.com", not_after=datetime.datetime(2020, 1, 1))
    world.site("example.com").certificate = expired
    assert first_request(world)[1].reason == "expired certificate"
    plain = f"::127.0.0.1:{world.server.ports['http']}"
    world.site("other.example").certificate = trustme.CA().issue_cert("other.example")
    assert "not signed by a trusted" in finding(world.resolve("other.example/app"), "tls-failure").message
    assert first_request(world, connect_to=plain, timeout=2)[1].reason in (
        "not a TLS port",
        "timed out waiting for the TLS handshake",
    )


def test_insecure_accepts_any_certificate_and_says_so(world):
    world.publish()
    world.site("example.com").certified_as = "wrong.example"
    trail = world.resolve(insecure=True)
    assert (len(trail.roots), codes(trail)) == (1, ["insecure-tls"])


def test_ssl_cert_file_is_trusted(world, monkeypatch):
    world.publish()
    assert "tls-failure" in codes(world.resolve(cacert=None))
    monkeypatch.setenv("SSL_CERT_FILE", str(world.server.ca_file))
    assert codes(world.resolve(cacert=None)) == []


def test_gzip_is_read(world):
    world.publish()
    body = gzip.compress(json.dumps(engines("/oci-index/app")).encode())
    world.site("example.com").serve(
        WELL_KNOWN, Response(body, MEDIA_TYPE, headers={"Content-Encoding": "gzip"})
    )
    assert world.resolve().roots


def test_cut_off_reply(world):
    world.site("example.com").serve(WELL_KNOWN, Response([b"{"], headers={"Content-Length": "50"}))
    assert first_request(world)[1].reason == "reply cut off"


@pytest.mark.parametrize("location", ["file:///etc/passwd", "ftp://example.com/"])
def test_redirect_leads_only_to_http(world, location):
    world.site("example.com").serve(WELL_KNOWN, Response.redirect(location))
    assert codes(first_request(world)[0]) == ["forbidden-scheme"]


def test_signed_urls_work_and_stay_out_of_the_trail(world):
    world.publish()
    site = world.site("example.com")
    serve_engines(site, engines("/moved?token=hunter22"))
    headers = {"Location": "/oci-index/app?X-Amz-Signature=hunter33", "Set-Cookie": "id=hunter44"}
    site.serve("/moved", Response(status=307, headers=headers))
    trail = world.resolve()
    assert trail.roots
    assert [request.query for request in world.server.received[1:]] == [
        {"token": "hunter22"},
        {"X-Amz-Signature": "hunter33"},
    ]
    assert "hunter" not in repr(trail.events)


def test_curl_command_repeats_the_request_and_runs_nothing_else(world, tmp_path):
    serve_engines(world.site("example.com"), engines("/a'$(touch)';b&c[1]"))
    command = curl_command(steps(world.resolve(via="well-known"), "request")[1].detail)
    ours = world.server.received[-1]
    assert shlex.split(command)[-1] == ours.url
    assert finished(["sh", "-c", command], cwd=tmp_path).code == 0
    curls = world.server.received[-1]
    assert curls is not ours
    assert (curls.url, curls.headers["accept"]) == (ours.url, ours.headers["accept"])
