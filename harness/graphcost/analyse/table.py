"""The cost table: each claim with its finding, and what time says beside it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from graphcost.analyse.curves import Curve, curves_of
from graphcost.analyse.trend import Noise, power_of
from graphcost.analyse.verdicts import INCONCLUSIVE, VIOLATED, Finding, describe, judge
from graphcost.claims.bounds import parse_bound
from graphcost.claims.model import Claim
from graphcost.readings import HotLine, Reading, Timing
from graphcost.workloads.shapes import SHAPES, SIMPLE_SHAPES

# Python allocates the integers above this one and not those below, so in bytes a lone counter
# jitters, and a list of vertex numbers becomes five times dearer.
CACHED_INTEGERS = 256
PEAK_RESOLUTION = 256
# A single call's time moves by about this much with the state of the caches.
TIME_RESOLUTION = 5e-6
NOISE = {
    "bytes": Noise(PEAK_RESOLUTION, jumps_at=CACHED_INTEGERS),
    "seconds": Noise(TIME_RESOLUTION, is_time=True),
}
DISAGREEMENT = 0.4  # in the power of v
MULTIGRAPH_SHAPES = SHAPES.keys() - SIMPLE_SHAPES.keys()
Key = tuple[str, str, str]  # impl, op, metric


@dataclass
class Row:
    claim: Claim  # with an empty bound where nothing was claimed
    finding: Finding
    metric: str  # the claim's, or "time" where the code could not be counted
    hot_lines: list[HotLine] = field(default_factory=list)
    time: str = ""

    @property
    def fails(self) -> bool:
        """An erratum is expected to be violated, and fails only if it passes."""
        verdict = self.finding.verdict
        if self.claim.erratum:
            return verdict not in (VIOLATED, INCONCLUSIVE)
        return verdict == VIOLATED


def exit_status(rows: Sequence[Row], has_errors: bool = False) -> int:
    if has_errors or any(row.fails for row in rows):
        return 1
    return 3 if any(row.finding.verdict == INCONCLUSIVE for row in rows) else 0


def indexed(readings: Iterable[Reading]) -> dict[Key, list[Reading]]:
    index = defaultdict(list)
    for reading in readings:
        index[reading.impl, reading.op, reading.metric].append(reading)
    return index


def curves_for(claim: Claim, readings: Sequence[Reading]) -> list[Curve]:
    kept = [r for r in readings if not (claim.simple_only and r.shape in MULTIGRAPH_SHAPES)]
    return curves_of(kept, claim.case)


def noise_of(unit: str) -> Noise:
    return NOISE.get(unit, Noise())


def row_for(claim: Claim, index: Mapping[Key, Sequence[Reading]], metric: str = "") -> Row:
    metric = metric or claim.metric
    readings = index.get((claim.impl, claim.op, metric), ())
    curves, noise = curves_for(claim, readings), noise_of(readings[0].unit if readings else "")
    finding = judge(curves, claim.parsed, noise) if claim.bound else describe(curves, noise)
    return Row(claim, finding, metric)


def time_powers(timings: Sequence[Timing]) -> dict[str, float]:
    """The power of v that time alone follows at each density, over its three largest sizes."""
    powers = {}
    for density in dict.fromkeys(timing.density for timing in timings):
        points = sorted((t.v, t.seconds) for t in timings if t.density == density)[-3:]
        if len(points) == 3:
            powers[density] = power_of(*np.array(points, dtype=float).T)
    return powers


def time_summary(timings: Sequence[Timing], fitted: str) -> str:
    """Such as "agrees: v^1.0 at 4v", setting time against the class that the steps follow."""
    if not timings:
        return ""
    sizes = dict(zip("ve", np.array([(t.v, t.e) for t in timings], dtype=float).T, strict=True))
    predicted = parse_bound(fitted).expression.growth(sizes)
    by_time = time_powers(timings)
    by_steps = time_powers([t._replace(seconds=p) for t, p in zip(timings, predicted, strict=True)])
    differing = [d for d, power in by_time.items() if abs(power - by_steps[d]) > DISAGREEMENT]
    for density in [*differing]:  # the cost of making a call hides the growth of a brief one
        if max(t.seconds for t in timings if t.density == density) < TIME_RESOLUTION:
            differing.remove(density)
            del by_time[density]

    def power(value: float) -> str:
        return f"v^{round(value, 1) + 0.0:.1f}"

    if differing:
        parts = (f"{power(by_time[d])} (steps {power(by_steps[d])}) at {d}" for d in differing)
        is_mean = timings[0].case == "mean"
        return "differs: " + ", ".join(parts) + "; timed as a mean, on fresh graphs" * is_mean
    parts = (f"{power(value)} at {density}" for density, value in by_time.items())
    return "agrees: " + ", ".join(parts) if by_time else "too brief to tell"
