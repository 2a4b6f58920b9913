"""Works out, from its first lines, how an edge list is laid out."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.errors import InputError, unknown_name
from graphcost.readers.graphs.arrows import Arrow, find_arrow
from graphcost.readers.graphs.labels import ENCLOSED, masked
from graphcost.readers.graphs.listing import Line, fault, quoted, whole_number
from graphcost.readers.graphs.matrices import is_matrix
from graphcost.readers.graphs.serials import SERIAL_NAME, is_serial
from graphcost.readers.numbers import is_number

LONGEST_EDGE = 100_000
DELIMITERS = ("\t", ";", ",", "|", " ")
ARROWS = frozenset({"-", "--", "->", "<->", "=>", "→", "–", "—"})
_KIND = r"(?:node|vertex|id|name|label)*"
# What headers call the two ends of an edge, in lower case and without punctuation.
END_NAMES = [
    (re.compile(f"{_KIND}(?:{first}){_KIND}"), re.compile(f"{_KIND}(?:{second}){_KIND}"))
    for first, second in (
        ("source|src|from|start|origin|orig", "target|tgt|dst|dest|destination|to|end|sink"),
        ("head|parent|left|first|sender", "tail|child|right|second|receiver|recipient"),
        ("tail|child", "head|parent"),
        ("(?:node|vertex|id|name)[uai]|u", "(?:node|vertex|id|name)[vbj]|v"),
        ("[a-z]+1", "[a-z]+2"),
    )
]
EITHER = "pass --format adjacency if it is, or --format edges for its first two columns"
NUMERIC_SHARE = 0.75  # of lines; beyond it, a word among the vertices is a fault and not a name


class Options(NamedTuple):
    """What the user says of an edge list, where the file leaves it open."""

    header: bool | None = None
    columns: Sequence[str] | None = None
    names: bool = False
    format: str | None = None  # "edges", "adjacency" or "metis"


class Layout(NamedTuple):
    delimiter: str | Arrow
    columns: tuple[int, int]
    preamble: list[Line]  # titles and the header
    is_numeric: bool
    may_be_serial: bool  # the first of the columns


def split(line: Line, delimiter: str | Arrow) -> list[str]:
    """A delimiter within brackets is part of a label, as in `(0, 0) (1, 0)`. A tab never is."""
    if not isinstance(delimiter, str):
        return delimiter.split(line)
    number, text = line
    if ("(" in text or "[" in text) and delimiter != "\t":
        whole = ENCLOSED.sub(lambda label: label[0].replace(delimiter, "\0"), text)
        if len(cells := _cells((number, whole), delimiter)) > 1:
            return [cell.replace("\0", delimiter).strip() for cell in cells]
    return _cells(line, delimiter)


def _cells(line: Line, delimiter: str) -> list[str]:
    number, text = line
    if '"' not in text:
        return text.split() if delimiter == " " else [c.strip() for c in text.split(delimiter)]
    if delimiter == " ":
        text = text.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([f"{text}\n"], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise fault(number, f"it cannot be split into cells: {error}") from None
    if cells[-1].endswith("\n"):
        raise fault(number, "a quotation mark is not closed on this line")
    return [cell.strip() for cell in cells]


def _is_numeric(cells: Sequence[str], columns: Sequence[int] = (0, 1)) -> bool:
    return all(at < len(cells) and whole_number(cells[at]) is not None for at in columns)


def _delimiter(sample: Sequence[Line]) -> str:
    """The first that yields pairs of numbers; or else the first that most lines hold."""
    # Quoted or bracketed text, networkx's attributes and a trailing comment may hold any character.
    texts = [
        re.sub(r'"[^"]*"', '""', text.replace('"', "", text.count('"') % 2)) for _, text in sample
    ]
    texts = [re.split(r" \{| #", masked(text))[0].strip() for text in texts]
    tabs, words = {text.count("\t") for text in texts}, {len(text.split()) for text in texts}
    if len(tabs) == 1 and tabs != {0} and len(words) > 1:
        return "\t"
    # Numbers cannot hold a space, so spaces and tabs may be mixed between them.
    for delimiter in (*DELIMITERS[1:], "\t"):
        rows = [split((0, text.replace('"', "")), delimiter) for text in texts]
        has_header = delimiter == " " and "\t" in texts[0] and not _is_numeric(rows[0])
        if 2 * sum(map(_is_numeric, rows)) > len(rows) and not has_header:
            return delimiter
    if all(re.fullmatch(r"[^\s,;]+ +[^\s,;]+ +-?\d+(,\d+)?", text) for text in texts):
        return " "  # weights with decimal commas
    counts = {delimiter: sum(delimiter in text for text in texts) for delimiter in DELIMITERS}
    most = max(*counts.values(), 1)
    return next((each for each in DELIMITERS if counts[each] > 0.6 * most), " ")


def _named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    words = [re.sub(r"[\W_]", "", cell.lower())[:40] for cell in cells]
    for patterns in END_NAMES:
        first, second = ([at for at, w in enumerate(words) if p.fullmatch(w)] for p in patterns)
        if first and second:
            return first[0], second[0]
    return None


def _only_numbers(header: Sequence[str]) -> bool:
    """Whether it only numbers the columns, as `V1, V2, V3` does, and so names no ends."""
    return len(header) > 2 and len({cell.rstrip("0123456789") for cell in header}) == 1


def _chosen(names: Sequence[str], header: Sequence[str]) -> tuple[int, int]:
    known = [cell.lower() for cell in header]
    for name in names:
        if not (name.isdecimal() and int(name[:9]) > 0) and name.lower() not in known:
            raise unknown_name("column", name, [*filter(None, header[:20]), "a number from 1"])
    first, second = (
        known.index(name.lower()) if name.lower() in known else int(name[:9]) - 1 for name in names
    )
    if first == second:
        raise InputError("--columns needs two different columns")
    return first, second


def _is_header(cells: list[str], below: Sequence[list[str]]) -> bool:
    """Whether it has words over columns of numbers, or names the ends and is no edge itself."""
    if not below:
        return not _is_numeric(cells) and cells[0].lower() in ("source", "src", "from")
    if len(cells) > 2 and not cells[0] and all(row[0] for row in below):
        return True  # a data frame's index has no name
    columns = [[row[at] for row in below if at < len(row) and row[at]] for at in range(len(cells))]
    has_numbers = [bool(column) and all(map(is_number, column)) for column in columns]
    seen = {cell for row in below for cell in row}
    if any(is_number(cell) for cell in cells) or seen & {*filter(None, cells[:2])}:
        return False
    # Vertices n1, n2, n3 look like the header node1, node2 until their kin turn up.
    stems = {cell.rstrip("0123456789") for cell in seen}
    is_named = _named_ends(cells) is not None and cells[0].rstrip("0123456789") not in stems
    is_letters = all(len(cell) == 1 for cell in [*cells[:2], *below[0][:2]])
    is_named |= len(cells) > 2 and bool(SERIAL_NAME.fullmatch(cells[0]))
    return (is_named and not is_letters) or any(
        cell and numbers for cell, numbers in zip(cells, has_numbers, strict=True)
    )


def _first_edge(rows: Sequence[list[str]], header: bool | None) -> int:
    """Titles and a header may come before it."""
    if header is False:
        return 0
    numeric = [at for at, cells in enumerate(rows) if _is_numeric(cells)]
    if numeric and 0 < numeric[0] <= 8 and len(numeric) >= NUMERIC_SHARE * (len(rows) - numeric[0]):
        above = rows[: numeric[0]]
        if not any(whole_number(cell) is not None for cells in above for cell in cells[:2]):
            return numeric[0]
    titles = 0
    while titles < min(8, len(rows) - 1) and sum(map(bool, rows[titles])) < 2:
        titles += 1
    return titles + (header or _is_header(rows[titles], rows[titles + 1 :]))


def _has_relation_between(rows: Sequence[list[str]]) -> bool:
    """As in `a -> b`, or Cytoscape's `a binds b`."""
    if min(map(len, rows)) < 3:
        return False
    first, middle, last = ({row[at] for row in rows} for at in range(3))
    is_word = not middle & (first | last) and not any(map(is_number, middle))
    return middle <= ARROWS or (is_word and bool(first & last) and len(middle) < len(last))


def find_layout(sample: Sequence[Line], options: Options) -> Layout:
    for number, text in sample:
        if len(text) > LONGEST_EDGE:
            raise fault(number, f"it is longer than an edge's limit of {LONGEST_EDGE:,} characters")
    plain = _delimiter(sample)
    rows = [split(line, plain) for line in sample]
    delimiter = find_arrow(sample, rows, plain) or plain
    if delimiter == plain:
        first = _first_edge(rows, options.header)
    else:
        rows = [split(line, delimiter) for line in sample]
        first = _first_edge([row[:3:2] for row in rows], options.header)
    header, body = rows[first - 1] if first else [], rows[first:]
    if not body:
        raise InputError("it lists no edges")
    width = len(body[0])
    is_counter = len(body) > 1 and [row[0] for row in body] in (
        [str(at + start) for at in range(len(body))] for start in (0, 1)
    )
    if is_counter and width > 2 and len(header) == width - 1 and '"' in sample[first][1][:1]:
        header = ["", *header]  # R leaves the column of row names without a name
    if len(header) < width and delimiter == " ":
        header = header if len(header) > 1 else []
    serial: bool | None = False
    ends = _named_ends(header)
    if options.columns:
        columns = _chosen(options.columns, header)
    elif delimiter != plain or (not ends and _has_relation_between(body)):
        columns = 0, 2
    elif ends and (delimiter != " " or len(header) <= width) and not _only_numbers(header):
        columns = ends
    else:
        has_index = len(header) > 2 and not header[0]  # as a data frame has
        filled = [at for at in range(has_index, width) if any(any(r[at : at + 1]) for r in body)]
        if len(filled) > 2 and not is_matrix(header, body):
            serial = is_serial(header, body, filled[:3])
        filled = filled[bool(serial) :]
        columns = (filled[0], filled[1]) if len(filled) > 1 else (has_index + 0, has_index + 1)
    if not options.columns and not options.format:
        _refuse_other_layouts(sample[first:], header, body)
    share = sum(_is_numeric(row, columns) for row in body) / len(body)
    is_numeric = share >= NUMERIC_SHARE and not options.names
    return Layout(delimiter, columns, [*sample[:first]], is_numeric, serial is None)


def _refuse_other_layouts(lines: Sequence[Line], header: list[str], rows: list[list[str]]) -> None:
    """Their first two columns would pass for edges."""
    remedy = "if its first two columns are the edges, pass --columns 1 2"
    if is_matrix(header, rows):
        cause = "it looks like an adjacency matrix, which is not read; save it as an edge list, or"
        raise fault(lines[0][0], f"{cause} {remedy}")
    rows = [[*filter(None, row)] or [""] for row in rows]
    widths, firsts = {*map(len, rows)}, [row[0] for row in rows]
    if len(rows) == 2 and min(widths) > 6 and all(_is_numeric(r, range(len(r))) for r in rows):
        raise fault(lines[0][0], f"it looks like an edge to each column; transpose it, or {remedy}")
    vertices = {cell for row in rows for cell in row[:2]}
    extras = [cell in vertices for row in rows for cell in row[2:]]
    is_ragged = len(widths - {1}) > 1 and all(extras) and len({*firsts}) == len(firsts)
    is_ragged |= len(widths) > 3 and all(_is_numeric(row, range(len(row))) for row in rows)
    if (is_ragged and sum(map(bool, header)) < max(widths)) or all(
        first.endswith(":") for first in firsts
    ):
        number, text = max(zip(map(len, rows), lines, strict=True))[1]
        raise fault(number, f"{quoted(text)} looks like a list of neighbours; {EITHER}")
