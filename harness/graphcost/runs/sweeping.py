"""A sweep: count, time and map the chosen representations, and merge them into `results/`."""

import datetime
import functools
import os
import platform
import resource
from collections.abc import Sequence
from pathlib import Path

import psutil

from graphcost.analyse.table import Row, rows_of
from graphcost.analyse.times import time_summary, timings_for
from graphcost.claims.model import Catalogue, Claim, Panel, Representation
from graphcost.counting.meter import BULK_PER_STEP
from graphcost.errors import InputError, SubjectError
from graphcost.measure.plans import TIMED_DENSITIES
from graphcost.measure.sweep import BUILD_ALLOWANCE
from graphcost.measure.timing import time_map
from graphcost.report.markdown import cost_table
from graphcost.runs.examining import Plan
from graphcost.runs.judging import (
    TASKS_PER_JOB,
    Runner,
    Trial,
    judge_trials,
    repeatable_task,
    results_of,
)
from graphcost.runs.timing import time_trials
from graphcost.store.checkpoints import Checkpoints
from graphcost.store.results import Results, Swept, load_results, locked, save_results
from graphcost.workers.nursery import MEMORY_LIMIT
from graphcost.workers.pool import Task
from graphcost.workloads.graphs import Profile

PROCESS_BYTES = 60 * 2**20
EDGE_BYTES = 1500  # an edge in the workload, in two graphs and in the allocation tracer


def sweep(
    catalogue: Catalogue,
    chosen: Sequence[Representation],
    profile: Profile,
    folder: Path,
    run: Runner,
    jobs: int,
) -> list[Row]:
    with locked(folder):
        results = load_results(folder) if (folder / "run.json").exists() else Results()
        checkpoints = Checkpoints(folder, chosen)
        resumable = functools.partial(checkpoints.run, run)
        trials = [Trial.of(each, profile) for each in chosen]
        peaks = tuple((*line, p.density) for p in _panels(catalogue, "space") for line in p.lines)
        drawn = (*_densities(catalogue, "steps", "space", "time"), *TIMED_DENSITIES)
        judge_trials(trials, resumable, Plan(is_survey=True, peaks=peaks, drawn=drawn), jobs)

        def mapping(trial: Trial) -> list[Task]:
            job = trial.job
            ops = {duel.op for duel in catalogue.duels if job.impl in duel.impls}
            wanted = sorted(ops & job.interface.operations.keys())
            return [repeatable_task(time_map, job, op) for op in wanted]

        timed = time_trials(trials, resumable, profile.name, _densities(catalogue, "time"))
        cells = [
            c for _, found in results_of(trials, resumable, "mapping", mapping, 1) for c in found
        ]
        for trial in trials:
            if trial.error:
                kind = InputError if isinstance(trial.error, InputError) else SubjectError
                raise kind(f"{trial.job.impl}: {trial.error}; earlier results are unchanged")
        machine = describe_machine() | {"profile": profile.name}
        for each, trial in zip(chosen, trials, strict=True):
            hot = {row.claim: row.hot_lines for row in trial.rows}
            own_cells = [cell for cell in cells if cell.impl == each.name]
            results.merge(each, Swept(trial.counted, timed[each.name], own_cells, hot, machine))
        results.arrange(catalogue)
        judged = {trial.job.impl: trial.rows for trial in trials}
        rows = [
            row
            for impl in results.records
            for row in stored_rows(results, impl, judged.get(impl, ()))
        ]
        save_results(folder, results, cost_table(rows))
        checkpoints.clear()
    return rows


def _panels(catalogue: Catalogue, *metrics: str) -> list[Panel]:
    return [p for each in catalogue.comparisons for p in each.panels if p.metric in metrics]


def _densities(catalogue: Catalogue, *metrics: str) -> list[str]:
    """Those that the comparisons draw."""
    return sorted({panel.density for panel in _panels(catalogue, *metrics)})


def stored_rows(results: Results, impl: str, judged: Sequence[Row] = ()) -> list[Row]:
    """Its part of the cost table. Operations without a claim are described."""
    record, known = results.records[impl], {row.claim: row for row in judged}
    readings = record.counted.readings
    stepped = {reading.op for reading in readings if reading.metric == "steps"}
    claims = record.claims + [
        Claim(impl, op, "", "steps" if op in stepped else "space")
        for op in record.runs
        if not any(claim.op == op for claim in record.claims)
    ]
    known |= {r.claim: r for r in rows_of([c for c in claims if c not in known], record.counted)}
    timings = [timing for timing in results.timings if timing.impl == impl]
    for row in known.values():
        row.hot_lines = record.hot_lines.get(row.claim, [])
        if row.metric == "steps":
            row.time = time_summary(timings_for(row.claim, timings), readings)
    return [known[claim] for claim in claims]


def describe_machine() -> dict[str, str]:
    """Enough to compare timings by, and nothing that names the machine or its user."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    model = next((line.partition(": ")[2] for line in lines if line.startswith("model name")), "")
    return {
        "date": datetime.date.today().isoformat(),
        "cpu": f"{model or platform.machine()}, {os.cpu_count()} cores",
        "system": f"{platform.system()} {platform.machine()}",
        "python": f"{platform.python_implementation()} {platform.python_version()}",
    }


def available_bytes() -> int:
    limits = [psutil.virtual_memory().available]
    container = Path("/sys/fs/cgroup/memory.max")
    if container.exists() and (limit := container.read_text().strip()).isdigit():
        limits.append(int(limit))
    return int(min(limits))


def require_memory(profile: Profile, jobs: int, representations: int) -> None:
    largest_block = round(profile.effort) * BUILD_ALLOWANCE * BULK_PER_STEP
    each = min(PROCESS_BYTES + profile.most_edges * EDGE_BYTES + 8 * largest_block, MEMORY_LIMIT)
    workers, free = min(jobs, representations * TASKS_PER_JOB), available_bytes()
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if 0 <= address_space < each:
        workers, free = 1, address_space
    if workers * each > free:
        raise InputError(
            f"the {profile.name} profile on {workers} process(es) may need "
            f"{workers * each >> 20} MB of memory, and {free >> 20} MB is available; "
            "use fewer --jobs or a smaller --profile"
        )
