"""Google Benchmark's runs, from its JSON, its CSV or its console."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from graphcost.errors import InputError
from graphcost.readers.numbers import SECONDS
from graphcost.readers.tables.names import SIZE, Result, positional

# What it adds to a name, beside the benchmark's own arguments.
OPTIONS = ("repeats", "iterations", "min_time", "min_warmup_time", "threads")
AGGREGATE = re.compile(r"_(mean|median|stddev|cv|min|max|BigO|RMS)$")


def _kind(run: Mapping[str, Any]) -> tuple[str, str]:
    """The name of what was run, and of the aggregate if this is one."""
    suffix = AGGREGATE.search(run["name"]) if run.get("run_type") != "iteration" else None
    name = run.get("run_name") or run["name"][: suffix.start() if suffix else None]
    other = "other" if run.get("run_type") == "aggregate" else ""
    return name, run.get("aggregate_name") or (suffix[1] if suffix else other)


def google_results(runs: Iterable[Mapping[str, Any]], notes: list[str]) -> Iterator[Result]:
    """Each benchmark gives its single runs if it has them, or else their median or mean."""
    kinds, skipped = defaultdict[str, dict[str, list[Any]]](lambda: defaultdict(list)), []
    for run in runs:
        if run.get("error_occurred"):
            raise InputError(f"the benchmark {run['name']!r} failed: {run.get('error_message')}")
        name, kind = _kind(run)
        if run.get("skipped"):
            skipped.append(name)
        elif kind not in ("BigO", "RMS"):
            kinds[name][kind].append(run)
    for name, own in kinds.items():
        if not (chosen := own.get("") or own.get("median") or own.get("mean")):
            skipped.append(name)
        labels, named, values = [], {}, []
        for part in name.split("/"):
            key, _, value = part.rpartition(":")
            if key in OPTIONS or not re.fullmatch(SIZE, value):
                labels.append(part)
            elif key:
                named[key] = value
            else:
                values.append(value)
        if {*map(str.lower, named)} & {*positional(values)}:
            named |= {f"arg{k}": value for k, value in enumerate(values, start=1)}
            values = []
        clock = "real_time" if {"real_time", "manual_time"} & {*labels} else "cpu_time"
        for run in chosen or ():
            seconds = float(run[clock]) * SECONDS[run.get("time_unit", "ns")]
            sizes = named | positional(values)
            yield Result("/".join(labels), sizes, {"seconds": seconds}, run.get("line", 0))
    if skipped:
        notes.append(
            f"benchmarks skipped for having no time: {len(skipped):,}, first {skipped[0]!r}"
        )
