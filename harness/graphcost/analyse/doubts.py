"""Finds the ways in which a table is too poor to name a class from."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.regression import Model
from graphcost.analyse.thresholds import NARROWEST_RANGE, UNLIKE
from graphcost.claims.expression import Floats, Sizes
from graphcost.readings import FEWEST_POINTS


class Doubt(NamedTuple):
    symptom: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.symptom}; {self.remedy}"


def design_doubts(
    names: Sequence[str], sizes: Sizes, cost: Floats, model: Model
) -> tuple[Doubt, ...]:
    doubts = []
    fewest = FEWEST_POINTS if len(names) == 1 else FEWEST_POINTS - 1
    # An exponential shows itself over a range far too narrow for a power.
    is_exponential = "**x" in model.growth or "!" in model.growth
    for name, values in zip(names, sizes.values(), strict=True):
        count, low, high = len(set(values)), max(values.min(), 1), max(values.max(), 1)
        further = ", ".join(f"{high * 2**k:.15g}" for k in (1, 2, 3))
        if count < fewest:
            symptom = f"too few sizes: {name} takes {count} value{'s' * (count > 1)}"
            doubts.append(Doubt(symptom, f"measure also {name} = {further}"))
        elif high < NARROWEST_RANGE * low and not is_exponential:
            symptom = f"too narrow a range: {name} only goes from {low:.15g} to {high:.15g}"
            doubts.append(Doubt(symptom, f"measure also {name} = {further}"))
    if len(names) == 2 and not doubts:
        doubts += _entangled(names, sizes)
    if not doubts and np.count_nonzero(cost) < FEWEST_POINTS - 1:
        symptom = "almost every reading is zero, which is below the clock"
        doubts.append(Doubt(symptom, "measure larger sizes, or time many calls at once"))
    return tuple(doubts)


def reading_doubts(sizes: Sequence[Floats], cost: Floats) -> list[Doubt]:
    """Signs that the rows are not what they were taken for, whatever their columns say."""
    points = defaultdict(list)
    for *point, value in zip(*(each.tolist() for each in (*sizes, cost)), strict=True):
        if value > 0:
            points[(*point,)].append(value)
    if len(points) < FEWEST_POINTS:
        return []
    ordered = [points[point] for point in sorted(points)]
    spreads = [max(values) / min(values) for values in ordered]
    if min(spreads[-2:]) > UNLIKE * max(spreads[:2]) ** 0.5 and spreads[-1] > UNLIKE * spreads[0]:
        symptom = f"rows for one size drift apart, to {spreads[-1]:,.0f}×, so they are no repeats"
        return [Doubt(symptom, "add a column that tells them apart")]
    last, middle, first = (np.median(ordered[at]) for at in (-1, len(ordered) // 2, 0))
    if len(sizes) == 1 and first > UNLIKE * last and middle > 2 * last:
        symptom = "the cost keeps falling as the size grows, as a rate does"
        return [Doubt(symptom, "give the time of a run, or name the column ops/s")]
    return []


def _entangled(names: Sequence[str], sizes: Sizes) -> list[Doubt]:
    x, y = (np.log2(np.maximum(values, 1)) for values in sizes.values())
    power, offset = np.polyfit(x, y, 1)
    if np.ptp(y - power * x - offset) >= 1.5:
        if len(x) >= 2 * FEWEST_POINTS:
            return []
        return [Doubt("too few sizes for two variables", "measure a grid of at least 3 × 3")]
    first, second = names
    rounded = round(power * 2) / 2 if abs(power - round(power * 2) / 2) < 0.12 else round(power, 1)
    twin = first if rounded == 1 else f"{first}**{rounded:g}"
    return [
        Doubt(
            f"{first} and {second} move together, so {twin} and {second} cannot be told apart here",
            f"hold {first} fixed and vary {second}, then hold {second} fixed and vary {first}",
        )
    ]
