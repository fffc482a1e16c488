"""The rule behind each kind of step, in plain words."""

from ..trail.model import Node

_BY_KIND = {
    "name": "A host-based name is HOST/PATH#REF. The host says whom to ask, the path which index, and the "
    "ref which entries of it. Without a ref, every entry counts.",
    "channel": "Channels run in order. Once one has given a root the rest are skipped, unless --all is on.",
    "config": "Files are read most preferred first: --config, $XDG_CONFIG_HOME, then $XDG_CONFIG_DIRS. "
    "Where two have the same pattern, the preferred file's value replaces the other whole.",
    "pattern": "A pattern is a POSIX extended regular expression, searched anywhere in the name. Every "
    "match counts: the longest pattern first, and equal lengths in byte order.",
    "host": "When a host has no valid document, its DNS parent is asked, down to the registrable domain. "
    "HTTP is tried only after every host has failed over HTTPS.",
    "engines": "Every ref engine in the object is asked, and roots keep the order of the list. The "
    "object's CAS engines are handed on with each root.",
    "engine": "A ref engine turns the name into roots. Its variables always come from the image name, "
    "even when a parent domain supplied it.",
    "selection": "An entry is a root when its org.opencontainers.image.ref.name is the ref or the whole "
    "name, or when the name has no ref.",
    "blob": "A blob counts only when its size and then its hash match its descriptor. That is why it may "
    "come from any mirror, even over HTTP.",
    "source": "Sources are tried in order: inline data, the descriptor's own CAS engines, its ancestors', "
    "the registry or the ref-engines object's, and last its urls. A bad copy moves on to the next.",
    "check": "A check fetches and verifies every blob that the name reaches, once. "
    "With --all it asks every source.",
    "rewrite": "The first component is a host if it is localhost, or has a dot, a colon or a capital. "
    "Otherwise the registry is Docker Hub.",
    "registry": "The root is the descriptor of the manifest that the tag or digest names. "
    "Its digest is computed from the bytes, never taken from a header.",
    "challenge": "A login is sent only after a 401, only to that host or the token realm that it names, "
    "and only over HTTPS or loopback.",
    "login": "Logins come from --authfile alone, if given; else from Podman's files, Docker's, "
    "then ~/.netrc.",
    "auth-file": "Within a file: credHelpers, then credsStore, "
    "then auths from the whole repository path up to the host.",
    "subject": "Artifacts attach themselves in six ways. All are searched, "
    "and the results are merged by digest.",
    "page": "Each path is asked with ?ac-discovery=1, longest first, until one has a usable template. "
    "Keys walk on separately. Tags on a 4xx page do not count.",
    "meta": "A tag applies when the name starts with its prefix, as a plain string.",
    "aci-template": "Each {label} is replaced by its value, and {ext} by aci or aci.asc. version defaults "
    "to latest; os and arch to --platform or this machine.",
    "aci": "An image counts when its signature is good and its manifest has the name, "
    "and each label that was asked for. Otherwise the next template is tried.",
    "signature": "The key must be in --keyring or trustedkeys, and be neither expired nor revoked. "
    "A key from the publisher's page counts only with --trust-discovered-keys.",
    "request": "Up to 10 redirects are followed. A relative template resolves against the last URL.",
    "file": "Only local configuration, and local files reached from it, may lead to a file: URL.",
}
_BY_TITLE = {
    "Local config": "Local patterns come before anything a publisher says, so they can redirect a name.",
    "Well-known URI": "A publisher lists its engines at /.well-known/oci-host-ref-engines. The first "
    "valid document ends the walk.",
    "Registry": "The name's host is asked for /v2/REPOSITORY/manifests/TAG.",
    "appc": "Web pages along the name's path carry ac-discovery meta tags. Only HTTPS is used, "
    "unless --protocol http is given.",
    "index-annotation": "Proposal D: an index entry names its subject in org.opencontainers.reference.",
    "digest-tag": "Proposal D: a tag ALG-SUBJECT.HASH.TYPE points at the artifact, "
    "or at an index that holds it.",
    "referrers-api": "OCI 1.1: the registry lists them at /v2/REPOSITORY/referrers/DIGEST.",
    "referrers-tag": "Without the referrers API, the index under the tag ALG-SUBJECT lists them.",
    "cosign-tag": "cosign tags them ALG-SUBJECT.sig, .att and .sbom.",
    "buildkit": "BuildKit lists attestations in the image's index, with vnd.docker.reference annotations.",
}


def rule_for(node: Node) -> str:
    specific = _BY_TITLE.get(node.title, "") if node.kind in ("channel", "search") else ""
    return f"{specific} {_BY_KIND.get(node.kind, '')}".strip()
