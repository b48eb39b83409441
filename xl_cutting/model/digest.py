"""The one hash behind fingerprints, seals and IDs. Workbooks store it, so it must never change."""

import hashlib


def digest(what: object, digits: int = 64) -> str:
    return hashlib.sha256(ascii(what).encode()).hexdigest()[:digits]
