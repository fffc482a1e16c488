"""OpenPGP through Sequoia, whose errors carry a Rust backtrace and so never leave this module."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from pysequoia import Cert, Sig, verify
from pysequoia.packet import HashAlgorithm, Packet, PacketPile, SignatureType, Tag


class Key(NamedTuple):
    certificate: Cert
    source: str

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint.upper()

    @property
    def owner(self) -> str:
        try:
            return next(map(str, self.certificate.user_ids), "")
        except RuntimeError:
            return ""


class Signature:
    def __init__(self, packet: Packet) -> None:
        self._signature = Sig.from_bytes(_framed(packet.body))
        self.issuer = (packet.issuer_fingerprint or packet.issuer_key_id or "an unnamed key").upper()
        self.has_broken_hash = packet.hash_algorithm in (HashAlgorithm.SHA1, HashAlgorithm.MD5)

    def key_among(self, keys: Iterable[Key]) -> Key | None:
        """Copies of the key are merged, so that a revocation in any of them counts."""
        copies = [key for key in keys if self._signing_packets(key.certificate)]
        for copy in copies[1:]:
            if copy.fingerprint == copies[0].fingerprint:
                copies[0] = copies[0]._replace(certificate=copies[0].certificate.merge(copy.certificate))
        return copies[0] if copies else None

    def _signing_packets(self, certificate: Cert) -> list[Packet]:
        """The key or subkey that made this signature, and the signatures on it."""
        found: list[Packet] = []
        for packet in PacketPile.from_bytes(bytes(certificate)):
            if found and packet.tag != Tag.Signature:
                break
            if found or self.issuer.lower() in (packet.fingerprint, packet.key_id):
                found.append(packet)
        return found

    def lapse_of(self, key: Key) -> str:
        """Why the key counts no longer. Sequoia asks only whether it counted on the day of signing."""
        signer, *statements = self._signing_packets(key.certificate)
        try:
            if key.certificate.is_revoked or any(
                s.signature_type == SignatureType.SubkeyRevocation for s in statements
            ):
                return "was revoked"
            ends = [key.certificate.expiration]
        except RuntimeError:
            return "has no acceptable self-signature; it may rely on SHA-1"
        bindings = [
            s for s in statements if s.signature_type == SignatureType.SubkeyBinding and s.signature_created
        ]
        newest = max(bindings, key=lambda binding: binding.signature_created or datetime.min, default=None)
        if newest and newest.key_validity_period and signer.key_created:
            ends.append(signer.key_created + newest.key_validity_period)
        end = min(filter(None, ends), default=None)
        return f"expired on {end:%Y-%m-%d}" if end and end <= datetime.now(UTC) else ""

    def signs(self, path: str, key: Key) -> bool:
        try:
            return bool(
                verify(file=path, store=lambda _: [key.certificate], signature=self._signature).valid_sigs
            )
        except RuntimeError:
            return False


def read_keys(content: bytes, source: str) -> list[Key]:
    """Empty if `content` is not OpenPGP keys."""
    try:
        return [Key(certificate, source) for certificate in Cert.split_bytes(content)]
    except RuntimeError:
        return []


def read_signatures(content: bytes) -> list[Signature]:
    try:
        return [Signature(packet) for packet in PacketPile.from_bytes(content) if packet.tag == Tag.Signature]
    except RuntimeError:
        return []


def _framed(body: bytes) -> bytes:
    """A signature packet with its header (RFC 9580, 4.2.1), as Sequoia reads just one from a file."""
    return b"\xc2\xff" + len(body).to_bytes(4) + body
