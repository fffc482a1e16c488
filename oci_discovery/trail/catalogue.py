"""Every finding code. The table in docs/troubleshooting.md is generated from this one."""

from typing import NamedTuple

from .events import Severity

TOLERATED = "Stricter clients will refuse it."


class Entry(NamedTuple):
    severity: Severity
    meaning: str
    closeness: int = 0
    """How near to an answer a channel must come to raise it. The nearest explains an empty result."""
    if_resolved: Severity | None = None
    """The milder severity that applies when the name finds a root another way."""
    if_other_channel: Severity | None = None
    """The same, but only when its own channel found none."""
    unverified: bool = False
    """Content failed verification, which has an exit code of its own."""


CATALOGUE: dict[str, Entry] = {
    # Names and order
    "invalid-name": Entry("error", "No chosen channel can read the name.", 9),
    "colon-instead-of-hash": Entry("note", "Nothing was found, and `app:1.0` may have meant `app#1.0`."),
    "nothing-published": Entry("error", "No channel found any sign of a publisher.", 1),
    "shadowed": Entry("warning", "`--all` found roots that an earlier answer normally hides."),
    # Documents
    "unreadable-file": Entry("error", "A local file exists, or was asked for, but cannot be read.", 3),
    "invalid-json": Entry("error", "A document is not JSON.", 4),
    "invalid-json-escape": Entry("warning", "A string has an escape that JSON lacks, such as `\\.`.", 4),
    "unusual-encoding": Entry("warning", "A document is not plain UTF-8.", 4),
    "duplicate-key": Entry("warning", "An object repeats a key; the last one wins.", 4),
    "html-instead-of-json": Entry(
        "warning", "A server answered with a web page.", 3, if_other_channel="note"
    ),
    "wrong-content-type": Entry("warning", "Usable JSON came under another media type.", 4),
    # Ref-engines objects and patterns
    "invalid-ref-engines": Entry("error", "A ref-engines object, or an entry in it, has the wrong shape.", 5),
    "no-ref-engines": Entry("warning", "The object that applies to the name lists no ref engine.", 5),
    "unsupported-protocol": Entry("note", "An engine of an unknown protocol was skipped.", 4),
    "key-overridden": Entry("note", "A more preferred file has the same pattern."),
    "invalid-regexp": Entry("error", "A pattern does not compile, and was skipped.", 3),
    "non-posix-regexp": Entry("warning", "A pattern uses Perl syntax, which POSIX lacks.", 3),
    # Templates
    "invalid-template": Entry("error", "A URI template is malformed, or gives no usable URL.", 6),
    "unknown-template-variable": Entry("error", "A template uses a variable that has no value.", 6),
    "template-encodes-slash": Entry("warning", "A URL failed after `/` in a variable became `%2F`.", 7),
    # Indexes
    "index-unavailable": Entry("error", "A ref engine's index could not be fetched.", 5, "note"),
    "invalid-index": Entry("error", "A document is JSON, but not an image index.", 7),
    "invalid-descriptor": Entry("error", "A malformed entry was skipped.", 7),
    "no-matching-ref": Entry("error", "The index has no entry for the ref.", 8, "note"),
    "no-matching-platform": Entry("error", "The ref exists, but not for `--platform`.", 9, "note"),
    # Content
    "invalid-manifest": Entry("error", "A blob or a reply is not the manifest that it should be.", 7),
    "no-cas-engine": Entry("error", "Nothing says where a blob is."),
    "blob-missing": Entry("error", "No source has a sound copy of a blob."),
    "size-mismatch": Entry("error", "A copy is not the size that its descriptor gives.", unverified=True),
    "digest-mismatch": Entry("error", "A copy does not hash to its digest.", 9, unverified=True),
    "unsupported-digest": Entry("error", "A digest uses neither sha256 nor sha512.", 9, unverified=True),
    "mirror-incomplete": Entry("warning", "`check` got a blob from one source, but not from another."),
    "digest-not-reached": Entry("error", "The digest given to `blob` is not under the name."),
    "ref-moved": Entry("warning", "`pull` gave a ref to a new image; the old entry stays, unnamed."),
    # Registries and logins
    "no-such-repository": Entry("error", "The registry has no such repository.", 7, "note"),
    "registry-error": Entry(
        "error", "A registry, or something before it, answered with an error.", 2, "note"
    ),
    "registry-warning": Entry("warning", "The registry sent a `Warning` header."),
    "wrong-content-digest": Entry("warning", "`Docker-Content-Digest` is not the digest of the bytes.", 8),
    "rate-limited": Entry("error", "The server answered 429. It is a note if waiting helped.", 7, "warning"),
    "access-denied": Entry(
        "error", "The server refused the login, or the lack of one.", 6, "warning", "note"
    ),
    "token-failure": Entry("error", "The token service is unusable, or gave no token.", 6, "warning", "note"),
    "credentials-withheld": Entry("warning", "A login exists, but would have crossed plain HTTP.", 5),
    "credential-helper-failed": Entry("warning", "A credential helper is missing, hung or failed.", 5),
    "invalid-auth-file": Entry("warning", "A file of logins, or an entry in it, is malformed.", 5),
    # Attached artifacts
    "stale-reference-tag": Entry("warning", "A digest tag's subject is gone."),
    "reference-tag-mismatch": Entry("error", "A digest tag's hash is not its artifact's."),
    "undated-artifact": Entry("warning", "`--latest` met artifacts without a creation date."),
    "search-failed": Entry("error", "A place that may hold artifacts could not be searched."),
    # appc
    "invalid-meta-tag": Entry("warning", "A discovery tag lacks its prefix or its URL.", 6),
    "no-matching-prefix": Entry("error", "There are discovery tags, but none is for the name.", 6, "note"),
    "prefix-splits-segment": Entry("warning", "A prefix ends in the middle of a path segment."),
    "missing-label": Entry("error", "A template needs a label that the name lacks.", 8, "note"),
    "aci-unavailable": Entry("error", "An ACI could not be fetched."),
    "invalid-aci": Entry("error", "An ACI is no tar, or has no usable manifest.", unverified=True),
    "manifest-mismatch": Entry("error", "An ACI's manifest has another name or label.", unverified=True),
    "signature-missing": Entry("error", "An ACI's signature could not be fetched.", unverified=True),
    "signature-invalid": Entry(
        "error", "A signature is malformed, weak, or for other bytes.", unverified=True
    ),
    "signature-untrusted": Entry("error", "The signing key is unknown, expired or revoked.", unverified=True),
    "signature-skipped": Entry("warning", "`--skip-signature` is on."),
    "invalid-key-file": Entry("warning", "A file that should hold OpenPGP keys does not."),
    # Saved trails
    "trail-cut-off": Entry("warning", "A saved trail ends early, or is damaged from some line on."),
    # Connections
    "tls-failure": Entry("warning", "A TLS handshake failed.", 2),
    "insecure-tls": Entry("warning", "`--insecure` is on, so certificates are not checked."),
    "plain-http": Entry("warning", "An answer came over HTTP, where it can be altered."),
    "forbidden-scheme": Entry("error", "A template or redirect leads to a scheme it may not use.", 6),
    "proxy-failure": Entry(
        "error", "The proxy is unusable, unreachable or refused the request.", 3, "warning"
    ),
    "limit-exceeded": Entry("error", "A size, depth, count or time limit was passed.", 3, "warning"),
}
