"""Finds the sizes in a benchmark's name, and gathers a tool's results into a sheet."""

import itertools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from graphcost.errors import InputError
from graphcost.readers.numbers import is_quantity
from graphcost.readers.tables.sheets import MOST_ROWS, Sheet, require_room
from graphcost.text import printable

SIZE = r"[0-9]+(?:\.[0-9]+)?(?:e\+?[0-9]+|\^[0-9]+|[kKMG]i?B?)?"
LONGEST_NAME = 2000
_EDGES = " _-,[]()/`"


class Result(NamedTuple):
    """One reading. With no parameter that is a number, it has no size, and is skipped."""

    name: str
    parameters: dict[str, str]
    costs: dict[str, object]  # the usual one first; "unit" may say what that is in
    line: int = 0


def positional(values: Sequence[str]) -> dict[str, str]:
    names = ("n", "m", *(f"arg{k}" for k in range(3, len(values) + 1)))
    return dict(zip(names, values, strict=False))


def sized(name: str) -> tuple[str, dict[str, str]]:
    """`sort n=100`, `sort-100` and `sort100` are all the benchmark `sort` with n = 100."""
    if len(name) > LONGEST_NAME:
        raise InputError(f"a name is longer than the limit of {LONGEST_NAME:,} characters")
    named = rf"(?<![A-Za-z])([A-Za-z]+) ?[=:] ?({SIZE})(?![A-Za-z0-9.^])"
    pairs = re.findall(named, name)
    if pairs and len(dict(pairs)) == len(pairs):
        return re.sub(named, "", name).strip(_EDGES), dict(pairs)
    for pattern in (rf"(?<![A-Za-z0-9.]){SIZE}(?![A-Za-z0-9])", rf"(?<![0-9]){SIZE}(?=\W*$)"):
        if values := re.findall(pattern, name):
            return re.sub(pattern, "", name).strip(_EDGES), positional(values)
    return name, {}


def sized_together(names: Sequence[str]) -> list[tuple[str, dict[str, str]]]:
    """For commands, in which a number that never changes is part of the name."""
    pattern = re.compile(rf"((?<![0-9.]){SIZE})")
    parts = [pattern.split(name.strip("`")[:LONGEST_NAME]) for name in names]
    varying: dict[tuple[str, ...], tuple[list[str], set[int]]] = {}
    for own in parts:
        first, places = varying.setdefault((*own[::2],), (own, set()))
        # In `python3` or `sort2 100`, a digit that ends a word before the size is a name.
        words = (k for k in range(1, len(own) - 2, 2) if own[k - 1][-1:].isalpha())
        places |= {k for k in range(1, len(own), 2) if own[k] != first[k]} - {*words}
    found = []
    for own in parts:
        places = varying[(*own[::2],)][1]
        label = "".join("" if k in places else part for k, part in enumerate(own))
        found.append((label.strip(_EDGES), positional([own[k] for k in sorted(places)])))
    return found


def sheet_of(results: Iterable[Result], notes: list[str]) -> Sheet:
    """`notes` may grow while the results are being read."""
    every = [*itertools.islice(results, MOST_ROWS + 1)]
    require_room(len(every), 1)
    kept, sizeless = list[Result](), list[Result]()
    for each in every:
        (kept if any(map(is_quantity, each.parameters.values())) else sizeless).append(each)
    if not kept:
        raise InputError(
            "none of its benchmarks has a size, as a parameter or in a name such as 'sort n=1000'"
        )
    if sizeless:
        first = printable(sizeless[0].name[:60])
        notes.append(f"results skipped for having no size: {len(sizeless):,}, first {first!r}")
    costs = [*dict.fromkeys(name for each in kept for name in each.costs)]
    rows = [
        {"benchmark": each.name}
        | {_column(name, costs): value for name, value in each.parameters.items()}
        | {name: str(value) for name, value in each.costs.items()}
        for each in kept
    ]
    names = dict.fromkeys(name for row in rows for name in row if name not in costs)
    require_room(len(rows), len(names) + len(costs))
    columns = {name: [printable(row.get(name, "")) for row in rows] for name in (*names, *costs)}
    labels = [n for n in names if n == "benchmark" or not any(map(is_quantity, columns[n]))]
    lines = [each.line or at for at, each in enumerate(kept, start=1)]
    return Sheet(columns, lines, ",", notes, costs[0], [], labels, costs[1:], ".")


def _column(parameter: str, costs: Sequence[str]) -> str:
    name = printable(parameter).lower()
    return f"param {name}" if name in ("benchmark", "unit", *costs) else name
