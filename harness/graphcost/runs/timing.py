"""Times several implementations, each in several processes, and gathers what those found."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from graphcost.analyse.table import MULTIGRAPH_SHAPES
from graphcost.measure.gauges import Job
from graphcost.measure.plans import TimedSeries, timing_plan
from graphcost.measure.timing import PACES, time_operations
from graphcost.readings import Samples, by_point
from graphcost.runs.judging import Runner, Trial, repeatable_task, results_of
from graphcost.store.benchmarks import is_stable
from graphcost.workers.pool import Task


def _plans(
    trial: Trial, densities: Collection[str], is_brief: bool
) -> Iterator[tuple[Job, list[TimedSeries]]]:
    limited = {claim.op for claim in trial.claims if claim.simple_only}
    readings = trial.counted.readings
    within = [r for r in readings if not (r.op in limited and r.shape in MULTIGRAPH_SHAPES)]
    # An operation is timed on the job's own kind of graph, or else on the first that it was given.
    kinds = {claim.op: claim.graphs for claim in reversed(trial.claims)}
    usual = trial.job.inputs.kinds
    kinds |= {r.op: usual for r in within if r.graphs == ",".join(usual)}
    for each in dict.fromkeys(kinds.values()):
        job = replace(trial.job, inputs=replace(trial.job.inputs, kinds=each))
        cases = {
            (op, case): None
            for op in kinds
            if kinds[op] == each and op not in trial.counted.unfinished
            for case in [c.case for c in trial.claims if (c.op, c.metric) == (op, "steps")]
            or ["worst"]
        }
        own = [r for r in within if r.graphs == ",".join(each)]
        yield job, [*timing_plan(job, own, cases, densities, is_brief)]


def time_trials(
    trials: Sequence[Trial], run: Runner, name: str, densities: Collection[str] = ()
) -> Mapping[str, list[Samples]]:
    """At the pace of this name. The processes of one trial are far apart, and none run together."""
    pace, found = PACES[name], defaultdict[str, list[Samples]](list)
    plans = {t.job.impl: [*_plans(t, densities, name == "brief")] for t in trials if not t.error}
    for number in range(pace.most_processes):

        def tasks(trial: Trial, number: int = number) -> list[Task]:
            settled = _settled(found[trial.job.impl]) if number >= pace.processes else set()
            left = (
                (job, [each for each in plan if (each.op, each.case, *each.series) not in settled])
                for job, plan in plans[trial.job.impl]
            )
            every = (
                repeatable_task(time_operations, job, (plan, pace, number))
                for job, plan in left
                if plan
            )
            return [replace(task, needs_new_interpreter=True) for task in every]

        heading = "timing" + f", process {number + 1}" * (pace.most_processes > 1)
        for trial, samples in results_of(trials, run, heading, tasks, 1):
            found[trial.job.impl] += samples
    return found


def _settled(samples: Sequence[Samples]) -> set[tuple[str, str, str, str]]:
    """The series of which every size is stable."""
    unstable = {runs[0][:4] for runs in by_point(samples) if not is_stable(runs)}
    return {each[:4] for each in samples} - unstable
