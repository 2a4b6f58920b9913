"""Tries each representation on a user's graph, and predicts those that would not fit."""

import functools
from collections.abc import Mapping
from typing import Any

from graphcost.analyse.advice import extrapolated
from graphcost.claims.model import Catalogue, Duel, Representation
from graphcost.errors import SubjectError
from graphcost.measure.timing import time_map
from graphcost.measure.tryout import try_miniatures, try_out
from graphcost.readings import MapCell, Tryout
from graphcost.report import wording
from graphcost.runs.judging import Runner, Trial
from graphcost.workers.pool import Task
from graphcost.workloads.graphs import PROFILES
from graphcost.workloads.mix import MINIATURES, SimpleGraph

MOST_BYTES = 250_000_000
MOST_BUILD_EFFORT = 16_000_000  # about 15 s, counted and then timed


def _by_owner(run: Runner, heading: str, tasks: list[Task], jobs: int | None) -> dict[str, Any]:
    found = {task.owner: outcome for task, outcome in run(heading, tasks, jobs)}
    return {task.owner: found[task.owner] for task in tasks}


def _all_of(run: Runner, heading: str, tasks: list[Task], jobs: int | None) -> dict[str, Any]:
    found = _by_owner(run, heading, tasks, jobs)
    for name, outcome in found.items():
        if isinstance(outcome, Exception):
            raise SubjectError(f"{name}: {outcome}")
    return found


def _predictions(targets: Mapping[str, str], graph: SimpleGraph, run: Runner) -> dict[str, Tryout]:
    low, high = MINIATURES
    small = [graph.miniature(low), graph.miniature(high)]
    tasks = [Task(n, functools.partial(try_miniatures, t, small)) for n, t in targets.items()]
    return {
        name: extrapolated(first, second, high / low, graph.size / high)
        for name, (first, second) in _all_of(run, "predicting", tasks, None).items()
    }


def _obstacle(prediction: Tryout) -> str:
    if prediction.bytes > MOST_BYTES:
        return f"it would pass the limit of {wording.size(MOST_BYTES)}"
    return "its build would take too long to count" * (prediction.build_effort > MOST_BUILD_EFFORT)


def compare(
    representations: Mapping[str, Representation], graph: SimpleGraph, run: Runner
) -> dict[str, Tryout]:
    targets = {name: each.target for name, each in representations.items()}
    tasks = [Task(name, functools.partial(try_out, t, graph)) for name, t in targets.items()]
    if graph.size <= MINIATURES[-1]:
        return _all_of(run, "running", tasks, None)
    predicted = _predictions(targets, graph, run)
    obstacles = {name: _obstacle(prediction) for name, prediction in predicted.items()}
    tasks = [task for task in tasks if not obstacles[task.owner]]
    tasks.sort(key=lambda task: -predicted[task.owner].build_effort)  # so the cores end together
    found = _by_owner(run, "running", tasks, None)
    return {
        name: outcome
        if isinstance(outcome := found.get(name, obstacles[name]), Tryout)
        else prediction._replace(skipped=str(outcome), fits=prediction.bytes <= MOST_BYTES)
        for name, prediction in predicted.items()
    }


def measure_map(catalogue: Catalogue, duel: Duel, run: Runner) -> list[MapCell]:
    jobs = [Trial.of(catalogue.representations[n], PROFILES["quick"]).job for n in duel.impls]
    tasks = [Task(job.impl, functools.partial(time_map, job, duel.op)) for job in jobs]
    return [cell for cells in _all_of(run, "mapping", tasks, 1).values() for cell in cells]
