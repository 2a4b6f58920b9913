"""Tells a column that numbers the edges from one of vertices that happen to count up."""

import itertools
import re
from collections.abc import Sequence

from graphcost.errors import InputError
from graphcost.readers.graphs.labels import overlap
from graphcost.readers.graphs.listing import whole_number
from graphcost.readers.numbers import is_number

SERIAL_NAME = re.compile(
    r"(edge|link|arc|row|line|record|serial|s|lfd)?[\W_]{0,2}(id|index|idx|no|nr|num|number|#)\.?"
    r"|edge|row|serial",
    re.I,
)
WEIGHT_NAME = re.compile(r"weight|cost|length|dist(ance)?|capacity|depth|w", re.I)
PARENT_NAME = re.compile(r"parent|manager|next|prev", re.I)
MOSTLY = 0.5


def _rises(cells: Sequence[str]) -> bool:
    """As `1, 2, 5` or `e1, e2, e5` does."""
    cells = [cell.removesuffix(".0") for cell in cells]
    stems = [cell.rstrip("0123456789") for cell in cells]
    digits = [cell[len(stem) :][-30:] for cell, stem in zip(cells, stems, strict=True)]
    is_numbered = len({*stems}) == 1 and all(digits)
    return is_numbered and all(a < b for a, b in itertools.pairwise(map(int, digits)))


def _is_path_or_star(first: Sequence[str], second: Sequence[str]) -> bool:
    is_path = first[1:] == second[:-1] or first[:-1] == second[1:]
    return is_path or len({*second}) == 1


def is_serial(header: Sequence[str], rows: Sequence[list[str]], places: list[int]) -> bool | None:
    """Whether, of three columns, the last two are the ends. None if they may be."""
    rows = [row for row in rows if len(row) > places[2]]
    own, first, second = ([row[at] for row in rows] for at in places)
    names = ["".join(header[at : at + 1]) for at in places]
    has_fractions = any(is_number(cell) and whole_number(cell) is None for cell in second)
    if len(rows) < 2 or not _rises(own) or has_fractions or WEIGHT_NAME.fullmatch(names[2]):
        return False
    shared = overlap(first, second)
    if SERIAL_NAME.fullmatch(names[0]):
        return shared > 0 or not PARENT_NAME.match(names[1])
    is_whole = [all(whole_number(cell) is not None for cell in c) for c in (first, second)]
    is_alike = is_whole[0] == is_whole[1] and not second[0].startswith("{")
    if len(rows) < 3 or not is_alike or _is_path_or_star(own, first):
        return False
    is_apart = 2 * len({*own} & {*first}) < len({*first})  # a tree's parents are in its column too
    if not is_whole[1]:  # names do not meet by chance, as vertices and weights do
        return is_apart and (shared > 0 or None)
    has_loops = 10 * sum(map(str.__eq__, first, second)) > len(rows)  # as a weight would make
    if shared < MOSTLY or has_loops:
        return None
    if not is_apart:
        a, b, c = (at + 1 for at in places)
        raise InputError(
            f"column {a} counts up, and may be a serial number or a vertex; "
            f"pass --columns {b} {c} or --columns {a} {b} to name the ends"
        )
    return True
