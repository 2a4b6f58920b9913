"""Finds the table in a text file: its delimiter, its header and its rows."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from graphcost.errors import InputError
from graphcost.readers.numbers import is_number

DELIMITERS = ("\t", ";", "|", ",", " ")
SNIFFED_LINES = 60
Line = tuple[int, list[str]]


@dataclass
class Sheet:
    columns: dict[str, list[str]]  # by name, in lower case
    lines: list[int]  # where each row is in the file
    delimiter: str = ","


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        text = text.strip().replace("\t", " ")
    elif delimiter == "|":
        text = text.strip().strip("|")
    if '"' not in text and delimiter != " ":
        return [cell.strip() for cell in text.split(delimiter)]
    return [
        cell.strip()
        for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    ]


def _content(text: str) -> list[tuple[int, str]]:
    """Numbered lines, without blank rows, rules and a spreadsheet's `sep=` hint."""
    blank = re.compile(r'[\s,;|"=+:-]*|```\w*\s*|"?sep=.\s*"?', re.IGNORECASE)
    numbered = enumerate(text.replace("\u200b", "").split("\n"), start=1)
    return [(number, line) for number, line in numbered if not blank.fullmatch(line)]


def _is_comment(text: str) -> bool:
    """A spreadsheet's errors start with # too."""
    return text.startswith("#") and not re.match(r"#(N/A|[A-Z/0]+[!?])", text)


def _numbers(cells: list[str]) -> int:
    return sum(map(is_number, cells))


def read_sheet(text: str) -> Sheet:
    content = _content(text)
    if not content:
        raise InputError("it is empty")
    sample = [line for _, line in content if not _is_comment(line.lstrip())][:SNIFFED_LINES]
    try:
        scores = {d: sum(_numbers(_split(line, d)) >= 2 for line in sample) for d in DELIMITERS}
        if not any(scores.values()):
            number, line = content[:2][-1]
            raise InputError(
                f"line {number}: {line.strip()[:40]!r} does not hold a size and a cost, nor does "
                "any other; it needs two columns of numbers, with no units but those of time"
            )
        delimiter = next(d for d in DELIMITERS if 2 * scores[d] > max(scores.values()))
        rows = [(number, _split(line, delimiter)) for number, line in content]
    except csv.Error as error:
        raise InputError(f"it cannot be split into cells: {error}") from None
    first = next(
        at
        for at, (_, cells) in enumerate(rows)
        if _numbers(cells) >= 2 and not _is_comment(cells[0])
    )
    body = [row for row in rows[first:] if not _is_comment(row[1][0])]
    width = Counter(len(_trimmed(cells)) for _, cells in body).most_common(1)[0][0]
    header = _header(rows[:first], body, width, delimiter)
    body = [(number, cells) for number, cells in body if _trimmed(cells) != header]
    for number, cells in body:
        if len(_trimmed(cells)) > max(width, len(header)):
            raise InputError(
                f"line {number}: it has {len(_trimmed(cells))} cells, and the rest have {width}"
            )
    columns = [[cells[k] if k < len(cells) else "" for _, cells in body] for k in range(width)]
    return Sheet(_named(header, columns), [number for number, _ in body], delimiter)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((at + 1 for at, cell in enumerate(cells) if cell), default=0)]


def _header(above: list[Line], body: list[Line], width: int, delimiter: str) -> list[str]:
    """The last line above the numbers that is as wide as they are. Any before it are titles."""
    for number, raw in reversed(above):
        is_comment = _is_comment(raw[0])
        cells = _trimmed(
            [raw[0].lstrip("# " * is_comment), *raw[1:]][raw[0] == "#" and delimiter == " " :]
        )
        if not is_comment and any(
            is_number(cell) and is_number(below)
            for cell, below in zip(cells, body[0][1], strict=False)
        ):
            if delimiter == " " and len(cells) != width:
                continue
            bad = next((cell for cell in cells if not is_number(cell)), "")
            raise InputError(
                f"line {number}: "
                + (f"{bad[:40]!r} is not a number" if bad else "a value is missing")
            )
        is_one_short = delimiter == " " and len(cells) == width - 1 > 1
        if is_one_short and all(row[0] == str(at) for at, (_, row) in enumerate(body)):
            return ["", *cells]  # a data frame, as it is printed
        if len(cells) >= width and not (delimiter == " " and len(cells) > width):
            return cells
        if len(cells) > 1 and not is_comment and delimiter != " " and number == above[-1][0]:
            raise InputError(
                f"line {body[0][0]}: it has {width} cells, and the header has {len(cells)}; "
                "if a number holds the delimiter, put it in quotes"
            )
    return []


def _named(header: list[str], columns: list[list[str]]) -> dict[str, list[str]]:
    names = [" ".join(name.lower().split()) for name in header] or [""] * len(columns)
    # Empty columns go, and so does a data frame's index, which has no name.
    kept = [
        (n, c)
        for at, (n, c) in enumerate(zip(names, columns, strict=False))
        if any(c) and not (header and at == 0 and n in ("", "unnamed: 0", "index"))
    ]
    if not header:
        defaults = {2: ["n", "cost"], 3: ["v", "e", "cost"]}.get(len(kept), [])
        kept = [(defaults[at] if defaults else "", cells) for at, (_, cells) in enumerate(kept)]
    named: dict[str, list[str]] = {}
    for at, (name, cells) in enumerate(kept, start=1):
        named[f"column{at}" if not name or name in named else name] = cells
    return named
