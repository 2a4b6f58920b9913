"""The two ways to read one operation on one input: by its steps and space, or by the clock."""

import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from graphcost.counting.meter import METER
from graphcost.counting.tally import Setting, count_calls
from graphcost.measure import space
from graphcost.measure.clock import Point
from graphcost.measure.ladders import Ladder
from graphcost.readings import Reading, Tally, summary
from graphcost.subjects.subject import Heap, Subject
from graphcost.workloads.graphs import RECIPE, Series
from graphcost.workloads.inputs import Inputs
from graphcost.workloads.operations import Call, Interface, Operation, Stage

WATCHED_VERTICES, WATCHED_EDGES = 32, 100  # up to which a query is watched for changing the graph
UNWATCHED_SHAPES = ("clique", "ring")  # a cache that these fill, the others fill too
ONE_OFF = 16  # a time this many times the last may be a cost that comes once, as threads start


class TooLarge(MemoryError):
    """The graphs for a reading do not fit in memory. That is no fault of the operation."""


@dataclass(frozen=True)
class Job:
    """What is needed to measure one subject."""

    impl: str
    load: Callable[[], Subject]
    interface: Interface
    inputs: Inputs

    def stage(self, subject: Subject, series: Series, size: int, is_timed: bool = False) -> Stage:
        instance = self.inputs.instance(
            series, size, subject.timed_kind if is_timed else subject.kind
        )
        if series.density != RECIPE and not self.inputs.kinds:
            instance = subject.arranged(instance)
        stage = subject.stage(self.interface, instance, is_timed)
        stage.is_in_python = subject.heap is None
        return stage


class Visit(NamedTuple):
    job: Job
    series: Series
    stage: Stage
    op: Operation

    def reading(self, metric: str, unit: str, values: Sequence[float]) -> Reading:
        at = self.stage.instance
        where = (*self.series, at.v, at.e, at.degree)
        return Reading(
            self.job.impl,
            self.op.name,
            metric,
            unit,
            *where,
            *summary(values),
            ",".join(self.job.inputs.kinds),
        )

    def script(self) -> Iterable[Call]:
        """The inputs that are to be changed are built first, by the faster plain code."""
        return (
            [*self.stage.calls(self.op)]
            if self.op.changes and self.op.needs_graph
            else self.stage.calls(self.op)
        )


class Measured(NamedTuple):
    readings: list[Reading]
    spent: float  # effort, or seconds
    unseen: Collection[str] = ()
    building: float = 0  # seconds


class StepGauge:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.heap: Heap = subject.heap or space
        self.caching: set[str] = set()  # queries that were seen to change the graph
        self.traced: set[str] = set()

    def read(self, visit: Visit, setting: Setting, with_peak: bool) -> Measured:
        stage, op, at = visit.stage, visit.op, visit.stage.instance
        start, stage.most_effort = time.process_time(), setting.most_effort
        try:
            graph, script = stage.shared() if op.is_query else None, visit.script()
        except MemoryError:
            raise TooLarge from None
        building = time.process_time() - start
        if op.on == "storage":
            METER.unseen.clear()
            cells = visit.reading(
                "space", self.subject.storage_unit, [self.heap.stored_cells(graph)]
            )
            return Measured([cells], 0, {*METER.unseen}, building)
        is_small = at.v <= WATCHED_VERTICES and at.e <= WATCHED_EDGES
        is_watched = op.is_query and is_small and visit.series.shape not in UNWATCHED_SHAPES
        state = self.heap.snapshot(graph) if is_watched else None
        counts = count_calls(script, setting)
        if is_watched and state != self.heap.snapshot(graph):
            self.caching.add(op.name)
        if op.name in self.caching or counts.is_stopped:
            stage.built = None  # so that no warm cache is left for the next operation
        counts.effort += round(stage.set_up_effort(op) * len(counts.steps) + stage.scouting)
        stage.scouting = 0
        if not counts.steps:
            return Measured([], counts.effort)
        backward, calls = counts.steps[::-1], len(counts.steps)
        # Of equal calls, the last of a build has the fullest graph, and the first probe is hardest.
        places = [
            calls - 1 - backward.index(each) if op.on == "build" else counts.steps.index(each)
            for each in (max(backward), min(backward))
        ]
        tally = Tally(counts.own, counts.within, counts.runs, calls, *places)
        steps = visit.reading("steps", "steps", counts.steps)
        if op.name in stage.spreads:  # the lines of one call say nothing of the mean
            mean, best = stage.spreads[op.name]
            steps = steps._replace(mean=mean, best=best)
            own, within = (
                {p: [0, n] for p, (_, n) in t.items()} for t in (counts.own, counts.within)
            )
            tally = tally._replace(own=own, within=within)
        readings = [steps._replace(is_cut=counts.is_stopped, tally=tally)]
        if with_peak and not counts.is_stopped:
            readings.append(self._peaks(visit))
        return Measured(readings, counts.effort, counts.unseen, building)

    def _peaks(self, visit: Visit) -> Reading:
        if visit.op.is_query:
            visit.stage.shared()  # built before tracing starts, which is slow
        # The interpreter allocates for each function when it is first traced.
        for _ in range(1 if visit.op.name in self.traced else 2):
            peaks = self.heap.peak_bytes(visit.stage.calls(visit.op))  # so that frees are seen
            if visit.op.name in self.caching:
                visit.stage.built = None
        self.traced.add(visit.op.name)
        return visit.reading("space", "bytes", peaks)


class ClockGauge:
    def __init__(self, small_stage: Callable[[], Stage]) -> None:
        self.small_stage = small_stage
        self.points: dict[tuple[Series, str, int], Point] = {}

    def read(self, visit: Visit, ladder: Ladder) -> Measured:
        """Each reading of a point adds a sample to it."""
        point = self.points.setdefault(
            (visit.series, visit.op.name, visit.stage.instance.v), Point()
        )
        spent = self._sample(point, visit)
        if ONE_OFF * max(ladder.spent.values(), default=0) < spent < ladder.budget:
            spent = min(spent, self._sample(point, visit))
        return Measured(
            [visit.reading("time", "seconds", point.least)] if point.least else [], spent
        )

    def _sample(self, point: Point, visit: Visit) -> float:
        start = time.process_time()
        point.sample(self._warmed(visit.stage, visit.op))
        return time.process_time() - start

    def _warmed(self, stage: Stage, op: Operation) -> Iterator[Call]:
        """After a large set-up, a small call brings the code back into the caches."""
        warming = [*self.small_stage().calls(op)] if op.changes else []
        for call in stage.calls(op):
            if warming:
                function, args = warming.pop()
                function(*args)
            yield call
