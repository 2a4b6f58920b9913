"""Fits the counts of a sweep. Like the fit of a plain table, it never sees a claim.

An exact formula settles it. Otherwise each density has a constant factor of its own, which no
one sum of terms can follow, so each is fitted alone and the class is the one that suits them all.
"""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, envelopes
from graphcost.analyse.growth import Table, exact_growth, fit_growth
from graphcost.analyse.lines import distinct_lines
from graphcost.analyse.terms import TWO_VARIABLES, growth_of, signature, sum_of
from graphcost.analyse.thresholds import (
    FEW_STEPS,
    LEAST_SHARE,
    LOOSE,
    LOOSE_COST,
    MOST_MISFIT,
    OUTGROWN_COST,
    SHAPE_NOISE,
    TERM_COST,
)
from graphcost.analyse.trend import RISING, Noise, Trend, power_of, trend, window_start
from graphcost.claims.expression import Expression, Floats, is_within, rays_for
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import DENSE

LOWER_ORDER = ("log(x)", "sqrt(x)", "min(x, y)", "x", "y", "x**1.5", "x**2", "y*sqrt(x)", "x*y")
SHORTLIST = 8


class SweepFit(NamedTuple):
    text: str  # over x and y
    fitted: str
    expression: Expression
    formula: str | None = None
    is_lower_bound: bool = False
    widened_by: Sequence[Curve] = ()  # those that outgrew the class which fits the rest

    @classmethod
    def of(cls, text: str, table: Table, formula: str | None = None) -> "SweepFit":
        """From a class over x and y."""
        names = {
            axis: Expression("variable", name=n) for axis, n in zip("xy", table.names, strict=False)
        }
        return cls(text, table.named(text), growth_of(text).replacing(names), formula)


def table_of(curves: Sequence[Curve]) -> Table:
    names = [name for name in curves[0].sizes if name != "d"]
    sizes = {name: np.concatenate([curve.sizes[name] for curve in curves]) for name in names}
    return Table.of(sizes, np.concatenate([curve.cost for curve in curves]))


def fit_sweep(curves: Sequence[Curve], noise: Noise) -> SweepFit:
    dearest = envelopes(curves)
    table = table_of(dearest)
    if np.ptp(table.cost) <= noise.resolution > 0:
        return SweepFit.of("1", table)
    growth = None if noise.resolution else exact_growth(table)
    if growth or len(table.names) == 1:
        growth = growth or fit_growth(table)
        return SweepFit.of(next(iter(growth.odds)), table, growth.formula)
    classes = graph_classes(table.is_simple_graph)
    odds = 1.5 * np.array([*classes.values()])
    telling = [each for each in map(_after_level_start, dearest) if len(each.x) >= FEWEST_POINTS]
    odds += sum(_misfits(curve, [*classes], noise) for curve in telling)

    def score(row: int) -> float:
        """A class must also bound the cost: a term that is only just emerging fits poorly."""
        bound = SweepFit.of([*classes][row], table).expression
        count = sum(trend(curve, bound, noise) is Trend.GROWS for curve in dearest)
        return float(odds[row] + OUTGROWN_COST * count)

    best = [*classes][min(np.argsort(odds)[:SHORTLIST].tolist(), key=score)]
    return SweepFit.of(_levelled_off(best, table, curves, noise), table)


def _levelled_off(text: str, table: Table, curves: Sequence[Curve], noise: Noise) -> str:
    """With min(v, e) for e, if dense graphs never reach it, as when a search stops early."""
    narrower = re.sub(r"(?<!, )(?<!log\()\by\b", "min(x, y)", text)
    spellings = _spellings(table.is_simple_graph)
    narrower = spellings.get(signature(narrower, 2, table.is_simple_graph), narrower)
    dense = [c for c in curves if c.density in DENSE and len(c.x) >= FEWEST_POINTS]
    if narrower == text or not dense or noise.resolution:  # bytes move in leaps
        return text
    wide = SweepFit.of(text, table).expression
    is_loose = all(
        trend(c, wide, noise) is Trend.FALLS or power_of(c.x, c.cost / c.values_of(wide)) < -1
        for c in envelopes(dense)
    )
    if not is_loose:
        return text
    parts = [part for curve in dense for part in (curve, *distinct_lines(curve))]
    rays = rays_for(table.names, table.is_simple_graph)
    for each in (narrower, f"{narrower} + y*log(x)"):  # which sorts the edges
        narrow = SweepFit.of(each, table).expression
        is_bounded = not any(trend(part, narrow, noise) in RISING for part in parts)
        if is_bounded and is_within(narrow, wide, rays):
            return spellings.get(signature(each, 2, table.is_simple_graph), each)
    return text


def _after_level_start(curve: Curve) -> Curve:
    """The leap out of an initial capacity would pass for steep growth."""
    level = int(np.argmax(curve.cost != curve.cost[0]))
    return curve.where(curve.x >= curve.x[level]) if level >= FEWEST_POINTS else curve


@functools.cache
def graph_classes(simple_graph: bool) -> dict[str, float]:
    """Each term alone, and added to the usual cost of setting up; one spelling for each class."""
    candidates = {"1": 0.0, **TWO_VARIABLES}
    candidates |= dict.fromkeys(("x*y*min(x, y)", "x**2 + x*min(x, y)**2"), 3.0)
    for base in ("x", "y", "x*log(x)", "x**2", "x*y"):
        for term, rarity in TWO_VARIABLES.items():
            candidates.setdefault(sum_of([base, term]), TWO_VARIABLES[base] + rarity + 0.5)
    spellings: dict[object, str] = {}
    for text in sorted(candidates, key=candidates.__getitem__):
        spellings.setdefault(signature(text, 2, simple_graph), text)
    return {text: candidates[text] for text in spellings.values()}


@functools.cache
def _spellings(simple_graph: bool) -> dict[object, str]:
    return {signature(text, 2, simple_graph): text for text in graph_classes(simple_graph)}


@functools.lru_cache(256)
def _columns(classes: tuple[str, ...], v: tuple[float, ...], e: tuple[float, ...]) -> Floats:
    """Most curves of a sweep have the same sizes."""
    sizes = {"x": np.array(v), "y": np.array(e)}
    return np.array([growth_of(text).growth(sizes) for text in classes])


def _misfits(curve: Curve, classes: Sequence[str], noise: Noise) -> Floats:
    """For each class, the log-odds against a·class + b·(a lower term) + c at this density."""
    if curve.is_fine:  # or this one density would outweigh the rest
        curve = curve.where(
            np.isin(np.arange(len(curve.x)), np.linspace(0, len(curve.x) - 1, 9).round())
        )
    curve = curve.where(curve.x >= min(2 * curve.x[0], curve.x[-5:][0]))
    v, e = (tuple(curve.sizes[name].tolist()) for name in "ve")
    leads, lowers = (_columns(tuple(texts), v, e) for texts in (classes, LOWER_ORDER))
    weights = 1 / np.hypot(curve.cost, 8 * noise.resolution or FEW_STEPS)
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
    spare = len(curve.x) - terms
    odds = spare / 2 * np.log(errors.sum(axis=2) / spare + SHAPE_NOISE**2) + TERM_COST * terms
    odds = np.where(is_sound, odds, 3 * TERM_COST).min(axis=1)
    start = window_start(curve.x)
    powers = np.log(leads[:, -1] / leads[:, start]) / np.log(curve.x[-1] / curve.x[start])
    odds += LOOSE_COST * np.maximum(
        powers - power_of(curve.x[start:], curve.cost[start:]) - LOOSE, 0
    )
    return np.asarray(np.minimum(odds - odds.min(), MOST_MISFIT))
