"""Checks users' files: answers first, then costs. A fault in one file spoils no other."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from graphcost.analyse.resemblance import closest
from graphcost.analyse.table import Row, rows_of
from graphcost.analyse.verdicts import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED, Finding
from graphcost.claims.model import Catalogue, Claim
from graphcost.claims.requests import INTERFACE, peers
from graphcost.errors import TimedOut
from graphcost.measure.gauges import Job
from graphcost.readings import Timing
from graphcost.report.gradebook import Outcome
from graphcost.report.wording import duration
from graphcost.runs.examining import Plan
from graphcost.runs.judging import Runner, Trial, judge_trials, results_of, timing_tasks
from graphcost.subjects.c_build import find_compiler
from graphcost.subjects.inspection import Inspection, Source, inspect_source
from graphcost.workers.pool import Task
from graphcost.workloads.inputs import Inputs
from graphcost.workloads.kinds import parse_kinds


@dataclass
class Check:
    source: Source
    trial: Trial
    inspection: Inspection = field(default_factory=lambda: Inspection({}, {}))
    timings: list[Timing] = field(default_factory=list)


def prepare(
    arguments: Sequence[str],
    catalogue: Catalogue,
    claims: Sequence[Claim],
    inputs: Inputs,
    scratch: Path,
) -> list[Check]:
    checks, kinds = [], parse_kinds([kind for claim in claims for kind in claim.graphs])
    for at, argument in enumerate(dict.fromkeys(arguments)):
        source = Source.named(argument, scratch / str(at), kinds)
        job = Job(argument, source.load, catalogue.interfaces[INTERFACE], inputs)
        checks.append(Check(source, Trial(job, [replace(c, impl=argument) for c in claims])))
    if any(check.source.is_c for check in checks):
        find_compiler()
    return checks


def measure(
    checks: Sequence[Check], run: Runner, plan: Plan, timed: bool | None, is_drawn: bool
) -> None:
    """By default C is timed, and Python only for figures, which need a time at each size."""
    by_name = {check.trial.job.impl: check for check in checks}
    trials = [check.trial for check in checks]

    def inspecting(trial: Trial) -> list[Task]:
        source, ops = by_name[trial.job.impl].source, [claim.op for claim in trial.claims]
        return [Task(trial.job.impl, functools.partial(inspect_source, source, ops))]

    for trial, inspection in results_of(trials, run, "testing", inspecting):
        by_name[trial.job.impl].inspection = inspection
        trial.claims = [c for c in trial.claims if c.op not in inspection.obstacles]
        interface = trial.job.interface.only([claim.op for claim in trial.claims])
        trial.job = replace(trial.job, interface=interface)
    judge_trials([trial for trial in trials if trial.claims], run, plan)
    wanted = [c.trial for c in checks if (c.source.is_c or is_drawn if timed is None else timed)]
    timing = functools.partial(timing_tasks, is_brief=not is_drawn)
    for trial, found in results_of(wanted, run, "timing", timing, 1):
        by_name[trial.job.impl].timings = found.timings


def _annotated(row: Row, check: Check) -> Row:
    claim, finding = row.claim, row.finding
    if claim.metric == "steps" and (own := [t for t in check.timings if t.op == claim.op]):
        slowest = max(own, key=lambda timing: timing.seconds)
        row.time = f"{duration(slowest.seconds)} at v = {slowest.v:,}, e = {slowest.e:,}"
    if finding.verdict in (TIGHT, HOLDS) and claim.op in check.inspection.leaks:
        reason = "it leaks, so part of its work is not done; free everything, and check again"
        row.finding = replace(finding, verdict=INCONCLUSIVE, reason=reason, evidence=None)
    is_build = check.trial.job.interface.operations[claim.op].on == "build"
    if finding.verdict == VIOLATED and is_build and claim.case == "worst":
        (amortised,) = rows_of([replace(claim, case="mean")], check.trial.counted)
        if amortised.finding.verdict in (TIGHT, HOLDS):
            hint = f"amortised, this bound holds: claim {claim.op}:mean={claim.bound}"
            row.finding = replace(finding, reason=f"{finding.reason}; {hint}")
    return row


def outcome_of(check: Check, catalogue: Catalogue, claims: Sequence[Claim]) -> Outcome:
    trial, obstacles = check.trial, check.inspection.obstacles
    if trial.error:
        is_slow = isinstance(trial.error, TimedOut)
        remedy = "; if it is only slow, raise --timeout, or pick operations with --op" * is_slow
        return Outcome(trial.job.impl, trial.rows, error=f"{trial.error}{remedy}")
    rows = [_annotated(row, check) for row in trial.rows]
    # A built-in table is judged as far as the file goes; a user's own claim is never dropped.
    tabled = {claim for each in peers(catalogue).values() for claim in each.claims}
    for claim in claims:
        if claim.op in obstacles and claim.bound and (claim not in tabled or not trial.rows):
            finding = Finding(None, INCONCLUSIVE, reason=obstacles[claim.op])
            rows.append(Row(replace(claim, impl=trial.job.impl), finding, claim.metric))
    is_survey = not any(claim.bound for claim in claims)
    resembles = closest(rows, peers(catalogue).values()) if is_survey else None
    warnings = [*check.inspection.leaks.values(), *check.source.warnings()]
    return Outcome(trial.job.impl, rows, obstacles, warnings, resembles)
