"""Printing users' text to a terminal, which would obey any control codes in it."""

import re
import sys

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    return _CONTROLS.sub("?", text)


def say(*lines: object, error: bool = False) -> None:
    print(printable("\n".join(map(str, lines))), file=sys.stderr if error else sys.stdout, flush=True)
