"""Finds the rows in which a spreadsheet sums up the others."""

import math
import re
from collections.abc import Sequence

from graphcost.readers.numbers import is_quantity, rough_values

SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum(me)?|gesamt|overall|average|avg|mean)\b.{0,12}", re.I
)


def is_footer(cells: Sequence[str], first: Sequence[str]) -> bool:
    """Whether it has `Total` in place of a size. `first` is the first row of readings."""
    name, above = next(((a, b) for a, b in zip(cells, first, strict=False) if a), ("", ""))
    if not SUMMARY.fullmatch(name):
        return False
    has_gap = any(is_quantity(b) and not a for a, b in zip(cells, first, strict=False))
    return is_quantity(above) or (has_gap and "total" in name.lower())


def summing_rows(rows: Sequence[list[str]]) -> list[int]:
    """Of rows that start with a name. `sum` may be an algorithm, so its numbers must agree."""
    named = [at for at, row in enumerate(rows) if SUMMARY.fullmatch(row[0])]
    width = max(map(len, rows))
    if not named or len(named) == len(rows) or width < 2:
        return []
    flat = rough_values([cell for row in rows for cell in [*row, *[""] * width][1:width]], ".")
    values = [flat[at : at + width - 1] for at in range(0, len(flat), width - 1)]
    others = [own for at, own in enumerate(values) if not SUMMARY.fullmatch(rows[at][0])]
    columns = [[value for value in column if value >= 0] for column in zip(*others, strict=True)]
    sums, means = [*map(sum, columns)], [sum(each) / max(len(each), 1) for each in columns]

    def agrees(own: list[float], summary: Sequence[float]) -> bool:
        pairs = [(a, b) for a, b in zip(own, summary, strict=True) if a >= 0]
        slack = max(own) / 1000  # for rounding
        return all(math.isclose(a, b, rel_tol=0.02, abs_tol=slack) for a, b in pairs)

    return [at for at in named if agrees(values[at], sums) or agrees(values[at], means)]
