"""Weighs the trend of each curve, and of each line, against one bound."""

from collections.abc import Sequence
from dataclasses import replace

from graphcost.analyse.ceilings import is_steep, is_under_a_ceiling, pressing_curves, trend_beside
from graphcost.analyse.curves import (
    Curve,
    by_density,
    envelope,
    usual_curves,
)
from graphcost.analyse.findings import (
    HOLDS,
    INCONCLUSIVE,
    TIGHT,
    VIOLATED,
    Evidence,
    Finding,
    Unsettled,
)
from graphcost.analyse.lines import distinct_lines, is_slight, rising_lines
from graphcost.analyse.spikes import is_dwarfed, leaps, spiking_curves
from graphcost.analyse.sweep_fit import SweepFit
from graphcost.analyse.thresholds import (
    LONG_RANGE,
    SAWTOOTH,
    SLOPE_BOUNDED,
    TIME_TOLERATED,
    WINDOW,
)
from graphcost.analyse.trend import (
    RISING,
    Noise,
    Trend,
    doublings,
    power_of,
    rise_of,
    slope_of,
    soars,
    trend,
    wobbles,
)
from graphcost.claims.bounds import expression_over
from graphcost.claims.expression import Expression, Floats, Order
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import RECIPE
from graphcost.workloads.recipes import place


def wobbles_upward(curve: Curve, bound: Expression) -> bool:
    ratios = curve.cost / curve.values_of(bound)
    return wobbles(curve) and slope_of(curve.x[-7:], ratios[-7:])[0] > SLOPE_BOUNDED


class Judge:
    def __init__(
        self, curves: list[Curve], cut: list[Curve], bound: Expression, noise: Noise, fit: SweepFit
    ) -> None:
        self.curves, self.bound, self.noise, self.fit = curves, bound, noise, fit
        self.is_pinned = all(curve.density == RECIPE for curve in curves)
        is_simple = all((c.sizes.get("d", c.x) <= c.x).all() for c in curves)
        self.loosest = bound.replacing(
            {"d": expression_over("min(v, e)" if is_simple else "e", "v", "e")}
        )
        self.highest = [self._highest(group) for group in by_density(curves).values()]
        self.trends = [(curve, self.combined_trend(curve)) for curve in self.highest]
        lines = [line for curve in curves for line in rising_lines(curve, bound)]
        self.lines = [line for line in lines if not self.is_under_a_ceiling(line.curve)]
        self.steep = [
            curve
            for curve in (*curves, *(line.curve for line in lines if line.convicts))
            if is_steep(curve, bound) and self.is_under_a_ceiling(curve)
        ]
        self.pressing = pressing_curves(curves, bound, noise)
        self.stopped, self.cut = cut, [curve for curve in cut if leaps(curve, bound)]
        self.spiking = [] if noise.resolution else spiking_curves(curves, cut, bound)
        # A cheap shape can grow unnoticed beneath a dear one, so each is read alone too.
        self.growing = [curve for curve in curves if self.trend(curve) is Trend.GROWS]
        faint = [line.curve for line in self.lines if line.trend is Trend.GROWS]
        self.climbing = self.growing + self.having(Trend.GROWS) + self.having(Trend.UNSURE) + faint

    def _highest(self, group: Sequence[Curve]) -> Curve:
        curve = envelope(group, [*map(self.ratios, group)])
        is_short = len(curve.x) < FEWEST_POINTS  # as when the shapes were given different sizes
        alone = (each for each in group if each.shape == curve.shape and (each.is_fine or is_short))
        return next(alone, curve)

    def ratios(self, curve: Curve) -> Floats:
        return curve.cost / curve.values_of(self.bound)

    def trend(self, curve: Curve) -> Trend:
        return trend_beside(curve, self.curves, self.bound, self.noise)

    def is_under_a_ceiling(self, curve: Curve) -> bool:
        return is_under_a_ceiling(curve, self.curves, self.bound, self.noise)

    def rise(self, curve: Curve) -> float:
        return rise_of(curve, self.bound)

    def having(self, wanted: Trend) -> list[Curve]:
        return [curve for curve, found in self.trends if found is wanted]

    def finding(self) -> Finding:
        lines = [line.curve for line in self.lines if line.convicts]
        rising = [curve for curve in self.growing if not self.is_slight(curve)] + lines
        rising = rising or [c for c in self.having(Trend.GROWS) if not self.is_slight(c)]
        if rising := rising or [curve for curve in self.cut if self.trend(curve) is Trend.GROWS]:
            return self.violation(rising)
        slow = [curve for curve in self.climbing if self.is_slow_recipe(curve)]
        for problem, curves in (
            ("may still be growing", self.unsure()),
            ("leaps where a call had to be cut off", self.cut),
            ("leaps far above all the rest", self.spiking),
            ("has no class, and may explode,", self.soaring()),
            ("was measured at too few sizes", self.short()),
        ):
            remedy = "raise the budget" if curves is self.cut else "try larger sizes"
            for curve in curves:
                reason = f"{self.subject(curve)} {problem} on {place(*curve.series)}; {remedy}"
                finding = self.found(INCONCLUSIVE, reason, curve, curves)
                is_passed = (
                    self.trend(curve) in RISING and self.fitted_trend(curve) is not Trend.GROWS
                )
                return replace(finding, is_lower_bound=finding.is_lower_bound or is_passed)
        for curve in usual_curves(self.highest):
            if not self.is_reached(curve):
                reason = f"the bound is loose on {place(*curve.series)}"
                return self.found(HOLDS, reason, curve, slow + self.doubtful())
        return self.found(TIGHT, "", None, slow + self.doubtful())

    def unsure(self) -> list[Curve]:
        """Steepest first. Of hundreds of recipes, some will always be slow to settle."""
        curves = (curve for curve in self.climbing if not self.is_slow_recipe(curve))
        return sorted(curves, key=lambda curve: -self.rise(curve))

    def soaring(self) -> list[Curve]:
        """At the sizes that it affords, an exponential stays below any high power."""
        if not self.fit.is_lower_bound or self.bound.explodes():
            return []
        fitted, stopped = self.fit.expression, {curve.series for curve in self.stopped}
        found = [c for c in self.curves if soars(c) and trend(c, fitted, self.noise) in RISING]
        # A rough one shows no trend, but towers over the class until a call is cut off.
        spiking = spiking_curves(self.curves, self.stopped, fitted) if stopped else []
        return found + [curve for curve in spiking if curve.series in stopped]

    def short(self) -> list[Curve]:
        short = (c for c in self.having(Trend.SHORT) if not is_dwarfed(c, self.bound))
        return [c for c in short if c.density != RECIPE or self.is_pinned]

    def is_slow_recipe(self, curve: Curve) -> bool:
        if curve.density != RECIPE or self.is_pinned:
            return False
        if self.fit.is_lower_bound and self.trend(curve) is Trend.GROWS and not wobbles(curve):
            return False  # such a class vouches for nothing above it
        return self.fitted_trend(curve) is not Trend.GROWS and self.rise(curve) < SAWTOOTH

    def found(
        self, verdict: str, reason: str, curve: Curve | None, unsettled: Sequence[Curve]
    ) -> Finding:
        fit, evidence = self.fit, self.evidence(curve) if curve else None
        rising = *self.climbing, *self.pressing
        open_series = [
            Unsettled(each.series, any(each is c for c in rising), wobbles(each))
            for each in unsettled
        ]
        return Finding(
            fit.fitted,
            verdict,
            fit.formula,
            reason,
            evidence,
            None,
            fit.is_lower_bound,
            None,
            open_series,
        )

    def subject(self, curve: Curve) -> str:
        return "one line's cost / bound" if curve.is_line else "cost / bound"

    def violation(self, rising: Sequence[Curve]) -> Finding:
        sure = [curve for curve in rising if self.is_sure(curve)]
        worst, fit = self.plainest(sure or rising), self.fit
        subject = (
            f"{self.subject(worst)} grows"
            if self.rise(worst) > 1
            else "the cost outgrows the bound"
        )
        reason = f"{subject} on {place(*worst.series)}"
        finding = self.found(VIOLATED, reason, worst, [] if sure else [worst, *rising])
        is_above = any(self.fitted_trend(curve) is Trend.GROWS for curve in (worst, *self.curves))
        if (is_above or worst.ray is None) and not fit.is_lower_bound:
            return finding
        # Here the class is unsure, or hides the breach: say what the evidence shows.
        order = fit.expression.order(worst.ray) if worst.ray else Order()
        if worst.ray and order > self.bound.order(worst.ray):
            at_least = (
                fit.fitted if order.factorial or order.rate else order.text(next(iter(worst.sizes)))
            )
            return replace(finding, at_least=at_least)
        return finding if is_above else replace(finding, fitted=None, formula=None)

    def is_sure(self, curve: Curve) -> bool:
        """Whether more sizes could not undo a rise."""
        is_brief = curve.density == RECIPE and curve.x[-1] < WINDOW * curve.x[0]
        if wobbles(curve) or is_brief:  # a recipe's lower-order terms can be slow to fade
            return self.rise(curve) > SAWTOOTH**2
        is_long = curve.x[-1] >= LONG_RANGE or curve.is_fine
        return (
            is_long or self.rise(curve) > SAWTOOTH or bool(self.fit.formula and not curve.is_line)
        )

    def plainest(self, suspects: Sequence[Curve]) -> Curve:
        """Of the series that rise about the most, a total on the sparsest: a star teaches best."""

        def steepness(curve: Curve) -> float:
            ends = [max(len(curve.x) - 1 - (len(curve.x) // 2 if curve.is_fine else 3), 0), -1]
            return power_of(curve.x[ends], self.ratios(curve)[ends])

        if not self.fit.is_lower_bound:  # or a recipe is needed, to show the class
            suspects = usual_curves(suspects)
        # A rough recipe may be steep by chance, and then not convict when it is run alone.
        suspects = [c for c in suspects if c.density != RECIPE or not wobbles(c)] or suspects
        most = max(map(steepness, suspects))
        return min(
            (curve for curve in suspects if steepness(curve) >= most - 0.3 * abs(most)),
            key=lambda c: (
                c.density == RECIPE,
                round(c.sizes.get("e", c.x)[-1] / c.x[-1], 1),
                c.is_line,
                -round(steepness(c), 1),
            ),
        )

    def evidence(self, curve: Curve) -> Evidence:
        rows = doublings(curve.x) if curve.is_fine else [*range(len(curve.x))]
        sizes = {name: values[rows].astype(int).tolist() for name, values in curve.sizes.items()}
        costs, ratios = curve.cost[rows].tolist(), self.ratios(curve)[rows].tolist()
        return Evidence(curve.shape, curve.density, sizes, costs, ratios)

    def doubtful(self) -> list[Curve]:
        """What should have a second look before a pass: it may be growth that has yet to show."""
        if self.noise.is_time:
            plain = (curve for curve in self.curves if len(curve.sizes) == 1)
            return [
                c for c in plain if power_of(c.x[-2:], self.ratios(c)[-2:]) > TIME_TOLERATED / 2
            ]
        late = (line for line in self.lines if line.trend in (Trend.UNSURE, Trend.SHORT))
        curves = [*self.steep, *self.pressing, *(line.curve for line in late if not line.is_faint)]
        for curve in (*self.curves, *(line.curve for line in self.lines if not line.is_faint)):
            is_alone = len(curve.sizes) == 1 and wobbles(curve)
            is_open = wobbles_upward(curve, self.bound) and not self.is_under_a_ceiling(curve)
            if not self.noise.resolution and (is_alone or is_open):
                curves.append(curve)
        return sorted(curves, key=lambda curve: -self.ratios(curve)[-1])

    def is_slight(self, curve: Curve) -> bool:
        """A small rise over a few small sizes, which the fit puts down to a lower-order term."""
        is_within = self.fitted_trend(curve) in (Trend.STEADY, Trend.FALLS)
        return is_within and is_slight(curve, self.bound)

    def is_reached(self, highest: Curve) -> bool:
        """Whether cost / bound stays above zero at this density."""
        fitted = None if "d" in self.bound.variables() else self.fitted_trend(highest)
        if fitted is Trend.FALLS or (fitted and self.fit.formula):
            return fitted is Trend.STEADY
        if self.trend(highest) is not Trend.FALLS:
            return True
        # A dear lower-order term makes the total fall for a while, but not the leading line.
        alike = [c for c in self.curves if c.ray and c.ray.get("e") == (highest.ray or {}).get("e")]
        parts = (part for curve in alike for part in (curve, *distinct_lines(curve)))
        return fitted is Trend.STEADY and any(self.trend(part) is Trend.STEADY for part in parts)

    def combined_trend(self, curve: Curve) -> Trend:
        """An exact formula overrules the ratios. An inexact fit can only cast doubt on them."""
        seen, fitted = self.trend(curve), self.fitted_trend(curve)
        if fitted is None or seen is Trend.SHORT:
            return seen
        if self.fit.formula and (fitted is Trend.GROWS or "d" not in self.bound.variables()):
            return fitted
        if fitted is Trend.GROWS and seen is not Trend.GROWS:
            is_clear = self.rise(curve) > SAWTOOTH and not self.noise.is_time and not curve.is_fine
            return Trend.GROWS if is_clear else Trend.UNSURE
        return seen

    def fitted_trend(self, curve: Curve) -> Trend | None:
        """Where the ratio must go if the cost keeps to its fitted class, which knows no degree."""
        if curve.ray is None:
            return None
        cost = self.fit.expression.order(curve.ray)
        bound = self.loosest.order(curve.ray)
        return Trend.GROWS if cost > bound else Trend.FALLS if cost < bound else Trend.STEADY
