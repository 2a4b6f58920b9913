"""Picks a sheet's sizes and costs."""

import itertools
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from graphcost.errors import InputError, unknown_name
from graphcost.readers.numbers import is_duration, is_quantity, rough_values
from graphcost.readers.tables.logarithms import plain_name
from graphcost.readers.tables.names import sized_together
from graphcost.readers.tables.sheets import SKIPPED, Sheet
from graphcost.readers.tables.trials import REPEAT, stack, trial_columns
from graphcost.readers.tables.units import is_rate


def _words(choices: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({choices})(?![a-z])")


SIZE_NAMES = ("n", "m", "v", "e", "size", "vertices", "nodes", "edges")
SIZE_WORDS = _words(
    "[a-z]|size|len(gth)?|items|elements|vert[a-z]+|nodes?|edges?|rows|col(umn)?s|width|height|depth"
)
REPEATS = re.compile(rf"({REPEAT})([ _]?(id|no|#|number))?")
AVERAGES = _words("mean|median|avg|average")
STATISTICS = _words("mean|median|avg|average|std(dev)?|sd|error|min|max|relative|ratio|total")
COST_WORDS = _words(
    "time|sec(ond)?s?|[mnu]s|mean|median|avg|std(dev)?|score|error|mem(ory)?|peak"
    "|[kmg]b|steps|cost|comparisons|throughput"
)
TIME_WORDS = _words("time|sec(ond)?s?|[mnuµ]s|iterations")
UNIT_COLUMNS = ("unit", "units", "time_unit", "time unit")
SAMPLED_ROWS = 200


class Choice(NamedTuple):
    """Columns, by name or by number from 1."""

    cost: str | None = None
    sizes: Sequence[str] = ()
    groups: Sequence[str] = ()
    decimal: str | None = None
    ignored: Sequence[str] = ()


class Roles(NamedTuple):
    sizes: list[str]
    costs: list[str]  # several, where each algorithm has a column
    groups: list[str]  # those that are sure to make groups
    others: list[str]  # those that may yet tell rows apart


def _column(sheet: Sheet, wanted: str) -> str:
    numbered = {str(at): name for at, name in enumerate(sheet.columns, start=1)}
    name = " ".join(wanted.lower().split())
    if name not in sheet.columns and name not in numbered:
        raise unknown_name("column", wanted, sheet.columns)
    return name if name in sheet.columns else numbered[name]


def is_numeric(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    sample = [c for c in filled[:: len(filled) // SAMPLED_ROWS + 1] if not SKIPPED.fullmatch(c)]
    return 2 * sum(map(is_quantity, sample)) >= len(sample) > 0


def _is_size(name: str) -> bool:
    return plain_name(name) in SIZE_NAMES or name.startswith("param")


def is_measured(name: str, cells: Sequence[str]) -> bool:
    """By its name, or since it holds fractions that never repeat."""
    has_fractions = bool(re.search(r"(?m)[.,](\d{1,2}|\d{4,})(?!\d)|^0[.,]", "\n".join(cells)))
    is_unplanned = has_fractions and len({*cells}) == len(cells)
    return is_unplanned or bool(COST_WORDS.search(name)) or is_rate(name)


def distinct_counts(keys: Iterable[Hashable], values: Iterable[Hashable]) -> list[int]:
    """For each key, the number of distinct values beside it. The least comes first."""
    found = defaultdict(set)
    for key, value in zip(keys, values, strict=True):
        found[key].add(value)
    return sorted(map(len, found.values()))


def _is_setting(cells: Sequence[str], sizes: Sequence[str]) -> bool:
    """Whether each of its values was tried at several sizes, as a number of threads is."""
    return distinct_counts(cells, sizes)[0] > 2


def _follows(sheet: Sheet, name: str, size: str) -> bool:
    """Whether it rises with the size, as a cost does, and was not varied apart from it."""
    stride = len(sheet.lines) // SAMPLED_ROWS | 1  # odd, so as not to fall in step with a grid
    xs, ys = (rough_values(sheet.columns[each][::stride]) for each in (size, name))
    points = sorted((x, -y) for x, y in zip(xs, ys, strict=True) if y >= 0)
    values = [-y for _, y in points]
    highest = itertools.accumulate(values, max)
    return all(2 * value + 1 >= most for value, most in zip(values, highest, strict=True))


def _rival_costs(sheet: Sheet, candidates: list[str], cost: str, is_chosen: bool) -> list[str]:
    """A second measurement, taken for a size, would give a confident and meaningless fit."""
    free = [name for name in candidates if not _is_size(name)]
    measured = [name for name in free if is_measured(name, sheet.columns[name])]
    if len(measured) == len(candidates):
        measured = measured[1:] if not _is_cost_by_name(measured[0]) else measured
    sizes = [name for name in candidates if name not in measured]
    # Under `seconds`, an unnamed column is a second size. Under `bubble`, it is another algorithm.
    if sizes and len(sheet.lines) > 3 and (is_chosen or not COST_WORDS.search(cost)):
        unnamed = (name for name in sizes[1:] if name in free and not SIZE_WORDS.search(name))
        measured += [name for name in unnamed if _follows(sheet, name, sizes[0])]
    return [name for name in candidates if name in measured]


def _is_cost_by_name(name: str) -> bool:
    is_named = STATISTICS.search(name) or TIME_WORDS.search(name) or is_rate(name)
    return bool(is_named) and not SIZE_WORDS.search(name.partition("(")[0].partition("/")[0])


def _are_algorithms(names: Sequence[str]) -> bool:
    """Whether they are alike but for their names, as `merge_ms` and `bubble_ms` are."""
    kinds = {(*COST_WORDS.findall(name), *STATISTICS.findall(name)) for name in names}
    return len(kinds) == 1 and not any(re.fullmatch(r"column\d+", name) for name in names)


def _sizes_from_names(sheet: Sheet, names: Sequence[str]) -> list[str]:
    """Move the sizes of a column such as `sort 100` into columns of their own."""
    for name in names:
        labels, found = zip(*sized_together(sheet.columns[name]), strict=True)
        if keys := [*dict.fromkeys(key for sizes in found for key in sizes)][:3]:
            if {*keys} & {*sheet.columns}:
                break
            sheet.columns |= {key: [sizes.get(key, "") for sizes in found] for key in keys}
            sheet.columns[name] = [*labels]
            sheet.labels.append(name)
            sheet.notes.append(f"the sizes were read from the names in the column {name!r}")
            return keys
    return []


def _restated(sheet: Sheet, numeric: Sequence[str]) -> list[str]:
    """Columns that are no measurement of their own: `log(n)` beside `n`, and a time of day."""
    bare = {re.split(r" ?[(\[]", name)[0] for name in numeric if plain_name(name) == name}
    logarithms = [n for n in numeric if n != plain_name(n) and plain_name(n) in {*numeric, *bare}]
    costs = [name for name in numeric if COST_WORDS.search(name)]
    clocks = [n for n in numeric if ":" in (cell := sheet.columns[n][0]) and is_duration(cell)]
    stamps = [n for n in clocks if costs and n not in costs and not re.search("elapsed|dura", n)]
    return logarithms + stamps


def _gather_trials(sheet: Sheet, numeric: list[str], cost: str) -> str:
    """Trials side by side give way to their average, or else become repeats. Gives the cost."""
    families = trial_columns(numeric)
    trials = [name for names in families.values() for name in names]
    others = [name for name in numeric if name not in trials]
    # `sample1, sample2, seconds` has two sizes.
    has_size = any(_is_size(name) or SIZE_WORDS.search(name) for name in others)
    if not trials or (others and numeric[0] in trials and not has_size):
        return cost
    averages = [
        name
        for name in others
        if AVERAGES.search(name) and not SIZE_WORDS.search(name.partition("(")[0])
    ]
    if not (cost or averages):
        stack(sheet, families)
        return ""
    sheet.aside += [name for name in trials if name != cost]
    return cost or (averages[0] if len(families) == 1 else "")


def roles_of(sheet: Sheet, choice: Choice) -> Roles:
    groups, ignored, sizes = (
        [*dict.fromkeys(_column(sheet, name) for name in names)]
        for names in (choice.groups, choice.ignored, choice.sizes)
    )
    cost = _column(sheet, choice.cost) if choice.cost else sheet.cost

    def numeric_columns() -> list[str]:
        taken = {*groups, *ignored, *sizes, *sheet.labels, *sheet.aside, *UNIT_COLUMNS, sheet.cost}
        free = (name for name in sheet.columns if name not in taken or name == cost)
        return [name for name in free if is_numeric(sheet.columns[name])]

    written = {*sheet.columns}
    if not sheet.cost:
        given = [*sizes, *numeric_columns()]
        if restated := [name for name in _restated(sheet, given) if name not in (cost, *sizes)]:
            sheet.aside += restated
            sheet.notes.append(f"columns left out, as no measurement: {', '.join(restated[:20])}")
        cost = _gather_trials(sheet, [name for name in given if name not in sheet.aside], cost)
    columns, numeric, is_chosen = sheet.columns, numeric_columns(), bool(cost)
    costs = [cost := cost or _last_cost(sheet, numeric)]
    earlier = [*itertools.takewhile(lambda name: name != cost, columns)]
    earlier += [name for name in columns if _is_size(name) and name not in earlier]
    if not (sizes := sizes or sheet.sizes):
        sizes = [name for name in earlier or columns if name in numeric and name != cost]
        sizes = [name for name in sizes if not REPEATS.fullmatch(name)] or sizes
        rivals = _rival_costs(sheet, sizes, cost, is_chosen) if sizes and not sheet.cost else []
        rivals = [name for name in sizes if name in rivals or name not in written]  # or trials
        sizes = [name for name in sizes if name not in rivals]
        words = [
            name for name in columns if name not in (*numeric, *groups, *ignored, *sheet.aside)
        ]
        is_bad = any(map(_is_size, words))  # a column of sizes, with too many bad cells
        sizes = sizes or ([] if is_bad else _sizes_from_names(sheet, words))
        sizes = sizes or [name for name in earlier if name in words][:1]  # to name a bad cell
        if rivals and sizes and not is_chosen:
            if not _are_algorithms(costs := [*rivals, cost]):
                raise InputError(
                    f"several columns look like costs ({', '.join(costs[:20])}); pick one with "
                    "--cost, or name the sizes with --size"
                )
            sheet.notes.append("each column of costs was fitted apart; --cost picks one")
    groups = [name for name in columns if name in groups or name in sheet.labels]
    groups = [name for name in groups if name not in (*sizes, *costs, *ignored)]
    used = {*sizes, *costs, *groups, *ignored, *sheet.aside, *UNIT_COLUMNS, sheet.cost}
    others = [
        name
        for name, cells in columns.items()
        if name not in used and not REPEATS.fullmatch(name) and len({*cells}) > 1
        if name not in numeric or (sizes and _is_parameter(sheet, name, sizes[0]))
    ]
    return Roles(sizes, costs, groups, others)


def _is_parameter(sheet: Sheet, name: str, size: str) -> bool:
    cells = sheet.columns[name]
    is_planned = _is_size(name) or bool(sheet.cost) or _is_setting(cells, sheet.columns[size])
    return is_planned and not COST_WORDS.search(name)


def _last_cost(sheet: Sheet, numeric: Sequence[str]) -> str:
    costs = [name for name in numeric if not _is_size(name) and not REPEATS.fullmatch(name)]
    if not costs:
        raise InputError(
            f"none of {', '.join([*sheet.columns][:20])} looks like a cost; name one with --cost"
        )
    measured = [name for name in costs if is_measured(name, sheet.columns[name])]
    later = costs[costs.index(measured[-1]) + 1 :] if measured else []
    first = sheet.columns[numeric[0]]
    if later and measured[-1] != numeric[0] and COST_WORDS.search(measured[-1]):
        return (
            measured[-1] if all(_is_setting(sheet.columns[n], first) for n in later) else costs[-1]
        )
    return costs[-1]
