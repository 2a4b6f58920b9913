"""Chooses the graphs on which wall time is shown beside steps."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence

from graphcost.measure.gauges import Job
from graphcost.readings import Reading
from graphcost.workloads.graphs import DENSE, IMPLICIT, Profile, Series, ladder

TIMED_DENSITIES = ("v/2", "4v", "complete", IMPLICIT)
TIMED_SIZES = 5
TIMED_ALLOWANCE = 36  # budgets


def timing_plan(
    job: Job, readings: Sequence[Reading], is_brief: bool
) -> list[tuple[Series, int, Sequence[str]]]:
    """Time each operation on the shape where it took most steps. A brief plan has one size."""
    usual = functools.cache(job.inputs.ladder)

    def is_usual(r: Reading) -> bool:
        return r.density == IMPLICIT or (not r.is_cut and r.v in usual(Series(r.shape, r.density)))

    steps = defaultdict(list)
    for reading in readings:
        if reading.metric == "steps" and reading.density in TIMED_DENSITIES and is_usual(reading):
            steps[reading.op, reading.density].append(reading)
    plan = defaultdict(list)
    for (op, density), rows in steps.items():
        shared = min(max(r.v for r in rows if r.shape == row.shape) for row in rows)
        level = [row for row in rows if row.v == shared]
        shape = max(level, key=lambda row: (row.worst, row.shape == "hubs")).shape  # climbs highest
        counted = sorted((row.v, row.worst) for row in rows if row.shape == shape)
        sizes = [v for v, _ in counted]
        if density != IMPLICIT and not is_brief and job.interface.operations[op].is_repeatable:
            sizes += _further_sizes(counted, Series(shape, density), job.inputs.profile)
        for v in sizes[:: -2 if density in DENSE else -1][: 1 if is_brief else TIMED_SIZES]:
            plan[Series(shape, density), v].append(op)
    return [(series, v, ops) for (series, v), ops in plan.items()]


def _further_sizes(
    counted: Sequence[tuple[int, float]], series: Series, profile: Profile
) -> list[int]:
    """Plain code is faster than counted code, and time needs larger sizes to show its power."""
    if len(counted) < 2:
        return []
    (low, cheap), (high, dear) = counted[-2:]
    power = math.log(dear / cheap) / math.log(high / low)
    return [
        v
        for v, _ in ladder(series, profile)
        if high < v <= 4 * high and dear * (v / high) ** power <= TIMED_ALLOWANCE * profile.effort
    ]
