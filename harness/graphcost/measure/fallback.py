"""Times the operations of an implementation whose steps could not all be counted."""

import functools
import time
from collections.abc import Iterator, Sequence

from graphcost.measure import clock
from graphcost.measure.ladders import Job
from graphcost.readings import Reading, summary
from graphcost.workers import worker
from graphcost.workloads.graphs import IMPLICIT, TIMED_PROFILE, TIMED_SERIES, Instance, Series
from graphcost.workloads.operations import Operation, Stage, calls

SECONDS = 5.0


def time_uncounted(job: Job, ops: Sequence[str]) -> list[Reading]:
    kind = job.load().timed_kind
    deadline = time.monotonic() + SECONDS
    every_series = (
        [Series(IMPLICIT, IMPLICIT)] if job.interface.family == IMPLICIT else TIMED_SERIES
    )
    share = min(SECONDS / (10 * len(every_series) * len(ops)), 0.05)
    stages: dict[tuple[Series, int], Stage] = {}
    sampled: list[tuple[str, Series, Instance, clock.Point]] = []

    def points(op: Operation, series: Series) -> Iterator[clock.Point]:
        for instance in job.interface.instances(kind, series, TIMED_PROFILE):
            worker.doing(f"the timing of {op.name} with v = {instance.v}, e = {instance.e}")
            stage = stages.setdefault((series, instance.v), Stage(kind, job.interface, instance))
            point = clock.Point(functools.partial(calls, stage, op))
            sampled.append((op.name, series, instance, point))
            yield point

    for series in every_series:
        for name in ops:
            clock.climb(points(job.interface.operations[name], series), share)
        own = [point for _, where, _, point in sampled if where == series]
        clock.resample(own, lambda _: (), deadline + SECONDS)
        for point in own:  # lets go of the graphs
            point.script = tuple
        stages.clear()
    return [
        Reading(
            job.impl, name, "time", "seconds", *series, at.v, at.e, at.degree, *summary(p.least)
        )
        for name, series, at, p in sampled
        if p.least
    ]
