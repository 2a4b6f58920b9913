"""Names a class that bounds all of a sweep: each series, and each line. It never sees a claim."""

import functools
import math
import re
from collections.abc import Sequence

import numpy as np

from graphcost.analyse.ceilings import is_under_a_ceiling, trend_beside
from graphcost.analyse.curves import Curve, envelopes, usual_curves
from graphcost.analyse.growth import Table, fit_growth
from graphcost.analyse.lines import distinct_lines, is_slight, rising_lines
from graphcost.analyse.sweep_fit import SweepFit, fit_sweep, graph_classes, table_of
from graphcost.analyse.terms import EXPONENTIAL, ONE_VARIABLE, TWO_VARIABLES, height, signature
from graphcost.analyse.thresholds import SAWTOOTH, SMALLEST_ONSET, TIME_TOLERATED
from graphcost.analyse.trend import (
    RISING,
    Noise,
    Trend,
    gathers_pace,
    power_of,
    rise_of,
    soars,
    trend,
    wobbles,
)
from graphcost.claims.expression import Expression, Order, is_within, rays_for
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import RECIPE

# These say most about sparse graphs, so only a sparse series may call for them.
OF_SPARSE_GRAPHS = (
    "x*sqrt(y)",
    "min(x, y)**1.5",
    "min(x, y)**2*log(y)",
    "min(x, y)**3",
    "y*min(x, y)**2",
)
STEEPEST = 3  # curves that are fitted alone, where no class bounds them
STEADY_POWER = 1.05  # the most that the power of a polynomial rises, from early sizes to late
HIDDEN_POWER = 2  # of v, which passes for a larger base at the sizes that an exponential affords
# Time tells only these apart. Each is tried only where those before it are outgrown.
TIMED_CLASSES = {
    1: ("1", "log(x)", "sqrt(x)", "x", "x*log(x)", "x**1.5", "x**2", "x**2*log(x)", "x**3"),
    2: (
        *("1", "min(x, y)", "x", "y", "max(x, y)", "y + x*log(x)", "x + y*log(x)"),
        *("max(x, y)*log(x)", "x + y*sqrt(x)", "x**2", "x + y*min(x, y)", "x*y", "x**3", "x**2*y"),
    ),
}


def name_growth(curves: Sequence[Curve], noise: Noise) -> SweepFit:
    if noise.is_time:
        return _by_time(curves, noise)
    fit = fit_sweep(usual_curves(curves), noise)
    if any(curve.is_fine for curve in curves) and not fit.formula:
        fit = _least_within(fit, curves, noise)
    # One density at a time, so that dense graphs add no term to the cost of sparse ones.
    for is_sparse in (True, False):
        alike = [c for c in curves if ((c.ray or {}).get("e", 0) <= 1) == is_sparse]
        beyond = [each for curve in alike for each in _outgrowing(curve, fit.expression, noise)]
        beyond = [c for c in beyond if not is_under_a_ceiling(c, curves, fit.expression, noise)]
        if beyond:
            wider = _widened(fit, beyond, table_of(curves), noise, is_sparse)
            is_lower_bound = fit.is_lower_bound or wider.is_lower_bound
            widened_by = [*fit.widened_by, *wider.widened_by]
            fit = wider._replace(is_lower_bound=is_lower_bound, widened_by=widened_by)
            if wider.expression.explodes():
                break
    return _without_slack(fit, curves, noise)


def _without_slack(fit: SweepFit, curves: Sequence[Curve], noise: Noise) -> SweepFit:
    """A narrower class, if the cost falls away from this one wherever the two differ."""
    table = table_of(curves)
    if len(table.names) == 1 or fit.formula or noise.resolution or fit.expression.explodes():
        return fit
    dearest = envelopes(usual_curves(curves))
    loose = {top.group for top in dearest if trend(top, fit.expression, noise) is Trend.FALLS}
    rays = rays_for(table.names, table.is_simple_graph)
    for text in _wider_than("x", 2, table.is_simple_graph) if loose else ():
        bound = (narrower := SweepFit.of(text, table)).expression
        moved = [c for c in curves if c.ray and bound.order(c.ray) < fit.expression.order(c.ray)]
        groups = {curve.group for curve in usual_curves(moved)}
        if groups and groups <= loose and is_within(bound, fit.expression, rays):
            parts = (part for curve in moved for part in (curve, *distinct_lines(curve)))
            if not any(trend_beside(part, curves, bound, noise) in RISING for part in parts):
                return fit._replace(text=text, fitted=narrower.fitted, expression=bound)
    return fit


def _widened(
    fit: SweepFit, beyond: Sequence[Curve], table: Table, noise: Noise, is_sparse: bool
) -> SweepFit:
    """The least class that also bounds these curves."""
    # The sweep covers every density, but a recipe shows the cost at its own alone.
    is_lower_bound = any(curve.density == RECIPE for curve in beyond)
    steepest = sorted(beyond, key=lambda c: (not soars(c), -rise_of(c, fit.expression)))[:STEEPEST]
    if len(table.names) > 1:  # a high power would bound the few sizes that an exponential affords
        for alone in (_alone(c) for c in steepest if soars(c) and c.x[-1] <= SMALLEST_ONSET):
            if alone.expression.explodes():
                return alone
    for text in _wider_than(fit.text, len(table.names), table.is_simple_graph, is_sparse):
        wider = SweepFit.of(text, table)
        rising = (c for c in beyond if trend(c, wider.expression, noise) is Trend.GROWS)
        if all(_may_level_off(curve, wider.expression, is_lower_bound) for curve in rising):
            return wider._replace(is_lower_bound=is_lower_bound, widened_by=beyond)
    even = dict.fromkeys(table.names, 1.0)
    alone = max(map(_alone, steepest), key=lambda each: each.expression.order(even))
    if alone.expression.order(even) > fit.expression.order(even):
        return alone
    cube = SweepFit.of("x**3", table)  # the curves are too rough to name
    least = max(cube, fit, key=lambda each: each.expression.order(even))
    return least._replace(is_lower_bound=True, formula=None)


def _least_within(fit: SweepFit, curves: Sequence[Curve], noise: Noise) -> SweepFit:
    """A fitted sum can mistake a wobble for a term. The many sizes of a fine curve do not."""
    table = table_of(curves)
    rays = rays_for(table.names, table.is_simple_graph)
    bases = ("1", "x", "max(x, y)")[: len(table.names) * 2 - 1]
    narrowest = (
        text
        for b in bases
        for text in (b, *_wider_than(b, len(table.names), table.is_simple_graph))
    )
    classes = {text: signature(text, len(table.names), table.is_simple_graph) for text in narrowest}
    for text in sorted(classes, key=lambda text: height(classes[text])):
        bound = (narrower := SweepFit.of(text, table)).expression
        if is_within(bound, fit.expression, rays) and not any(
            trend_beside(curve, curves, bound, noise) in RISING for curve in curves
        ):
            return narrower
    return fit


def _may_level_off(curve: Curve, bound: Expression, is_lower_bound: bool) -> bool:
    """Whether it has risen little, and climbs no faster than a logarithm would lift it."""
    ratios, t = curve.cost / curve.values_of(bound), np.log2(curve.x)
    is_low = is_slight(curve, bound) or (is_lower_bound and bool(ratios[-1] < 1))
    earlier, later = np.diff(np.interp(np.linspace(t[-4:][0], t[-1], 3), t, ratios))
    return is_low and (later <= earlier or power_of(curve.x[-3:], ratios[-3:]) < TIME_TOLERATED)


def _outgrowing(curve: Curve, bound: Expression, noise: Noise) -> list[Curve]:
    found = [line.curve for line in rising_lines(curve, bound) if line.convicts]
    if trend(curve, bound, noise) is Trend.GROWS and not is_slight(curve, bound):
        found.append(curve)
    return [each for each in found if rise_of(each, bound) > SAWTOOTH or not wobbles(each)]


@functools.cache
def _wider_than(
    base: str, dimensions: int, simple_graph: bool, is_sparse: bool = True
) -> list[str]:
    """The classes that one more term makes of it, least first, each in its plainest spelling."""

    def orders(text: str) -> tuple[Order, ...]:
        return signature(text, dimensions, simple_graph)

    terms = [*ONE_VARIABLE] if dimensions == 1 else [*TWO_VARIABLES, *OF_SPARSE_GRAPHS * is_sparse]
    spelt = [*terms, *(graph_classes(simple_graph) if dimensions > 1 else ())]
    spelt += (f"{first} + {term}" for first in ("x", base) for term in terms)
    spellings = {orders(text): text for text in reversed(spelt)}
    wider = dict.fromkeys(orders(f"{base} + {term}") for term in terms)

    def plainest(text: str) -> str:
        terms = text.split(" + ")
        for term in [*terms] if len(terms) > 2 else ():
            rest = [each for each in terms if each != term]
            terms = rest if rest and orders(" + ".join(rest)) == orders(text) else terms
        return " + ".join(terms)

    return [plainest(spellings[each]) for each in sorted(wider, key=height)]


def _alone(curve: Curve) -> SweepFit:
    """The class of one steep series, in the size that grows."""
    if soars(curve) and len(curve.sizes) > 1:  # the least graphs may be too small to be hard
        curve = curve.where(curve.x >= min(curve.x[-1] / 3, curve.x[-FEWEST_POINTS - 1 :][0]))
    table = Table.of({next(iter(curve.sizes)): curve.x}, curve.cost)
    text = next(iter(fit_growth(table).odds))
    if len(curve.sizes) == 1:
        return SweepFit.of(text, table)
    if soars(curve) and not (wobbles(curve) or curve.is_cut or gathers_pace(curve, STEADY_POWER)):
        text = f"x**{math.floor(power_of(curve.x[-3:], curve.cost[-3:]))}"
    if (base := re.fullmatch(r"([\d.]+)\*\*x", text)) and text not in EXPONENTIAL:
        least = float(base[1]) * math.exp(-HIDDEN_POWER / np.median(curve.x))
        text = f"{max(math.floor(10 * least) / 10, 1.05):g}**x"
    return SweepFit.of(text, table)._replace(is_lower_bound=True)


def _by_time(curves: Sequence[Curve], noise: Noise) -> SweepFit:
    """The least class that no series outgrows, since a cache can add as much as a logarithm."""
    table, bounding = table_of(curves), list[tuple[int, int, SweepFit]]()
    for text in TIMED_CLASSES[len(table.names)]:
        fit = SweepFit.of(text, table)
        trends = [trend(curve, fit.expression, noise) for curve in curves]
        if not {*RISING} & {*trends}:
            bounding.append((trends.count(Trend.FALLS), len(bounding), fit))
    if not bounding:
        return _alone(max(curves, key=lambda curve: curve.cost[-1] / curve.x[-1]))
    fit = min(bounding)[2] if len(table.names) > 1 else bounding[0][2]
    if len(table.names) > 1 or len(curves[0].x) < 2:
        return fit
    # A dear lower-order term hides a native loop at first. A fitted sum sees past it.
    (curve,), ray = curves, {table.names[0]: 1}
    latest = power_of(curve.x[-2:], (curve.cost / curve.values_of(fit.expression))[-2:])
    if latest < TIME_TOLERATED:
        return fit
    summed = _alone(curve)
    order, least = summed.expression.order(ray), fit.expression.order(ray)
    return summed if order >= least._replace(power=least.power + 1) else fit
