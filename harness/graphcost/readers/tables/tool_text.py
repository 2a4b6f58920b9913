"""What Go, Google Benchmark, Criterion, JMH and hyperfine print, or export as text."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any

from graphcost.errors import InputError
from graphcost.readers.numbers import SECONDS, is_number
from graphcost.readers.tables.google import AGGREGATE, google_results
from graphcost.readers.tables.names import Result, sheet_of, sized
from graphcost.readers.tables.sheets import Sheet

JMH_MODES = ("thrpt", "avgt", "sample", "ss")
_ESTIMATE = rf"([0-9.]+) (ps|{'|'.join(SECONDS)})"
CRITERION = re.compile(rf"(?<!\S)time: +\[{_ESTIMATE} {_ESTIMATE} {_ESTIMATE}\]")
Words = tuple[int, list[str]]  # a line's number, and its words


def _number(line: int, word: str) -> float:
    try:
        return float(word.replace(",", "."))
    except ValueError:
        raise InputError(f"line {line}: {word[:40]!r} is not a number") from None


def _is_go(words: list[str]) -> bool:
    return len(words) > 3 and words[0].startswith("Benchmark") and "ns/op" in words[3::2]


def _go(lines: Sequence[Words], notes: list[str]) -> Iterator[Result]:
    names = {words[0] for _, words in lines if _is_go(words)}
    # A name ends in the number of processors, unless that is 1; or else in a size.
    suffixes = {name.rpartition("-")[2] for name in names}
    package, has_packages = "", len({w[-1] for _, w in lines if w[0] == "pkg:"}) > 1
    for number, words in lines:
        if words[0] == "pkg:" and has_packages:
            package = f"{words[-1]}."
        elif words[:2] == ["---", "FAIL:"]:
            raise InputError(f"line {number}: the benchmark {' '.join(words[2:3])} failed")
        elif _is_go(words):
            stem, _, last = words[0].rpartition("-")
            is_count = last.isdecimal() and (len(suffixes) == 1 or bool(sized(stem)[1]))
            name, sizes = sized(stem if is_count else words[0])
            name += f" on {last} processors" * (is_count and len(suffixes) > 1)
            values = dict(zip(map(str.lower, words[3::2]), words[2::2], strict=False))
            seconds = _number(number, values.pop("ns/op")) * SECONDS["ns"]
            yield Result(package + name, sizes, {"seconds": seconds, **values}, number)
        elif words[0].startswith("Benchmark") and words[1:]:
            raise InputError(f"line {number}: {words[0][:60]} has no time in ns/op on its line")
    if skipped := sum(words[:2] == ["---", "SKIP:"] for _, words in lines):
        notes.append(f"benchmarks that Go skipped: {skipped:,}")


def _google_times(words: list[str]) -> int:
    """Where the two times start, or 0. A name may hold spaces, as in `BM_Map<int, int>/8`."""
    places = (at for at in range(1, len(words) - 4) if words[at + 1] == words[at + 3] in SECONDS)
    return next((at for at in places if words[at + 4].isdecimal()), 0)


def _google_console(lines: Sequence[Words]) -> Iterator[dict[str, Any]]:
    for number, words in lines:
        if at := _google_times(words):
            real, cpu = (_number(number, words[at + k]) for k in (0, 2))
            times = {"real_time": real, "cpu_time": cpu, "time_unit": words[at + 1]}
            yield {"name": " ".join(words[:at]), "line": number, **times}
        elif "OCCURRED:" in words or "SKIPPED:" in words:
            message, has_failed = " ".join(words[3:]), "OCCURRED:" in words
            outcome = {"error_occurred": has_failed, "error_message": message, "skipped": True}
            yield {"name": words[0], **outcome}
        elif re.match(r"BM_\S*/[0-9]", words[0]) and not any(map(AGGREGATE.search, words)):
            raise InputError(
                f"line {number}: {words[0][:60]} lacks its two times or its iterations"
            )


def _google_csv(text: str, start: int) -> Iterator[dict[str, Any]]:
    lines = text[start:].split("\n")
    above, rows = (
        text.count("\n", 0, start),
        csv.DictReader(lines, delimiter=lines[0].lstrip('"name')[0]),
    )
    for row in rows:
        if row["name"]:
            line = above + rows.line_num
            has_failed = row.get("error_occurred") == "true"
            times = {
                key: _number(line, row[key] or "")
                for key in ("real_time", "cpu_time")
                if not has_failed and not AGGREGATE.search(row["name"])
            }
            yield row | times | {"error_occurred": has_failed, "line": line}


def _jmh_console(lines: Sequence[Words], notes: list[str]) -> Iterator[Result]:
    names: list[str] | None = None
    modes = {word for _, words in lines for word in words[1:] if word in JMH_MODES}
    for number, words in lines:
        words = words[words[0] == "[info]" :]  # as sbt prints it
        if words[:1] == ["Benchmark"] and "Mode" in words:
            names = [word.strip("()") for word in words[1 : words.index("Mode")]]
        elif names is not None and (mode := next((w for w in words[1:] if w in JMH_MODES), "")):
            if re.search("[:·]", words[0]):
                notes[:] = ["JMH's secondary results were skipped"]
                continue
            if words.index(mode, 1) != len(names) + 1 or len(words) < len(names) + 4:
                raise InputError(f"line {number}: it does not fit the heading; export it as JSON")
            given = {k: v for k, v in zip(names, words[1:], strict=False) if v != "N/A"}
            name, given = (words[0], given) if given else sized(words[0])
            score = words[-4] if not is_number(words[-3]) and words[-3] != mode else words[-2]
            costs = {"score": _number(number, score), "unit": words[-1]}
            yield Result(name + f", mode {mode}" * (len(modes) > 1), given, costs, number)


def _criterion(text: str) -> Iterator[Result]:
    """The middle of its three estimates. A long name has the line above to itself."""
    for number, (above, line) in enumerate(itertools.pairwise(["", *text.split("\n")]), start=1):
        if times := CRITERION.search(line):
            name, sizes = sized(line[: times.start()].strip() or above.strip())
            seconds = _number(number, times[3]) * SECONDS.get(times[4], 1e-12)
            yield Result(name, sizes, {"seconds": seconds}, number)


def read_console(text: str) -> Sheet | None:
    """None if no tool printed it."""
    notes: list[str] = []
    try:
        if header := re.search(r'^"?name"?[,;\t]"?iterations"?[,;\t]"?real_time', text, re.M):
            return sheet_of(google_results(_google_csv(text, header.start()), notes), notes)
    except (csv.Error, LookupError, ValueError, TypeError):
        raise InputError("it starts as Google Benchmark's CSV does, and then is damaged") from None
    if CRITERION.search(text):
        return sheet_of(_criterion(text), notes)
    if not re.search(r"Benchmark|BM_", text):
        return None
    numbered = enumerate(text.split("\n"), start=1)
    lines = [(number, words) for number, line in numbered if (words := line.split())]
    if any(_is_go(words) for _, words in lines):
        return sheet_of(_go(lines, notes), notes)
    if any(_google_times(words) for _, words in lines):
        return sheet_of(google_results(_google_console(lines), notes), notes)
    if any("Benchmark" in words[:2] and {"Mode", "Units"} <= {*words} for _, words in lines):
        return sheet_of(_jmh_console(lines, notes), notes)
    return None


def recognise(sheet: Sheet) -> None:
    """Give their roles to the columns of hyperfine's and JMH's exports."""
    names = [*sheet.columns]
    parameters = [name for name in names if name.startswith("param")]
    averages = [name for name in names if re.match(r"(median|mean)\b", name)]
    if names[:1] == ["command"] and averages and any(re.match(r"max\b", name) for name in names):
        sheet.cost = max(averages, key=lambda name: name.startswith("median"))
        statistics = r"mean|median|stddev|user|system|min|max|relative"
        sheet.aside = [name for name in names if re.match(statistics, name)]
    elif {"benchmark", "mode", "score", "unit"} <= {*names}:
        sheet.cost, sheet.labels = (
            "score",
            [n for n in ("benchmark", "mode", "threads") if n in names],
        )
        sheet.aside = [name for name in names if name not in (*parameters, *sheet.labels)]
        if {",", "."} & {*"".join(sheet.columns["score"])} == {","}:  # it never groups digits
            sheet.decimal = ","
        benchmarks = sheet.columns["benchmark"]
        primary = [at for at, name in enumerate(benchmarks) if not re.search("[:·]", name)]
        if 0 < len(primary) < len(benchmarks):
            sheet.notes.append(
                f"JMH's secondary results skipped: {len(benchmarks) - len(primary):,}"
            )
            sheet.keep(primary)
