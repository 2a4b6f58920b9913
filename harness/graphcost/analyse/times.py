"""Whether wall time follows the steps, as far as its spread lets that be told."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from graphcost.analyse.thresholds import (
    BULK_STEP_SECONDS,
    CACHE_RISE,
    DISAGREEMENT,
    LEAST_DOUBT,
)
from graphcost.analyse.trend import power_of
from graphcost.claims.expression import Floats
from graphcost.claims.model import Claim
from graphcost.readings import Reading, Timing

AGREES, DIFFERS, NOISY = "agrees", "differs", "too noisy to tell"
LARGEST = 3  # the sizes from which a power is read


class Powers(NamedTuple):
    """The powers of v at one density."""

    points: Sequence[Timing]
    by_time: float
    doubt: float  # how far the spread of the times could move that
    by_steps: float
    most_steps: float

    @property
    def outcome(self) -> str:
        gap = abs(self.by_time - self.by_steps)
        if gap - self.doubt > DISAGREEMENT:
            return DIFFERS
        return AGREES if gap + self.doubt <= DISAGREEMENT else NOISY


def timings_for(claim: Claim, timings: Iterable[Timing]) -> list[Timing]:
    """Of the claim's own case. Older results may have only another."""
    own = [t for t in timings if t.op == claim.op and t.impl == claim.impl]
    return [t for t in own if t.case == claim.case] or [t for t in own if t.case == own[0].case]


def _counted(points: Sequence[Timing], readings: Iterable[Reading], op: str, metric: str) -> Floats:
    """The counts at the sizes that were timed, carried on by their last power where they stop."""
    first = points[0]
    wanted = (op, metric, first.shape, first.density)
    own = (r for r in readings if (r.op, r.metric, r.shape, r.density) == wanted and not r.is_cut)
    logs = np.log(sorted({r.v: max(getattr(r, first.case), 1) for r in own}.items()) or [(1, 1)])
    beyond = logs[-1] + 20 * (logs[-1] - logs[-2] if len(logs) > 1 else np.array([1, 0]))
    counts: Floats = np.interp(np.log([t.v for t in points]), *np.vstack([logs, beyond]).T)
    return np.exp(counts)


def _powers(timings: Sequence[Timing], readings: Sequence[Reading]) -> list[Powers]:
    found = []
    for density in dict.fromkeys(timing.density for timing in timings):
        points = sorted((t for t in timings if t.density == density), key=lambda t: t.v)[-LARGEST:]
        if len(points) == LARGEST:
            v, _, seconds, low, high = np.array([t[5:] for t in points], dtype=float).T
            spread = np.log(high / low)[[0, -1]].mean() / math.log(v[-1] / v[0])
            doubt = math.inf if math.isnan(spread) else math.hypot(spread / 2, LEAST_DOUBT)
            steps = _counted(points, readings, points[0].op, "steps")
            found.append(Powers(points, power_of(v, seconds), doubt, power_of(v, steps), steps[-1]))
    return found


def _cause(powers: Powers, readings: Sequence[Reading]) -> str:
    first, last = powers.points[0], powers.points[-1]
    if last.seconds < BULK_STEP_SECONDS * powers.most_steps:
        return "memory is cleared or copied in bulk"
    if powers.by_time < powers.by_steps:
        return "a lower-order term, such as the fixed cost of a call, still outweighs the rest"
    v = np.array([t.v for t in powers.points], dtype=float)
    by_space = power_of(v, _counted(powers.points, readings, "space", "space"))
    if abs(by_space - powers.by_time) < DISAGREEMENT:
        return "it follows the graph's memory, which is cleared or freed in bulk"
    is_slight = (last.v / first.v) ** (powers.by_time - powers.by_steps) <= CACHE_RISE
    return "likely the caches" if is_slight else ""


def time_summary(timings: Sequence[Timing], readings: Sequence[Reading]) -> str:
    """Such as "agrees: v^1.0 at 4v". `readings` are all the representation's, to find a cause."""

    def power(value: float) -> str:
        return f"v^{round(value, 1) + 0.0:.1f}"

    def words(powers: Powers) -> str:
        at = f"at {powers.points[0].density}"
        if powers.outcome == AGREES:
            return f"{power(powers.by_time)} {at}"
        if math.isinf(powers.doubt):
            return f"{power(powers.by_time)} {at}, stored with no spread"
        return f"{power(powers.by_time)} ± {powers.doubt:.1f} (steps {power(powers.by_steps)}) {at}"

    every = _powers(timings, readings)
    for outcome in (DIFFERS, NOISY, AGREES):
        if own := [powers for powers in every if powers.outcome == outcome]:
            causes = {_cause(powers, readings): None for powers in own if outcome == DIFFERS}
            return "; ".join([f"{outcome}: {', '.join(map(words, own))}", *filter(None, causes)])
    return ""
