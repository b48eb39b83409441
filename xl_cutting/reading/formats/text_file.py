"""CSV and TSV files, in whichever encoding and with whichever separator."""

import codecs
import locale
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from xl_cutting.model import InputError, Place, Problem
from xl_cutting.reading.cells.grid import MAX_CELLS, Grid, collect, too_many_cells
from xl_cutting.reading.cells.vocabulary import header_kind

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")  # what Excel's Windows, MS-DOS and Macintosh CSV are in
_USUAL = set("áàâãäçéèêíñóôõöúüßÁÃÄÇÉÍÓÖÚÜØø°º²×½¼¾€£’”\xa0")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_SAMPLE = 300  # rows that the separator is judged by
_MOST_FIELDS = 16_384


def read_text(data: bytes, source: str) -> Grid:
    place = Place(source)
    text, encoding = _decoded(data, place)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\x00")
    if re.search(r"[\x00-\x08]", text):
        raise InputError(Problem("the file is damaged, or is not a spreadsheet or a text file.", place))
    stated = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    separator = stated[1] if stated else max(_SEPARATORS, key=lambda sign: _merit(text, sign))
    fields: dict[int, int] = {}

    def rows() -> Iterator[tuple[int, Iterator[tuple[int, str]]]]:
        total = 0
        for number, record in enumerate(records(text, separator), start=1):
            if (total := total + len(record)) > 3 * MAX_CELLS or len(record) > _MOST_FIELDS:
                raise too_many_cells(place)
            if any(record) and not (stated and number == 1):
                fields[number] = len(record)
                yield number, enumerate(record, start=1)

    remark = (
        f"text in {encoding.removesuffix('-sig')}, parted by {_SEPARATORS.get(separator, repr(separator))}"
    )
    return Grid(collect(rows(), place), fields=fields, remark=remark)


def _decoded(data: bytes, place: Place) -> tuple[str, str]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:400]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                Problem(f"the file is damaged: it is not valid {encoding} text.", place)
            ) from None
    return _in_a_code_page(data, place)


def _in_a_code_page(data: bytes, place: Place) -> tuple[str, str]:
    mixed = data.decode("utf-8", "surrogateescape")
    sample = [c for c in mixed[:200_000] if c > "\x7f"]
    if 2 * sum("\udc80" <= c <= "\udcff" for c in sample) < len(sample):  # UTF-8 with a few stray bytes
        return mixed.translate(
            {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        ), "utf-8"
    high = bytes(byte for byte in data[:200_000] if byte > 127)
    encoding = max(_CODE_PAGES, key=lambda page: sum(c in _USUAL for c in high.decode(page, "replace")))
    if re.search(rb"[\x80-\xff]{4}", data[:200_000]):  # no western word has so many accents in a row
        encoding = locale.getencoding()
        if not encoding.startswith("cp") or encoding == "cp1252":
            message = (
                "its text is in an encoding that cannot be told. In Excel, save it as CSV UTF-8, or as .xlsx."
            )
            raise InputError(Problem(message, place))
    return data.decode(encoding, "replace"), encoding


def _merit(text: str, separator: str) -> tuple[int, int]:
    """The most kinds of header that one row splits into, and then how many rows split alike."""
    sample = [record for record in islice(records(text[:200_000], separator), _SAMPLE) if any(record)]
    widths = Counter(len(record) for record in sample)
    kinds = max(
        (
            len({header_kind(cell) for cell in record[:100]} - {None})
            for record in sample[:60]
            if widths[len(record)] > 1 or len(record) > 2
        ),
        default=0,
    )
    width, rows = max(widths.items(), key=lambda item: (item[0] > 1, item[1]), default=(1, 0))
    # Under a header of one word, the commas of 1,5 and 2,5 part nothing.
    lone_header = (
        bool(sample) and len(sample[0]) == 1 and kinds <= 1 and header_kind(sample[0][0]) is not None
    )
    return (kinds if kinds > 1 else 0), (rows if width > 1 and not (lone_header and separator == ",") else 0)


def records(text: str, separator: str) -> Iterator[list[str]]:
    """The fields of each record. Unlike the csv module, an inch mark never swallows what follows it."""
    sign = re.escape(separator)
    end = rf" *(?={sign}|\n|\Z)"
    proper = re.compile(rf' *"([^"]*+(?:""[^"]*+)*+)"{end}')
    unescaped = re.compile(rf' *"(?!{sign})([^\n]{{1,200}}?)"{end}')
    bare = re.compile(rf"[^{sign}\n]*")
    position, width = 0, 0
    while position < len(text):
        stop = text.find("\n", position)
        stop = len(text) if stop < 0 else stop
        if text.find('"', position, stop) < 0:
            record, position = text[position:stop].split(separator, _MOST_FIELDS), stop + 1
        else:
            record = []
            while len(record) <= _MOST_FIELDS:
                if (match := proper.match(text, position)) and not _spans_records(match[1], separator, width):
                    record.append(match[1].replace('""', '"'))
                elif match := unescaped.match(text, position):
                    record.append(match[1])
                else:
                    match = bare.match(text, position)
                    assert match
                    record.append(match[0])
                position = match.end() + 1
                if text[position - 1 : position] != separator:
                    break
        width = len(record) if any(record) else width
        yield record


def _spans_records(field: str, separator: str, width: int) -> bool:
    """Whether what looks like a quoted line break is really whole records between two stray quotes."""
    if "\n" not in field:
        return False
    return field[0] in (separator, "\n") or (width > 1 and field.count(separator) >= width - 1)
