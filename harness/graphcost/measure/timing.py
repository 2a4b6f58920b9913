"""One process's share of the wall times. It visits the sizes of a series in turn."""

from collections.abc import Sequence
from itertools import groupby

from graphcost.measure.gauges import Job
from graphcost.measure.plans import TimedSeries
from graphcost.measure.space import stored_bytes
from graphcost.measure.timers import Pace, Paced, Target, timers_for
from graphcost.readings import MapCell, Samples
from graphcost.workers import worker
from graphcost.workloads.graphs import Instance
from graphcost.workloads.operations import Stage

# pyperf wants a millisecond for each value, and by default takes 20 processes.
PACES = {
    "brief": Pace(1, 1, 3, 0.0005, 0.001),
    "quick": Pace(3, 3, 2, 0.0012, 0.0016),
    "full": Pace(5, 20, 3, 0.005, 0.05),
}
MAP_VERTICES = (16, 32, 64, 128, 256, 512)
MAP_FRACTIONS = tuple(4.0**-k for k in range(5, -1, -1))


def _rounds(targets: list[Target], pace: Pace) -> list[Paced]:
    """A slow spell touches all the sizes alike."""
    with worker.uncollected():  # a collection's cost depends on the whole heap, not on the call
        paced = [Paced(timer, pace) for timer in timers_for(targets)]
        for each in paced * pace.rounds:
            each.take_value()
    return paced


def time_operations(job: Job, plan: tuple[Sequence[TimedSeries], Pace, int]) -> list[Samples]:
    """The last of `plan` numbers the process, to tell its checkpoint from the others'."""
    subject, (wanted, pace, _), found = job.load(), plan, []
    small = job.stage(subject, *job.inputs.samples()[0], True)
    for series, group in groupby(sorted(wanted), lambda each: each.series):
        stages: dict[int, Stage] = {}
        for each in group:
            op, targets = job.interface.operations[each.op], []
            worker.doing(f"the timing of {op.name} at e = {series.density}")
            for size, place in each.points:
                if size not in stages:
                    stages[size] = job.stage(subject, series, size, True)
                targets.append(Target(stages[size], op, place, small))
            for target, timed in zip(targets, _rounds(targets, pace), strict=True):
                at = target.stage.instance
                point = (op.name, each.case, *series, at.v, at.e)
                found.append(Samples._make([*point, timed.loops, timed.warmup, timed.values]))
    return found


def time_map(job: Job, name: str) -> list[MapCell]:
    kind, op = job.load().timed_kind, job.interface.operations[name]
    small, cells = Stage(kind, job.interface, Instance.of_shape("random", 8, 8)), []
    for v in MAP_VERTICES:
        for fraction in MAP_FRACTIONS:
            instance = Instance.of_shape("random", v, round(fraction * v * (v - 1) / 2))
            stage = Stage(kind, job.interface, instance)
            target = Target(stage, op, 0 if op.on in ("graph", "hub") else None, small)
            (timed,) = _rounds([target], PACES["brief"])
            least, stored = min(timed.warmup, *timed.values), stored_bytes(stage.shared())
            cells.append(MapCell(job.impl, name, v, fraction, least, stored))
    return cells
