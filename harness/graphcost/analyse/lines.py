"""Judges source lines one by one. A sum is O(f) exactly when each of its parts is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, curves_of
from graphcost.analyse.thresholds import CLEAR_RISE, FEW_STEPS, SAWTOOTH, WINDOW
from graphcost.analyse.trend import Noise, Trend, rise_of, trend, window_start
from graphcost.claims.expression import Expression
from graphcost.paths import is_users
from graphcost.readings import HotLine, Place, Reading

MOST_BLAMED = 3


class RisingLine(NamedTuple):
    curve: Curve
    trend: Trend
    # A line that is still below the bound may yet level off there, as a count of collisions does,
    # and a slight rise over a few small sizes may be a lower-order term that is fading.
    is_faint: bool

    @property
    def convicts(self) -> bool:
        return self.trend is Trend.GROWS and not self.is_faint


def is_slight(curve: Curve, bound: Expression) -> bool:
    return bool(curve.x[-1] < WINDOW * curve.x[0]) and rise_of(curve, bound) < SAWTOOTH


def distinct_lines(curve: Curve, wanted: np.ndarray | bool = True) -> Iterator[Curve]:
    """Those with enough steps to go by. Lines with the same counts come once."""
    if curve.places:
        rows = np.flatnonzero(wanted & (curve.lines[:, -1] >= FEW_STEPS)).tolist()
        yield from map(curve.line, {curve.lines[row].tobytes(): row for row in rows}.values())


def rising_lines(curve: Curve, bound: Expression) -> list[RisingLine]:
    if not curve.places:
        return []
    ratios = (curve.lines / curve.values_of(bound))[:, window_start(curve.x) :]
    lowest = np.where(ratios > 0, ratios, np.inf).min(axis=1)
    found = []
    for line in distinct_lines(curve, curve.is_fine | (ratios[:, -1] >= CLEAR_RISE * lowest)):
        is_below = line.cost[-1] < line.values_of(bound)[-1]
        is_faint = bool(is_below) or is_slight(line, bound)
        found.append(RisingLine(line, trend(line, bound, Noise()), is_faint))
    return found


def blamed(
    readings: Sequence[Reading], case: str, bound: Expression, texts: Mapping[Place, str]
) -> list[HotLine]:
    """From one series: the measured function's line that outgrows the bound, then its callees'."""
    case = "mean" if case == "mean" else "worst"
    within, own = (_outgrowing(curves_of(readings, case, p)[0], bound) for p in ("within", "own"))

    def is_call(place: Place) -> bool:
        return texts[place].lstrip().startswith(("def ", "async def ", "@", "{"))

    # The first line of a function only counts its calls, so it says less than the loop around it.
    first = sorted(within, key=is_call)[:1]
    beneath = sorted(own, key=lambda place: (is_call(place), not is_users(place[0])))
    places = [*dict.fromkeys([*first, *beneath])]
    places = [p for p in places if not is_call(p)] or places
    if any(is_users(file) for file, _ in places):  # a client of ours is not theirs to mend
        places.sort(key=lambda place: not is_users(place[0]))
    shares = own | {place: within[place] for place in first}
    return [HotLine(*place, texts[place].strip(), shares[place]) for place in places[:MOST_BLAMED]]


def _outgrowing(curve: Curve, bound: Expression) -> dict[Place, float]:
    """The lines that rise about the most, dearest first, each with its share of the steps."""
    if not curve.places:
        return {}
    start = max(int(np.searchsorted(curve.x, curve.x[-1] / 4, side="right")) - 1, 0)
    ratios = np.maximum(curve.lines, 1) / curve.values_of(bound)
    counts = curve.lines[:, -1]
    rises = np.log(ratios[:, -1] / ratios[:, start]) * (counts >= min(FEW_STEPS, counts.max() / 4))
    rows = np.flatnonzero((rises > 0) & (rises >= 0.6 * rises.max()))
    return {
        curve.places[row]: min(float(counts[row] / curve.cost[-1]), 1)
        for row in sorted(rows.tolist(), key=lambda row: -counts[row])
        if curve.places[row][0]
    }
