"""Finds the table in a text file: its delimiter, its header and its rows."""

import csv
import itertools
import re
from collections import Counter
from dataclasses import dataclass, field

from graphcost.errors import InputError
from graphcost.readers.numbers import TIME_UNIT, is_quantity, rough_values
from graphcost.readers.quotes import with_whole_rows
from graphcost.readers.tables.logarithms import logarithm_in
from graphcost.readers.tables.totals import SUMMARY, is_footer, summing_rows
from graphcost.readers.tables.units import stated_units

DELIMITERS = ("\t", ";", "|", ",", " ")
SNIFFED_LINES = 60
MOST_ROWS, MOST_COLUMNS, MOST_CELLS, LONGEST_LINE = 200_000, 1000, 2_000_000, 100_000
# What people write where a run was not made or did not finish.
SKIPPED = re.compile(
    r"skip(ped)?|n/?a|[-–—]+|timed?[ -]?out|t/?o|tle|mle|oom|dnf|not run|too (slow|long)|>.*", re.I
)
Line = tuple[int, list[str]]


@dataclass
class Sheet:
    columns: dict[str, list[str]]  # by name, in lower case
    lines: list[int]  # where each row is in the file
    delimiter: str = ","
    notes: list[str] = field(default_factory=list)
    # What a known format says of its columns:
    cost: str = ""  # unless another is asked for
    sizes: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)  # they always make groups
    aside: list[str] = field(default_factory=list)  # neither sizes nor labels
    decimal: str | None = None

    def keep(self, rows: list[int]) -> None:
        self.columns = {name: [cells[at] for at in rows] for name, cells in self.columns.items()}
        self.lines = [self.lines[at] for at in rows]


def require_room(rows: int, columns: int) -> None:
    for count, limit, noun in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"it has more {noun} than the limit of {limit:,}")


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        text = text.strip().replace("\t", " ")
    elif delimiter == "|":
        text = text.strip().strip("|").replace("\\|", "¦")
    if '"' not in text and delimiter != " ":
        return [cell.strip() for cell in text.split(delimiter)]
    return [
        cell.strip()
        for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    ]


def content_lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines, without blank rows, rules and a spreadsheet's `sep=` hint."""
    blank = re.compile(r'[\s,;|"=+:-]*|```\w*\s*|"?sep=.\s*"?', re.IGNORECASE)
    numbered = enumerate(with_whole_rows(text).replace("\u200b", "").split("\n"), start=1)
    return [(number, line) for number, line in numbered if not blank.fullmatch(line)]


def _is_comment(text: str) -> bool:
    """A spreadsheet's errors start with # too."""
    return text.startswith("#") and not re.match(r"#(N/A|[A-Z/0]+[!?])", text)


def _numbers(cells: list[str]) -> int:
    """Two are enough. A skipped reading counts, beside a real one."""
    count = len([*itertools.islice(filter(is_quantity, cells), 2)])
    return count + (count == 1 and any(map(SKIPPED.fullmatch, cells)))


def _is_named(cells: list[str]) -> bool:
    return _numbers(cells[1:]) > 0 and bool(re.fullmatch(r"[^\W\d][^\d,;]*\d\S*", cells[0]))


def _without(rows: list[Line], lines: list[int]) -> list[Line]:
    unwanted = {*lines}
    return [row for row in rows if row[0] not in unwanted]


def _totals_note(lines: list[int]) -> list[str]:
    return [f"rows skipped as totals: {len(lines):,}, first at line {at}" for at in lines[:1]]


def _with_units(columns: list[list[str]]) -> list[list[str]]:
    """`900 us` is one value, even where the space parts it."""
    joined = columns[:1]
    for cells in columns[1:]:
        is_unit = all(re.fullmatch(f"({TIME_UNIT})[.,]?|", cell) for cell in {*cells})
        if is_unit and any(cells) and is_quantity(f"{joined[-1][0]} {cells[0].rstrip('.,')}"):
            joined[-1] = [
                f"{a} {b.rstrip('.,')}".strip() for a, b in zip(joined[-1], cells, strict=True)
            ]
        else:
            joined.append(cells)
    return joined


def _is_sentence(cells: list[str]) -> bool:
    """Whether punctuation clings to a number, which a table would then lose among its words."""
    return bool(re.search(r"[ =][0-9][0-9.,]*[:,] ", " ".join(cells)))


def _across(rows: list[Line], delimiter: str) -> Sheet | None:
    """Sizes along the top, and a name at the start of each row."""
    rows = [(number, cells) for number, cells in rows if not _is_comment(cells[0])]
    for at, (_, cells) in enumerate(rows[:10]):
        head = [re.sub(r"^[a-z]{1,8} ?= ?", "", cell, flags=re.I) for cell in _trimmed(cells)]
        margin = len([*itertools.takewhile(SUMMARY.fullmatch, reversed(head))])
        head = head[: len(head) - margin]
        sizes, body = head[not (head and is_quantity(head[0])) :], rows[at + 1 :]
        if len(sizes) < 3 or not all(map(is_quantity, sizes)):
            continue
        names, values = [row[0] for _, row in body], rough_values(sizes)
        is_sorted = sorted({*values}) in (values, values[::-1])
        if not (body and is_sorted) or any(map(is_quantity, names)) or cells[0] in names:
            return None
        if at and len(_trimmed(rows[at - 1][1])) >= len(head):  # a header, so this row is data
            return None
        if logarithm_in(cells[0]):
            raise InputError(
                f"line {rows[at][0]}: the logarithm {cells[0][:40]!r} is undone only at the head "
                "of a column; transpose the table"
            )
        require_room(len(body) * len(sizes), 3)
        for number, row in body:
            if len(_trimmed(row)) > len(sizes) + 1 + margin:
                raise InputError(f"line {number}: it has more values than there are sizes above")
        totals = [body[k][0] for k in summing_rows([row[: len(sizes) + 1] for _, row in body])]
        body = _without(body, totals)
        places = [(number, row, k) for number, row in body for k in range(len(sizes))]
        columns = {
            "name": [row[0] for _, row, _ in places],
            "n": [sizes[k] for _, _, k in places],
            "cost": ["".join(row[k + 1 : k + 2]) or "-" for _, row, k in places],
        }
        note = f"the sizes were read from along line {rows[at][0]}"
        lines = [number for number, _, _ in places]
        return Sheet(
            columns, lines, delimiter, [note, *_totals_note(totals)], "cost", ["n"], ["name"]
        )
    return None


def read_sheet(text: str) -> Sheet | None:
    """None if its numbers do not stand in columns."""
    content = content_lines(text)
    if not content:
        raise InputError("it is empty")
    sample = [line for _, line in content if not _is_comment(line.lstrip())][:SNIFFED_LINES]
    require_room(0, max((line.count(each) for line in sample for each in "\t;|,"), default=0))
    try:
        scores = {d: sum(_numbers(_split(line, d)) >= 2 for line in sample) for d in DELIMITERS}
        if not any(scores.values()):  # the size may be in a name, such as sort_100
            scores = {d: sum(_is_named(_split(line, d)) for line in sample) for d in DELIMITERS}
        if not any(scores.values()):
            return None
        delimiter = next(d for d in DELIMITERS if 2 * scores[d] > max(scores.values()))
        rows = [(number, _split(line, delimiter)) for number, line in content]
    except csv.Error as error:
        raise InputError(f"it cannot be split into cells: {error}") from None
    require_room(0, max(len(cells) for _, cells in rows))
    if sheet := _across(rows, delimiter):
        return sheet
    first = next(
        at
        for is_data in (lambda cells: _numbers(cells) >= 2, _is_named)
        for at, (_, cells) in enumerate(rows)
        if is_data(cells) and not _is_comment(cells[0])
    )
    body = [row for row in rows[first:] if not _is_comment(row[1][0])]
    totals = [number for number, cells in body[1:] if is_footer(cells, body[0][1])]
    body = _without(body, totals)
    width = Counter(len(_trimmed(cells)) for _, cells in body).most_common(1)[0][0]
    header = _whole_header(rows[:first], body, width, delimiter)
    if not header and delimiter == " " and _is_sentence(body[0][1]):
        return None
    width = max(width, len(header))  # a label may be given on only some rows
    require_room(len(body), width)
    body = [(number, cells) for number, cells in body if _trimmed(cells) != header]
    for number, cells in body:
        if len(_trimmed(cells)) > width:
            raise InputError(
                f"line {number}: it has {len(_trimmed(cells))} cells, and the rest have {width}"
            )
    columns = [[cells[k] if k < len(cells) else "" for _, cells in body] for k in range(width)]
    named = _named(header, columns if header else _with_units(columns))
    sheet = Sheet(named, [number for number, _ in body], delimiter, _totals_note(totals))
    if hidden := [n for n, cells in rows[first:] if _is_comment(cells[0]) and _numbers(cells) > 1]:
        sheet.notes.append(f"rows skipped as comments: {len(hidden):,}, first at line {hidden[0]}")
    return sheet


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: next((at for at in range(len(cells), 0, -1) if cells[at - 1]), 0)]


def _whole_header(above: list[Line], body: list[Line], width: int, delimiter: str) -> list[str]:
    """A row of units beneath the names is joined to them."""
    units = stated_units(above[-1][1]) if above[1:] else None
    if not units or len(_trimmed(above[-2][1])) < width:
        return _header(above, body, width, delimiter)
    names = _header(above[:-1], body, width, delimiter)
    # Spaces cannot show an empty cell, and it is the sizes, on the left, that have no unit.
    units = [""] * (len(names) - len(units)) * (delimiter == " ") + units
    pairs = itertools.zip_longest(names, units[: len(names)])
    return [f"{name} ({unit})" if unit else name for name, unit in pairs]


def _header(above: list[Line], body: list[Line], width: int, delimiter: str) -> list[str]:
    """The last line above the numbers that is as wide as they are. Any before it are titles."""
    for number, raw in reversed(above):
        is_comment = _is_comment(raw[0])
        cells = _trimmed(
            [raw[0].lstrip("# " * is_comment), *raw[1:]][raw[0] == "#" and delimiter == " " :]
        )
        if not is_comment and any(
            is_quantity(cell) and is_quantity(below)
            for cell, below in zip(cells, body[0][1], strict=False)
        ):
            if delimiter == " " and len(cells) != width:
                continue
            pairs = zip(cells, body[0][1], strict=False)
            bad = next((a for a, b in pairs if is_quantity(b) and not is_quantity(a)), "")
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
