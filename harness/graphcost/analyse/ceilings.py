"""Tells growth from a climb towards a ceiling.

A search that stops early, or a table that doubles, climbs for a while on some graphs. Where the
same count has settled at that height on other graphs, the climb shows nothing new. A steep one is
measured further, until it settles too or breaks through.
"""

from collections.abc import Sequence

import numpy as np

from graphcost.analyse.curves import Curve
from graphcost.analyse.thresholds import (
    CLEAR_RISE,
    FEW_STEPS,
    LONG_RANGE,
    SAWTOOTH,
    SETTLED_RISE,
    STAIR_DIP,
)
from graphcost.analyse.trend import (
    RISING,
    Noise,
    Trend,
    climbs,
    doublings,
    last_gains,
    rise_of,
    trend,
    wobbles,
)
from graphcost.claims.expression import Expression
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import RECIPE
from graphcost.workloads.recipes import plain_form


def trend_beside(curve: Curve, sweep: Sequence[Curve], bound: Expression, noise: Noise) -> Trend:
    """The trend of one curve, in the light of the rest of its sweep."""
    found = trend(curve, bound, noise)
    is_excused = found in RISING and is_under_a_ceiling(curve, sweep, bound, noise)
    return Trend.STEADY if is_excused else found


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
        if other and (_is_plain_form(other, curve) or not _still_climbs(other, bound))
    )


def pressing_curves(sweep: Sequence[Curve], bound: Expression, noise: Noise) -> list[Curve]:
    """The highest of all, if they rise, or are rough and stand far above every smooth one."""
    heights = [(curve, _height(curve, bound)) for curve in sweep]
    top = max(height for _, height in heights)
    smooth = max((height for curve, height in heights if not _is_rough(curve)), default=top)
    return [
        curve
        for curve, height in heights
        if CLEAR_RISE * height > top
        if (height > SAWTOOTH**2 * smooth)
        or (not _is_rough(curve) and trend(curve, bound, noise) is Trend.GROWS)
    ]


def _is_rough(curve: Curve) -> bool:
    return curve.is_fine or wobbles(curve)


def _is_plain_form(other: Curve, curve: Curve) -> bool:
    """Copies of √v vertices climb where one of v has climbed before, and it is judged for both."""
    return other.density == curve.density == RECIPE and other.shape == plain_form(curve.shape)


def _still_climbs(curve: Curve, bound: Expression) -> bool:
    """One that only stumbles, or rests on a stair, is no ceiling for the rest."""
    start = min(doublings(curve.x)[-2:][0], max(len(curve.x) - 3, 0))
    ratios = curve.cost / curve.values_of(bound)
    has_risen = ratios[-1] > SETTLED_RISE * ratios[start]
    is_climb = has_risen and climbs(ratios[max(start - 1, 0) :].tolist(), STAIR_DIP)
    return bool(is_climb) or (curve.density == RECIPE and is_steep(curve, bound))


def is_steep(curve: Curve, bound: Expression) -> bool:
    """Whether its last two doublings lifted it further than a sawtooth could."""
    earlier = curve.where(curve.x <= curve.x[-1] / 4)
    return len(earlier.x) > 0 and _height(curve, bound) > SAWTOOTH * _height(earlier, bound)


def _is_smooth(curve: Curve, bound: Expression) -> bool:
    last = (curve.cost / curve.values_of(bound))[-FEWEST_POINTS:].tolist()
    is_far = curve.x[-1] >= LONG_RANGE or (
        rise_of(curve, bound) > SAWTOOTH and _gathers_pace(curve, bound)
    )
    is_long = (
        len(curve.x) > FEWEST_POINTS + 1 and is_far and curve.cost[-FEWEST_POINTS] >= FEW_STEPS
    )
    is_levelling = last[-1] - last[-2] < (last[-2] - last[-3]) / 3 if is_long else False
    return bool(is_long) and climbs(last) and not is_levelling and not _is_rough(curve)


def _gathers_pace(curve: Curve, bound: Expression) -> bool:
    """As a power does. At small sizes, a slow approach to a limit passes for a logarithm."""
    ratios = curve.cost / curve.values_of(bound)
    earlier, later = last_gains(np.log2(curve.x).tolist(), ratios.tolist(), 2)
    return bool(later > CLEAR_RISE * earlier)


def _height(curve: Curve, bound: Expression) -> float:
    """The greatest cost / bound in the last doubling."""
    return float((curve.cost / curve.values_of(bound))[curve.x >= curve.x[-1] / 2].max())
