"""Names the growth of a sweep. Like the fit of a plain table, it never sees a claim.

An exact formula settles it. Otherwise each density has a constant factor of its own, which no
one sum of terms can follow, so each is fitted alone and the class is the one that suits them all.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, envelopes
from graphcost.analyse.growth import Table, exact_growth, fit_growth
from graphcost.analyse.regression import TERM_COST
from graphcost.analyse.terms import TWO_VARIABLES, growth_of, signature, sum_of
from graphcost.analyse.trend import Noise, Trend, power_of, trend, window_start
from graphcost.claims.bounds import expression_over
from graphcost.claims.expression import Expression, Floats
from graphcost.readings import FEWEST_POINTS

LOWER_ORDER = ("log(x)", "sqrt(x)", "min(x, y)", "x", "y", "x**1.5", "x**2", "y*sqrt(x)", "x*y")
SHAPE_NOISE = 0.015  # how far rounding and chance move a count off its curve
FEW_STEPS = 25  # below this, rounding to a whole step moves a count further than that
TIME_NOISE = 0.08
LEAST_SHARE = 0.12  # of the cost, that a leading term must explain at the largest size
SHORTLIST = 8
OUTGROWN_COST = 12  # in log-odds, for each density at which the cost outgrows the class
LOOSE, LOOSE_COST = 0.3, 10  # for each power of v, beyond the first figure, that it has to spare
MOST_MISFIT = 12  # at one density, which a class may well not reach


class SweepFit(NamedTuple):
    fitted: str
    expression: Expression  # the same class, over x and y
    formula: str | None = None


def fit_sweep(curves: Sequence[Curve], noise: Noise) -> SweepFit:
    dearest = envelopes(curves)
    names = [name for name in dearest[0].sizes if name != "d"]
    sizes = {name: np.concatenate([curve.sizes[name] for curve in dearest]) for name in names}
    table = Table.of(sizes, np.concatenate([curve.cost for curve in dearest]))
    if np.ptp(table.cost) <= noise.resolution > 0:
        return SweepFit("1", growth_of("1"))
    growth = None if noise.resolution else exact_growth(table)
    if growth or len(names) == 1:
        growth = growth or fit_growth(table)
        return SweepFit(growth.fitted, growth.classes()[0][0], growth.formula)
    classes = _classes(table.is_simple_graph)
    if noise.is_time:  # where a cache looks like a logarithm
        classes = {text: rarity for text, rarity in classes.items() if "log" not in text}
    odds = np.array([*classes.values()]) * (3 if noise.is_time else 1.5)
    telling = [curve for curve in map(_after_level_start, dearest) if len(curve.x) >= FEWEST_POINTS]
    odds += sum(_misfits(curve, [*classes], noise) for curve in telling)

    def score(row: int) -> float:
        """A class must also bound the cost: a term that is only just emerging fits poorly."""
        bound = expression_over(table.named([*classes][row]), "v", "e")
        outgrown = (Trend.GROWS, Trend.UNSURE) if noise.is_time else (Trend.GROWS,)
        count = sum(trend(curve, bound, noise) in outgrown for curve in dearest)
        return float(odds[row] + OUTGROWN_COST * count)

    # Times leave many classes about as likely, so more of them are tried.
    shortlist = np.argsort(odds)[: SHORTLIST * (3 if noise.is_time else 1)]
    best = [*classes][min(shortlist.tolist(), key=score)]
    return SweepFit(table.named(best), growth_of(best))


def _after_level_start(curve: Curve) -> Curve:
    """The leap out of an initial capacity would pass for steep growth."""
    level = int(np.argmax(curve.cost != curve.cost[0]))
    return curve.where(curve.x >= curve.x[level]) if level >= FEWEST_POINTS else curve


@functools.cache
def _classes(simple_graph: bool) -> dict[str, float]:
    """Each term alone, and added to the usual cost of setting up; one spelling for each class."""
    candidates = {"1": 0.0, **TWO_VARIABLES}
    for base in ("x", "y", "x*log(x)", "x**2", "x*y"):
        for term, rarity in TWO_VARIABLES.items():
            candidates.setdefault(sum_of([base, term]), TWO_VARIABLES[base] + rarity + 0.5)
    spellings: dict[object, str] = {}
    for text in sorted(candidates, key=candidates.__getitem__):
        spellings.setdefault(signature(text, 2, simple_graph), text)
    return {text: candidates[text] for text in spellings.values()}


def _misfits(curve: Curve, classes: Sequence[str], noise: Noise) -> Floats:
    """For each class, the log-odds against a·class + b·(a lower term) + c at this density."""
    curve = curve.where(curve.x >= min(2 * curve.x[0], curve.x[-5:][0]))
    sizes = {"x": curve.sizes["v"], "y": curve.sizes["e"]}
    leads, lowers = (
        np.array([growth_of(t).growth(sizes) for t in ts]) for ts in (classes, LOWER_ORDER)
    )
    weights = 1 / np.hypot(curve.cost, noise.resolution * (1 if noise.is_time else 8) or FEW_STEPS)
    # Each class is tried beside each lower term, and beside none: a row of zeros.
    lowers = np.vstack([lowers, np.zeros(len(curve.x))])
    design = np.stack(np.broadcast_arrays(leads[:, None], lowers[None], np.ones(1)), axis=-1)
    design = design * weights[:, None]
    design /= np.maximum(np.linalg.norm(design, axis=2, keepdims=True), 1e-300)
    target = curve.cost * weights
    grams = design.swapaxes(2, 3) @ design + 1e-12 * np.eye(3)
    coefficients = np.linalg.solve(grams, (target @ design)[..., None])[..., 0]
    errors = ((design @ coefficients[..., None])[..., 0] - target) ** 2
    shares = coefficients * design[:, :, -1] / target[-1]
    rises = [np.log(np.maximum(t[:, -1], 1) / np.maximum(t[:, -3], 1)) for t in (leads, lowers)]
    is_flat = leads[:, -1] == leads[:, 0]
    is_sound = (shares[..., 0] >= LEAST_SHARE) & (shares[..., 1] >= 0) & (shares[..., 2] > -1)
    is_sound &= rises[1][None] < 0.97 * rises[0][:, None]
    is_sound[is_flat, -1] = True
    terms = np.where(is_flat[:, None], 1, np.append(np.full(len(LOWER_ORDER), 3), 2)[None])
    spare, floor = len(curve.x) - terms, TIME_NOISE if noise.is_time else SHAPE_NOISE
    odds = spare / 2 * np.log(errors.sum(axis=2) / spare + floor**2) + TERM_COST * terms
    odds = np.where(is_sound, odds, 3 * TERM_COST).min(axis=1)
    start = window_start(curve.x)
    powers = np.log(leads[:, -1] / leads[:, start]) / np.log(curve.x[-1] / curve.x[start])
    odds += LOOSE_COST * np.maximum(
        powers - power_of(curve.x[start:], curve.cost[start:]) - LOOSE, 0
    )
    return np.asarray(np.minimum(odds - odds.min(), MOST_MISFIT))
