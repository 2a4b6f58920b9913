"""Formats whose header declares the vertices: Matrix Market, DIMACS and Pajek.

SciPy's and networkx's readers refuse a wrong count, or drop lines without a word.
"""

import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator

from graphcost.errors import InputError
from graphcost.readers.graphs.listing import (
    GraphFile,
    Line,
    Listing,
    content_lines,
    declared,
    fault,
    quoted,
)

# Sections of a Pajek project that describe vertices, and hold no edges.
PAJEK_ASIDES = ("partition", "vector", "permutation", "cluster", "hierarchy")


def _add_matrix(listing: Listing, lines: Iterable[Line], cells: Iterator[tuple[int, int]]) -> None:
    """Each number that is not zero is an edge. `cells` gives their places, in order."""
    number = 0
    for number, line in lines:
        for word in line.split():
            try:
                value = float(word)
            except ValueError:
                raise fault(number, f"{quoted(word)} is not a number") from None
            if (cell := next(cells, None)) is None:
                raise fault(number, "the matrix has more entries than the header declares")
            if value:
                listing.add(number, *map(str, cell))
    if next(cells, None):
        raise InputError(f"the matrix ends early{f', at line {number}' * bool(number)}")


def _commented_size(text: str) -> Line | None:
    """The last comment, if it is a size, and every other line is one of the entries it counts."""
    comments = itertools.takewhile(lambda line: "%" in line[1], content_lines(text, ("#",)))
    for number, line in deque(comments, maxlen=1):
        if size := re.fullmatch(r"[\s%]*((\d+)\s+\2\s+(\d{1,9}))\s*", line[:200]):
            return (
                (number, size[1]) if int(size[3]) == sum(1 for _ in content_lines(text)) else None
            )
    return None


def read_matrix_market(text: str) -> GraphFile:
    banner = text.lstrip().partition("\n")[0].lower().split()
    listing, lines = Listing("Matrix Market"), content_lines(text)
    if commented := _commented_size(text):
        listing.notes.append(f"line {commented[0]} was read as the size, though it is a comment")
    number, line = commented or next(lines, (1, ""))
    sizes, is_dense = line.split(), "array" in banner
    if len(sizes) != (2 if is_dense else 3):
        wanted = "rows and columns" if is_dense else "rows, columns and entries"
        raise fault(number, f"expected the numbers of {wanted}, and found {quoted(line)}")
    v, columns = (declared(number, size, "vertices") for size in sizes[:2])
    if v != columns:
        raise fault(number, f"the matrix is {v:,} × {columns:,}, and a graph's is square")
    if is_dense:
        if "complex" in banner:
            raise fault(1, "a dense complex matrix is not read; save it in coordinate form")
        # Column by column; a symmetric matrix keeps only its lower triangle.
        offset = 1 if "skew-symmetric" in banner else 0 if "symmetric" in banner else None
        cells = (
            (row, column)
            for column in range(1, v + 1)
            for row in range(1 if offset is None else column + offset, v + 1)
        )
        _add_matrix(listing, lines, cells)
        return listing.counted(v, first=1)
    entries, zeros = declared(number, sizes[2], "edges"), 0
    for number, line in lines:
        listing.add_words(number, words := line.split())
        zeros += len(words) == 3 and not words[2].strip("0.+-eE")
    if zeros:
        listing.notes.append(f"stored entries of value zero are kept as edges: {zeros:,}")
    listing.expect_edges(entries)
    return listing.counted(v, first=1)


def read_dimacs(text: str) -> GraphFile:
    listing, header = Listing("DIMACS"), None
    for number, line in content_lines(text, ("c", "C", "#", "%")):
        kind, *words = line.lower().split() or [""]
        if kind == "p":
            if header:
                raise fault(number, "it has a second `p` line")
            if len(words) < 3 or words[0] in ("cnf", "wcnf", "sat"):
                raise fault(number, f"expected `p edge VERTICES EDGES`, and found {quoted(line)}")
            header = declared(number, words[1], "vertices"), declared(number, words[2], "edges")
        elif header is None:
            raise fault(number, "a DIMACS file needs `p edge VERTICES EDGES` before its edges")
        elif kind in ("e", "a"):
            listing.add_words(number, words)
        elif kind.isdecimal():  # as the PACE challenges write them
            listing.add_words(number, [kind, *words])
        elif kind not in ("n", "v", "d", "x"):  # weights, coordinates and parameters
            raise fault(number, f"{quoted(kind)} does not start a line of a DIMACS file")
    if header is None:
        raise InputError("a DIMACS file needs a line `p edge VERTICES EDGES`")
    listing.expect_edges(header[1])
    return listing.counted(header[0], first=1)


def _sections(text: str) -> Iterator[tuple[Line, Iterator[Line]]]:
    heading = (0, "")

    def latest_heading(line: Line) -> Line:
        nonlocal heading
        heading = line if line[1].lstrip().startswith("*") else heading
        return heading

    for (number, title), lines in itertools.groupby(content_lines(text), latest_heading):
        if number:
            yield (number, title), itertools.islice(lines, 1, None)


def read_pajek(text: str) -> GraphFile:
    listing, v, is_aside = Listing("Pajek"), None, False
    for (number, title), lines in _sections(text):
        kind, *words = re.findall(r"[a-z]+|[^\sa-z*]\S*", title.lower()) or [""]
        is_aside = kind in PAJEK_ASIDES or (is_aside and kind == "vertices")
        if is_aside or kind in ("network", "description"):
            continue
        if kind == "vertices":
            if v is not None:
                raise fault(number, "a second network starts here; keep one in the file")
            v = declared(number, words[0] if words else "", "vertices")
            is_two_mode = len(words) > 1 and words[1].isdecimal()
            rows = declared(number, words[1], "vertices") if is_two_mode else 0
            if (described := sum(1 for _ in lines)) > v:
                raise fault(number, f"it declares {v:,} vertices, and {described:,} lines follow")
        elif v is None:
            raise fault(number, "a Pajek file needs `*Vertices N` before its edges")
        elif kind in ("arcs", "edges"):
            for number, line in lines:
                listing.add_words(number, line.split())
        elif kind in ("arcslist", "edgeslist"):
            for number, line in lines:
                words = line.split()
                for other in words[1:]:
                    listing.add(number, words[0], other.removeprefix("-"))  # which marks an edge
        elif kind == "matrix":
            cells = itertools.product(range(1, (rows or v) + 1), range(rows + 1, v + 1))
            _add_matrix(listing, lines, cells)
        else:
            raise fault(number, f"{quoted(title)} is not a section of a Pajek file")
    if v is None:
        raise InputError("a Pajek file needs a line `*Vertices N`")
    return listing.counted(v, first=1)
