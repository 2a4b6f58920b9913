"""The JSON of pyperf, pytest-benchmark, Google Benchmark, hyperfine and JMH."""

import json
import re
from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from graphcost.errors import InputError
from graphcost.readers.numbers import is_quantity
from graphcost.readers.tables.google import google_results
from graphcost.readers.tables.names import SIZE, Result, sheet_of, sized, sized_together
from graphcost.readers.tables.sheets import Sheet, require_room

TOOLS = "pyperf, pytest-benchmark, Google Benchmark, hyperfine or JMH"
PYPERF_COSTS = {"second": "seconds", "byte": "bytes", "integer": "count"}


def _pyperf(document: Mapping[str, Any]) -> Iterator[Result]:
    runs = [
        (ChainMap(*(each.get("metadata", {}) for each in (run, benchmark, document))), run)
        for benchmark in document["benchmarks"]
        for run in benchmark["runs"]
        if run.get("values")  # calibration runs have only warm-ups
    ]
    require_room(sum(len(run["values"]) for _, run in runs), 1)
    is_mixed = len({metadata.get("unit", "second") for metadata, _ in runs}) > 1
    for metadata, run in runs:
        name, sizes = sized(metadata["name"])
        if given := {key: str(metadata[key]) for key in ("n", "size", "v", "e") if key in metadata}:
            values = "|".join(map(re.escape, given.values()))
            name, sizes = re.sub(rf"(?<![0-9])({values})(?![0-9])", "", metadata["name"]), given
        cost = PYPERF_COSTS[metadata.get("unit", "second")]
        for value in run["values"]:
            yield Result(name, sizes, {"value": value, "unit": cost} if is_mixed else {cost: value})


def _pytest_benchmark(benchmarks: Sequence[Any], notes: list[str]) -> Iterator[Result]:
    full_names = defaultdict(set)
    for each in benchmarks:
        full_names[each["name"].partition("[")[0]].add(each.get("fullname", "").partition("[")[0])
    for each in benchmarks:
        short, bracket, case = each["name"].partition("[")
        name = each["fullname"].partition("[")[0] if len(full_names[short]) > 1 else short
        given = (each.get("params") or {}).items()
        lengths = {key: len(value) for key, value in given if isinstance(value, list | dict)}
        parameters = {key: str(value) for key, value in given if key not in lengths}
        if lengths:  # only its id tells one list from another of the same length
            words = _words_of(case, [*lengths, *parameters.values()])
            name += f"[{words}]" * bool(words)
        if not any(map(is_quantity, parameters.values())):
            if lengths:
                parameters |= {"n": str(max(lengths.values()))}
                notes[:] = [
                    f"n is the length of the parameter {max(lengths, key=lengths.__getitem__)!r}"
                ]
            elif not any(re.search(rf"\b{re.escape(key)}[0-9]+\b", case) for key in parameters):
                name, parameters = sized(name + bracket + case)
        yield Result(name, parameters, {"seconds": each["stats"]["median"]})


def _words_of(case: str, known: Sequence[str]) -> str:
    return "-".join(word for word in re.findall(r"[^\W\d]+", case) if word.strip("_") not in known)


def _hyperfine(results: Sequence[Any]) -> Iterator[Result]:
    """Like commands come in the same order for each value of the parameters."""
    seen, commands = Counter[str](), dict[tuple[str, int], str]()
    is_scanned = any(result.get("parameters") for result in results)
    named = [] if is_scanned else sized_together([result["command"] for result in results])
    for at, result in enumerate(results):
        if any(code != 0 for code in result.get("exit_codes") or ()):
            raise InputError(f"the command {result['command']!r} failed, so its time means nothing")
        command = result["command"]
        parameters = {key: str(value) for key, value in (result.get("parameters") or {}).items()}
        if parameters:
            form = re.sub(SIZE, "", command)
            seen[place := f"{form}{parameters}"] += 1
            command = commands.setdefault((form, seen[place]), command)
            command += f" ({seen[place]})" * (seen[place] > 1 and command == commands[form, 1])
        name, parameters = named[at] if named else (command, parameters)
        yield Result(name, parameters, {"seconds": result["median"]})


def _jmh(results: Sequence[Any]) -> Iterator[Result]:
    varied = [key for key in ("mode", "threads") if len({each.get(key) for each in results}) > 1]
    for each in results:
        name, parameters = each["benchmark"], each.get("params") or {}
        name, parameters = (name, parameters) if parameters else sized(name)
        name = ", ".join([name, *(f"{key} {each[key]}" for key in varied)])
        metric = each["primaryMetric"]
        costs = {"score": metric["score"], "unit": metric["scoreUnit"]}
        yield Result(name, {key: str(value) for key, value in parameters.items()}, costs)


def _results(document: Any, notes: list[str]) -> Iterator[Result]:
    listed = document if isinstance(document, list) else document.get("results")
    require_room(len(document["benchmarks"] if listed is None else listed), 1)
    if listed is not None:
        return _jmh(listed) if listed is document else _hyperfine(listed)
    benchmarks = document["benchmarks"]
    if "machine_info" in document or "stats" in benchmarks[0]:
        return _pytest_benchmark(benchmarks, notes)
    return _pyperf(document) if "runs" in benchmarks[0] else google_results(benchmarks, notes)


def read_json(text: str) -> Sheet:
    try:
        notes: list[str] = []
        return sheet_of(_results(json.loads(text), notes), notes)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: it is not valid JSON ({error.msg})") from None
    except InputError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, OverflowError, RecursionError):
        raise InputError(f"it is JSON, but not as {TOOLS} write it") from None
