"""Shares the examining of several implementations among workers, and gathers their verdicts."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from graphcost.analyse.table import Row, rows_of
from graphcost.claims.model import Claim, Representation
from graphcost.errors import OUR_FAULT, SubjectError, TimedOut
from graphcost.measure.gauges import Job
from graphcost.readings import Counted
from graphcost.runs.examining import Plan, examine, examined_so_far
from graphcost.subjects.subject import load_class
from graphcost.workers.pool import Task
from graphcost.workloads.graphs import Profile
from graphcost.workloads.inputs import Inputs

TASKS_PER_JOB = 2  # at most; each builds all the graphs again
# Runs tasks under a heading, as `Pool.run` does, perhaps with a progress bar or a checkpoint.
Runner = Callable[[str, Sequence[Task], int | None], Iterator[tuple[Task, Any]]]


def repeatable_task(measure: Callable[[Job, Any], object], job: Job, plan: object) -> Task:
    settings = (measure.__name__, job.impl, job.interface, job.inputs, plan)
    return Task(job.impl, functools.partial(measure, job, plan), settings)


@dataclass
class Trial:
    """One implementation, and all that has been learnt of it."""

    job: Job
    claims: Sequence[Claim]
    counted: Counted = field(default_factory=Counted)
    rows: list[Row] = field(default_factory=list)
    error: Exception | None = None
    may_be_misread: bool = False  # so that a crash spoils only the operation that it came in

    @classmethod
    def of(cls, representation: Representation, profile: Profile) -> "Trial":
        load = functools.partial(load_class, representation.target)
        interface = representation.interface
        job = Job(
            representation.name, load, interface, Inputs(interface.family, profile, interface.sizes)
        )
        return cls(job, representation.claims)


def outcomes_of(
    run: Runner, heading: str, tasks: Sequence[Task], jobs: int | None = None
) -> dict[int, Any]:
    """Each result or error, by the id of its task. With no task, no heading is shown."""
    return {id(task): outcome for task, outcome in run(heading, tasks, jobs)} if tasks else {}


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
    outcomes = outcomes_of(run, heading, planned, jobs)
    for task in planned:
        if isinstance(outcome := outcomes.get(id(task)), Exception):
            owners[task.owner].error = outcome
    return [(owners[t.owner], outcomes[id(t)]) for t in planned if owners[t.owner].error is None]


def _narrowed(job: Job, plan: Plan, ops: Sequence[str]) -> tuple[Job, Plan]:
    claims = tuple(claim for claim in plan.claims if claim.op in ops)
    return replace(job, interface=job.interface.only(ops)), plan._replace(claims=claims)


def _shares(trial: Trial, plan: Plan, parts: int) -> Iterator[tuple[Job, Plan]]:
    """For each kind of graph, the operations are dealt out in turn."""
    job, every = trial.job, [*trial.job.interface.operations]
    for kinds in dict.fromkeys([*[()] * plan.is_survey, *(claim.graphs for claim in trial.claims)]):
        claims = [claim for claim in trial.claims if claim.graphs == kinds]
        is_survey = plan.is_survey and not kinds
        wanted = [op for op in every if is_survey or any(claim.op == op for claim in claims)]
        for ops in filter(None, (wanted[k::parts] for k in range(parts))):
            part = replace(job, inputs=replace(job.inputs, kinds=kinds))
            yield _narrowed(part, plan._replace(claims=(*claims,), is_survey=is_survey), ops)


def _apart(job: Job, plan: Plan, crash: SubjectError) -> list[tuple[Job, Plan]]:
    """The operation that was running gets a process of its own; if none was, each does."""
    every = [*job.interface.operations]
    suspects = [op for op in every if crash.activity.startswith(f"{op} on ")] or every
    groups = *([op] for op in suspects), [op for op in every if op not in suspects]
    return [_narrowed(job, plan, ops) for ops in groups if ops]


def judge_trials(trials: Sequence[Trial], run: Runner, plan: Plan, jobs: float = math.inf) -> None:
    """`plan` is for all the trials, which bring their claims. Enough of them keep `jobs` busy."""
    parts = TASKS_PER_JOB if len(trials) < jobs else 1
    sound = (trial for trial in trials if trial.error is None)
    shares = [(trial, *share) for trial in sound for share in _shares(trial, plan, parts)]
    rows: dict[Claim, Row] = {}
    while shares:
        tasks = [
            replace(repeatable_task(examine, job, own), stands_alone=trial.may_be_misread)
            for trial, job, own in shares
        ]
        outcomes, again = outcomes_of(run, "counting", tasks), list[tuple[Trial, Job, Plan]]()
        for task, (trial, job, own) in zip(tasks, shares, strict=True):
            outcome = outcomes.get(id(task))
            if task.stands_alone and type(outcome) is SubjectError:
                if len(job.interface.operations) > 1:
                    again += ((trial, *share) for share in _apart(job, own, outcome))
                else:
                    outcome = examined_so_far(own.claims, outcome.parts, f"{outcome}; {OUR_FAULT}")
            elif isinstance(outcome, Exception):
                trial.error = outcome
            if isinstance(outcome, TimedOut):
                outcome = examined_so_far(own.claims, outcome.parts, "the time limit cut it short")
            if isinstance(outcome, tuple):
                counted, judged = outcome
                trial.counted.add(counted)
                rows |= zip(own.claims, judged or rows_of(own.claims, counted), strict=True)
        shares = again
    for trial in trials:
        if trial.error is None or isinstance(trial.error, TimedOut):
            trial.rows = [rows[claim] for claim in trial.claims if claim in rows]
