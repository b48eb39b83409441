"""The language of the result sheets and the labels. The catalogues are gettext's, in locale/."""

import gettext
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files
from io import BytesIO
from typing import Any

LANGUAGES = {"en": "English", "pt": "Português", "es": "Español", "fr": "Français", "de": "Deutsch"}

_THOUSANDS = {"pt": ".", "es": ".", "fr": "\u00a0", "de": "."}  # all of them have a decimal comma
_SAID = "said"  # the context of a catalogue's entries for messages that are made in English first
_language = ContextVar("language", default="en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _entries(language: str) -> Any:
    import polib

    return polib.pofile(files("xl_cutting").joinpath("locale", f"{language}.po").read_text(encoding="utf-8"))


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    return gettext.GNUTranslations(BytesIO(_entries(language).to_binary()))


def tr(text: str, **values: object) -> str:
    translated = _catalogue(_language.get()).gettext(text)
    return translated.format(**values) if values else translated


def counted(number: int, thing: str) -> str:
    words = _catalogue(_language.get()).ngettext(f"{{n}} {thing}", f"{{n}} {thing}s", number)
    return words.format(n=figures(f"{number:,}"))


def figures(number: str) -> str:
    """A number that was formatted in English."""
    thousands = _THOUSANDS.get(_language.get())
    return number.translate({ord(","): thousands, ord("."): ","}) if thousands else number


@cache
def _sayings(language: str) -> list[tuple[re.Pattern[str], str]]:
    """The longest first, as they say most about a text."""
    said = sorted(
        (e for e in _entries(language) if e.msgctxt == _SAID),
        key=lambda e: -len(re.sub("{.*?}", "", e.msgid)),
    )
    return [(re.compile(re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(e.msgid))), e.msgstr) for e in said]


def retold(text: str) -> str:
    """A message of the reader or the solver, if the catalogue has its pattern; else as it is.

    A field whose name starts with "said" is such a message too. Any other may be the user's own words.
    """
    for pattern, translation in _sayings(language) if (language := _language.get()) != "en" else ():
        if match := pattern.fullmatch(text):
            fields = match.groupdict().items()
            return translation.format(**{k: retold(v) if k.startswith(_SAID) else v for k, v in fields})
    return text
