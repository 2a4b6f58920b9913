"""The one sweep: runs a subject's operations on ever larger inputs, and counts or times them."""

import contextlib
import functools
import gc
import linecache
import math
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from graphcost.counting.tally import Counts, Setting, count_calls, rehearse
from graphcost.errors import OUR_FAULT, InputError, Overrun, SubjectError
from graphcost.measure.builds import Builds, beyond_usual
from graphcost.measure.caps import Caps
from graphcost.measure.gauges import ClockGauge, Job, Measured, StepGauge, TooLarge, Visit
from graphcost.measure.ladders import Ladder
from graphcost.measure.settling import Settling
from graphcost.readings import FEWEST_POINTS, Counted, Reading
from graphcost.subjects.listings import Reached
from graphcost.workers import worker
from graphcost.workloads.graphs import FIXED_V, PLAIN, RECIPE, Series
from graphcost.workloads.inputs import FEWEST_VERTICES
from graphcost.workloads.kinds import WEIGHTED
from graphcost.workloads.operations import Call, Operation, Stage

# As multiples of the profile's effort:
HUB_ALLOWANCE = 4  # hubs are most often the worst case
BUILD_ALLOWANCE = 4  # a build makes e calls
SCAN_ALLOWANCE = 8  # holding v fixed bounds the work, and a budget would cut off the dense end
LAST_LOOK = 3  # times the most effort, for the one series on which a verdict hangs
REFINED_SIZES = 8  # to each doubling, where counts wobble; twice as many for a lone series
SMALL_SHARE = 64  # of the most effort, for a call that is made many times over


class Limits(NamedTuple):
    """For a sweep that no other process watches."""

    seconds: float = math.inf  # of CPU time
    stops_at_unseen: bool = False


class UnseenCall(BaseException):
    """Native code was about to run, where nothing could stop it."""


class Sweep:
    def __init__(
        self, job: Job, with_peak: Callable[[Series, int], Collection[str]], limits: Limits
    ) -> None:
        """`with_peak` names the operations whose peak space is wanted at a size of a series."""
        self.job, self.inputs, self.subject, self.limits = job, job.inputs, job.load(), limits
        self.with_peak = with_peak
        if WEIGHTED in job.inputs.kinds and not self.subject.takes_weights(job.interface):
            raise InputError(
                "the graphs are weighted, but the method that adds an edge takes no weight"
            )
        self.deadline = time.process_time() + limits.seconds
        self.counted, self.efforts = Counted(), dict.fromkeys(job.interface.operations, 0.0)
        self.steps = StepGauge(self.subject)
        self.clock = ClockGauge(lambda: self.stage(*self.inputs.samples()[0], is_timed=True))
        self.ladders: dict[tuple[Series, str, bool], Ladder] = {}
        self.builds, self.caps = Builds(self._count_build), Caps(self.inputs, self.subject)
        self.reached = {name: Reached() for name in job.interface.operations}
        self.editions = Counter[str]()  # how often each operation has had new readings
        self.settlings = {name: Settling() for name in job.interface.operations}
        self.cut_short: set[str] = set()  # the helpers whose callers had to be stopped
        self.may_settle = False  # in the series that is being counted

    def stage(self, series: Series, size: int, is_timed: bool = False) -> Stage:
        gc.collect(0)  # the counter looks through the young objects, so they must be few
        return self.job.stage(self.subject, series, size, is_timed)

    def in_order(self, ops: Iterable[str]) -> list[str]:
        """Builds come first, since they leave a graph for the rest."""
        return sorted(ops, key=lambda name: self.job.interface.operations[name].on != "build")

    def keep(self, found: Counted) -> None:
        self.counted.add(found)
        self.editions.update({reading.op for reading in found.readings})
        worker.share(found)

    def has_cut(self, name: str) -> bool:
        own = (reading for reading in self.counted.readings if reading.op == name)
        return name in self.cut_short or any(reading.is_cut for reading in own)

    def forget(self, series: Series, name: str) -> None:
        kept = (r for r in self.counted.readings if (r.op, r.shape, r.density) != (name, *series))
        self.counted.points = Counted.of(kept).points
        self.ladders.pop((series, name, False), None)

    def rehearse(self) -> None:
        """Get one-off set-up out of the way, and find the code that each operation runs."""
        operations = self.job.interface.operations.values()
        for op in (*filter(None, (op.opening for op in operations)), *operations):
            with self._excusing(op):
                self._rehearse(op)

    def _rehearse(self, op: Operation) -> None:
        *usual, tiny = self.inputs.samples()
        chosen, cap = None, self.caps.at_first(op)
        for sample in (tiny, *usual):
            self._announce(self.stage(*sample), op, sample[0])
            setting = self._setting(cap)._replace(stops_at_unseen=False)
            if not count_calls(self._fresh_calls(*sample, op), setting).is_stopped:
                chosen = sample
            cap = self.inputs.profile.most_effort / SMALL_SHARE
        self._require_time()
        if chosen is None:
            raise SubjectError("it does not return")
        script = functools.partial(self._fresh_calls, *chosen, op)
        self._note_unseen(op, rehearse(script, self._setting(math.inf)))

    @contextlib.contextmanager
    def _excusing(
        self, op: Operation, ladder: Ladder | None = None, size: int = 0
    ) -> Iterator[None]:
        """Where a call is a guess, its failure leaves the claim undecided, and spoils no other."""
        try:
            yield
        except Exception as error:
            if not self.subject.is_guessed(op):
                raise
            what = worker.describe(error)
            what = what if what.startswith("it ") else f"it failed with {what}"
            cause = f"{what}, during {worker.activity}; {OUR_FAULT}"
            self.keep(Counted(unfinished={op.name: self.counted.unfinished.get(op.name, cause)}))
            if ladder:
                ladder.ceiling = size

    def _fresh_calls(self, series: Series, size: int, op: Operation) -> Iterator[Call]:
        return self.stage(series, size).calls(op)

    def count(
        self, series: Series, ops: Sequence[str], reach: int = 1, may_settle: bool = False
    ) -> None:
        """`reach` multiplies the limits on sizes, and its square the budget."""
        profile, self.may_settle = self.inputs.profile, may_settle
        effort = profile.effort * reach**2 * (SCAN_ALLOWANCE if series.density == FIXED_V else 1)
        effort *= self.inputs.share(series)
        builds = self.builds.ladders.setdefault(series, Ladder(0, profile.most_effort))
        builds.budget = effort * BUILD_ALLOWANCE
        for name in ops:
            is_build = self.job.interface.operations[name].on == "build"
            allowance = max(
                BUILD_ALLOWANCE * is_build,
                HUB_ALLOWANCE * (series.shape == "hubs" or series.density == RECIPE),
                1,
            )
            ladder = self.ladders.setdefault((series, name, False), Ladder(0, profile.most_effort))
            ladder.budget = min(effort * allowance, max(profile.most_effort / 4, profile.effort))
            ladder.ceiling = math.inf if reach > 1 else ladder.ceiling
            ladder.is_settled = False
        self._climb(series, ops, self.inputs.ladder(series, reach=reach), is_timed=False)
        self.may_settle = False

    def stretch(self, series: Series, name: str, reach: int) -> None:
        """Count one series as far as can be afforded once."""
        ladder = self.ladders[series, name, False]
        if not (ladder.cuts or ladder.is_steep() or self.caps.wasted[name]):
            ladder.budget = LAST_LOOK * ladder.most
            self._climb(series, [name], self.inputs.ladder(series, reach=reach), is_timed=False)

    def deepen(self, series: Series, name: str) -> None:
        """Count a smaller size, where there are too few doublings to show a logarithm."""
        spent = self.ladders[series, name, False].spent
        size = max(spent) >> FEWEST_POINTS - 1
        is_new = FEWEST_VERTICES <= size < min(spent)
        if is_new and self.inputs.can_vary(series) and self.inputs.allows(series, size):
            self._climb(series, [name], [size], is_timed=False)

    def refine(self, series: Series, name: str) -> None:
        """Count many sizes between those counted, each an input of its own."""
        ladder, builds = self.ladders[series, name, False], self.builds.ladders[series]
        most = self.inputs.profile.most_effort / SMALL_SHARE
        cheap = [
            s for s, spent in ladder.spent.items() if spent + builds.spent.get(s, 0) / 4 <= most
        ]
        largest = max([*cheap, sorted(ladder.spent)[:FEWEST_POINTS][-1]])
        each = REFINED_SIZES * (2 if series == PLAIN else 1)
        for size in sorted({round(largest / 2 ** (k / each)) for k in range(7 * each)}):
            if size >= 16 and self.inputs.allows(series, size) and ladder.wants(size, True):
                op = self.job.interface.operations[name]
                self._take(
                    Visit(self.job, series, self.stage(series, size), op), size, ladder, False
                )

    def time(self, series: Series, ops: Sequence[str], seconds: float, reach: int = 1) -> None:
        """Time the sizes that should take under `seconds`, set-up included."""
        for name in ops:
            self.ladders.setdefault((series, name, True), Ladder(0, 10 * seconds)).budget = seconds
        self._climb(series, ops, self.inputs.ladder(series, True, reach), is_timed=True)

    def time_again(self, series: Series, ops: Sequence[str], rounds: int) -> None:
        """The sizes are visited in turn, so that a slow spell touches them all."""
        ladders = {name: self.ladders[series, name, True] for name in ops}
        sizes = sorted({size for ladder in ladders.values() for size in ladder.spent})
        for size, stage in [(size, self.stage(series, size, True)) for size in sizes] * rounds:
            for name in (name for name in ops if size in ladders[name].spent):
                self._announce(stage, op := self.job.interface.operations[name], series)
                self.record(self.clock.read(Visit(self.job, series, stage, op), ladders[name])[0])

    def read(
        self, series: Series, stage: Stage, name: str, most_effort: float, with_peak: bool = False
    ) -> Measured:
        """Count one operation on one input, and record nothing of it."""
        self._announce(stage, op := self.job.interface.operations[name], series)
        measured = self.steps.read(
            Visit(self.job, series, stage, op), self._setting(most_effort), with_peak
        )
        made, stage.builds = stage.builds, 0
        if made and self.subject.is_guessed(op):
            measured = measured._replace(spent=measured.spent + made * self.builds.surcharge(stage))
        self.efforts[name] += measured.spent
        for tally in (reading.tally for reading in measured.readings if reading.tally):
            self.reached[name].add(tally)
        self._note_unseen(op, measured.unseen)
        return measured

    def record(self, readings: Iterable[Reading]) -> None:
        found = Counted.of(readings)
        for tally in (reading.tally for reading in found.readings if reading.tally):
            for place in (tally.own.keys() | tally.within.keys()) - self.counted.texts.keys():
                found.texts[place] = linecache.getline(*place).rstrip()
        self.keep(found)

    def _climb(self, series: Series, ops: Sequence[str], sizes: list[int], is_timed: bool) -> None:
        operations = self.job.interface.operations
        ladders = {name: self.ladders[series, name, is_timed] for name in ops}
        is_chosen = bool(self.inputs.sizes)
        builds = None if is_timed or is_chosen else self.builds.ladders[series]

        def visit(size: int, names: Sequence[str]) -> None:
            can_build = not builds or size in builds.spent or builds.wants(size)
            wanted = [
                operations[name]
                for name in self.in_order(names)
                if ladders[name].wants(size, at_any_cost=is_chosen)
                and (can_build or not operations[name].needs_graph)
                and (is_timed or self._is_safe(series, name, size))
            ]
            if wanted:
                stage = self.stage(series, size, is_timed)
                if builds and size not in builds.spent and any(op.needs_graph for op in wanted):
                    with self._excusing(wanted[0], builds, size):
                        effort = self.builds.price(series, size, stage)
                        for op in filter(self.subject.is_guessed, wanted):
                            self.efforts[op.name] += beyond_usual(effort, stage)
                for op in wanted:
                    self._take(Visit(self.job, series, stage, op), size, ladders[op.name], is_timed)

        for size in sizes:
            visit(size, ops)
        for name in ops if self.inputs.can_vary(series) else ():
            for size in ladders[name].between():
                if self.inputs.allows(series, size):
                    visit(size, [name])

    def _is_safe(self, series: Series, name: str, size: int) -> bool:
        """No cap on steps can stop native code, so it is counted only where it has been timed."""
        timed = self.ladders.get((series, name, True))
        return name not in self.counted.unseen or bool(timed and size in timed.spent)

    def _take(self, visit: Visit, size: int, ladder: Ladder, is_timed: bool) -> None:
        with self._excusing(visit.op, ladder, size):
            self._measure(visit, size, ladder, is_timed)

    def _measure(self, visit: Visit, size: int, ladder: Ladder, is_timed: bool) -> None:
        _, series, stage, op = visit
        try:
            if is_timed:
                self._announce(stage, op, series)
                has_failed = op.name in self.counted.unfinished
                with worker.cut_off_after(self.caps.seconds(op, ladder, has_failed)):
                    readings, spent, *_ = self.clock.read(visit, ladder)
            else:
                if (cap := self.caps.effort(op, ladder, size)) <= ladder.cuts.get(size, 0):
                    ladder.ceiling = size
                    return
                readings, spent, _, building = self.read(
                    series, stage, op.name, cap, op.name in self.with_peak(series, size)
                )
                self.builds.note_time(series, size, building)
        except (RecursionError, TooLarge, Overrun) as error:
            if len(ladder.spent) <= FEWEST_POINTS:
                raise
            ladder.ceiling, last = size, [*ladder.spent.values()][-3:]
            is_level = last[0] == last[-1]  # though depth would have cost steps
            if isinstance(error, RecursionError) and is_level:
                self.keep(Counted(remembering={op.name}))
            return
        is_cut_short, stage.is_cut_short = stage.is_cut_short, False
        if is_cut_short:
            self.cut_short.add(op.name)
        if is_cut_short or any(reading.is_cut for reading in readings):
            ladder.ceiling, ladder.cuts[size] = size, cap
            self.caps.wasted[op.name] += round(spent)
        else:
            ladder.spent[size] = spent
            if not is_timed:
                self.caps.note_ended(op, ladder, size)
            ladder.own[size] = readings[0].worst if is_timed and readings else spent
        if self.may_settle and readings:
            has_settled = self.settlings[op.name].has_settled(readings[0])
            # Peak bytes move in leaps that the steps do not foretell.
            ladder.is_settled = has_settled and len(readings) == 1
        self.record(readings)
        self._require_time()

    def _count_build(self, series: Series, stage: Stage) -> Counts:
        self._announce(stage, insert := self.job.interface.insert, series)
        setting = self._setting(math.inf)._replace(stops_at_unseen=False)
        return count_calls(stage.calls(insert), setting)

    def _setting(self, most_effort: float) -> Setting:
        return self.subject.setting._replace(
            most_effort=most_effort,
            deadline=self.deadline,
            stops_at_unseen=self.limits.stops_at_unseen,
        )

    def _announce(self, stage: Stage, op: Operation, series: Series) -> None:
        self._require_time()
        worker.doing(self.subject.activity(op, series, stage.instance))

    def _require_time(self) -> None:
        if time.process_time() > self.deadline:
            raise worker.OutOfTime

    def _note_unseen(self, op: Operation, names: Collection[str]) -> None:
        if names and self.limits.stops_at_unseen:
            raise UnseenCall
        if not self.counted.unseen.get(op.name, set()).issuperset(names):
            self.keep(Counted(unseen={op.name: {*names}}))
