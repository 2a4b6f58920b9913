"""Divides the measuring of one implementation into tasks for the pool."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import Any

from graphcost.measure.ladders import Job, count_series
from graphcost.readings import Reading
from graphcost.workers.pool import Task
from graphcost.workloads.graphs import DENSE, IMPLICIT, Profile, Series, all_series, ladder

# Fixed, and not the number of cores, so that each process has the same history on any machine.
TASKS_PER_JOB = 2
TIMED_DENSITIES = ("v/2", "4v", "complete", IMPLICIT)
TIMED_SIZES = 5
TIMED_ALLOWANCE = 36  # budgets


def repeatable_task(measure: Callable[[Job, Any], object], job: Job, plan: object) -> Task:
    settings = (measure.__name__, job.impl, job.interface, job.profile, plan)
    return Task(job.impl, functools.partial(measure, job, plan), settings)


def counting_tasks(job: Job, peak_ops: Collection[str], survey: bool = False) -> list[Task]:
    """Peak space is measured on every shape for `peak_ops`.

    A survey also measures it for the other operations on a few series, and varies e at fixed v.
    """
    plan = []
    for series in all_series(job.interface.family, with_fixed_v=survey):
        is_surveyed = (
            survey and series.shape in ("hubs", IMPLICIT) and series.density in TIMED_DENSITIES
        )
        plan.append((series, sorted(job.interface.operations if is_surveyed else peak_ops)))
    # Shapes alternate within each density, so dealing in twos gives each task some of each.
    hands = [
        [p for at, p in enumerate(plan) if (at + at // 4) % TASKS_PER_JOB == k]
        for k in range(TASKS_PER_JOB)
    ]
    return [repeatable_task(count_series, job, hand) for hand in hands if hand]


def timing_plan(
    job: Job, readings: Sequence[Reading], is_brief: bool
) -> list[tuple[Series, int, Sequence[str]]]:
    """Time each operation on the shape where it took most steps. A brief plan has one size."""
    steps = defaultdict(list)
    for reading in readings:
        if reading.metric == "steps" and reading.density in TIMED_DENSITIES:
            steps[reading.op, reading.density].append(reading)
    plan = defaultdict(list)
    for (op, density), rows in steps.items():
        shared = min(max(r.v for r in rows if r.shape == row.shape) for row in rows)
        level = [row for row in rows if row.v == shared]
        shape = max(level, key=lambda row: (row.worst, row.shape == "hubs")).shape  # climbs highest
        counted = sorted((row.v, row.worst) for row in rows if row.shape == shape)
        sizes = [v for v, _ in counted]
        if density != IMPLICIT and not is_brief and job.interface.operations[op].is_repeatable:
            sizes += _further_sizes(counted, Series(shape, density), job.profile)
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
