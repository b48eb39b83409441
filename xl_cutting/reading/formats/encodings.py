"""The text of a file: by its mark, as UTF-8, or in the code page that makes the most sense of it."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from xl_cutting.model import Choice, InputError, InputWarning, Place, Problem, Question
from xl_cutting.reading.cells.vocabulary import header_kind

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN = ("cp1252", "cp850", "mac_roman")  # what Excel's Windows, MS-DOS and Macintosh CSV are in
_OTHERS = (
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874"),
    *("cp932", "gb18030", "cp949", "big5hkscs", "euc_jis_2004", "cp852", "cp866", "koi8_r", "iso8859_2"),
)
_USUAL = set("áàâãäåçéèêëíîïñóôõöúüßÁÃÄÅÇÉÍÓÖÚÜØø°º²×½¼¾€£’”–\xa0")
_SIGNS = set("±³№≈∅～＝＋＊")
_NO_TEXT = ("Cc", "Co", "Cn", "So", "Sm", "Sk", "Sc", "No")  # Unicode's categories of controls and symbols
_WORD = re.compile(r"[^\W\d_]{3,}|[\u3040-\ud7af]{2}")
_SAMPLE = 20_000  # bytes, of the lines that are not ASCII
_CLEAR_LEAD = 1.5  # of the detector's first choice over the next that reads differently


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    warnings: tuple[InputWarning, ...] = ()


def known_encoding(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            f'the encoding "{name}" is not known. Give one such as cp1251, cp932 or gbk.'
        ) from None
    return codecs.lookup(name).name


def decoded(data: bytes, place: Place, given: str | None = None) -> Decoded:
    """`given` is for files that are not plainly Unicode, so that one option serves a whole folder."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:400]
    if marked is None and start.count(0) > len(start) / 4:
        wide = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        marked = given if given and given.startswith(("utf-16", "utf-32")) else wide
    if (text := _as(data, marked or "utf-8")) is not None:
        return Decoded(text, (marked or "utf-8").removesuffix("-sig"))
    if marked:
        raise InputError(Problem(f"the file is damaged: it is not valid {marked} text.", place))
    if given is None:
        return _with_stray_bytes(data) or _in_a_code_page(data, place)
    if (text := _as(data, given)) is None:
        choices = tuple(Choice(reading.page, reading.example) for reading in _readings(data)[:4])
        raise InputError(
            Problem(f"the file is not valid {given} text.", place, Question("encoding", choices))
        )
    return Decoded(text, given)


def _as(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return None
    return unicodedata.normalize("NFC", text) if encoding == "cp1258" else text  # it writes tones apart


def _with_stray_bytes(data: bytes) -> Decoded | None:
    mixed = data.decode("utf-8", "surrogateescape")
    sample = [c for c in mixed[:200_000] if c > "\x7f"]
    if 2 * sum("\udc80" <= c <= "\udcff" for c in sample) >= len(sample):
        return None
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return Decoded(mixed.translate(strays), "utf-8")


def _in_a_code_page(data: bytes, place: Place) -> Decoded:
    best, *others = _readings(data)
    text = _as(data, best.page) or data.decode(best.page, "replace")
    close = [o for o in others if o.sense == best.sense and _CLEAR_LEAD * o.likelihood > best.likelihood]
    if not close or (best.page == _WESTERN[0] and best.sense[-1]):
        return Decoded(text, best.page)
    rivals = " or ".join(f"--encoding {other.page} ({other.example})" for other in close[:2])
    message = (
        f"the text was read as {best.page}, which gives {best.example}. If that is garbled, say {rivals}."
    )
    return Decoded(text, best.page, (InputWarning("list", message, place),))


@dataclass(frozen=True)
class _Reading:
    """A sample of the file in one code page."""

    page: str
    text: str
    likelihood: float  # by the detector

    @cached_property
    def sense(self) -> tuple[bool, int, bool]:
        """A cut list has little text for a detector to go by, so these count for more.

        It is not garbled; so many of its words that are not ASCII are known headers; it is plainly western.
        """
        odd = {c for c in self.text if not c.isascii()} - _USUAL
        garbled = any(unicodedata.category(c) in _NO_TEXT for c in odd - _SIGNS) or any(
            a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(self.text)
        )
        words = [word for word in _WORD.findall(self.text[:600]) if not word.isascii()]
        western = self.page in _WESTERN and not odd and not re.search(r"[^\x00-\x7f]{3}", self.text)
        return not garbled, len({header_kind(word, typos=False) for word in words[:30]} - {None}), western

    @property
    def example(self) -> str:
        cells = [cell.strip(' "\r') for cell in re.split("[\n\t;,|]", self.text[:2000]) if not cell.isascii()]
        return ", ".join(f'"{cell[:24]}"' for cell in list(dict.fromkeys(cells))[:2])


def _readings(data: bytes) -> list[_Reading]:
    """Those that differ, the best first."""
    import chardet

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    sample = sample[: sample.rfind(b"\n", 0, _SAMPLE) if len(sample) > _SAMPLE else None]
    pages = [*_WESTERN, *_OTHERS]
    detected = chardet.detect_all(sample, ignore_threshold=True, include_encodings=pages, compat_names=False)
    likelihood = {codecs.lookup(d["encoding"]).name: d["confidence"] for d in detected if d["encoding"]}
    alike: dict[str, list[str]] = {}
    for page in pages:
        if (text := _as(sample, page)) is not None:
            alike.setdefault(text, []).append(page)
    readings = [
        _Reading(same[0], text, max(likelihood.get(codecs.lookup(page).name, 0.0) for page in same))
        for text, same in alike.items()
    ]
    return sorted(
        readings, key=lambda r: (r.sense, r.sense[-1] and r.page == _WESTERN[0], r.likelihood), reverse=True
    )
