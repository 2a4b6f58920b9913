"""Turns the JSON of pyperf, pytest-benchmark, Google Benchmark and hyperfine into a table."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from graphcost.errors import InputError
from graphcost.readers.numbers import SECONDS
from graphcost.readers.sheets import Sheet

Record = dict[str, object]  # "benchmark", then its parameters, then "seconds"
_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:e\+?[0-9]+)?"
# What Google Benchmark adds to a name, beside the benchmark's own arguments.
_GOOGLE_OPTIONS = ("repeats", "iterations", "min_time", "min_warmup_time", "threads")


def _positional(values: list[str]) -> Record:
    return dict(
        zip(("n", "m", *(f"arg{k}" for k in range(3, len(values) + 1))), values, strict=False)
    )


def _from_name(name: str) -> Record:
    """`sort n=100`, `sort-100` and `sort100` are all the benchmark `sort` with n = 100."""
    named = rf"([A-Za-z]+) ?[=:] ?({_NUMBER})(?![\w.^/])"
    if pairs := re.findall(named, name):
        return {"benchmark": re.sub(named, "", name).strip(" _-,[]()/"), **dict(pairs)}
    for pattern in (rf"(?<![A-Za-z0-9.]){_NUMBER}(?![A-Za-z0-9])", r"[0-9]+(?=\W*$)"):
        if values := re.findall(pattern, name):
            return {
                "benchmark": re.sub(pattern, "", name).strip(" _-,[]()/"),
                **_positional(values),
            }
    raise InputError(f"the benchmark {name!r} has no size in its name; name it like 'sort n=1000'")


def _pyperf(document: Mapping[str, Any]) -> Iterator[Record]:
    for benchmark in document["benchmarks"]:
        for run in benchmark["runs"]:
            metadata = (
                document.get("metadata", {})
                | benchmark.get("metadata", {})
                | run.get("metadata", {})
            )
            sizes = {key: metadata[key] for key in ("n", "size", "v", "e") if key in metadata}
            name = metadata["name"]
            record = (
                {"benchmark": re.sub(r"[0-9]+", "", name), **sizes} if sizes else _from_name(name)
            )
            # Calibration runs have warm-ups and no values.
            yield from (record | {"seconds": value} for value in run.get("values", ()))


def _pytest_benchmark(document: Mapping[str, Any]) -> Iterator[Record]:
    for benchmark in document["benchmarks"]:
        name, parameters = benchmark["name"], benchmark.get("params")
        record = {"benchmark": name.partition("[")[0], **parameters} if parameters else {}
        if not any(type(value) in (int, float) for value in record.values()):
            try:
                record = _from_name(name)
            except InputError:
                continue  # a suite may also hold benchmarks that have no size
        yield record | {"seconds": benchmark["stats"]["median"]}


def _google(document: Mapping[str, Any]) -> Iterator[Record]:
    runs = [run for run in document["benchmarks"] if "cpu_time" in run and not run.get("skipped")]
    single = [run for run in runs if run.get("run_type", "iteration") == "iteration"]
    for run in single or [run for run in runs if run.get("aggregate_name") == "median"]:
        if run.get("error_occurred"):
            raise InputError(f"the benchmark {run['name']!r} failed: {run.get('error_message')}")
        labels, named, values = [], {}, []
        for part in run.get("run_name", run["name"]).split("/"):
            key, _, value = part.rpartition(":")
            if key in _GOOGLE_OPTIONS or not re.fullmatch(_NUMBER, value):
                labels.append(part)
            elif key:
                named[key] = value
            else:
                values.append(value)
        clock = "real_time" if {"real_time", "manual_time"} & {*labels} else "cpu_time"
        seconds = run[clock] * SECONDS[run.get("time_unit", "ns")]
        if named or values:
            yield {
                "benchmark": "/".join(labels),
                **named,
                **_positional(values),
                "seconds": seconds,
            }


def _hyperfine(document: Mapping[str, Any]) -> Iterator[Record]:
    """Commands come in the same order for each value of the parameters."""
    seen: Counter[str] = Counter()
    commands: dict[int, str] = {}
    for result in document["results"]:
        if not (parameters := result.get("parameters")):
            raise InputError("hyperfine was run without --parameter-scan or --parameter-list")
        if any(result.get("exit_codes") or ()):
            raise InputError(f"the command {result['command']!r} failed, so its time means nothing")
        seen[str(parameters)] += 1
        command = commands.setdefault(seen[str(parameters)], result["command"])
        yield {"benchmark": command, **parameters, "seconds": result["median"]}


def read_benchmarks(text: str) -> Sheet:
    try:
        document = json.loads(text)
        if "results" in document:
            records = [*_hyperfine(document)]
        elif "machine_info" in document or "stats" in document["benchmarks"][0]:
            records = [*_pytest_benchmark(document)]
        else:
            records = [*(_pyperf if "runs" in document["benchmarks"][0] else _google)(document)]
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: it is not valid JSON ({error.msg})") from None
    except InputError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        tools = "pyperf, pytest-benchmark, Google Benchmark or hyperfine"
        raise InputError(f"it is JSON, but not as {tools} write it") from None
    if not records:
        raise InputError("none of its benchmarks has a size, as a parameter or in its name")
    keys = dict.fromkeys(key for record in records for key in record if key != "seconds")
    columns = {key.lower(): [str(r.get(key, "")) for r in records] for key in (*keys, "seconds")}
    return Sheet(columns, [*range(1, len(records) + 1)])
