"""Tells apart the rows that must not be fitted as one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Sequence

from graphcost.errors import InputError
from graphcost.readers.tables.roles import Roles, distinct_counts, is_numeric
from graphcost.readers.tables.sheets import Sheet

MOST_GROUPS = 200
MOST_LABELS = 20  # columns
SERIAL = re.compile(r"\b(?=[a-f]*[0-9])[0-9a-f]{7,64}\b|[0-9]+")  # in a date, a count or a hash


def _without_sizes(cell: str, sizes: Sequence[str]) -> str:
    """`sort_100` and `sort_200` are one label, and `sort2_2` is not `sort_`."""
    parts = re.split(r"([0-9]+)", cell)[::-1]
    for digits in (re.sub("[^0-9]", "", size) for size in sizes):
        if digits and digits in parts:
            parts.remove(digits)
    return "".join(parts[::-1]).strip(" _-/=")


def _one_spelling(cells: list[str], sizes: Sequence[tuple[str, ...]]) -> list[str]:
    """`Merge` and `merge.` are one label, unless both are given for one size."""
    first: dict[str, str] = {}
    plain = (
        " ".join(unicodedata.normalize("NFKC", c).casefold().split()).rstrip(".") for c in cells
    )
    merged = [first.setdefault(key, cell) for key, cell in zip(plain, cells, strict=True)]
    return merged if distinct_counts(zip(merged, sizes, strict=True), cells)[-1] == 1 else cells


def _labels(
    sheet: Sheet, name: str, sizes: Sequence[tuple[str, ...]], points: Sequence[Hashable]
) -> list[str] | None:
    """Each row's label, if the column makes groups. `points` are the rows' places so far."""
    cells = sheet.columns[name]
    separates = distinct_counts(points, cells)[-1] > 1
    if is_numeric(cells):
        return [f"{name} = {cell}" for cell in cells] if separates else None
    cells = _one_spelling(cells, sizes)
    bare = [*map(_without_sizes, cells, sizes)]
    for labels in (cells, bare, [SERIAL.sub("#", cell) for cell in bare]):
        counts = distinct_counts(labels, sizes)
        if 2 * len(counts) <= sum(counts):  # its values last from size to size
            # A remark on a row or two is no group, unless it tells rows of one size apart.
            is_apart = distinct_counts(points, labels)[-1] > 1
            if len(counts) > 1 and (is_apart or (counts[-2] > 1 and all(labels))):
                return labels
            if separates or len(counts) > 1:
                sheet.notes.append(f"rows that differ in {name!r} were fitted as one; see --group")
            return None
    if separates:
        raise InputError(
            f"rows for one size differ in the column {name!r}, whose values do not last from size "
            "to size; if they are repeats, pass --ignore with its name"
        )
    return None


def grouped(sheet: Sheet, roles: Roles) -> dict[str, list[int]]:
    """The rows of each group, by its label."""
    if len(roles.others) > MOST_LABELS:
        raise InputError(f"it has more columns of labels than the limit of {MOST_LABELS}")
    sizes = [*zip(*(sheet.columns[name] for name in roles.sizes), strict=True)]
    labels = {name: _one_spelling(sheet.columns[name], sizes) for name in roles.groups}
    labels = {name: cells for name, cells in labels.items() if len({*cells}) > 1 or not sheet.cost}
    for name in sorted(roles.others, key=lambda name: len({*sheet.columns[name]})):
        points = [*zip(sizes, *labels.values(), strict=True)]
        if own := _labels(sheet, name, sizes, points):
            labels[name] = own
    ordered = [labels[name] for name in sheet.columns if name in labels]
    members = defaultdict(list)
    for row in range(len(sheet.lines)):
        members[(*(cells[row] for cells in ordered),)].append(row)
    if len(members) > MOST_GROUPS:
        raise InputError(f"it has {len(members):,} groups, and the limit is {MOST_GROUPS}")
    brief = {", ".join(filter(None, key)): rows for key, rows in members.items()}
    return brief if len(brief) == len(members) else {", ".join(k): r for k, r in members.items()}
