"""Tells growth from a climb towards a ceiling.

A search that stops early, or a table that doubles, climbs for a while on some graphs. Where the
same count has settled at that height on other graphs, the climb shows nothing new.
"""

from collections.abc import Sequence

import numpy as np

from graphcost.analyse.curves import Curve
from graphcost.analyse.thresholds import CLEAR_RISE
from graphcost.analyse.trend import Noise, Trend, trend, wobbles
from graphcost.claims.expression import Expression
from graphcost.readings import FEWEST_POINTS


def is_under_a_ceiling(
    curve: Curve, sweep: Sequence[Curve], bound: Expression, noise: Noise
) -> bool:
    """A long, smooth curve speaks for itself, however low it lies."""
    if _is_smooth(curve, bound) or noise.is_time or curve.is_cut:
        return False
    height = _height(curve, bound)
    others = (other.part(curve.place) for other in sweep if other.series != curve.series)
    return any(
        height <= CLEAR_RISE * _height(other, bound) and trend(other, bound, noise) is Trend.STEADY
        for other in others
        if other
    )


def _is_smooth(curve: Curve, bound: Expression) -> bool:
    climbs = (np.diff((curve.cost / curve.values_of(bound))[-FEWEST_POINTS:]) >= 0).all()
    return (
        len(curve.x) > FEWEST_POINTS + 1 and bool(climbs) and not (curve.is_fine or wobbles(curve))
    )


def _height(curve: Curve, bound: Expression) -> float:
    """The greatest cost / bound in the last doubling."""
    return float((curve.cost / curve.values_of(bound))[curve.x >= curve.x[-1] / 2].max())
