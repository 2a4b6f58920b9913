"""Times as pyperf keeps them: a benchmark for each point, with a run for each process."""

import functools
import io
from collections.abc import Collection, Sequence
from typing import Any

from graphcost.readings import Samples, by_point

KEPT_METADATA = ("python_version", "cpu_model_name", "platform")  # the rest names the machine


@functools.cache
def _pyperf() -> tuple[Any, dict[str, str]]:
    import pyperf  # which is slow to load

    found = pyperf.Run([1.0]).get_metadata()
    return pyperf, {key: found[key] for key in KEPT_METADATA if key in found}


def _benchmark(runs: Sequence[Samples]) -> Any:
    (pyperf, machine), point = _pyperf(), runs[0]
    name = f"{point.op} e={point.density} v={point.v}" + f" {point.case}" * (point.case != "worst")
    metadata = machine | {"name": name, "unit": "second"}
    return pyperf.Benchmark(
        [
            pyperf.Run(
                run.values,
                warmups=[(run.loops, run.warmup)],
                metadata=metadata | {"loops": run.loops},
                collect_metadata=False,
            )
            for run in runs
        ]
    )


def is_stable(runs: Sequence[Samples]) -> bool:
    """Whether pyperf thinks that no more processes are needed."""
    benchmark = _benchmark(runs)
    is_narrow = benchmark.stdev() < 0.1 * benchmark.mean()
    return bool(is_narrow and (benchmark.required_nprocesses() or 0) <= len(runs))


def loaded(text: str) -> list[Any]:
    return list(_pyperf()[0].BenchmarkSuite.loads(text)) if text else []


def merged(stored: str, replaced: Collection[str], samples: Sequence[Samples]) -> str:
    """The stored JSON without the operations that were timed again, and with these samples."""
    kept = [each for each in loaded(stored) if each.get_name().split()[0] not in replaced]
    text = io.StringIO()
    if benchmarks := [*kept, *map(_benchmark, by_point(samples))]:
        _pyperf()[0].BenchmarkSuite(benchmarks).dump(text)
    return text.getvalue()
