"""What a cost is measured in. A rate is turned into the time of one operation, or refused."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.errors import InputError
from graphcost.readers.numbers import TIMES

_TIME = rf"({'|'.join(TIMES)})s?"
_PER_TIME = re.compile(rf"([a-z]*)[ _]?(?:/|per)[ _]?{_TIME}(?![a-z])")
_WHOLE_RUNS = re.compile(r"[km]?(op|operation|call|run|it|iter|iteration|req|request|exec)s?")
_RUNS_A_SECOND = re.compile(r"(?<![a-z])(hz|[qrtif]ps|ops[ _]?(s|sec))(?![a-z])")
_OTHER_RATES = re.compile(r"(?<![a-z])(throughput|thrpt|bandwidth|speed(up)?|[kmg]bps|[mg]flops)")
_UNIT = re.compile(rf"(in )?({_TIME}|bytes|[kmg]i?b|\w+/\w+)")
_NO_UNIT = re.compile(r"[(\[].*[)\]]|[-–—#]*|items|elements|count|units?|none", re.I)


class Unit(NamedTuple):
    name: str = ""
    scale: float = 1  # to seconds, or for a rate to operations a second
    is_rate: bool = False


def is_rate(text: str) -> bool:
    return any(each.search(text) for each in (_PER_TIME, _RUNS_A_SECOND, _OTHER_RATES))


def unit_in(text: str) -> Unit:
    """From a column's name, or from a column of units."""
    text = text.lower()[:200]
    if (rate := _PER_TIME.search(text)) and _WHOLE_RUNS.fullmatch(rate[1]):
        return Unit("seconds", {"k": 1e3, "m": 1e6}.get(rate[1][0], 1) / TIMES[rate[2]], True)
    if _RUNS_A_SECOND.search(text):
        return Unit("seconds", 1, True)
    if is_rate(text):
        raise InputError(
            f"{text[:60]!r} is a rate, which falls as a cost grows, and it does not say of what "
            "in each run; give the time of one run instead, or name a rate of whole runs ops/s"
        )
    times = re.findall(rf"(?<![a-zµμ]){_TIME}(?![a-z])", text)
    if times := [each for each in times if each != "min"]:  # which is as often the least
        return Unit("seconds", TIMES[times[-1]])
    size = re.search(r"(?<![a-z])(bytes?|[kmg]i?b|b(?=/op))(?![a-z])", text)
    return Unit("" if not size else "bytes" if size[1][0] == "b" else size[1].upper())


def stated_units(cells: Sequence[str]) -> list[str] | None:
    """The unit of each column, or "" for a plain number; None unless the row holds only such."""
    bare = [cell.strip("()[] ").lower() for cell in cells]
    units = [cell if _UNIT.fullmatch(cell) else "" for cell in bare]
    others = [cell for cell, unit in zip(cells, units, strict=True) if not unit]
    return units if any(units) and all(map(_NO_UNIT.fullmatch, others)) else None


def written_unit(column: str) -> str:
    """As the column's name has it, since such values are fitted as they stand."""
    unit = unit_in(column)
    names = {1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds", 60: "minutes"}
    names[3600] = "hours"
    return unit.name if unit.is_rate else names.get(unit.scale, unit.name)
