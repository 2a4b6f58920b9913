"""Reads a table of measurements, and picks its sizes, its cost and its groups."""

import itertools
import keyword
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from graphcost.claims.bounds import FUNCTIONS
from graphcost.errors import InputError, unknown_name
from graphcost.readers.benchmarks import read_benchmarks
from graphcost.readers.numbers import evident_mark, is_number, read_numbers
from graphcost.readers.sheets import Sheet, read_sheet
from graphcost.text import read_text

LARGEST_FILE = 20_000_000
MOST_ROWS = 200_000
MOST_GROUPS = 200
SIZE_NAMES = ("n", "m", "v", "e", "size", "vertices", "nodes", "edges")
REPEAT_COUNTERS = ("run", "rep", "repeat", "repetition", "trial", "seed", "sample")
COST_WORDS = re.compile(
    r"(?<![a-z])(time|sec(ond)?s?|[mnu]s|mean|median|avg|std(dev)?|score|error|mem(ory)?|peak"
    r"|[kmg]b|steps|cost|comparisons|throughput)(?![a-z])"
)


class Measurements(NamedTuple):
    group: str
    sizes: dict[str, list[float]]  # by variable
    cost_name: str
    cost: list[float]


class Choice(NamedTuple):
    """Columns, by name or by number from 1."""

    cost: str | None = None
    sizes: Sequence[str] = ()
    groups: Sequence[str] = ()
    decimal: str | None = None


def read_table(path: Path, choice: Choice) -> list[Measurements]:
    text = read_text(path, LARGEST_FILE)
    try:
        if re.match(r'\s*(\{|\[\s*[\[{"\]0-9])', text):
            return _measurements(read_benchmarks(text), choice)
        if text.count("\n") > MOST_ROWS:
            raise InputError(f"it has more lines than the limit of {MOST_ROWS:,}")
        return _measurements(read_sheet(text), choice)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _column(sheet: Sheet, wanted: str) -> str:
    numbered = {str(at): name for at, name in enumerate(sheet.columns, start=1)}
    name = wanted.strip().lower()
    if name not in sheet.columns and name not in numbered:
        raise unknown_name("column", wanted, sheet.columns)
    return name if name in sheet.columns else numbered[name]


def _is_numeric(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:: len(cells) // 200 + 1] if cell]
    return 2 * sum(map(is_number, filled)) >= len(filled) > 0


def _variable(name: str, fallback: str) -> str:
    """A column's name as a Python variable: `Size (n)` is n, and `input size` is input_size."""
    letter = re.search(r"\(([a-z])\)", name)
    variable = letter[1] if letter else re.sub(r"[^a-z0-9]+", "_", name).strip("_")
    is_usable = variable.isidentifier() and not keyword.iskeyword(variable)
    return variable if is_usable and variable not in FUNCTIONS else fallback


def _is_size(name: str) -> bool:
    return name in SIZE_NAMES or name.startswith("param")


def _is_measured(name: str, cells: Sequence[str]) -> bool:
    """By its name, or since it holds fractions that never repeat."""
    has_fractions = any(re.search(r"[.,](\d{1,2}|\d{4,})(?!\d)|^0[.,]", cell) for cell in cells)
    is_unplanned = has_fractions and len({*cells}) == len(cells)
    return is_unplanned or bool(COST_WORDS.search(name))


def _without_other_costs(sheet: Sheet, sizes: list[str], cost: str, is_chosen: bool) -> list[str]:
    """A second measurement, taken for a size, would give a confident and meaningless fit."""
    others = [
        name for name in sizes if not _is_size(name) and _is_measured(name, sheet.columns[name])
    ]
    if len(others) == len(sizes):
        return sizes
    if others and not is_chosen:
        raise InputError(
            f"several columns look like costs ({', '.join([*others, cost])}); pick one with "
            "--cost, or name the sizes with --size"
        )
    return [name for name in sizes if name not in others]


def _measurements(sheet: Sheet, choice: Choice) -> list[Measurements]:
    columns = sheet.columns
    groups = [_column(sheet, name) for name in choice.groups]
    sizes = [*dict.fromkeys(_column(sheet, name) for name in choice.sizes)]
    numeric = [
        n for n, cells in columns.items() if _is_numeric(cells) and n not in (*groups, *sizes)
    ]
    costs = [name for name in numeric if not _is_size(name) and name not in REPEAT_COUNTERS]
    if not costs and not choice.cost:
        raise InputError(f"none of {', '.join(columns)} looks like a cost; name one with --cost")
    cost = _column(sheet, choice.cost) if choice.cost else costs[-1]
    earlier = [*itertools.takewhile(lambda name: name != cost, columns)]
    earlier += [name for name in columns if _is_size(name) and name not in earlier]
    if not sizes:
        sizes = [name for name in earlier or columns if name in numeric and name != cost]
        sizes = [name for name in sizes if name not in REPEAT_COUNTERS] or sizes
        sizes = _without_other_costs(sheet, sizes, cost, bool(choice.cost))
        sizes = sizes or [name for name in earlier if name not in groups][:1]  # to name a bad cell
    if not groups:  # a column of words tells apart things that must not be fitted as one
        words = (name for name in earlier if name not in (*numeric, *sizes))
        groups = [name for name in words if 1 < len({*columns[name]}) <= len(sheet.lines) / 2]
    members = defaultdict(list)
    for row in range(len(sheet.lines)):
        members[", ".join(filter(None, (columns[name][row] for name in groups)))].append(row)
    if len(members) > MOST_GROUPS:
        raise InputError(f"it has {len(members)} groups, and the limit is {MOST_GROUPS}")
    marks = {name: choice.decimal or evident_mark(columns[name]) for name in (*sizes, cost)}
    shared_mark = next(filter(None, marks.values()), None)

    def values(name: str, rows: list[int]) -> list[float]:
        cells, lines = [columns[name][row] for row in rows], [sheet.lines[row] for row in rows]
        return read_numbers(cells, lines, sheet.delimiter, marks[name] or shared_mark, name != cost)

    found = []
    for label, rows in members.items():
        own = {name: values(name, rows) for name in sizes if any(columns[name][r] for r in rows)}
        if len(own) > 2:
            own = {name: column for name, column in own.items() if len({*column}) > 1}
        if not 1 <= len(own) <= 2:
            raise InputError(
                f"a fit takes one or two size columns, and here there are {len(own)}; "
                f"pick from {', '.join(columns)} with --size, --cost and --group"
            )
        names = [_variable(name, fallback) for name, fallback in zip(own, "nm", strict=False)]
        names = names if len({*names}) == len(names) else ["n", "m"]
        found.append(
            Measurements(
                label, dict(zip(names, own.values(), strict=True)), cost, values(cost, rows)
            )
        )
    return found
