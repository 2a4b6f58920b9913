"""Checks users' files: answers first, then costs. A fault in one file spoils no other."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED, Finding
from graphcost.analyse.floors import cautious
from graphcost.analyse.resemblance import closest
from graphcost.analyse.table import Row, curves_for, indexed, rows_of
from graphcost.analyse.times import timings_for
from graphcost.claims.model import Catalogue, Claim
from graphcost.claims.requests import DOCSTRINGS, INTERFACE, Wishes, peers
from graphcost.errors import InputError, TimedOut, unknown_name
from graphcost.measure.gauges import Job
from graphcost.measure.plans import TIMED_DENSITIES
from graphcost.readings import SourceLine, Timing, timings_of
from graphcost.report.gradebook import Outcome
from graphcost.report.wording import duration, source_line
from graphcost.runs.claiming import STATED, claims_for, interface_for
from graphcost.runs.examining import Plan
from graphcost.runs.judging import Runner, Trial, judge_trials, results_of
from graphcost.runs.timing import time_trials
from graphcost.subjects.c_build import find_compiler
from graphcost.subjects.findings import Findings, Request
from graphcost.subjects.guessing.names import has_elusive_worst_case
from graphcost.subjects.inspection import Source, inspect_source
from graphcost.subjects.submission import LECTURE_OPERATIONS
from graphcost.workers.pool import Task
from graphcost.workloads.inputs import Inputs
from graphcost.workloads.kinds import parse_kinds
from graphcost.workloads.structures import STRUCTURES

SPARSEST = ("0", "sqrt(v)")


@dataclass
class Check:
    source: Source
    trial: Trial
    found: Findings = field(default_factory=Findings)
    undriven: list[Claim] = field(default_factory=list)
    timings: list[Timing] = field(default_factory=list)


def prepare(
    arguments: Sequence[str],
    catalogue: Catalogue,
    wishes: Wishes,
    inputs: Inputs,
    scratch: Path,
    request: Request,
) -> list[Check]:
    claims = [*wishes.listed, *wishes.typed]
    request = request._replace(
        kinds=parse_kinds([*wishes.kinds, *(kind for claim in claims for kind in claim.graphs)]),
        names=frozenset(wishes.ops or (claim.op for claim in claims)),
        is_survey=not wishes.ops and (not wishes.has_claims or wishes.table == DOCSTRINGS),
        wants_stated=wishes.table == DOCSTRINGS,
        is_undirected=wishes.table in peers(catalogue),
    )
    checks = []
    for at, argument in enumerate(dict.fromkeys(arguments)):
        stray = None
        try:
            source = Source.named(argument, scratch / str(at), request)
        except InputError as error:
            if not Path(argument).exists():
                raise
            source, stray = Source(Path(argument), scratch, request), error  # caught by a glob
        job = Job(argument, source.load, catalogue.interfaces[INTERFACE], inputs)
        checks.append(Check(source, Trial(job, [], error=stray)))
    if all(errors := [check.trial.error for check in checks]) and errors[0]:
        raise errors[0]
    if any(check.source.is_c for check in checks):
        find_compiler()
    return checks


def _take_in(check: Check, found: Findings, wishes: Wishes) -> None:
    job, check.found = check.trial.job, found
    interface = interface_for(job.interface, found)
    claims = [replace(c, impl=job.impl) for c in claims_for(wishes, interface, found)]
    able = interface.operations.keys() - found.left_out.keys()
    check.trial.claims = [claim for claim in claims if claim.op in able]
    check.undriven = [claim for claim in claims if claim.op not in able]
    measured = (found.own[claim.op] for claim in check.trial.claims if claim.op in found.own)
    found.assumed = [
        *dict.fromkeys([*found.assumed, *(s for own in measured for s in own.assumed)])
    ]
    profile = job.inputs.profile
    profile = profile if found.is_lecture and not found.own else profile.for_many()
    inputs = replace(
        job.inputs, profile=profile, capacity=found.capacity, with_trees=bool(found.own)
    )
    check.trial.may_be_misread = check.source.is_c and not found.is_lecture
    load = replace(check.source, driving=found.driving).load
    check.trial.job = Job(
        job.impl, load, interface.only([c.op for c in check.trial.claims]), inputs
    )


def _unjudged(check: Check, wishes: Wishes) -> list[str]:
    """The stated bounds that could not be read, unless they were replaced or left out."""
    aliases = check.found.aliases
    ops = {aliases.get(op, op) for op in wishes.ops}
    typed = {(aliases.get(claim.op, claim.op), claim.metric) for claim in wishes.typed}
    return [
        f"not judged: {op}, since {doubt}"
        for (op, metric), doubt in check.found.unjudged.items()
        if (op, metric) not in typed and (not ops or op in ops)
    ]


def _require_known_names(checks: Sequence[Check], wishes: Wishes) -> None:
    """A name that one file lacks is that file's fault. One that they all lack is a slip."""
    known = [
        name
        for found in (check.found for check in checks)
        for name in (*found.places, *found.own, *found.aliases, *found.left_out)
    ]
    known += sorted(LECTURE_OPERATIONS)
    for name in (*wishes.ops, *(claim.op for claim in (*wishes.typed, *wishes.listed))):
        if name not in known:
            raise unknown_name("operation", name, dict.fromkeys(known))
    if not any(check.trial.claims or check.undriven for check in checks):
        if wishes.table == DOCSTRINGS:
            cause = 'no docstring or comment states a bound to judge, such as "runs in O(V + E)"'
            notes = (n for c in checks for n in (*c.found.warnings, *_unjudged(c, wishes)))
            raise InputError("; ".join([cause, *notes]))
        if wishes.has_claims:
            raise InputError(f"nothing is claimed about {', '.join(wishes.ops)}; add a --claim")


def measure(
    checks: Sequence[Check],
    wishes: Wishes,
    run: Runner,
    plan: Plan,
    timed: bool | None,
    is_drawn: bool,
) -> None:
    """By default the lecture's C is timed, and the rest only for figures."""
    by_name = {check.trial.job.impl: check for check in checks}
    trials = [check.trial for check in checks]

    def inspecting(trial: Trial) -> list[Task]:
        source = by_name[trial.job.impl].source
        return [Task(trial.job.impl, functools.partial(inspect_source, source))]

    for trial, found in results_of(trials, run, "testing", inspecting):
        _take_in(by_name[trial.job.impl], found, wishes)
    if sound := [check for check in checks if not check.trial.error]:
        _require_known_names(sound, wishes)
    plan = plan._replace(drawn=TIMED_DENSITIES) if is_drawn else plan
    judge_trials([trial for trial in trials if trial.claims], run, plan)
    wanted = [
        c.trial
        for c in checks
        if ((c.source.is_c and c.found.is_lecture) or is_drawn if timed is None else timed)
    ]
    for name, samples in time_trials(wanted, run, "quick" if is_drawn else "brief").items():
        by_name[name].timings = timings_of(name, samples)


def _idle(row: Row) -> SourceLine | None:
    """A loop that never ran, or any line, where the work may need a weight that is never given."""
    needs_negative = "negative" in row.claim.op.lower() and not row.finding.formula
    return next((line for line in row.basis.unreached if line.is_loop or needs_negative), None)


def _annotated(row: Row, check: Check) -> Row:
    claim, finding = row.claim, row.finding
    if claim.metric == "steps" and (own := timings_for(claim, check.timings)):
        slowest = max(own, key=lambda timing: timing.seconds)
        row.time = f"{duration(slowest.seconds)} at v = {slowest.v:,}, e = {slowest.e:,}"
    if finding.verdict in (TIGHT, HOLDS) and claim.op in check.found.leaks:
        reason = "it leaks, so part of its work is not done; free everything, and check again"
        row.finding = replace(finding, verdict=INCONCLUSIVE, reason=reason, evidence=None)
    is_own = claim.op in check.found.own
    idle = _idle(row) if is_own or not (claim.bound or check.found.is_lecture) else None
    is_brief = (
        0 < row.basis.recipes <= len(STRUCTURES) and not finding.formula and finding.fitted != "1"
    )
    if (idle or is_brief or has_elusive_worst_case(claim.op)) and not claim.bound:
        row.finding = replace(finding, is_lower_bound=True)
    if idle and finding.verdict in (TIGHT, HOLDS):
        reason = f"no input reached {source_line(idle)}, so part of its work did not run"
        row.finding = replace(finding, verdict=INCONCLUSIVE, reason=reason, evidence=None)
    is_build = check.trial.job.interface.operations[claim.op].on == "build"
    easier = [replace(claim, case="mean")] * (is_build and claim.case == "worst")
    if claim.source == STATED and finding.evidence and finding.evidence.density in SPARSEST:
        easier.append(replace(claim, bound=f"{claim.bound} where e >= v"))
    for each in rows_of(easier, check.trial.counted) if finding.verdict == VIOLATED else ():
        if each.finding.verdict in (TIGHT, HOLDS):
            hint = f"amortised, this bound holds: claim {claim.op}:mean={claim.bound}"
            hint = hint if each.claim.case != claim.case else "it holds where e ≥ v"
            row.finding = replace(finding, reason=f"{finding.reason}; {hint}")
    return row


def outcome_of(check: Check, catalogue: Catalogue, wishes: Wishes) -> Outcome:
    trial, found = check.trial, check.found
    if trial.error:
        is_slow = isinstance(trial.error, TimedOut)
        remedy = "; if it is only slow, raise --timeout, or pick operations with --op" * is_slow
        error = f"{trial.error}{remedy}"
        return Outcome(trial.job.impl, trial.rows, error=error, assumed=found.assumed)
    rows = [_annotated(row, check) for row in trial.rows]
    index = indexed(trial.counted.readings)
    for row in (row for row in rows if row.metric != "space"):
        own = index.get((row.claim.impl, row.claim.op, row.metric), ())
        curves, is_timed = curves_for(row.claim, own), row.metric == "time"
        row.finding = cautious(row.finding, curves, row.claim.bound, is_timed)
    reasons = {c.op: found.left_out.get(c.op, "the file has none") for c in check.undriven}
    # A built-in table is judged as far as the file goes; a user's own claim is never dropped.
    typed = {found.aliases.get(claim.op, claim.op) for claim in wishes.typed}
    for claim in check.undriven:
        is_tabled = wishes.table in peers(catalogue) and claim.op not in {*typed, *found.doubted}
        if claim.bound and not (is_tabled and trial.rows):
            finding = Finding(None, INCONCLUSIVE, reason=reasons[claim.op])
            rows.append(Row(claim, finding, claim.metric))
    reasons = {op: why for op, why in reasons.items() if op not in found.doubted}
    resembles = None
    if not wishes.has_claims:
        reasons |= {op: why for op, why in found.left_out.items() if op not in LECTURE_OPERATIONS}
        reasons |= {op: found.left_out[op] for op in found.doubted}
        if found.is_lecture or any(row.claim.op == "graph_hasedge" for row in rows):
            resembles = closest(rows, peers(catalogue).values())
    failures = (
        f"{r.claim.op}: {why}" for r in rows if not r.claim.bound and (why := r.finding.reason)
    )
    unjudged = _unjudged(check, wishes)
    warnings = [*found.leaks.values(), *found.warnings, *unjudged, *failures]
    return Outcome(
        trial.job.impl, rows, reasons, warnings, resembles, "", found.assumed, len(unjudged)
    )
