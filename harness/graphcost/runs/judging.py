"""From implementations and their claims to verdicts, for `verify`, `check` and `sweep` alike."""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from graphcost.analyse.table import MULTIGRAPH_SHAPES, Row, indexed, row_for
from graphcost.analyse.verdicts import INCONCLUSIVE, VIOLATED, Finding
from graphcost.claims.model import Claim, Representation
from graphcost.measure.fallback import time_uncounted
from graphcost.measure.ladders import Counted, Job, explain
from graphcost.measure.plans import counting_tasks, repeatable_task, timing_plan
from graphcost.report import wording
from graphcost.subjects.subject import load_class
from graphcost.workers.pool import Task
from graphcost.workloads.graphs import Profile, Series

# Runs tasks under a heading, as `Pool.run` does, perhaps with a progress bar or a checkpoint.
Runner = Callable[[str, Sequence[Task], int | None], Iterator[tuple[Task, Any]]]


@dataclass
class Trial:
    """One implementation, and all that has been learnt of it."""

    job: Job
    claims: Sequence[Claim]
    counted: Counted = field(default_factory=Counted)
    rows: list[Row] = field(default_factory=list)
    error: Exception | None = None

    @classmethod
    def of(cls, representation: Representation, profile: Profile) -> "Trial":
        load = functools.partial(load_class, representation.target)
        job = Job(representation.name, load, representation.interface, profile)
        return cls(job, representation.claims)


def results_of(
    trials: Iterable[Trial],
    run: Runner,
    heading: str,
    tasks: Callable[[Trial], Sequence[Task]],
    jobs: int | None = None,
) -> list[tuple[Trial, Any]]:
    """Run each sound trial's tasks. Results come in the order of the tasks, and errors are kept."""
    owners = {trial.job.impl: trial for trial in trials if trial.error is None}
    planned = [task for trial in owners.values() for task in tasks(trial)]
    outcomes = (
        {id(task): outcome for task, outcome in run(heading, planned, jobs)} if planned else {}
    )
    for task in planned:
        if isinstance(outcome := outcomes.get(id(task)), Exception):
            owners[task.owner].error = outcome
    return [(owners[t.owner], outcomes[id(t)]) for t in planned if owners[t.owner].error is None]


def judge_trials(trials: Sequence[Trial], run: Runner, survey: bool = False) -> None:
    def counting(trial: Trial) -> list[Task]:
        return counting_tasks(
            trial.job, {c.op for c in trial.claims if c.metric == "space"}, survey
        )

    for trial, counted in results_of(trials, run, "counting", counting):
        trial.counted.add(counted)
    for trial, readings in results_of(trials, run, "timing native code", _fallback_tasks):
        trial.counted.readings += readings
    for trial in trials:
        if trial.error is None:
            trial.rows = rows_of(trial.claims, trial.counted)
    for trial, found in results_of(trials, run, "tracing violations", _explaining_tasks):
        for row, lines in zip(_traceable(trial), found, strict=True):
            row.hot_lines = lines


def rows_of(claims: Iterable[Claim], counted: Counted) -> list[Row]:
    """No verdict rests on a count that missed some of the work."""
    index = indexed(counted.readings)
    rows = []
    for claim in claims:
        unseen = wording.unseen_names(counted.unseen.get(claim.op, ()))
        if not unseen:
            row = row_for(claim, index)
        elif claim.metric == "steps":
            row = row_for(claim, index, "time")
            reasons = (row.finding.reason, wording.timed_instead(unseen))
            row.finding = replace(row.finding, reason="; ".join(filter(None, reasons)))
        else:
            reason = wording.hidden_space(unseen)
            row = Row(
                claim, Finding(None, INCONCLUSIVE if claim.bound else None, reason=reason), "space"
            )
        rows.append(row)
    return rows


def timing_tasks(trial: Trial, is_brief: bool = False) -> list[Task]:
    from graphcost.measure.timing import time_operations  # pyperf is slow to load

    limited = {claim.op for claim in trial.claims if claim.simple_only}
    readings = trial.counted.readings
    within = [r for r in readings if not (r.op in limited and r.shape in MULTIGRAPH_SHAPES)]
    plan = timing_plan(trial.job, within, is_brief)
    return [repeatable_task(time_operations, trial.job, plan)]


def _fallback_tasks(trial: Trial) -> list[Task]:
    ops = [c.op for c in trial.claims if c.metric == "steps" and c.op in trial.counted.unseen]
    run = functools.partial(time_uncounted, trial.job, list(dict.fromkeys(ops)))
    return [Task(trial.job.impl, run)] if ops else []


def _traceable(trial: Trial) -> list[Row]:
    return [row for row in trial.rows if row.finding.verdict == VIOLATED and row.metric == "steps"]


def _explaining_tasks(trial: Trial) -> list[Task]:
    witnesses = [
        (row.claim.op, row.claim.case, Series(seen.shape, seen.density), seen.sizes["v"][-1])
        for row in _traceable(trial)
        if (seen := row.finding.evidence)
    ]
    run = functools.partial(explain, trial.job, witnesses)
    return [Task(trial.job.impl, run)] if witnesses else []
