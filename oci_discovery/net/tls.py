"""Which certificates are trusted, and what to say when a handshake fails."""

import os
import ssl
import sys

from ..settings import Settings
from ..text import listing, os_reason
from .messages import Unreachable
from .sockets import Dialer
from .urls import Origin

_UNKNOWN_ISSUER = (
    "unknown issuer",
    "The certificate of {host} is not signed by a trusted authority.",
    "Serve the intermediate certificates too; for a private CA, pass --cacert FILE.",
)
_WRONG_NAME = ("wrong certificate", "The certificate of {host} is for {names}.", "Add {name} to it.")
# By OpenSSL's X509_V_ERR number.
_VERIFICATION_FAULTS = {
    9: ("certificate not yet valid", "The certificate of {host} is not valid yet.", "Check both clocks."),
    10: ("expired certificate", "The certificate of {host} has expired.", "Renew it."),
    18: (
        "self-signed certificate",
        "The certificate of {host} is self-signed.",
        "Get one from a CA, or trust this one with --cacert FILE.",
    ),
    19: _UNKNOWN_ISSUER,
    20: _UNKNOWN_ISSUER,
    21: _UNKNOWN_ISSUER,
    62: _WRONG_NAME,
    64: _WRONG_NAME,
}
_NOT_TLS = (
    "not a TLS port",
    "{host} answered the TLS handshake with something else, probably plain HTTP.",
    "Turn TLS on for that port, or pass --protocol http.",
)
_OTHER = ("TLS handshake failed", "The TLS handshake with {host} failed: {error}.", "Check its TLS set-up.")


def check_cacert(settings: Settings) -> None:
    """Raise `ValueError` now for a CA file that would fail every request later."""
    if settings.cacert is not None:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(settings.cacert)
        except OSError as error:
            cause = "it holds no PEM certificate" if isinstance(error, ssl.SSLError) else os_reason(error)
            raise ValueError(f"cannot use the CA file {os.fspath(settings.cacert)}: {cause}") from None


def client_context(settings: Settings) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if settings.insecure:
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
        return context
    if not settings.offline:
        context = _system_context(context)
    if settings.cacert is not None:
        context.load_verify_locations(settings.cacert)
    return context


def _system_context(plain: ssl.SSLContext) -> ssl.SSLContext:
    # truststore rereads the whole bundle for each connection, so use it only where OpenSSL is not enough.
    paths = ssl.get_default_verify_paths()
    if paths.cafile and (sys.platform == "linux" or "SSL_CERT_FILE" in os.environ):
        plain.set_default_verify_paths()
        return plain
    import truststore

    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


async def handshake_failure(
    error: OSError, origin: Origin, settings: Settings, *, direct: bool
) -> Unreachable:
    fault = _VERIFICATION_FAULTS.get(getattr(error, "verify_code", 0), _OTHER)
    reason = getattr(error, "reason", None) or ""
    if reason in ("WRONG_VERSION_NUMBER", "RECORD_LAYER_FAILURE", "UNKNOWN_PROTOCOL"):
        fault = _NOT_TLS
    names = await _certified_names(origin, settings) if fault is _WRONG_NAME and direct else []
    said = getattr(error, "verify_message", "") or reason.lower().replace("_", " ")
    words = {
        "host": origin.authority,
        "name": origin.host,
        "names": listing(names) or "another name",
        "error": said or "the server closed the connection",
    }
    return Unreachable(fault[0], "tls-failure", fault[1].format_map(words), fault[2].format_map(words))


async def _certified_names(origin: Origin, settings: Settings) -> list[str]:
    """Shake hands once more, sending no request: a failed handshake does not give up its certificate."""
    context = client_context(settings)
    context.check_hostname = False
    dialer = Dialer(settings)
    try:
        stream = await dialer.connect_tcp(origin.host, origin.port, settings.timeout)
        await stream.start_tls(context, origin.host, settings.timeout)
        certificate = stream.get_extra_info("peercert") or {}
        return [name for _, name in certificate.get("subjectAltName", ())]
    except OSError:
        return []
    finally:
        dialer.hang_up()
