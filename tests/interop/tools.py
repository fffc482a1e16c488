"""Starts other people's programs. A missing one skips the test, except in CI."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from ..world import finished, free_port


def need(program):
    path = shutil.which(program, path=f"{os.environ['PATH']}:/usr/sbin")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return path


def run(program, *words, **options):
    outcome = finished([need(program), *map(str, words)], **options)
    assert outcome.code == 0, outcome.err
    return outcome


@contextmanager
def serving(port, log, program, *words):
    with log.open("w") as output:
        process = subprocess.Popen([need(program), *map(str, words)], stdout=output, stderr=output)
    try:
        while not _is_listening(port):
            assert process.poll() is None, log.read_text()
            time.sleep(0.02)
        yield
    finally:
        process.terminate()
        process.wait()


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def certify(authority, host, directory):
    certificate = authority.issue_cert(host)
    certificate.cert_chain_pems[0].write_to_path(directory / "cert.pem")
    certificate.private_key_pem.write_to_path(directory / "key.pem")
    return directory / "cert.pem", directory / "key.pem"


@contextmanager
def docker_registry(directory, authority, htpasswd=""):
    """Debian's registry on loopback, with TLS. Yields its host and port."""
    port = free_port()
    certificate, key = certify(authority, "127.0.0.1", directory)
    config = {
        "version": 0.1,
        "log": {"level": "error", "accesslog": {"disabled": True}},
        "storage": {"filesystem": {"rootdirectory": str(directory / "storage")}},
        "http": {"addr": f"127.0.0.1:{port}", "tls": {"certificate": str(certificate), "key": str(key)}},
    }
    if htpasswd:
        (directory / "htpasswd").write_text(htpasswd)
        config["auth"] = {"htpasswd": {"realm": "tests", "path": str(directory / "htpasswd")}}
    (directory / "registry.yml").write_text(json.dumps(config))
    with serving(port, directory / "registry.log", "docker-registry", "serve", directory / "registry.yml"):
        yield f"127.0.0.1:{port}"
