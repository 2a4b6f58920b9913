"""From a subject and its claims to verdicts, for every command: count, follow up, search, time."""

import itertools
import math
import time
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from graphcost.analyse.findings import INCONCLUSIVE, TIGHT, VIOLATED, Finding, Unsettled
from graphcost.analyse.table import Row, lines_for, rows_of
from graphcost.claims.bounds import parse_bound
from graphcost.claims.model import Claim
from graphcost.measure.gauges import Job
from graphcost.measure.plans import dearest_series
from graphcost.measure.settling import LONG_SERIES
from graphcost.measure.sweep import Limits, Sweep
from graphcost.readings import Basis, Counted
from graphcost.runs.scoring import Target
from graphcost.runs.searching import HARDEST, ROOMIEST, Search
from graphcost.workers import worker
from graphcost.workloads.graphs import IMPLICIT, PLAIN, RECIPE, Series

FOLLOW_UPS, SERIES_FOLLOWED = 4, 3  # rounds for each claim, and series in each round
FURTHER_REACH = 4
# Tracing memory is slow, so peak space that is neither claimed nor drawn is read only here.
SURVEYED_PEAKS, SURVEYED_PEAK_SIZE = (Series("hubs", "4v"), Series(IMPLICIT, IMPLICIT)), 256
COMPARED_SIZE = 32  # which every density has
EXPLODED = 6  # times the total effort
TIMED_SHARE = 0.02  # of the seconds for timing, that one size may take
FIRST_ROUNDS, FURTHER_ROUNDS, CONFIRMING_ROUNDS, MOST_ROUNDS = 2, 2, 3, 30


class Plan(NamedTuple):
    claims: tuple[Claim, ...] = ()
    is_survey: bool = False  # it adds what figures need: unclaimed operations, and e at fixed v
    searches: bool = False
    with_lines: bool = False
    seconds: float = 5  # for judging by time
    peaks: tuple[tuple[str, str, str], ...] = ()  # the impl, op and density of each one drawn
    drawn: tuple[str, ...] = ()  # those at which the dearest shape is counted to the end


class Examined(NamedTuple):
    counted: Counted
    rows: list[Row]


class Examination:
    def __init__(self, job: Job, plan: Plan, limits: Limits) -> None:
        self.job, self.plan, self.sweep = job, plan, Sweep(job, self._with_peak, limits)
        self.counted, self.rows = self.sweep.counted, dict[tuple[Claim, int], Row]()
        self.began = time.process_time()
        self.searches = plan.searches and job.inputs.is_open
        self.bases: dict[Claim, Basis] = {}
        self.followed: set[tuple[str, Unsettled]] = set()

    def _with_peak(self, series: Series, size: int) -> Collection[str]:
        if self.plan.is_survey and series in SURVEYED_PEAKS and size <= SURVEYED_PEAK_SIZE:
            return self.job.interface.operations
        here = self.job.impl, series.density, series.shape
        drawn = {op for impl, op, density in self.plan.peaks if (impl, density, "hubs") == here}
        return drawn | {claim.op for claim in self.plan.claims if claim.metric == "space"}

    def run(self) -> Examined:
        with worker.uncollected():  # the sweep collects once for each input, which is far quicker
            self.sweep.rehearse()
            self._count()
            counted = [claim for claim in self.plan.claims if not self._is_timed(claim)]
            for claim in counted:
                self._follow_up(claim)
            if self.searches and counted:
                self._search(counted)
                for claim in counted:
                    self._follow_up(claim)
            for claim in (claim for claim in counted if claim.bound):
                self._last_look(claim)
            if timed := [claim for claim in self.plan.claims if self._is_timed(claim)]:
                self._time(timed)
        return Examined(self.counted, [*map(self._finished_row, self.plan.claims)])

    def _finished_row(self, claim: Claim) -> Row:
        row, reached = self._row(claim), self.sweep.reached[claim.op]
        self.counted.texts |= reached.listing()
        row.basis = self.bases.get(claim, Basis())._replace(unreached=tuple(reached.unreached()))
        if self.plan.with_lines:
            row.lines = lines_for(claim, self.counted)
        return row

    def _search(self, claims: Sequence[Claim]) -> None:
        """For growth above the claim. Above the fitted class too, so that the class is right."""
        targets: list[Target] = []
        for claim in claims:
            finding = self._judge(claim)
            is_open = finding.verdict not in (VIOLATED, None)
            if is_open:
                targets.append(Target(claim, claim.parsed))
            if finding.fitted and finding.verdict != TIGHT and not self._has_exploded(claim):
                is_exact = bool(finding.formula and not claim.bound)
                targets.append(Target(claim, parse_bound(finding.fitted), not is_open, is_exact))
        operations = self.job.interface.operations
        peaks = [c for c in claims if c.metric == "space" and operations[c.op].on != "storage"]
        effort = self.job.inputs.profile.search_effort
        search = Search(self.sweep, [t for t in targets if t.claim not in peaks], effort)
        if search.targets:
            search.run()
        self.bases |= {claim: search.basis(claim) for claim in claims}
        search.targets = targets
        for claim, recipe in itertools.product(peaks, ROOMIEST):
            search.sweep_one(recipe, claim)
            self.bases[claim] = Basis(len(ROOMIEST))

    def _row(self, claim: Claim) -> Row:
        """It is judged again only if more has been measured."""
        worker.doing("")
        edition = self.sweep.editions[claim.op]
        if (claim, edition) not in self.rows:
            (self.rows[claim, edition],) = rows_of([claim], self.counted)
        return self.rows[claim, edition]

    def _judge(self, claim: Claim) -> Finding:
        return self._row(claim).finding

    def _is_timed(self, claim: Claim) -> bool:
        return claim.metric == "time" or (
            claim.metric == "steps" and claim.op in self.counted.unseen
        )

    def _count(self) -> None:
        sweep, inputs = self.sweep, self.job.inputs
        timed = {claim.op for claim in self.plan.claims if claim.metric == "time"}
        ops = [op for op in self.job.interface.operations if op not in timed]
        every = inputs.series(with_fixed_v=self.plan.is_survey)
        may_settle = inputs.profile.spares_settled and inputs.is_open and not inputs.sizes
        every.sort(key=lambda s: (s not in LONG_SERIES, not inputs.is_essential(s)))
        for series in every:
            afforded = [op for op in ops if self._affords(op, series)]
            sweep.count(series, afforded, may_settle=may_settle)
        for op in ops if inputs.is_open else ():
            for series in (each for each in self._gaps(op) if each in every):
                sweep.count(series, [op], may_settle=may_settle)
        for series, wanted in self._dearest().items() if may_settle else ():
            sweep.count(series, wanted)
        if sweep.subject.may_remember:
            self._look_for_memory()

    def _gaps(self, op: str) -> list[Series]:
        """Those that dear code was spared, where the densities on either side do not tell."""
        own = [r for r in self.counted.readings if (r.op, r.metric) == (op, "steps")]
        costs = defaultdict[str, float](float)
        for reading in (reading for reading in own if reading.v == COMPARED_SIZE):
            costs[reading.density] = max(costs[reading.density], reading.worst)
        needs = {
            Series("hubs", "sqrt(v)"): 4 * costs["0"] < costs["v/2"],
            Series("ring", "v^2/8"): 0 < costs["complete"] < costs["4v"],  # it stops early there
        }
        counted = {reading.density for reading in own}
        is_tame = not self.sweep.has_cut(op)
        return [s for s in needs if needs[s] and s.density not in counted and is_tame]

    def _dearest(self) -> dict[Series, list[str]]:
        """The series that figures and times show, each with its operations."""
        rows, found = defaultdict(list), defaultdict[Series, list[str]](list)
        for reading in self.counted.readings:
            if reading.density in self.plan.drawn and reading.unit != "bytes":
                rows[reading.op, reading.density].append(reading)
        for (op, density), own in rows.items():
            for case in {claim.case for claim in self.plan.claims if claim.op == op} or ["worst"]:
                for first in dearest_series(self.job, own, case)[:1]:
                    found[Series(first.shape, density)].append(op)
        return {series: [*dict.fromkeys(found[series])] for series in sorted(found)}

    def _affords(self, op: str, series: Series) -> bool:
        """An essential series is counted whatever it takes, unless the cost has exploded."""
        spent = self.sweep.efforts[op] / self.job.inputs.profile.total_effort
        claims = [claim for claim in self.plan.claims if claim.op == op]
        is_rationed = self.job.inputs.profile.total_effort < math.inf
        if is_rationed and claims and self.sweep.has_cut(op) and all(map(self._is_told, claims)):
            return False
        if spent < 1 or not self.job.inputs.is_essential(series):
            return spent < 1
        return spent < EXPLODED or not self.sweep.has_cut(op)

    def _is_told(self, claim: Claim) -> bool:
        """Whether no dearer graph could change its verdict, or add much to its class."""
        finding = self._judge(claim)
        is_convicted = finding.verdict == VIOLATED and not finding.unsettled
        return (is_convicted or not claim.bound) and self._has_exploded(claim)

    def _has_exploded(self, claim: Claim) -> bool:
        finding = self._judge(claim)
        if finding.verdict == VIOLATED and finding.is_lower_bound and self.sweep.has_cut(claim.op):
            return True
        return bool(finding.fitted and parse_bound(finding.fitted).expression.explodes())

    def _look_for_memory(self) -> None:
        """A function that keeps its answers is far cheaper when it is asked again."""
        whole = [r for r in self.counted.readings if r.metric == "steps" and not r.is_cut]
        if not whole or self.counted.unseen:
            return
        first = [r for r in whole if (r.shape, r.density) == (whole[0].shape, whole[0].density)]
        last = max(first, key=lambda reading: reading.worst)
        stage = self.sweep.stage(series := Series(last.shape, last.density), last.v)
        again = (self.sweep.read(series, stage, last.op, last.worst / 2) for _ in range(2))
        firsts = (each.readings[0] for each in again)
        if last.worst > 40 and all(4 * r.worst < last.worst and not r.is_cut for r in firsts):
            self.sweep.keep(Counted(remembering={last.op}))

    def _follow_up(self, claim: Claim) -> None:
        """The series that could change a verdict are counted further, or more finely."""
        for _ in range(FOLLOW_UPS):
            finding = self._judge(claim)
            wanted = [
                each
                for each in dict.fromkeys(finding.unsettled)
                if (claim.op, each) not in self.followed
            ]
            is_confirmed = finding.verdict == VIOLATED and [*finding.unsettled[:1]] != wanted[:1]
            if not wanted or is_confirmed or self.job.inputs.sizes:
                return
            for each in wanted[:SERIES_FOLLOWED]:
                self.followed.add((claim.op, each))
                if each.wobbles and self.job.inputs.can_vary(each.series):
                    self.sweep.refine(each.series, claim.op)
                else:
                    self.sweep.count(each.series, [claim.op], FURTHER_REACH)

    def _last_look(self, claim: Claim) -> None:
        """Dear code affords few sizes, so a series that is still climbing gets one more."""
        for series in self._climbing(claim):
            self.sweep.deepen(series, claim.op)
        for series in self._climbing(claim)[:1]:
            self.sweep.stretch(series, claim.op, FURTHER_REACH)

    def _climbing(self, claim: Claim) -> list[Series]:
        finding = self._judge(claim)
        is_open = finding.verdict != VIOLATED and not self.job.inputs.sizes
        return [each.series for each in finding.unsettled if each.climbs and is_open]

    def _time(self, claims: Sequence[Claim]) -> None:
        ops, every = [*{claim.op: 0 for claim in claims}], self.job.inputs.series(is_timed=True)
        if self.searches:
            every += [Series(recipe, RECIPE) for recipe in HARDEST]
            self.bases |= dict.fromkeys(claims, Basis(len(HARDEST)))
        seconds = TIMED_SHARE * self.plan.seconds / (len(every) * len(ops)) ** 0.7
        for series in every:
            self.sweep.time(series, ops, seconds)
            self.sweep.time_again(series, ops, FIRST_ROUNDS)
            self.sweep.count(series, [claim.op for claim in claims if claim.metric == "steps"])
        for claim in claims:
            self._settle_times(claim, seconds)

    def _settle_times(self, claim: Claim, seconds: float) -> None:
        """Growth goes on at larger sizes and in more samples. A cache or a slow spell does not."""
        share, last = self.plan.seconds / len(self.plan.claims), 0.0
        end = max(self.began + 0.7 * self.plan.seconds, time.process_time() + 0.1 * share)
        for done in range(MOST_ROUNDS):
            finding, start = self._judge(claim), time.process_time()
            wanted = [each.series for each in finding.unsettled]
            if self._row(claim).metric != "time":  # what could be counted is enough to convict
                return
            if finding.verdict == VIOLATED and finding.evidence:
                wanted = [Series(*finding.evidence[:2])] * (done < CONFIRMING_ROUNDS)
            elif finding.verdict != INCONCLUSIVE and done >= FURTHER_ROUNDS:
                wanted = []
            if not wanted or start + 3 * last > end:
                return
            for series in [*dict.fromkeys(wanted)][:SERIES_FOLLOWED]:
                if finding.verdict != VIOLATED and done < FURTHER_ROUNDS:
                    reach = (
                        2 ** (done + 1)
                        if finding.verdict == INCONCLUSIVE and series == PLAIN
                        else 1
                    )
                    self.sweep.time(series, [claim.op], seconds * 2.5 ** (done + 1), reach)
                self.sweep.time_again(series, [claim.op], 1)
            last = time.process_time() - start


def examine(job: Job, plan: Plan) -> Examined:
    return Examination(job, plan, Limits()).run()


def examined_so_far(claims: Sequence[Claim], parts: Sequence[Counted], cause: str) -> Examined:
    """What can be said of claims whose measuring was cut short."""
    counted = Counted(unfinished={claim.op: cause for claim in claims})
    for part in parts:
        counted.add(part)
    return Examined(counted, rows_of(claims, counted))
