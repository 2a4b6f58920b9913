"""Sets aside what would bend a curve without being growth: a jump, or a part that is fixed."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from graphcost.analyse.curves import Curve, past_the_onset
from graphcost.analyse.trend import Noise
from graphcost.readings import FEWEST_POINTS


def one_regime(curves: Sequence[Curve], noise: Noise) -> list[Curve]:
    """The part of each curve above the size at which its constant factor jumps, or else below."""
    parts = []
    for curve in past_the_onset(curves):
        above = curve.x > noise.jumps_at
        side = above if above.sum() >= FEWEST_POINTS or above.all() else ~above
        parts.append(curve if _passes_smoothly(curve, above) else curve.where(side))
    return parts


def _passes_smoothly(curve: Curve, above: NDArray[np.bool_]) -> bool:
    """Whether its rise slows from just below that size on, so that nothing has jumped."""
    factors = (curve.cost[1:] / curve.cost[:-1])[max(int(above.argmax()) - 2, 0) :]
    return bool(above.argmax() > 1 and (np.diff(factors) <= 0).all())


def with_fixed_part(curves: Sequence[Curve], noise: Noise) -> Noise:
    """A call's frames take hundreds of bytes on any graph, which is as much as a long list does."""
    is_peak = noise.resolution and not noise.is_time
    least = min(float(curve.cost.min()) for curve in curves)
    return noise._replace(fixed=max(least - noise.resolution, 0)) if is_peak else noise
