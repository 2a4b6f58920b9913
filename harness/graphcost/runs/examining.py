"""From one subject and its claims to verdicts, for every command: count, follow up, time."""

import gc
import time
from collections.abc import Collection, Sequence
from typing import NamedTuple

from graphcost.analyse.table import Row, rows_of
from graphcost.analyse.verdicts import INCONCLUSIVE, VIOLATED
from graphcost.claims.model import Claim
from graphcost.measure.gauges import Job
from graphcost.measure.plans import TIMED_DENSITIES
from graphcost.measure.sweep import Limits, Sweep
from graphcost.readings import Counted
from graphcost.workers import worker
from graphcost.workloads.graphs import IMPLICIT, Series

FURTHER_REACH = 3
TIMED_SHARE = 0.016  # of the seconds for timing, that one size may take
FIRST_ROUNDS, CONFIRMING_ROUNDS, MOST_ROUNDS = 2, 4, 30


class Plan(NamedTuple):
    claims: tuple[Claim, ...]
    is_survey: bool = False  # it adds what figures need: more peaks, and e varied at fixed v
    seconds: float = 5  # for judging by time


class Examined(NamedTuple):
    counted: Counted
    rows: list[Row]


class Examination:
    def __init__(self, job: Job, plan: Plan, limits: Limits) -> None:
        self.job, self.plan, self.sweep = job, plan, Sweep(job, self._with_peak, limits)
        self.counted, self.rows = self.sweep.counted, dict[Claim, Row]()

    def _with_peak(self, series: Series) -> Collection[str]:
        is_shown = series.shape in ("hubs", IMPLICIT) and series.density in TIMED_DENSITIES
        if self.plan.is_survey and is_shown:
            return self.job.interface.operations
        return {claim.op for claim in self.plan.claims if claim.metric == "space"}

    def run(self) -> Examined:
        was_collecting = gc.isenabled()
        gc.disable()  # one collection for each series is enough, and far quicker
        try:
            self.sweep.rehearse()
            self._count()
            self._follow_up()
            self._time()
        finally:
            if was_collecting:
                gc.enable()
        missing = [claim for claim in self.plan.claims if claim not in self.rows]
        self._judge(missing)
        return Examined(self.counted, [self.rows[claim] for claim in self.plan.claims])

    def _judge(self, claims: Sequence[Claim]) -> None:
        worker.doing("")
        self.rows |= zip(claims, rows_of(claims, self.counted), strict=True)

    def _is_timed(self, claim: Claim) -> bool:
        return claim.metric == "time" or (
            claim.metric == "steps" and claim.op in self.counted.unseen
        )

    def _count(self) -> None:
        sweep, inputs = self.sweep, self.job.inputs
        timed = {claim.op for claim in self.plan.claims if claim.metric == "time"}
        every = inputs.series(with_fixed_v=self.plan.is_survey)
        for series in sorted(every, key=lambda series: not inputs.is_essential(series)):
            ops = [op for op in self.job.interface.operations if op not in timed]
            if not inputs.is_essential(series):
                has_room = sweep.effort < inputs.profile.total_effort
                ops = [op for op in ops if has_room and op not in self.counted.unseen]
            sweep.count(series, ops)
            gc.collect(0)
        if sweep.subject.may_remember:
            self._look_for_memory()

    def _look_for_memory(self) -> None:
        """A function that keeps its answers is far cheaper when it is asked again."""
        whole = [r for r in self.counted.readings if r.metric == "steps" and not r.is_cut]
        if not whole or self.counted.unseen:
            return
        first = [r for r in whole if (r.shape, r.density) == (whole[0].shape, whole[0].density)]
        last = max(first, key=lambda reading: reading.worst)
        stage = self.sweep.stage(series := Series(last.shape, last.density), last.v)
        again = (self.sweep.read(series, stage, last.op, last.worst / 2) for _ in range(2))
        if last.worst > 40 and all(4 * each.readings[0].worst < last.worst for each in again):
            self.sweep.keep(Counted(remembering={last.op}))

    def _follow_up(self) -> None:
        """A density that leaves a verdict open is climbed again, further."""
        for claim in self.plan.claims:
            extended: set[str] = set()
            while not self._is_timed(claim):
                self._judge([claim])
                finding = self.rows[claim].finding
                seen = finding.evidence
                if finding.verdict != INCONCLUSIVE or seen is None or seen.density in extended:
                    break
                extended.add(seen.density)
                for series in self.job.inputs.series():
                    if series.density == seen.density:
                        self.sweep.count(series, [claim.op], FURTHER_REACH)

    def _time(self) -> None:
        claims = [claim for claim in self.plan.claims if self._is_timed(claim)]
        if not claims:
            return
        ops, every = [*{claim.op: 0 for claim in claims}], self.job.inputs.series(is_timed=True)
        seconds = TIMED_SHARE * self.plan.seconds / (len(every) * len(ops)) ** 0.7
        end = time.process_time() + 0.6 * self.plan.seconds
        for series in every:
            self.sweep.time(series, ops, seconds)
            self.sweep.time_again(series, ops, FIRST_ROUNDS)
            gc.collect(0)
        for claim in claims:
            for done in range(MOST_ROUNDS):
                self._judge([claim])
                finding, start = self.rows[claim].finding, time.process_time()
                is_open = finding.verdict == INCONCLUSIVE or (
                    finding.verdict == VIOLATED and done < CONFIRMING_ROUNDS
                )
                if not is_open or not finding.evidence or start > end:
                    break
                series = Series(*finding.evidence[:2])
                if done < 2 and finding.verdict == INCONCLUSIVE:  # a cache effect does not go on
                    self.sweep.time(series, [claim.op], seconds * 3 ** (done + 1))
                self.sweep.time_again(series, [claim.op], 1)
            self._judge([claim])


def examine(job: Job, plan: Plan, limits: Limits = Limits()) -> Examined:  # noqa: B008
    return Examination(job, plan, limits).run()


def examined_so_far(claims: Sequence[Claim], parts: Sequence[Counted], cause: str) -> Examined:
    """What can be said of claims whose measuring was cut short."""
    counted = Counted(unfinished={claim.op: cause for claim in claims})
    for part in parts:
        counted.add(part)
    return Examined(counted, rows_of(claims, counted))
