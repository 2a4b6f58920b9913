"""Climbs each series of graphs, counting every operation until its budget is spent."""

import functools
import gc
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

from graphcost.counting.meter import METER
from graphcost.counting.tally import Counts, count_calls, rehearse
from graphcost.measure.steps import hot_lines
from graphcost.readings import HotLine, Reading, summary
from graphcost.subjects.subject import Subject
from graphcost.workers import worker
from graphcost.workloads.graphs import FIXED_V, IMPLICIT, Instance, Profile, Series
from graphcost.workloads.operations import Call, Interface, Operation, Stage, calls

# A trend needs five rungs, so the first ones may overdraw the budget by these factors.
OVERDRAFT = {2: 400, 3: 60, 4: 8}
HUB_ALLOWANCE = 4  # hubs are most often the worst case, so they get this many budgets
BUILD_ALLOWANCE = 4  # a build makes e calls, so it gets this many budgets
SNAPSHOT_EDGES = 100  # on graphs this small, check whether a query changes the graph


@dataclass(frozen=True)
class Job:
    """What a worker needs to measure one implementation."""

    impl: str
    load: Callable[[], Subject]
    interface: Interface
    profile: Profile


@dataclass
class Counted:
    readings: list[Reading] = field(default_factory=list)
    unseen: dict[str, set[str]] = field(default_factory=dict)  # by operation

    def add(self, other: "Counted") -> None:
        self.readings += other.readings
        for op, names in other.unseen.items():
            self.unseen.setdefault(op, set()).update(names)


def can_afford_next(efforts: list[int], budget: int, allowance: int) -> bool:
    """Whether the next rung, growing as the last did, stays within budget."""
    if len(efforts) < 2:
        return True
    expected = efforts[-1] * max(efforts[-1] / max(efforts[-2], 1), 1)
    return expected <= budget * max(OVERDRAFT.get(len(efforts), 1), allowance)


class Climber:
    def __init__(self, job: Job) -> None:
        self.job, self.subject = job, job.load()
        self.counted = Counted()
        self.restless: set[str] = set()  # queries seen to change the graph, as a cache does
        interface = job.interface
        small = self.small_instance()
        for op in (interface.insert, *interface.operations.values()):
            self.announce(op, Series("random", ""), small)
            for function, args in self.script(small, op):  # one-off set-up is not the code's cost
                function(*args)
            script = functools.partial(self.script, small, op)
            self.note_unseen(op, rehearse(script, self.subject.setting))
        gc.freeze()
        gc.disable()  # one collection per graph is enough, and far quicker

    def small_instance(self) -> Instance:
        job = self.job
        if job.interface.family != IMPLICIT:
            return Instance.of_shape("random", 12, 30)
        series = Series(IMPLICIT, IMPLICIT)
        return next(job.interface.instances(self.subject.kind, series, job.profile))

    def script(self, instance: Instance, op: Operation) -> Iterable[Call]:
        return calls(Stage(self.subject.kind, self.job.interface, instance), op)

    def announce(self, op: Operation, series: Series, instance: Instance) -> None:
        worker.doing(
            f"{op.name} on the {series.shape} graph with v = {instance.v}, e = {instance.e}"
        )

    def note_unseen(self, op: Operation, names: Collection[str]) -> None:
        if names:
            self.counted.unseen.setdefault(op.name, set()).update(names)

    def climb(self, series: Series, with_peak: Collection[str]) -> None:
        job, insert = self.job, self.job.interface.insert
        # Holding v fixed bounds the work, and a budget would cut off the dense end.
        budget = job.profile.effort * (OVERDRAFT[4] if series.density == FIXED_V else 1)
        allowance = HUB_ALLOWANCE if series.shape == "hubs" else 1
        efforts: dict[str, list[int]] = {name: [] for name in job.interface.operations}
        build_efforts: list[int] = []
        for instance in job.interface.instances(self.subject.kind, series, job.profile):
            can_build = can_afford_next(build_efforts, budget, BUILD_ALLOWANCE)
            active = [
                op
                for op in job.interface.operations.values()
                if can_afford_next(efforts[op.name], budget, allowance)
                and (can_build or not (op.needs_graph or op.on == "build"))
            ]
            if not active:
                return
            stage = Stage(self.subject.kind, job.interface, instance)
            gc.collect()
            if any(op.needs_graph or op.on == "build" for op in active):
                self.announce(insert, series, instance)
                build = count_calls(calls(stage, insert), self.subject.setting)
                build_efforts.append(build.effort)
            for op in active:
                self.announce(op, series, instance)
                record = functools.partial(self.record, op, series, instance)
                if op.on == "storage":
                    METER.unseen.clear()
                    record(
                        "space", self.subject.storage_unit, [self.subject.storage(stage.shared())]
                    )
                    self.note_unseen(op, METER.unseen)
                    continue
                is_the_build = (op.on, op.call, op.after) == ("build", insert.call, "")
                counts = build if is_the_build else self.count(stage, op)
                efforts[op.name].append(0 if is_the_build else counts.effort)
                self.note_unseen(op, counts.unseen)
                record("steps", "steps", counts.steps)
                if op.name in with_peak:
                    record("space", "bytes", self.peaks(stage, op))

    def count(self, stage: Stage, op: Operation) -> Counts:
        """Count an operation, and make sure that it leaves no warm cache for the next one."""
        is_query = op.needs_graph and not op.changes
        graph = stage.shared() if is_query else None
        is_watched = is_query and stage.instance.e <= SNAPSHOT_EDGES and stage.instance.v <= 32
        state = self.subject.snapshot(graph) if is_watched else None
        # The graphs that are to be changed are built first, by the faster plain code.
        script = [*calls(stage, op)] if op.changes else calls(stage, op)
        counts = count_calls(script, self.subject.setting)
        if is_watched and state != self.subject.snapshot(graph):
            self.restless.add(op.name)
        if op.name in self.restless:
            stage.built = None
        return counts

    def peaks(self, stage: Stage, op: Operation) -> list[int]:
        if op.needs_graph and not op.changes:
            stage.shared()  # built before tracing starts, which is slow
        peaks = self.subject.peak_bytes(calls(stage, op))
        if op.name in self.restless:
            stage.built = None
        return peaks

    def record(
        self, op: Operation, series: Series, at: Instance, metric: str, unit: str, values: list[int]
    ) -> None:
        if values:
            where = (*series, at.v, at.e, at.degree)
            reading = Reading(self.job.impl, op.name, metric, unit, *where, *summary(values))
            self.counted.readings.append(reading)


def count_series(job: Job, plan: list[tuple[Series, list[str]]]) -> Counted:
    """`plan` pairs each series with the operations whose peak space is wanted on it."""
    climber = Climber(job)
    for series, with_peak in plan:
        climber.climb(series, with_peak)
    return climber.counted


Witness = tuple[str, str, Series, int]  # op, case, series, v


def explain(job: Job, witnesses: list[Witness]) -> list[list[HotLine]]:
    """For each witness, the source lines that take its steps."""
    climber = Climber(job)
    found = []
    for name, case, series, v in witnesses:
        op = job.interface.operations[name]
        graphs = job.interface.instances(climber.subject.kind, series, job.profile)
        instance = next(each for each in graphs if each.v == v)
        climber.announce(op, series, instance)
        counts = count_calls(climber.script(instance, op), climber.subject.setting)
        found.append(hot_lines(counts, case == "mean"))
    return found
