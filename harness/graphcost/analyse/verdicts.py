"""Judges a claimed bound against the curves of a sweep."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from graphcost.analyse.curves import Curve, by_density, envelope
from graphcost.analyse.sweep_fit import SweepFit, fit_sweep
from graphcost.analyse.trend import FEWEST_POINTS, Noise, Trend, trend, window_start
from graphcost.claims.bounds import Bound
from graphcost.claims.expression import Floats, Sizes
from graphcost.workloads.graphs import IMPLICIT

TIGHT, HOLDS, VIOLATED, INCONCLUSIVE = VERDICTS = ("tight", "holds", "violated", "inconclusive")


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
    fit = fit_sweep(curves, noise)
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
    fit = fit_sweep(curves, noise)
    finding = _Trial(curves, bound, noise).finding(fit)
    return replace(finding, formula=fit.formula, ranges=_ranges(curves))


def _ranges(curves: Sequence[Curve]) -> dict[str, tuple[int, int]]:
    columns = {n: np.concatenate([c.sizes[n] for c in curves]) for n in curves[0].sizes if n != "d"}
    return {name: (int(values.min()), int(values.max())) for name, values in columns.items()}


def place(shape: str, density: str) -> str:
    """Such as "hubs graphs with e = 4v"."""
    if not density or shape == density:
        return f"the {shape} graphs" if shape else "this input"
    if density in ("0", "complete"):
        return "graphs with no edges" if density == "0" else "complete graphs"
    return f"{shape} graphs with e = {density}"


class _Trial:
    def __init__(self, curves: Sequence[Curve], bound: Bound, noise: Noise) -> None:
        self.curves, self.bound, self.noise = curves, bound.expression, noise
        self.tops = [
            envelope(group, [self.ratios(curve) for curve in group])
            for group in by_density(curves).values()
        ]

    def ratios(self, curve: Curve) -> Floats:
        return curve.cost / self.bound.growth(curve.sizes)

    def trend(self, curve: Curve) -> Trend:
        return trend(curve.x, curve.cost, self.bound.growth(curve.sizes), self.noise)

    def rise(self, curve: Curve) -> float:
        ratios = self.ratios(curve)[window_start(curve.x) :]
        return float(ratios[-1] / ratios.min())

    def evidence(self, curve: Curve) -> Evidence:
        sizes = {name: [int(size) for size in values] for name, values in curve.sizes.items()}
        ratios = self.ratios(curve).tolist()
        return Evidence(curve.shape, curve.density, sizes, curve.cost.tolist(), ratios)

    def finding(self, fit: SweepFit) -> Finding:
        trends = [(top, self.proven_trend(top, fit) or self.trend(top)) for top in self.tops]

        def having(wanted: Trend) -> list[Curve]:
            return [top for top, found in trends if found is wanted]

        # A cheap shape can grow unnoticed beneath a dear one, so each is read alone too.
        growing = [curve for curve in self.curves if self.trend(curve) is Trend.GROWS]
        if suspects := growing or having(Trend.GROWS):
            worst = max(suspects, key=lambda curve: round(self.rise(curve), 2))
            subject = (
                "cost / bound grows" if self.rise(worst) > 1 else "the cost outgrows the bound"
            )
            reason = f"{subject} on {place(worst.shape, worst.density)}"
            return Finding(fit.fitted, VIOLATED, reason=reason, evidence=self.evidence(worst))
        unsure = having(Trend.UNSURE)
        for top in (*unsure, *having(Trend.SHORT)):
            problem = "may still be growing" if unsure else "was measured at too few sizes"
            reason = f"cost / bound {problem} on {place(top.shape, top.density)}; try larger sizes"
            evidence = self.evidence(top) if len(top.x) else None
            return Finding(fit.fitted, INCONCLUSIVE, reason=reason, evidence=evidence)
        for top in having(Trend.FALLS):
            reason = f"the bound is loose on {place(top.shape, top.density)}"
            return Finding(fit.fitted, HOLDS, reason=reason, evidence=self.evidence(top))
        return Finding(fit.fitted, TIGHT)

    def proven_trend(self, top: Curve, fit: SweepFit) -> Trend | None:
        """Where the ratio must go if an exact formula keeps holding, however late that shows."""
        # Neither the largest degree nor an implicit graph's e need follow a power of v.
        if "d" in self.bound.variables() or top.density == IMPLICIT:
            return None
        if fit.expression is None or len(top.x) < FEWEST_POINTS:
            return None
        ray = _ray_of(top.sizes)
        cost = fit.expression.order(dict(zip("xy", ray.values(), strict=False)))
        bound = self.bound.order(ray)
        return Trend.GROWS if cost > bound else Trend.FALLS if cost < bound else Trend.STEADY


def _ray_of(sizes: Sizes) -> dict[str, float]:
    """The power of the growing size that each variable follows, to the nearest half."""
    logs = {name: np.log(np.maximum(values, 1)) for name, values in sizes.items()}
    x = next(iter(logs.values()))
    return {name: round(2 * (y[-1] - y[0]) / (x[-1] - x[0])) / 2 for name, y in logs.items()}
