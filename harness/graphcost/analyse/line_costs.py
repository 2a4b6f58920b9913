"""The cost of each line of a function, as the lecture works it out by hand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, curves_of, envelopes, usual_curves, whole_curves
from graphcost.analyse.growth import exact_growth
from graphcost.analyse.naming import name_growth
from graphcost.analyse.sweep_fit import table_of
from graphcost.analyse.trend import Noise
from graphcost.readings import Place, Reading

Naming = Callable[[Sequence[Curve]], str | None]


class LineCost(NamedTuple):
    file: str
    line: int
    text: str
    fitted: str | None = None  # of its steps, or of its runs if they are more; None if it never ran
    formula: str | None = None  # its steps, callees included
    runs: str | None = None  # how often it ran, or its loop went round


def line_costs(
    readings: Sequence[Reading], case: str, texts: Mapping[Place, str]
) -> list[LineCost]:
    """Every line from the function's first to the last that is known."""
    case = "mean" if case == "mean" else "worst"
    within, runs = (whole_curves(curves_of(readings, case, part)) for part in ("within", "runs"))
    ran = sorted({place for curve in within for place in curve.places if place[0]})
    costs, formula_of, class_of = {}, _remembered(_formula), _remembered(_class)
    has_runs = any(curve.lines.any() for curve in runs)  # C tells only its steps
    for place in ran:
        steps, turns = ([_one_line(curve, place) for curve in each] for each in (within, runs))
        most = [
            replace(a, cost=np.maximum(np.maximum(a.cost, b.cost), 1))
            for a, b in zip(steps, turns, strict=True)
        ]
        formulas = formula_of(steps), formula_of(turns) if has_runs else None
        costs[place] = LineCost(*place, texts[place], class_of(most), *formulas)
    if not ran:
        return []
    file, line = ran[0]
    while (file, line) in texts and ((file, line) <= ran[-1] or texts[file, line][:1].isspace()):
        costs.setdefault((file, line), LineCost(file, line, texts[file, line]))
        line += 1
    return [costs[place] for place in sorted(costs)]


def _remembered(name: Naming) -> Naming:
    """Many lines of one function cost the same, and a fit is slow."""
    known: dict[bytes, str | None] = {}

    def named(curves: Sequence[Curve]) -> str | None:
        key = b"".join(curve.cost.tobytes() for curve in curves)
        if key not in known:
            known[key] = name(curves)
        return known[key]

    return named


def _class(curves: Sequence[Curve]) -> str | None:
    return name_growth(curves, Noise()).fitted


def _one_line(curve: Curve, place: Place) -> Curve:
    is_there = place in curve.places
    cost = curve.lines[curve.places.index(place)] if is_there else np.zeros(len(curve.x))
    return Curve(curve.shape, curve.density, curve.sizes, cost)


def _formula(curves: Sequence[Curve]) -> str | None:
    table = table_of(envelopes(usual_curves(curves)))
    if not table.cost.any():
        return "0"
    growth = exact_growth(table)
    return growth.formula if growth else None
