"""Reads one series: does cost / bound grow, settle or fall as the size doubles?

Increments that die away mean a bounded ratio, steady ones a missing logarithm, and growing ones
a missing power.
"""

import itertools
import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve
from graphcost.analyse.thresholds import (
    CACHE_RISE,
    CLEAR_RISE,
    EVEN,
    FADING,
    FEW_STEPS,
    ONE_CACHE_RISE,
    ROUNDING_DIP,
    SETTLED_RISE,
    SLOPE_BOUNDED,
    SLOPE_GROWS,
    SMOOTH_RISE,
    STAIR_DIP,
    STEADY,
    STEEPEST_POLYNOMIAL,
    STEEPEST_POWER,
    TIME_TOLERATED,
    TIME_VIOLATED,
    WINDOW,
    WOBBLE,
)
from graphcost.claims.expression import Expression, Floats
from graphcost.readings import FEWEST_POINTS, LEAST_SPAN


class Trend(Enum):
    GROWS = "grows"
    UNSURE = "may be growing"
    STEADY = "settles"
    FALLS = "falls"
    SHORT = "has too few sizes"


RISING = (Trend.GROWS, Trend.UNSURE)


class Noise(NamedTuple):
    resolution: float = 0  # differences in cost smaller than this mean nothing
    is_time: bool = False
    jumps_at: float = 0  # a size above which each item costs a constant factor more
    fixed: float = 0  # a part of every cost, which would hide growth from the ratio


def window_start(x: Floats) -> int:
    return max(min(int(np.searchsorted(x, x[-1] / WINDOW * 0.99)), len(x) - FEWEST_POINTS - 1), 0)


def _persistence(t: list[float], values: list[float]) -> float:
    """What each doubling leaves of the slope, from first half to second; 0 unless rising."""
    middle = min(range(1, len(t) - 1), key=lambda k: abs(2 * t[k] - t[0] - t[-1]))
    early = (values[middle] - values[0]) / (t[middle] - t[0])
    late = (values[-1] - values[middle]) / (t[-1] - t[middle])
    if late <= 0 or early <= 0:
        return 0
    # Where sizes leap by many doublings, each leap counts as one.
    return float((late / early) ** (2 / min(t[-1] - t[0], len(t) - 1)))


def _slopes(t: list[float], values: list[float]) -> list[float]:
    return [(values[k + 1] - values[k]) / (t[k + 1] - t[k]) for k in range(len(t) - 1)]


def _is_even(slopes: list[float]) -> bool:
    """Whether increments are positive, none fades, and they change by a steady factor."""
    if len(slopes) < 3 or min(slopes) <= 0:
        return False
    factors = [slopes[k + 1] / slopes[k] for k in range(len(slopes) - 1)]
    return min(factors) >= STEADY and max(factors) <= EVEN * min(factors)


def last_gains(t: list[float], ratio: list[float], count: int) -> Floats:
    """What each of the last so many doublings added. `t` is the logarithm of the size."""
    return np.asarray(np.diff(np.interp(t[-1] - np.arange(count, -1, -1), t, ratio)))


def _is_fading(t: list[float], ratio: list[float]) -> bool:
    """Whether each of the last two doublings added clearly less than the one before."""
    gains = last_gains(t, ratio, 3)
    return bool((gains[1:] < FADING * gains[:-1]).all())


def climbs(ratio: list[float], dip: float = ROUNDING_DIP) -> bool:
    return all(after >= before * dip for before, after in itertools.pairwise(ratio))


def _rise(t: list[float], ratio: list[float], floor: float) -> Trend:
    """GROWS, UNSURE or STEADY, for the ratios of the window."""
    slopes = _slopes(t, ratio)
    lowest = min(ratio)
    if ratio[-1] - lowest <= floor or ratio[-1] < max(ratio) or ratio[-1] < SMOOTH_RISE * lowest:
        return Trend.STEADY
    if _is_even(slopes) or (len(slopes) > 3 and _is_even(slopes[-4:])):
        return Trend.GROWS
    is_clear = ratio[-1] >= CLEAR_RISE * lowest
    persistence = _persistence(t, ratio)
    if is_clear and climbs(ratio) and persistence >= STEADY and not _is_fading(t, ratio):
        return Trend.GROWS
    if len(slopes) > 2 and 0 < slopes[-3] <= slopes[-2] <= slopes[-1] and is_clear:
        return Trend.GROWS  # growth that has only just overtaken a lower-order term
    if ratio[-1] >= 4 * ratio[0] and persistence >= STEADY:
        return Trend.GROWS  # no sawtooth is this tall
    is_taking_off = 0 < slopes[-2] <= slopes[-1] and ratio[-1] >= CLEAR_RISE * max(ratio[:-2])
    if is_taking_off or (is_clear and climbs(ratio) and persistence >= FADING):
        return Trend.UNSURE
    return Trend.STEADY


def doublings(x: Floats) -> list[int]:
    """The rows at the last size, half of it, and so on."""
    rows = [len(x) - 1]
    for row in range(len(x) - 2, -1, -1):
        if x[row] <= x[rows[-1]] / 1.9:
            rows.append(row)
    return rows[::-1]


def _staircase(x: Floats, ratio: Floats) -> Trend:
    """A count of rounds, such as ⌈log v⌉, is level between powers of two, and even across them."""
    rows = doublings(x)[-5:]
    is_stairs = len(x) > len(rows) > 2 and climbs(ratio[rows[0] :].tolist(), STAIR_DIP)
    if not is_stairs or ratio[-1] < CLEAR_RISE * ratio[rows[0]]:
        return Trend.STEADY
    slopes = _slopes(np.log2(x[rows]).tolist(), ratio[rows].tolist())
    if _is_even(slopes):
        return Trend.GROWS
    is_lasting = len(slopes) == 2 and 0 < STEADY * slopes[0] <= slopes[1] <= EVEN * slopes[0]
    return Trend.UNSURE if is_lasting else Trend.STEADY


def _hides_growth(x: Floats, cost: Floats, bound: Floats, noise: Noise) -> bool:
    """Whether Δcost / Δbound grows evenly: a large constant can hide that from the plain ratio."""
    rows = doublings(x)[-5:]
    gains, steps = np.diff(cost[rows]), np.diff(bound[rows])
    if len(rows) < 5 or steps.min() <= 0 or gains.min() <= 4 * noise.resolution:
        return False
    marginal = (gains / steps).tolist()
    if marginal[0] > cost[rows[0]] / bound[rows[0]]:
        return False  # the ratio rises from the start, so it hides nothing
    is_even = _is_even(_slopes(np.log2(x[rows[1:]]).tolist(), marginal))
    return is_even and marginal[-1] >= 1.03 * marginal[0]


def _has_floor(x: Floats, ratio: Floats) -> bool:
    """Whether a falling ratio is heading for a limit above zero, by Aitken's extrapolation."""
    last = ratio[doublings(x)[-3:]]
    if len(last) < 3 or not last[0] > last[1] > last[2]:
        return False
    kept = (last[1] - last[2]) / (last[0] - last[1])
    limit = 1 - (last[1] - last[2]) * kept / max(1 - kept, 1e-9) / last[2]
    # 1/log(n) also seems to have a limit, but its decrements fade more slowly than this.
    return bool((kept < 0.6 and limit > 0.25) or (kept < 0.74 and limit > 0.62))


def _falls(t: list[float], cost: list[float], bound: list[float], noise: Noise) -> bool:
    inverse = [b / c for b, c in zip(bound, cost, strict=True)]
    middle = len(t) // 2
    early, late = (
        math.log(inverse[b] / inverse[a]) / (t[b] - t[a]) for a, b in ((0, middle), (middle, -1))
    )
    is_steep = min(early, late) > 0.3 and late > 0.8 * early
    if not is_steep and _rise(t, inverse, 0) is not Trend.GROWS:
        return False
    if cost[-1] - cost[0] <= noise.resolution or not bound[0] < bound[middle] < bound[-1]:
        return True
    # a·bound + c also falls at first, but its marginal cost stays at a.
    first, second = (
        (cost[b] - cost[a]) / (bound[b] - bound[a]) for a, b in ((0, middle), (middle, -1))
    )
    return second <= 0.9 * first


def _takes_off(x: Floats, ratio: Floats) -> bool:
    """Whether the ratio follows an ever higher power, as an exponential does once it leads."""
    powers = np.diff(np.log(ratio[-4:])) / np.diff(np.log(x[-4:]))
    return bool(0 < powers[0] < powers[1] < powers[2] > 2 and ratio[-1] > 4 * ratio[-4])


def soars(curve: Curve) -> bool:
    """Whether its last sizes follow a higher power than any usual class does."""
    x, cost = curve.x[-FEWEST_POINTS - 1 :], np.maximum(curve.cost[-FEWEST_POINTS - 1 :], 1)
    return len(x) >= FEWEST_POINTS and power_of(x, cost) > STEEPEST_POWER


def gathers_pace(curve: Curve, factor: float) -> bool:
    """Whether it follows an ever higher power, as a steep polynomial does not."""
    middle, cost = len(curve.x) // 2, np.maximum(curve.cost, 1)
    halves = slice(None, middle + 1), slice(middle, None)
    early, late = (power_of(curve.x[half], cost[half]) for half in halves)
    return late > min(factor * early, STEEPEST_POLYNOMIAL)


def slope_of(x: Floats, ratio: Floats) -> tuple[float, float]:
    """The power of log(x) that the ratio follows, and its standard error."""
    t, y = np.log(np.log2(np.maximum(x, 2))), np.log(ratio)
    t, y = t - t.mean(), y - y.mean()
    slope = float(t @ y / (t @ t))
    return slope, float(np.linalg.norm(y - slope * t) / math.sqrt(max(len(x) - 2, 1) * (t @ t)))


def _scattered_trend(x: Floats, ratio: Floats) -> Trend:
    """Many sizes stand in for many inputs of each size. Growth must last into the upper half."""
    kept = np.arange(len(x)) >= np.searchsorted(x, min(max(x[-1] / 128, FEW_STEPS), x[-1] / 4))
    x, ratio = x[kept], ratio[kept]
    slope, error = slope_of(x, ratio)
    late, late_error = slope_of(x[len(x) // 2 :], ratio[len(x) // 2 :])
    lasting = min(slope, late + 2 * late_error)
    if (lasting > SLOPE_GROWS and slope > 4 * error) or late - 4 * late_error > 1:
        return Trend.GROWS
    if lasting > SLOPE_BOUNDED and slope > 2 * error:
        return Trend.UNSURE
    return Trend.FALLS if max(slope, late - 2 * late_error) < -SLOPE_GROWS else Trend.STEADY


def _has_level_steps(curve: Curve, bound: Floats) -> bool:
    """Whether it is a staircase whose edges keep to the bound.

    Room that is added in blocks leaves the ratio deep dips at small sizes, and shallow ones later.
    """
    gains = np.diff(curve.cost)
    edges = np.flatnonzero(gains > 0) + 1
    if gains.min() != 0 or len(edges) < 3:
        return False
    x, ratios = curve.x[edges], (curve.cost / bound)[edges]
    is_level = ratios[x > x[-1] / 2].max() <= SETTLED_RISE * ratios[x <= x[-1] / 2].max(initial=0)
    return bool(is_level) and slope_of(x, ratios)[0] < SLOPE_BOUNDED


def wobbles(curve: Curve) -> bool:
    """Whether the counts stray from every smooth curve, and are too few to average that out."""
    counted = curve.where(curve.cost >= FEW_STEPS)
    t, y = np.log(counted.x[-7:]), np.log(counted.cost[-7:])
    if len(t) <= FEWEST_POINTS or curve.is_fine:
        return False
    degree = min(len(t) - 3, 3)
    residuals = y - np.polyval(np.polyfit(t - t[0], y, degree), t - t[0])
    return bool(np.linalg.norm(residuals) > WOBBLE * math.sqrt(len(t) - degree - 1))


def rise_of(curve: Curve, bound: Expression) -> float:
    """How far cost / bound has climbed within the window."""
    ratios = (curve.cost / curve.values_of(bound))[window_start(curve.x) :]
    return float(ratios[-1] / ratios.min())


def trend(curve: Curve, claimed: Expression, noise: Noise) -> Trend:
    x, cost, bound = curve.x, curve.cost - noise.fixed, curve.values_of(claimed)
    if len(x) < FEWEST_POINTS:
        return Trend.SHORT
    if x[-1] < LEAST_SPAN * x[0]:  # which is all that a factorial affords
        is_told = len(x) > FEWEST_POINTS and soars(curve) and _takes_off(x, cost / bound)
        return Trend.GROWS if is_told and not noise.resolution else Trend.SHORT
    if noise.is_time:
        return _time_trend(curve, bound, noise)
    if _takes_off(x, cost / bound):
        return Trend.GROWS
    if curve.is_fine:
        found = _scattered_trend(x, cost / bound)
        return Trend.STEADY if found in RISING and _has_level_steps(curve, bound) else found
    tail = slice(window_start(x), None)
    t = np.log2(x[tail]).tolist()
    rise = _rise(t, (cost / bound)[tail].tolist(), noise.resolution / bound[-1])
    if rise is Trend.STEADY and not noise.resolution:
        rise = _staircase(x, cost / bound)
    if rise is Trend.GROWS or _hides_growth(x, cost, bound, noise):
        return Trend.GROWS
    if rise is Trend.STEADY and _falls(t, cost[tail].tolist(), bound[tail].tolist(), noise):
        return Trend.STEADY if _has_floor(x, cost / bound) else Trend.FALLS
    return rise


def power_of(x: Floats, values: Floats) -> float:
    """The median slope over all pairs of points on log-log axes, which one stray cannot move."""
    first, second = np.triu_indices(len(x), k=1)
    return float(np.median(np.log(values[second] / values[first]) / np.log(x[second] / x[first])))


def _is_emerging(curve: Curve, bound: Floats, noise: Noise) -> bool:
    """Whether the time that has only just shown above a fixed cost outgrows the bound."""
    fixed = max(curve.cost.min(), noise.resolution)
    beyond = curve.cost[-3:] - fixed
    is_early = fixed <= beyond.min() and beyond.max() < 30 * fixed
    return bool(is_early and power_of(curve.x[-3:], beyond / bound[-3:]) > 2 * TIME_VIOLATED)


def _time_trend(curve: Curve, bound: Floats, noise: Noise) -> Trend:
    """Times can show a wrong power, but not a wrong logarithm."""
    x, ratio = curve.x, np.maximum(curve.cost, noise.resolution) / bound
    tail = slice(max(window_start(x), len(x) - 5), None)
    overall, latest = power_of(x[tail], ratio[tail]), power_of(x[-3:], ratio[-3:])
    rise = ratio[-1] / ratio[window_start(x) :].min()
    if min(overall, latest) >= TIME_VIOLATED and rise >= CACHE_RISE:
        return Trend.GROWS
    # Reading all of a dense graph outgrows the caches faster than v grows.
    density = max([1, *(curve.ray or {}).values()])
    reach = min(density, max(power_of(x[tail], bound[tail]), 1))
    tolerated = TIME_TOLERATED * (1 + reach) / 2
    is_one_cache_step = reach > 1.5 and rise < ONE_CACHE_RISE
    is_rising = (overall > tolerated or latest > 2 * tolerated) and not is_one_cache_step
    if is_rising or _is_emerging(curve, bound, noise):
        return Trend.UNSURE
    return Trend.FALLS if max(overall, latest) < -TIME_VIOLATED else Trend.STEADY
