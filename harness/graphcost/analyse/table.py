"""The cost table: each claim with its finding."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from graphcost.analyse.curves import Curve, curves_of
from graphcost.analyse.findings import INCONCLUSIVE, VIOLATED, Finding
from graphcost.analyse.line_costs import LineCost, line_costs
from graphcost.analyse.lines import blamed
from graphcost.analyse.thresholds import (
    CACHED_INTEGERS,
    PEAK_RESOLUTION,
    TIME_RESOLUTION,
)
from graphcost.analyse.trend import Noise
from graphcost.analyse.verdicts import describe, judge
from graphcost.analyse.witnesses import Witness, witness_of
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import is_within, rays_for
from graphcost.claims.model import Claim
from graphcost.readings import Basis, Counted, HotLine, Reading
from graphcost.workloads.graphs import Series
from graphcost.workloads.shapes import SHAPES, SIMPLE_SHAPES

NOISE = {
    "bytes": Noise(PEAK_RESOLUTION, jumps_at=CACHED_INTEGERS),
    "seconds": Noise(TIME_RESOLUTION, is_time=True),
}
MULTIGRAPH_SHAPES = SHAPES.keys() - SIMPLE_SHAPES.keys()
REMEMBERS = "it remembers earlier calls, which hides its cost; clear its cache in the builder"
Key = tuple[str, str, str]  # impl, op, metric


@dataclass
class Row:
    claim: Claim  # with an empty bound where nothing was claimed
    finding: Finding
    metric: str  # the claim's, or "time" where the code could not be counted
    hot_lines: list[HotLine] = field(default_factory=list)
    time: str = ""
    witness: Witness | None = None
    basis: Basis = Basis()  # noqa: RUF009  (it cannot be changed)
    lines: list[LineCost] | None = None  # if they were asked for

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


def readings_for(claim: Claim, readings: Iterable[Reading]) -> list[Reading]:
    kinds, left_out = ",".join(claim.graphs), MULTIGRAPH_SHAPES if claim.simple_only else ()
    return [r for r in readings if r.graphs == kinds and r.shape not in left_out]


def lines_for(claim: Claim, counted: Counted) -> list[LineCost]:
    own = [r for r in counted.readings if (r.op, r.metric) == (claim.op, "steps")]
    totals = (total for r in own if r.tally for total, _ in r.tally.own.values())
    if claim.case == "mean" and not any(totals):  # of a helper, only the dearest call has lines
        return []
    return line_costs(readings_for(claim, own), claim.case, counted.texts)


def curves_for(claim: Claim, readings: Iterable[Reading]) -> list[Curve]:
    return curves_of(readings_for(claim, readings), claim.case)


def noise_of(unit: str) -> Noise:
    return NOISE.get(unit, Noise())


def rows_of(claims: Iterable[Claim], counted: Counted) -> list[Row]:
    index = indexed(counted.readings)
    return [row_for(claim, counted, index) for claim in claims]


def row_for(claim: Claim, counted: Counted, index: Mapping[Key, Sequence[Reading]]) -> Row:
    """The one way from readings to a verdict. No pass rests on a count that missed some work."""
    unseen, notes = _some_of(counted.unseen.get(claim.op, ())), []
    if unseen and claim.metric == "space":
        return _undecided(claim, f"the space inside {unseen} cannot be seen; use a heap profiler")
    if claim.op in counted.remembering:
        return _undecided(claim, REMEMBERS)
    row = _judged(
        claim, index, claim.metric, is_lower_bound=bool(unseen) and claim.metric != "time"
    )
    if unseen and claim.metric == "steps" and row.finding.verdict == VIOLATED:
        notes.append(f"that is without the work of {unseen}, which cannot be counted")
    elif unseen and claim.metric == "steps":
        counted_part, row = row.finding, _judged(claim, index, "time")
        if _is_above(counted_part.fitted, row.finding.fitted):  # which its time has yet to show
            row.finding = replace(row.finding, fitted=counted_part.fitted, is_lower_bound=True)
        notes.append(f"judged by time, which cannot show a logarithm, since it calls {unseen}")
    if (cause := counted.unfinished.get(claim.op)) and row.finding.verdict != VIOLATED:
        # The call that was cut off may be the one that breaks the bound.
        verdict = row.finding.verdict and INCONCLUSIVE
        row.finding = replace(
            row.finding, verdict=verdict, reason=cause, evidence=None, is_lower_bound=True
        )
    row.finding = replace(row.finding, reason="; ".join(filter(None, (row.finding.reason, *notes))))
    if row.finding.verdict == VIOLATED and (seen := row.finding.evidence):
        own = readings_for(claim, index[claim.impl, claim.op, row.metric])
        own = [reading for reading in own if (reading.shape, reading.density) == seen[:2]]
        row.hot_lines = blamed(own, claim.case, claim.parsed.expression, counted.texts)
        row.witness = witness_of(Series(*seen[:2]), claim.graphs)
    return row


def _is_above(one: str | None, other: str | None) -> bool:
    """Whether the first class is a power above the second, at some density, and below at none."""
    if not (one and other):
        return False
    first, second = (parse_bound(each).expression for each in (one, other))
    rays = rays_for(("n",) if "n" in first.variables() | second.variables() else ("v", "e"), True)
    is_higher = any(first.order(ray).power > second.order(ray).power for ray in rays)
    return is_higher and is_within(second, first, rays)


def _judged(
    claim: Claim, index: Mapping[Key, Sequence[Reading]], metric: str, is_lower_bound: bool = False
) -> Row:
    readings = index.get((claim.impl, claim.op, metric), ())
    curves, noise = curves_for(claim, readings), noise_of(readings[0].unit if readings else "")
    if not claim.bound:
        return Row(claim, describe(curves, noise), metric)
    return Row(claim, judge(curves, claim.parsed, noise, is_lower_bound), metric)


def _undecided(claim: Claim, reason: str) -> Row:
    return Row(
        claim, Finding(None, INCONCLUSIVE if claim.bound else None, reason=reason), claim.metric
    )


def _some_of(names: Iterable[str]) -> str:
    """Special methods and NumPy's helpers are seldom where the work is."""
    ranked = sorted(names, key=lambda name: (name.startswith("numpy."), "__" in name, name))
    return ", ".join(ranked[:2]) + f" and {len(ranked) - 2} more" * (len(ranked) > 2)
