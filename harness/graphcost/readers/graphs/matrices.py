"""Recognises an adjacency matrix, whatever labels, totals and notes stand around it."""

import itertools
from collections.abc import Sequence

from graphcost.readers.graphs.listing import whole_number
from graphcost.readers.numbers import is_number

NO_EDGE = ("", "-")


def _is_zero(cell: str) -> bool:
    return cell in NO_EDGE or whole_number(cell) == 0


def _is_block(block: Sequence[list[str]]) -> bool:
    """Whether a square of cells has a matrix's diagonal, or only its zeros and ones."""
    diagonal = {row[at] for at, row in enumerate(block)}
    cells = {cell for row in block for cell in row}
    if all(map(_is_zero, cells)) or not all(c in NO_EDGE or is_number(c) for c in cells):
        return False
    is_symmetric = len(diagonal) == 1 and block == [[*each] for each in zip(*block, strict=True)]
    is_binary = all(_is_zero(cell) or whole_number(cell) == 1 for cell in cells)
    return all(map(_is_zero, diagonal)) or (len(block) > 3 and (is_symmetric or is_binary))


def _has_block(rows: Sequence[list[str]]) -> bool:
    """Labels may come above it and before it, totals below it, and anything after it."""
    for top, bottom, left in itertools.product((0, 1), repeat=3):
        own = rows[top : len(rows) - bottom]
        block = [row[left : left + len(own)] for row in own]
        is_square = all(len(row) == len(own) for row in block)
        if len(own) > 2 + (top or bottom or left) and is_square and _is_block(block):
            return True
    return False


def _has_labels_twice(header: Sequence[str], rows: Sequence[list[str]]) -> bool:
    """Whether the header names the rows, but for a last row of totals."""
    firsts = [row[0] for row in rows]
    named = [cell for cell in header if cell in firsts]
    return len(named) >= max(len(firsts) - 1, 2) and named == firsts[: len(named)]


def is_matrix(header: Sequence[str], rows: Sequence[list[str]]) -> bool:
    filled = [[*filter(None, row)] for row in rows]
    is_binary = all(len(r) > 3 and all(whole_number(c) in (0, 1) for c in r) for r in filled)
    return is_binary or _has_labels_twice(header, rows) or _has_block(rows)
