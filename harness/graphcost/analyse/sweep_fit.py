"""Names the growth of a sweep. Like the fit of a plain table, it never sees a claim.

An exact formula settles it. Otherwise each density has a constant factor of its own, which no
one sum of terms can follow, so the class is the one to which every density's ratio settles.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, envelopes
from graphcost.analyse.growth import Table, exact_growth, fit_growth
from graphcost.analyse.terms import TWO_VARIABLES, growth_of, signature, sum_of
from graphcost.analyse.trend import Noise, Trend, trend, window_start
from graphcost.claims.expression import Expression

MISMATCH = {Trend.GROWS: 3, Trend.UNSURE: 1, Trend.FALLS: 1, Trend.STEADY: 0, Trend.SHORT: 0}
SHORTLIST = 10


class SweepFit(NamedTuple):
    fitted: str
    formula: str | None = None
    expression: Expression | None = None  # the class over x and y, where a formula proves it


def fit_sweep(curves: Sequence[Curve], noise: Noise) -> SweepFit:
    tops = envelopes(curves)
    names = [name for name in tops[0].sizes if name != "d"]
    sizes = {name: np.concatenate([top.sizes[name] for top in tops]) for name in names}
    table = Table.of(sizes, np.concatenate([top.cost for top in tops]))
    if np.ptp(table.cost) <= noise.resolution > 0:
        return SweepFit("1")
    if not noise.resolution and (exact := exact_growth(table)):
        return SweepFit(exact.fitted, exact.formula, exact.classes()[0][0])
    if len(names) == 1:
        return SweepFit(fit_growth(table).fitted)
    return SweepFit(table.named(_closest_class(tops, noise, table.is_simple_graph)))


@functools.cache
def _classes(simple_graph: bool) -> dict[str, float]:
    """Each term alone, and added to the usual cost of setting up; one spelling for each class."""
    candidates = {"1": 0.0, **TWO_VARIABLES}
    for base in ("x", "y", "x*log(x)", "x**2"):
        for term, rarity in TWO_VARIABLES.items():
            candidates.setdefault(sum_of([base, term]), TWO_VARIABLES[base] + rarity + 0.5)
    spellings: dict[object, str] = {}
    for text in sorted(candidates, key=candidates.__getitem__):
        spellings.setdefault(signature(text, 2, simple_graph), text)
    return {text: candidates[text] for text in spellings.values()}


def _closest_class(tops: Sequence[Curve], noise: Noise, simple_graph: bool) -> str:
    classes = _classes(simple_graph)
    sizes = {axis: np.concatenate([top.sizes[name] for top in tops]) for axis, name in ("xv", "ye")}
    bounds = np.array([growth_of(text).growth(sizes) for text in classes])
    ends = np.cumsum([len(top.x) for top in tops])
    pieces = np.split(bounds, ends[:-1], axis=1)
    misfit = np.array(list(classes.values())) * (0.03 if noise.is_time else 0.004)
    for top, bound in zip(tops, pieces, strict=True):
        if len(top.x) > 2:
            start = (window_start(top.x) + len(top.x) - 2) // 2
            ratios = np.maximum(top.cost, noise.resolution) / bound
            misfit += (
                np.log(ratios[:, -1] / ratios[:, start]) / np.log(top.x[-1] / top.x[start])
            ) ** 2

    def score(row: int) -> float:
        trends = (trend(t.x, t.cost, b[row], noise) for t, b in zip(tops, pieces, strict=True))
        return float(sum(MISMATCH[each] for each in trends) + misfit[row])

    return list(classes)[min(np.argsort(misfit)[:SHORTLIST].tolist(), key=score)]
