"""Reads a file of measurements, as the sizes and costs of each of its groups."""

import keyword
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from graphcost.claims.bounds import FUNCTIONS
from graphcost.errors import InputError
from graphcost.readers.numbers import evident_mark, is_quantity, likely_mark, read_numbers, unit_of
from graphcost.readers.tables.groups import MOST_GROUPS, grouped
from graphcost.readers.tables.latex import without_latex
from graphcost.readers.tables.logarithms import holds_logarithms, plain_name, undone
from graphcost.readers.tables.logs import read_log
from graphcost.readers.tables.roles import UNIT_COLUMNS, Choice, Roles, roles_of
from graphcost.readers.tables.sheets import LONGEST_LINE, SKIPPED, Sheet, read_sheet, require_room
from graphcost.readers.tables.tool_json import read_json
from graphcost.readers.tables.tool_text import read_console, recognise
from graphcost.readers.tables.units import Unit, unit_in, written_unit
from graphcost.text import printable, read_text, require_short_lines

LARGEST_FILE = 20_000_000
LARGEST_SIZE, LARGEST_COST = 1e30, 1e150
THREE_PLACES = re.compile(r"([.,])[0-9]{3}(?![0-9])")
COUNTS = re.compile(r"steps|count|comparisons|swaps|operations|ops$|calls|bytes")


class Measurements(NamedTuple):
    group: str
    sizes: dict[str, list[float]]  # by variable
    cost_name: str
    cost: list[float]
    size_names: Sequence[str] = ()  # of their columns
    unit: str = ""  # of the cost, if it is known
    notes: Sequence[str] = ()  # on this group, and on the whole file


def read_table(path: Path, choice: Choice) -> list[Measurements]:
    text = read_text(path, LARGEST_FILE)
    try:
        sheet = _sheet(text)
        return [*_Reader(sheet, roles_of(sheet, choice), choice.decimal).measurements()]
    except InputError as error:
        raise InputError(f"{path}: {printable(str(error))}") from None


def _sheet(text: str) -> Sheet:
    if re.match(r'\s*(\{|\[\s*[\[{"\]0-9])', text):
        return read_json(text)
    require_room(text.count("\n"), 1)
    require_short_lines(text, LONGEST_LINE)
    text = without_latex(printable(text))
    if not (sheet := read_console(text)):
        recognise(sheet := read_sheet(text) or read_log(text))
    return sheet


def _variable(name: str, fallback: str) -> str:
    """A column's name as a Python variable: `Size (n)` is n, and `input size` is input_size."""
    letter = re.search(r"\(([a-z])\)", name)
    variable = letter[1] if letter else re.sub(r"[^a-z0-9]+", "_", name).strip("_")
    is_usable = variable.isidentifier() and not keyword.iskeyword(variable)
    return variable if is_usable and variable not in FUNCTIONS else fallback


class _Reader:
    def __init__(self, sheet: Sheet, roles: Roles, decimal: str | None) -> None:
        self.sheet, self.roles, self.columns = sheet, roles, sheet.columns
        if not roles.sizes:
            raise self._no_sizes(0)
        names = [*roles.sizes, *roles.costs]
        self.logarithms = [name for name in names if holds_logarithms(name, self.columns[name])]
        sheet.notes += [f"{name} is a logarithm, which was undone" for name in self.logarithms]
        names = [name for name in names if name not in self.logarithms]
        marks = {
            name: decimal or sheet.decimal or evident_mark(self.columns[name]) for name in names
        }
        shared = next(filter(None, marks.values()), None)
        marks |= {name: self._grouping(name) for name in roles.sizes if marks.get(name, "") is None}
        self.marks = {name: marks[name] or shared or self._likely_mark(name) for name in names}

    def _grouping(self, size: str) -> str | None:
        """Sizes are whole, so `1,000` is a thousand, unless every number has three decimals."""
        cells = [cell for name in (size, *self.roles.costs) for cell in self.columns[name]]
        seen = {match[1] for cell in self.columns[size] if (match := THREE_PLACES.search(cell))}
        is_one_format = all(THREE_PLACES.search(cell) for cell in cells if is_quantity(cell))
        return None if is_one_format or len(seen) != 1 else "." if "," in seen else ","

    def _likely_mark(self, name: str) -> str:
        sheet, is_size = self.sheet, name in self.roles.sizes
        is_count = bool(COUNTS.search(name))
        return likely_mark(self.columns[name], sheet.lines, sheet.delimiter, is_size, is_count)

    def _plain(self, name: str) -> str:
        return plain_name(name) if name in self.logarithms else name

    def _no_sizes(self, count: int) -> InputError:
        return InputError(
            f"a fit takes one or two size columns, and here there are {count}; "
            f"pick from {', '.join([*self.columns][:20])} with --size, --cost and --group"
        )

    def _values(self, name: str, rows: Sequence[int], most: float) -> list[float]:
        cells, lines = [self.columns[name][r] for r in rows], [self.sheet.lines[r] for r in rows]
        if name in self.logarithms:
            return undone(name, cells, lines, most)
        return read_numbers(cells, lines, self.marks[name], most)

    def _units(self, cost: str, rows: Sequence[int]) -> dict[int, Unit]:
        """By row, where a column gives the unit, or the cost's name makes it a rate."""
        if cells := next((self.columns[n] for n in UNIT_COLUMNS if n in self.columns), None):
            known = {cell: unit_in(cell) for cell in {cells[row] for row in rows}}
            known = {cell: unit if unit.name else Unit(cell) for cell, unit in known.items()}
            return {row: known[cells[row]] for row in rows}
        unit = unit_in(cost)
        return dict.fromkeys(rows, unit if unit.is_rate else Unit())

    def measurements(self) -> Iterator[Measurements]:
        members, costs = grouped(self.sheet, self.roles), self.roles.costs
        if len(members) * len(costs) > MOST_GROUPS:
            raise InputError(f"it has more groups than the limit of {MOST_GROUPS}")
        members = self._with_sizes(members)
        for cost in costs:
            for label, rows in members.items():
                units, by_unit = self._units(cost, rows), defaultdict(list)
                for row in rows:
                    by_unit[units[row].name].append(row)
                for unit, own in by_unit.items():
                    parts = (label, self._plain(cost) * (len(costs) > 1), unit * (len(by_unit) > 1))
                    yield self._group(", ".join(filter(None, parts)), cost, own, units)

    def _with_sizes(self, members: dict[str, list[int]]) -> dict[str, list[int]]:
        """A tool's reference run has no size. In a plain table, that is a fault."""
        if not self.sheet.cost and not self.sheet.labels:
            return members
        sizes = [self.columns[name] for name in self.roles.sizes]
        kept = {key: [r for r in rows if any(s[r] for s in sizes)] for key, rows in members.items()}
        if count := len(self.sheet.lines) - sum(map(len, kept.values())):
            self.sheet.notes.append(f"rows skipped for having no size: {count:,}")
        return {label: rows for label, rows in kept.items() if rows}

    def _group(
        self, label: str, cost: str, rows: list[int], units: dict[int, Unit]
    ) -> Measurements:
        notes, cells, lines = [*self.sheet.notes], self.columns[cost], self.sheet.lines
        is_wide = len(self.roles.costs) > 1 or self._has_gaps_beside_others(cost)
        skipped = {r for r in rows if SKIPPED.fullmatch(cells[r]) or (is_wide and not cells[r])}
        if skipped:
            first = min(skipped)
            place = f"first {cells[first][:40] or 'a blank'!r} at line {lines[first]}"
            if not (rows := [row for row in rows if row not in skipped]):
                raise InputError(f"{label or cost} has no reading to fit: {place}")
            notes.append(f"rows skipped for having no reading: {len(skipped):,}, {place}")
        sizes = {
            name: self._values(name, rows, LARGEST_SIZE)
            for name in self.roles.sizes
            if any(self.columns[name][row] for row in rows)
        }
        if len(sizes) > 2:
            sizes = {name: values for name, values in sizes.items() if len({*values}) > 1}
        if not 1 <= len(sizes) <= 2:
            raise self._no_sizes(len(sizes))
        names = [*map(_variable, map(self._plain, sizes), "nm")]
        names = names if len({*names}) == len(names) else ["n", "m"]
        values = self._values(cost, rows, LARGEST_COST)
        for at, row in enumerate(rows):
            if units[row].is_rate and not values[at]:
                raise InputError(f"line {lines[row]}: a rate of 0 gives no time")
            values[at] = (values[at] * units[row].scale) ** (-1 if units[row].is_rate else 1)
        if any(units[row].is_rate for row in rows):
            notes.append(f"{cost} is a rate, so it was turned into the seconds of one operation")
        unit = unit_of(cells[rows[0]]) or units[rows[0]].name or written_unit(cost)
        variables = dict(zip(names, sizes.values(), strict=True))
        return Measurements(
            label, variables, self._plain(cost), values, [*map(self._plain, sizes)], unit, notes
        )

    def _has_gaps_beside_others(self, cost: str) -> bool:
        """Whether its blanks are at the end, where a slow algorithm's column stops."""
        cells = self.columns[cost]
        filled = sum(map(bool, cells))
        return len(self.columns) > len(self.roles.sizes) + 1 and all(cells[:filled]) and filled > 2
