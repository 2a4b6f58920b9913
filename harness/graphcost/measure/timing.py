"""Wall time, through pyperf, of the plain code. Set-up stays off the clock."""

import functools
import gc
import io
import math
from collections.abc import Callable, Iterable, Sequence
from itertools import count, pairwise, repeat, starmap
from time import perf_counter
from typing import Any

import pyperf

from graphcost.measure.gauges import Job
from graphcost.measure.space import stored_bytes
from graphcost.readings import MapCell, Timed, Timing
from graphcost.workers import worker
from graphcost.workloads.graphs import Instance, Series
from graphcost.workloads.operations import Call, Operation, Stage

# Values per benchmark, and the least seconds per value.
PACE = {"quick": (3, 0.0004), "full": (11, 0.005), "map": (2, 0.0004)}
BRIEF = 1e-6  # calls shorter than this are timed in a batch, or the clock would outweigh them
JAGGED, RETRIES = 0.5, 2
MAP_VERTICES = (16, 32, 64, 128, 256, 512)
MAP_FRACTIONS = tuple(4.0**-k for k in range(5, -1, -1))
# pyperf's other metadata is the same for every benchmark, and is recorded once for the run.
KEPT_METADATA = ("unit", "loops", "python_version", "cpu_model_name", "platform")
_SERIALS = map(str, count())  # a runner refuses a name that it has run before


@functools.cache
def _runner() -> Any:
    """pyperf allows one per process."""
    runner = pyperf.Runner()
    runner.parse_args(["--in-process", "--quiet", "-p1", "-w1", "--loops=1"])
    return runner


def time_repeated(call: Call, loops: int) -> float:
    function, args = call
    start = perf_counter()
    results = list(starmap(function, repeat(args, loops)))  # kept, so that freeing is not timed
    elapsed = perf_counter() - start
    del results
    return elapsed


def time_each(script: Iterable[Call]) -> list[float]:
    times = []
    for function, args in script:
        start = perf_counter()
        result = function(*args)
        times.append(perf_counter() - start)
        del result
    return times


def _time_singly(call: Call, loops: int) -> float:
    return sum(time_each(repeat(call, loops)))


def _time_mean(script: Callable[[], Iterable[Call]], loops: int) -> float:
    """For calls that change state: each pass through the script starts from fresh state."""
    times = [seconds for _ in range(loops) for seconds in time_each(script())]
    return loops * sum(times) / len(times)


def benchmark(name: str, stage: Stage, op: Operation, profile: str) -> Any:
    values, least = PACE[profile]
    script = functools.partial(stage.calls, op)
    timer: Callable[[int], float]
    if op.is_repeatable:
        probes = list(script())
        if len(probes) > 1:  # the dearest by time, so that time owes nothing to the counts
            probes.sort(key=lambda call: -min(time_repeated(call, 1) for _ in range(3)))
        is_brief = time_repeated(probes[0], 1) < 1e-4 and time_repeated(probes[0], 8) < 8 * BRIEF
        timer = functools.partial(time_repeated if is_brief else _time_singly, probes[0])
    else:
        timer = functools.partial(_time_mean, script)
    runner = _runner()
    gc.disable()  # a collection's cost depends on the whole heap, not on the operation
    try:
        start = perf_counter()
        timer(1)
        runner.args.loops = math.ceil(least / (perf_counter() - start))
        runner.args.values = values
        measured = runner.bench_time_func(next(_SERIALS), lambda loops: max(timer(loops), 1e-9))
    finally:
        gc.enable()
    metadata = {
        key: value for key, value in measured.get_metadata().items() if key in KEPT_METADATA
    }
    run = pyperf.Run(
        measured.get_values(), metadata=metadata | {"name": name}, collect_metadata=False
    )
    return pyperf.Benchmark([run])


def _least(measured: Any) -> float:
    """Other work on the machine only ever adds to a time."""
    return float(min(measured.get_values()))


def _is_jagged(stages: Sequence[Stage], benchmarks: Sequence[Any]) -> bool:
    """Whether the last sizes disagree about the power, as after a slow spell."""
    points = [(s.instance.v, _least(b)) for s, b in zip(stages, benchmarks, strict=True)][-4:]
    powers = [math.log(b[1] / a[1], b[0] / a[0]) for a, b in pairwise(points)]
    return len(powers) > 1 and points[-1][1] > 20 * BRIEF and max(powers) - min(powers) > JAGGED


def _time_series(job: Job, op: Operation, series: Series, stages: Sequence[Stage]) -> list[Any]:
    """The sizes are timed back to back, so that a slow spell touches them all."""

    def run(stage: Stage) -> Any:
        name = f"{op.name} e={series.density} v={stage.instance.v}"
        worker.doing(f"the timing of {name}")
        return benchmark(name, stage, op, job.inputs.profile.name)

    benchmarks = [*map(run, stages)]
    for _ in range(RETRIES * op.is_repeatable):
        if _is_jagged(stages, benchmarks):
            pairs = zip(benchmarks, map(run, stages), strict=True)
            benchmarks = [min(pair, key=_least) for pair in pairs]
    return benchmarks


def time_operations(job: Job, plan: Sequence[tuple[Series, int, Sequence[str]]]) -> Timed:
    """`plan` lists each graph, by its series and v, with the operations to time on it."""
    subject = job.load()
    wanted = {(series, v): ops for series, v, ops in plan}
    timings, benchmarks = [], []
    for series in dict.fromkeys(series for series, _ in wanted):
        every = (job.stage(subject, series, size, True) for size in job.inputs.ladder(series))
        stages = [stage for stage in every if (series, stage.instance.v) in wanted]
        for op in job.interface.operations.values():
            own = [stage for stage in stages if op.name in wanted[series, stage.instance.v]]
            case = "worst" if op.is_repeatable else "mean"
            for stage, measured in zip(own, _time_series(job, op, series, own), strict=True):
                where = (*series, stage.instance.v, stage.instance.e)
                timings.append(Timing(job.impl, op.name, case, *where, _least(measured)))
                benchmarks.append(measured)
    text = io.StringIO()
    if benchmarks:
        pyperf.BenchmarkSuite(benchmarks).dump(text)
    return Timed(timings, text.getvalue())


def time_map(job: Job, name: str) -> list[MapCell]:
    kind, op = job.load().timed_kind, job.interface.operations[name]
    cells = []
    for v in MAP_VERTICES:
        for fraction in MAP_FRACTIONS:
            instance = Instance.of_shape("random", v, round(fraction * v * (v - 1) / 2))
            stage = Stage(kind, job.interface, instance)
            seconds = _least(benchmark(f"{name} v={v} p={fraction}", stage, op, "map"))
            cells.append(
                MapCell(job.impl, name, v, fraction, seconds, stored_bytes(stage.shared()))
            )
    return cells
