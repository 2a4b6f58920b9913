"""Finds the counts that stand far above a bound, and yet make no trend."""

from collections.abc import Sequence

import numpy as np

from graphcost.analyse.curves import Curve
from graphcost.analyse.thresholds import CLEAR_RISE, SPIKE
from graphcost.analyse.trend import wobbles
from graphcost.claims.expression import Expression, Floats
from graphcost.readings import FEWEST_POINTS


def is_dwarfed(curve: Curve, bound: Expression) -> bool:
    """Whether it ends below a factorial, or falls away from an exponential, as few sizes show."""
    is_factorial = bound.order(dict.fromkeys(curve.sizes, 1.0)).factorial
    ratios = curve.cost / curve.values_of(bound)
    is_falling = len(ratios) >= FEWEST_POINTS and not curve.is_cut and (np.diff(ratios) < 0).all()
    is_below = ratios[-1] < 1 and ratios[-1] <= ratios[0]
    return bool((is_factorial and is_below) or (bound.explodes() and is_falling))


def leaps(cut: Curve, bound: Expression) -> bool:
    """A call that was cut off below the ratios before it says no more than one never made."""
    ratios = cut.cost / cut.values_of(bound)
    is_high = ratios[-1] > CLEAR_RISE * ratios[-4:-1].max(initial=0)
    return bool(is_high) and not is_dwarfed(cut, bound)


def spiking_curves(
    whole: Sequence[Curve], every: Sequence[Curve], bound: Expression
) -> list[Curve]:
    """Backtracking finds the odd input hard, so it shows no trend, yet has no bound."""
    cut = {curve.series for curve in every if curve.is_cut}
    pairs = [(curve, curve.cost / curve.values_of(bound)) for curve in whole]
    usual = max(float(np.median(ratios)) for _, ratios in pairs)
    is_rough = [curve.series in cut or wobbles(curve) for curve in whole]
    calm = [ratios.max() for (_, ratios), rough in zip(pairs, is_rough, strict=True) if not rough]

    def spikes(ratios: Floats, rough: bool) -> bool:
        earlier = np.maximum(np.maximum.accumulate(ratios)[:-1], usual)
        is_apart = rough and bool(calm) and ratios.max() > SPIKE * max(*calm, 1)
        return bool(is_apart or (ratios[1:] > SPIKE * earlier).any())

    return [c for (c, ratios), rough in zip(pairs, is_rough, strict=True) if spikes(ratios, rough)]
