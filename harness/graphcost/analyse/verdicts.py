"""Names the class of a sweep's curves, and judges a claimed bound against them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from graphcost.analyse.curves import (
    Curve,
    envelopes,
    whole_curves,
)
from graphcost.analyse.findings import (
    INCONCLUSIVE,
    TIGHT,
    Finding,
    Unsettled,
)
from graphcost.analyse.judge import Judge, wobbles_upward
from graphcost.analyse.lines import rising_lines
from graphcost.analyse.naming import name_growth
from graphcost.analyse.regimes import one_regime, with_fixed_part
from graphcost.analyse.spikes import leaps, spiking_curves
from graphcost.analyse.sweep_fit import SweepFit, table_of
from graphcost.analyse.thresholds import (
    SPIKE,
)
from graphcost.analyse.trend import (
    RISING,
    Noise,
    trend,
    wobbles,
)
from graphcost.claims.bounds import Bound
from graphcost.claims.expression import Expression
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import RECIPE


def _named(whole: Sequence[Curve], every: Sequence[Curve], noise: Noise) -> SweepFit:
    """The class is only a lower bound if the sizes are too few, or some call is above it."""
    fit = name_growth(whole, noise)
    is_passed = any(curve.is_cut and leaps(curve, fit.expression) for curve in every)
    is_passed |= all(len(curve.x) < FEWEST_POINTS for curve in whole)
    if not noise.resolution:
        heights = [(curve.cost / curve.values_of(fit.expression))[1:] for curve in whole]
        usual = max((float(np.median(each)) for each in heights if len(each)), default=0)
        is_passed |= any(each.max(initial=0) > SPIKE * max(usual, 1) for each in heights)
        is_passed |= bool(spiking_curves(whole, every, fit.expression))
    return fit._replace(is_lower_bound=True, formula=None) if is_passed else fit


def _unsure_of(fit: SweepFit, whole: list[Curve], noise: Noise) -> list[Curve]:
    """A class is given plainly only where, as a claim, it would not seem to be outgrown."""
    if fit.formula or fit.is_lower_bound or noise.resolution:
        return []
    judged = Judge(whole, [], fit.expression, noise, fit)
    return [*judged.unsure(), *judged.growing, *judged.pressing, *judged.short()]


def _slowly_rising(fit: SweepFit, whole: list[Curve], noise: Noise) -> list[Curve]:
    """The recipes that would have a second look, if the class were a claim."""
    if noise.resolution or all(curve.density != RECIPE for curve in whole):
        return []
    judged = Judge(whole, [], fit.expression, noise, fit)
    return [curve for curve in (*judged.climbing, *judged.doubtful()) if curve.density == RECIPE]


def _without_idle_terms(fit: SweepFit, whole: list[Curve], noise: Noise) -> SweepFit:
    """A term goes if the rest, as a claim, would pass with no doubt."""
    terms = fit.text.split(" + ")
    if len(terms) == 1 or fit.formula or fit.is_lower_bound or noise.resolution:
        return fit
    table = table_of(whole)
    for term in terms:
        rest = SweepFit.of(" + ".join(each for each in terms if each != term), table)
        judged = Judge(whole, [], rest.expression, noise, rest)
        if not (judged.climbing or judged.doubtful()):
            return _without_idle_terms(rest, whole, noise)
    return fit


def describe(curves: Sequence[Curve], noise: Noise) -> Finding:
    """What the curves say with no claim in view."""
    if not (whole := whole_curves(curves)):
        return Finding(None)
    ranges, whole, noise = _ranges(whole), one_regime(whole, noise), with_fixed_part(curves, noise)
    fit = _named(whole, curves, noise)
    unsure = _unsure_of(fit, whole, noise)
    fit = fit if unsure else _without_idle_terms(fit, whole, noise)
    # A fractional power is most often a whole one, which the middling densities have half reached.
    is_fractional = not fit.formula and ("1.5" in fit.text or "sqrt" in fit.text)
    middling = envelopes(c for c in whole if is_fractional and c.density == "v^1.5")
    deciding = [c for c in (*middling, *fit.widened_by) if c.density != RECIPE] + unsure[:1]
    if not (unsure or fit.is_lower_bound):
        deciding += _slowly_rising(fit, whole, noise)[:1]
    return Finding(
        fit.fitted,
        formula=fit.formula,
        ranges=ranges,
        is_lower_bound=fit.is_lower_bound or is_fractional or bool(unsure),
        unsettled=[Unsettled(curve.series, False, wobbles(curve)) for curve in deciding],
    )


def judge(
    curves: Sequence[Curve], bound: Bound, noise: Noise, is_lower_bound: bool = False
) -> Finding:
    if bound.region:
        inside = [curve.where(bound.region.contains(curve.sizes)) for curve in curves]
        # A series that leaves the region says nothing about large graphs within it.
        curves = [
            a for a, b in zip(inside, curves, strict=True) if len(a.x) > 3 and a.x[-1] == b.x[-1]
        ]
    if not (whole := whole_curves(curves)):
        reason = "nothing was measured in the claim's range; widen it, or use a larger profile"
        return Finding(None, INCONCLUSIVE, reason=reason)
    ranges, whole, noise = _ranges(whole), one_regime(whole, noise), with_fixed_part(curves, noise)
    fit = _named(whole, curves, noise)
    fit = fit._replace(is_lower_bound=fit.is_lower_bound or is_lower_bound)
    judged = Judge(whole, [curve for curve in curves if curve.is_cut], bound.expression, noise, fit)
    finding = replace(judged.finding(), ranges=ranges)
    is_unsure = finding.verdict != TIGHT and finding.fitted and _unsure_of(fit, whole, noise)
    return replace(finding, is_lower_bound=True) if is_unsure else finding


def may_outgrow(curve: Curve, bound: Expression, noise: Noise) -> bool:
    """Whether one series is worth keeping beside the rest."""
    if curve.is_cut or len(curve.x) < FEWEST_POINTS:
        return curve.is_cut
    lines = rising_lines(curve, bound)
    if {*RISING} & {trend(curve, bound, noise), *(each.trend for each in lines)}:
        return True
    parts = (curve, *(line.curve for line in lines if not line.is_faint))
    return any(wobbles_upward(part, bound) for part in parts if not noise.resolution)


def _ranges(curves: Sequence[Curve]) -> dict[str, tuple[int, int]]:
    columns = {n: np.concatenate([c.sizes[n] for c in curves]) for n in curves[0].sizes if n != "d"}
    return {name: (int(values.min()), int(values.max())) for name, values in columns.items()}
