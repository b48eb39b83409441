"""What headers, units and other words of a cut list mean. The words themselves are in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from xl_cutting.model.lengths import MILLIMETRES

COUNT = "count"

_LETTERS = str.maketrans(
    {"ø": " dia ", "⌀": " dia ", "φ": " dia ", "∅": " dia ", "σ": " sum ", "º": " ", "°": " "}
)
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])")
_WORD = re.compile(r"[^\W_]+")
_LETTERS_IN_A_ROW = re.compile(r"[^\W\d_]{3}")
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))


@cache
def _pattern(words: tuple[str, ...]) -> re.Pattern[str]:
    parts = [f"^{word[1:]}$" if word[0] == "=" else rf"\b{word}\b" for word in words]
    return re.compile("|".join(parts).replace("*", r"\w*"))


@lru_cache(maxsize=10_000)
def folded(text: str) -> str:
    """Lower-case words without accents, parted by single spaces: "CutLänge_(mm)" gives "cut lange mm"."""
    # Without its ß, the German for a measure would be a mass.
    text = _HUMP.sub(" ", text[:200]).lower().replace("maß", "abmessung").casefold().translate(_LETTERS)
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(_WORD.findall(text))


@lru_cache(maxsize=10_000)
def header_kind(header: str) -> str | None:
    whole = folded(header)
    bare = (
        " ".join(word for word in folded(_BRACKETS.sub(" ", header)).split() if not length_unit(word))
        or whole
    )
    for entry in _data()["header"]:
        patterns = [_pattern(tuple(words)) for words in entry["words"]]
        if all(pattern.search(whole) or pattern.search(bare) for pattern in patterns):
            return str(entry["kind"])
    return None


@lru_cache(maxsize=10_000)
def unit_named(text: str) -> str | None:
    """A unit of length, "count", "other", or None for a word that is not known."""
    if sign := {'"': "in", "″": "in", "”": "in", "''": "in", "'": "ft", "′": "ft"}.get(text.strip("()[] ")):
        return sign
    word = folded(text).replace(" ", "")
    return next(
        (unit for unit, words in _data()["units"].items() if _pattern(tuple(words)).fullmatch(word)), None
    )


def length_unit(text: str) -> str | None:
    unit = unit_named(text)
    return unit if unit in MILLIMETRES else None


def header_units(header: str) -> set[str]:
    """The units of length that a header names. In "Length in mm", "in" is no unit."""
    words = folded(header).split()
    units = {length_unit(word) for word in words[:-1] if word not in ("in", "po")}
    units |= {
        length_unit(word) for word in [*words[-1:], *_BRACKETS.findall(header), header[-1:].strip("mM")]
    }
    return {unit for unit in units if unit}


def mentions(meaning: str, text: str) -> bool:
    return bool(_pattern(tuple(_data()["words"][meaning])).search(folded(text)))


def means(meaning: str, text: str) -> bool:
    """Whether the whole text is one of the words with that meaning."""
    return bool(_pattern(tuple(_data()["words"][meaning])).fullmatch(folded(text)))


@lru_cache(maxsize=10_000)
def beside_total(text: str) -> str | None:
    """If the text starts or ends with a word for a total: the rest of it, less the words that go with one."""
    if text.isascii() and not _LETTERS_IN_A_ROW.search(text):
        return None
    words = folded(text)
    for match in _pattern(tuple(_data()["words"]["total"])).finditer(words):
        if match.start() == 0 or match.end() == len(words):
            rest = (words[: match.start()] + words[match.end() :]).split()
            rest = [word for word in rest if not means("beside_total", word)]
            return "" if all(map(str.isdigit, rest)) else " ".join(rest)
    return None
