"""Judges a claimed bound against the curves of a sweep."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, by_density, envelope, past_the_onset
from graphcost.analyse.sweep_fit import SweepFit, fit_sweep
from graphcost.analyse.trend import (
    TIME_VIOLATED,
    WINDOW,
    Noise,
    Trend,
    power_of,
    trend,
    window_start,
)
from graphcost.claims.bounds import Bound
from graphcost.claims.expression import Floats
from graphcost.readings import FEWEST_POINTS

TIGHT, HOLDS, VIOLATED, INCONCLUSIVE = VERDICTS = ("tight", "holds", "violated", "inconclusive")
SAWTOOTH = 2.2  # a table that doubles cannot lift a ratio this far


class Evidence(NamedTuple):
    """The series that decided a verdict."""

    shape: str
    density: str
    sizes: dict[str, list[int]]
    costs: list[float]
    ratios: list[float]


@dataclass(frozen=True)
class Finding:
    fitted: str | None
    verdict: str | None = None  # None where nothing was claimed
    formula: str | None = None
    reason: str = ""
    evidence: Evidence | None = None
    ranges: dict[str, tuple[int, int]] | None = None


def describe(curves: Sequence[Curve], noise: Noise) -> Finding:
    """What the curves say with no claim in view."""
    if not curves:
        return Finding(None)
    fit = fit_sweep(_one_regime(curves, noise), noise)
    return Finding(fit.fitted, formula=fit.formula, ranges=_ranges(curves))


def judge(curves: Sequence[Curve], bound: Bound, noise: Noise) -> Finding:
    if bound.region:
        inside = [curve.where(bound.region.contains(curve.sizes)) for curve in curves]
        # A series that leaves the region says nothing about large graphs within it.
        curves = [
            a for a, b in zip(inside, curves, strict=True) if len(a.x) > 3 and a.x[-1] == b.x[-1]
        ]
    if not curves:
        reason = "nothing was measured in the claim's range; widen it, or use a larger profile"
        return Finding(None, INCONCLUSIVE, reason=reason)
    ranges, curves = _ranges(curves), _one_regime(curves, noise)
    fit = fit_sweep(curves, noise)
    finding = _Trial(curves, bound, noise).finding(fit)
    return replace(finding, formula=fit.formula, ranges=ranges)


def _one_regime(curves: Sequence[Curve], noise: Noise) -> list[Curve]:
    """The part of each curve above the size at which its constant factor jumps, or else below."""
    parts = []
    for curve in past_the_onset(curves):
        above = curve.x > noise.jumps_at
        parts.append(curve.where(above if above.sum() >= FEWEST_POINTS or above.all() else ~above))
    return parts


def _ranges(curves: Sequence[Curve]) -> dict[str, tuple[int, int]]:
    columns = {n: np.concatenate([c.sizes[n] for c in curves]) for n in curves[0].sizes if n != "d"}
    return {name: (int(values.min()), int(values.max())) for name, values in columns.items()}


def place(shape: str, density: str) -> str:
    """Such as "hubs graphs with e = 4v"."""
    if not density or shape == density:
        return f"the {shape} graphs" if shape else "these inputs"
    if density in ("0", "complete"):
        return "graphs with no edges" if density == "0" else "complete graphs"
    if (shape, density) == ("hubs", "v/2"):
        return "a star (hubs, with e = v/2)"
    return f"{shape} graphs with e = {density}"


class _Trial:
    def __init__(self, curves: Sequence[Curve], bound: Bound, noise: Noise) -> None:
        self.curves, self.bound, self.noise = curves, bound.expression, noise
        self.tops = [
            envelope(group, [self.ratios(curve) for curve in group])
            for group in by_density(curves).values()
        ]

    def ratios(self, curve: Curve) -> Floats:
        return curve.cost / curve.values_of(self.bound)

    def trend(self, curve: Curve) -> Trend:
        return trend(curve, self.bound, self.noise)

    def rise(self, curve: Curve) -> float:
        ratios = self.ratios(curve)[window_start(curve.x) :]
        return float(ratios[-1] / ratios.min())

    def plainest(self, suspects: Sequence[Curve]) -> Curve:
        """Of the series that rise about the most, the sparsest: a star teaches best."""
        most = max(map(self.rise, suspects))
        steep = [curve for curve in suspects if self.rise(curve) >= most**0.85]
        return min(steep, key=lambda c: (c.sizes.get("e", c.x)[-1] / c.x[-1], -self.rise(c)))

    def evidence(self, curve: Curve) -> Evidence:
        sizes = {name: [int(size) for size in values] for name, values in curve.sizes.items()}
        ratios = self.ratios(curve).tolist()
        return Evidence(curve.shape, curve.density, sizes, curve.cost.tolist(), ratios)

    def finding(self, fit: SweepFit) -> Finding:
        trends = [(top, self.combined_trend(top, fit)) for top in self.tops]

        def having(wanted: Trend) -> list[Curve]:
            return [top for top, found in trends if found is wanted]

        # A cheap shape can grow unnoticed beneath a dear one, so each is read alone too.
        growing = [curve for curve in self.curves if self.trend(curve) is Trend.GROWS]
        for rising in (growing, having(Trend.GROWS)):
            if not (suspects := [curve for curve in rising if not self.is_slight(curve, fit)]):
                continue
            worst = self.plainest(suspects)
            subject = (
                "cost / bound grows" if self.rise(worst) > 1 else "the cost outgrows the bound"
            )
            reason = f"{subject} on {place(worst.shape, worst.density)}"
            return Finding(fit.fitted, VIOLATED, reason=reason, evidence=self.evidence(worst))
        unsure = growing or having(Trend.GROWS) or having(Trend.UNSURE)  # any rise left is slight
        for top in (*unsure, *having(Trend.SHORT)):
            problem = "may still be growing" if unsure else "was measured at too few sizes"
            reason = f"cost / bound {problem} on {place(top.shape, top.density)}; try larger sizes"
            return Finding(fit.fitted, INCONCLUSIVE, reason=reason, evidence=self.evidence(top))
        for top in having(Trend.FALLS):
            reason = f"the bound is loose on {place(top.shape, top.density)}"
            return Finding(fit.fitted, HOLDS, reason=reason, evidence=self.evidence(top))
        return Finding(fit.fitted, TIGHT)

    def is_slight(self, curve: Curve, fit: SweepFit) -> bool:
        """A small rise over a few small sizes, which the fit puts down to a lower-order term."""
        is_small = curve.x[-1] < WINDOW * curve.x[0] and self.rise(curve) < SAWTOOTH
        return is_small and self.fitted_trend(curve, fit) in (Trend.STEADY, Trend.FALLS)

    def combined_trend(self, top: Curve, fit: SweepFit) -> Trend:
        """An exact formula overrules the ratios. An inexact fit is a second opinion on them."""
        seen, fitted = self.trend(top), self.fitted_trend(top, fit)
        if fitted is None or seen is Trend.SHORT:
            return seen
        if fit.formula:
            return fitted
        if seen is Trend.FALLS and fitted is Trend.STEADY:
            return fitted  # a lower-order term is still fading
        if fitted is Trend.GROWS and seen is not Trend.GROWS and not self.noise.is_time:
            return Trend.GROWS if self.rise(top) > SAWTOOTH else Trend.UNSURE
        if self.noise.is_time and len(top.sizes) == 1 and seen is not Trend.GROWS:
            # The cost of a call hides a native loop at first. The fit sees past that constant.
            spare = fit.expression.order({"x": 1}).power - self.bound.order(top.ray() or {}).power
            latest = power_of(top.x[-2:], self.ratios(top)[-2:])
            return Trend.UNSURE if spare >= 1 and latest >= TIME_VIOLATED else seen
        return seen

    def fitted_trend(self, top: Curve, fit: SweepFit) -> Trend | None:
        """Where the ratio must go if the cost keeps to its fitted class."""
        if "d" in self.bound.variables() or (ray := top.ray()) is None:
            return None
        cost = fit.expression.order(dict(zip("xy", ray.values(), strict=False)))
        bound = self.bound.order(ray)
        return Trend.GROWS if cost > bound else Trend.FALLS if cost < bound else Trend.STEADY
