"""Chooses the graphs and the calls on which wall time is shown beside steps."""

import functools
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from graphcost.measure.gauges import Job
from graphcost.readings import Reading
from graphcost.workloads.graphs import DENSE, IMPLICIT, Profile, Series, ladder

TIMED_DENSITIES = ("4v", "complete", IMPLICIT)
STAND_INS = ("v/2", "v-1")  # for code or kinds of graph that allow none of those
TIMED_SIZES = 4
# In budgets. The second is for a count whose power is still climbing by this much a doubling.
ALLOWANCE, CLIMBING_ALLOWANCE, CLIMBING = 4, 160, 0.04
FAR_TO_CLIMB = 0.15  # a power this far short of a whole one gets a doubling beyond the profile


class TimedSeries(NamedTuple):
    series: Series
    op: str
    case: str
    points: tuple[tuple[int, int | None], ...]  # each size, and its call's place; None for a mean


def timing_plan(
    job: Job,
    readings: Sequence[Reading],
    cases: Collection[tuple[str, str]],
    densities: Collection[str] = (),
    is_brief: bool = False,
) -> Iterator[TimedSeries]:
    """Each (op, case) is timed on the shape where it took most steps. A brief plan has one size."""
    steps = defaultdict[str, dict[str, list[Reading]]](lambda: defaultdict(list))
    for reading in readings:
        if reading.tally and not reading.is_cut:
            steps[reading.op][reading.density].append(reading)
    for op, case in cases:
        usual = [each for each in TIMED_DENSITIES if each in steps[op]] or STAND_INS
        for density in dict.fromkeys([*usual, *densities]):
            if rows := dearest_series(job, steps[op][density], case):
                series = Series(rows[0].shape, density)
                sizes = job.inputs.ladder(series) if density == IMPLICIT else [r.v for r in rows]
                points = [(size, _place(r, case)) for size, r in zip(sizes, rows, strict=False)]
                is_lone = all(r.tally and r.tally.calls == 1 for r in rows)
                if is_lone and job.interface.operations[op].is_repeatable and not is_brief:
                    points += [(v, 0) for v in _further_sizes(rows, job.inputs.profile)]
                points = points[:: -2 if density in DENSE else -1][: 1 if is_brief else TIMED_SIZES]
                yield TimedSeries(series, op, case, tuple(points[::-1]))


def dearest_series(job: Job, rows: Sequence[Reading], case: str) -> list[Reading]:
    """Of the shapes at one density. Among equals, it is the one that was counted furthest."""
    shapes = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.v):
        shapes[row.shape].append(row)
    for shape, own in shapes.items():
        if own[0].density != IMPLICIT:
            usual = job.inputs.ladder(Series(shape, own[0].density))
            own[:] = [row for row in own if row.v in usual]

    def order(a: list[Reading], b: list[Reading]) -> int:
        """By their costs at the largest size that they share."""
        at = min(len(a), len(b)) - 1
        first, second = ((getattr(s[at], case), len(s), s[0].shape == "hubs") for s in (a, b))
        return (first > second) - (first < second)

    return max(filter(None, shapes.values()), key=functools.cmp_to_key(order), default=[])


def _place(reading: Reading, case: str) -> int | None:
    assert reading.tally
    return {"worst": reading.tally.dearest, "best": reading.tally.cheapest}.get(case)


def _further_sizes(counted: Sequence[Reading], profile: Profile) -> list[int]:
    """Plain code is faster than counted code, and time needs larger sizes to show its power."""
    if len(counted) < 3 or (last := counted[-1]).density == IMPLICIT:
        return []
    before, power = (math.log(b.worst / a.worst, b.v / a.v) for a, b in pairwise(counted[-3:]))
    is_climbing = power - before > CLIMBING and last.density not in DENSE
    most = profile.effort * (CLIMBING_ALLOWANCE if is_climbing else ALLOWANCE)
    if is_climbing and math.ceil(power - 0.1) - power > FAR_TO_CLIMB:
        profile = replace(profile, most_edges=2 * profile.most_edges)
    return [
        v
        for v, _ in ladder(Series(last.shape, last.density), profile)
        if last.v < v and last.worst * (v / last.v) ** math.ceil(power - 0.1) <= most
    ]
