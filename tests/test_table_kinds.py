"""Rows are never merged or dropped in silence, in whatever form a tool or a person wrote them."""

import json
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcost.errors import InputError
from graphcost.readers.tables.measurements import read_table
from graphcost.readers.tables.roles import Choice
from graphcost.runs.fitting import fit_measurements

FILES = Path(__file__).parent / "files"
SIZES = [100, 200, 400, 800, 1600]


def fitted(path, **choice):
    """Each group's class and its verdict on a claim of n, and all the notes."""
    fits = [fit_measurements(each, ["n"]) for each in read_table(path, Choice(**choice))]
    found = {f.measurements.group: (f.growth.fitted, f.claims[0].verdict) for f in fits}
    return found, "\n".join(note for fit in fits for note in fit.measurements.notes)


LINEAR, SQUARE = ("n", "tight"), ("n**2", "violated")


@pytest.mark.parametrize(
    ("name", "choice", "groups", "note"),
    [
        ("label-last.csv", {}, {"linear": LINEAR, "quadratic": SQUARE, "linear2": LINEAR}, ""),
        ("google-mixed-aggregates.json", {}, {"BM_lin": LINEAR, "BM_quad": SQUARE}, ""),
        (
            "pytest-same-name.json",
            {},
            {
                "t.py::TestA::test_run": LINEAR,
                "t.py::TestB::test_run": LINEAR,
                "t.py::TestQuad::test_run": SQUARE,
            },
            "",
        ),
        ("hyperfine.md", {}, {"": SQUARE}, "read from the names"),
        ("pytest-list-param.json", {}, {"": LINEAR}, "the length of the parameter 'data'"),
        ("throughput.csv", {"cost": "score"}, {"": ("param_size**2", "violated")}, "is a rate"),
        ("wide-integers.csv", {"cost": "bubble"}, {"": SQUARE}, ""),
        ("wide-integers.csv", {}, {"merge": LINEAR, "bubble": SQUARE}, "fitted apart"),
        ("google-upper-N.json", {}, {"BM_a": LINEAR, "BM_b": SQUARE}, ""),
        ("hyperfine-reference.json", {}, {"": LINEAR}, "no size: 1, first 'base'"),
        ("skipped-cell.csv", {}, {"merge": LINEAR, "bubble": SQUARE}, "'Skipped' at line 11"),
        ("go-bench.txt", {}, {"": SQUARE}, ""),
        ("sizes-across.csv", {}, {"merge": LINEAR, "bubble": SQUARE}, "along line 1"),
    ],
)
def test_files_that_invite_a_misreading(name, choice, groups, note):
    found, notes = fitted(FILES / name, **choice)
    assert found == groups
    assert note in notes


def test_the_columns_and_the_unit_are_said(cli):
    assert (
        "the size is n; the cost is bytes, in bytes" in cli("fit", FILES / "pyperf-bytes.json").out
    )
    record = cli("fit", FILES / "thousands-points.csv", "--json").json
    assert (record["formula"], record["size_columns"], record["unit"]) == ("10*n + 2", ["n"], None)


def test_colour_codes_reach_no_figure(cli, tmp_path):
    run = cli("fit", FILES / "colour-header.csv", "--plot", "x.svg")
    assert (run.status, run.err, run.out.split()[0]) == (0, "", "time")
    assert ET.parse(tmp_path / "x.svg").getroot().tag.endswith("svg")


def lines(header, row, rows):
    return "\n".join(
        [header, *(row.format(a=a, n=n, s=s, ns=s * 1e9, r=1 / s) for a, n, s in rows)]
    )


def across(rows):
    names, sizes = ([*dict.fromkeys(column)] for column in [*zip(*rows, strict=True)][:2])
    return names, sizes, {(a, n): s for a, n, s in rows}


def sizes_across(rows):
    names, sizes, cost = across(rows)
    body = (",".join([a, *(f"{cost[a, n]}" for n in sizes)]) for a in names)
    return "\n".join([",".join(["", *map(str, sizes)]), *body])


def a_column_each(rows):
    names, sizes, cost = across(rows)
    body = ("\t".join([str(n), *(f"{cost[a, n]}" for a in names)]) for n in sizes)
    return "\n".join(["\t".join(["Size", *names]), *body])


def documents(wrap, result):
    return lambda rows: json.dumps(wrap([result(*row) for row in rows]), indent=1)


JMH_CSV = '"Benchmark","Mode","Threads","Samples","Score","Score Error (99.9%)","Unit","Param: n"'
TEXTS = {  # the layouts are those of each tool's own output
    "label first": ("name,n,seconds", "{a},{n},{s}"),
    "label last": ("n;seconds;name", "{n};{s};{a}"),
    "label with the size in it": ("n,seconds,case", "{n},{s},{a}_{n}"),
    "size only in the label": ("case,seconds", "{a}_{n},{s}"),
    "label and a date": ("when,n,seconds,name", "2024-05-06 10:{n},{n},{s},{a}"),
    "a column of units": ("name,n,value,unit", "{a},{n},{ns},ns"),
    "a rate": ("name,n,ops/s", "{a},{n},{r}"),
    "Go": ("goos: linux\npkg: x", "Benchmark{a}/size-{n}-12 \t 20\t {ns:.1f} ns/op\t 8 B/op"),
    "Go on one processor": ("goos: linux", "Benchmark{a}/size-{n} \t 20\t {ns:.1f} ns/op"),
    "Google's console": (
        "Running ./a\n-----\nBenchmark   Time   CPU   Iterations\n-----",
        "\x1b[0;32mBM_{a}<int, int>/{n}  \x1b[m 9 ns  {ns:.1f} ns   70 items_per_second=3M/s",
    ),
    "Google's CSV": (
        "name,iterations,real_time,cpu_time,time_unit,bytes_per_second,label,error_occurred",
        '"BM_{a}/{n}",70,9,{ns},ns,,,',
    ),
    "hyperfine's CSV": (
        "command,mean,stddev,median,user,system,min,max,parameter_n",
        "python3 {a}.py {n},9,0.1,{s},0.{n},0.2,0.1,9.9,{n}",
    ),
    "hyperfine's Markdown": (
        "| Command | Mean [s] | Min [s] | Max [s] | Relative |\n|:---|---:|---:|---:|---:|",
        "| `seq {n} \\| {a} -j 4` | {s} ± 0.1 | 0.{n} | 9.9 | 1.00 ± 0.01 |",
    ),
    "JMH's CSV": (JMH_CSV, '"x.B.{a}","thrpt",1,5,{r},NaN,"ops/s",{n}'),
    "JMH's console": (
        "Benchmark  (n)  Mode  Cnt  Score  Error  Units",
        "B.{a}  {n}  avgt  5  {ns:.3f} ± 0.5  ns/op",
    ),
}
WRITERS = {name: lambda rows, each=each: lines(*each, rows) for name, each in TEXTS.items()} | {
    "sizes across": sizes_across,
    "a column each": a_column_each,
    "JMH's JSON": documents(
        list,
        lambda a, n, s: {
            "benchmark": "x.B.run",
            "mode": "thrpt",
            "params": {"kind": a, "n": str(n)},
            "primaryMetric": {"score": 1e-3 / s, "scoreUnit": "ops/ms"},
        },
    ),
    "hyperfine's JSON, with no parameters": documents(
        lambda results: {"results": results}, lambda a, n, s: {"command": f"{a} {n}", "median": s}
    ),
    "Google's means": documents(
        lambda runs: {"benchmarks": runs},
        lambda a, n, s: {"name": f"BM_{a}/{n}_mean", "cpu_time": s * 1e9},
    ),
    "pytest-benchmark": documents(
        lambda runs: {"benchmarks": runs},
        lambda a, n, s: {"name": f"t[{a}-{n}]", "params": {"f": a, "n": n}, "stats": {"median": s}},
    ),
    "pyperf": documents(
        lambda runs: {"benchmarks": runs},
        lambda a, n, s: {"metadata": {"name": f"{a}-{n}", "n": n}, "runs": [{"values": [s]}]},
    ),
}
NAMES = ["merge", "heap", "sort2", "sort3", "tree_walk"]
ROWS = st.builds(
    lambda names, start, count, scale: [
        (a, n, scale * (n + 0.123) ** (1 + k / 2))
        for k, a in enumerate(names)
        for n in (start * 2**step for step in range(count))
    ],
    st.lists(st.sampled_from(NAMES), min_size=2, max_size=3, unique=True),
    st.integers(5, 999),
    st.integers(4, 7),
    st.sampled_from([1e-6, 3e-4]),
)
SAVED = [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=12)
@given(ROWS, st.sampled_from(SAVED))
def test_what_is_written_is_read_back(write, name, rows, saved):
    text = WRITERS[name](rows).replace("\n", saved[1])
    groups = read_table(write("t", text.encode(saved[0])), Choice())
    names, sizes, cost = across(rows)
    assert len(groups) == len(names)
    for a, group in zip(names, groups, strict=True):
        assert a in group.group
        assert [*group.sizes.values()] == [sizes]
        assert group.cost == pytest.approx([cost[a, n] for n in sizes], rel=1e-3)


PATCHES = [
    "",
    "\n",
    " ",
    ",",
    "|",
    '"',
    "-",
    "0",
    "9" * 400,
    "k",
    "^99",
    "/",
    "[",
    "{",
    "null",
    "\x1b",
]
DAMAGE = st.tuples(st.integers(0, 2000), st.integers(0, 12), st.sampled_from(PATCHES))


@settings(max_examples=700)
@given(st.sampled_from([*WRITERS]), ROWS, st.lists(DAMAGE, min_size=1, max_size=3))
def test_damage_gives_measurements_or_a_clear_error(capped, write, name, rows, damage):
    text = WRITERS[name](rows)
    for at, length, patch in damage:
        at %= len(text) + 1
        text = text[:at] + patch + text[at + length :]
    try:
        groups = read_table(write("t", text.encode()), Choice())
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert groups
        assert all(0 <= min(each.cost) <= max(each.cost) < 1e200 for each in groups)


def table(header, row, kinds=(1, 2)):
    return "\n".join([header, *(row(n, k) for k in kinds for n in SIZES)])


@pytest.mark.parametrize(
    ("text", "choice", "classes"),
    [
        (table("n,seconds,threads", lambda n, k: f"{n},{n**k},{k}"), {}, ["n", "n**2"]),
        (table("n,k,steps", lambda n, k: f"{n},{k},{n**k}"), {"sizes": ["n"]}, ["n", "n**2"]),
        (table("a,b,n,t", lambda n, k: f"x,y{k},{n},{n**k}"), {"groups": ["a"]}, ["n", "n**2"]),
        (table("n,t,note", lambda n, k: f"{n},{n**k},{'old' * (k - 1)}"), {}, ["n", "n**2"]),
        (table("n,t,name", lambda n, k: f"{n * k},{(n * k) ** k},f{k}", (1, 3)), {}, ["n", "n**3"]),
        (table("n,t,note", lambda n, k: f"{n},{n},{'cold' * (n == 100)}", [1]), {}, ["n"]),
        (table("n,t,when", lambda n, k: f"{n},{n},2024-05-0{k} 10:{n + k}"), {}, ["n"]),
        (table("n,t,host", lambda n, k: f"{n},{n},h{k}"), {"ignored": ["host"]}, ["n"]),
        (
            table("n,t,name", lambda n, k: f"{n},{n},{'Heap.' if n > 400 else 'heap'}", [1]),
            {},
            ["n"],
        ),
        ("n,merge,bubble\n10,1,1\n20,2,4\n40,4,16\n80,8,64\n160,16,\n", {}, ["n", "n**2"]),
    ],
)
def test_what_tells_rows_apart(write, text, choice, classes):
    assert [each for each, _ in fitted(write("t", text), **choice)[0].values()] == classes


@pytest.mark.parametrize(
    ("cells", "sizes"),
    [
        ("500 1k 2K 1M", [500, 1000, 2000, 10**6]),
        ("256 512 1k 2k", [256, 512, 1024, 2048]),
        ("1Ki 2Ki 1Mi 2Mi", [1024, 2048, 2**20, 2**21]),
        ("10^2 10^3 2**11 1e4", [100, 1000, 2048, 10**4]),
    ],
)
def test_sizes_with_suffixes(write, cells, sizes):
    text = "n,t\n" + "".join(f"{cell},1\n" for cell in cells.split())
    assert read_table(write("t", text), Choice())[0].sizes == {"n": sizes}


@pytest.mark.parametrize(
    ("text", "symptom"),
    [
        (table("n,t", lambda n, k: f"{n},{n**k}", (1, 1, 2)), "no repeats"),
        (table("n,score", lambda n, k: f"{n},{1e9 / n**2}", [1]), "as a rate does"),
    ],
)
def test_readings_that_belie_their_columns_pass_no_claim(write, text, symptom):
    (claim,) = fit_measurements(read_table(write("t", text), Choice())[0], ["n"]).claims
    assert (claim.verdict, symptom in claim.reason) == ("inconclusive", True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((FILES / "first-row-missing.csv").read_text(), "line 2: 'NaN' is not a number"),
        ("n,MB/s\n1,9\n2,8\n4,7\n8,6\n", "is a rate"),
        ("n,t,who\n1,1,ann\n1,2,bob\n2,1,cy\n2,4,di\n", "differ in the column 'who'.*--ignore"),
        ("BenchmarkA/8-4 9 1 ns/op\n--- FAIL: BenchmarkA/16\n", "line 2.*failed"),
        ("BM_A/8 1 ns 1 ns 9\nBM_A/16 ERROR OCCURRED: 'no'\n", "BM_A/16' failed"),
        (b"PK\x03\x04....xl/workbook.xml", "spreadsheet; save its sheet as CSV"),
        ("1," * 20_000, "more columns than the limit"),
        ("1" * 200_000, "line 1: it is longer than the limit"),
        (json.dumps({"benchmarks": [{"runs": [{"values": [1] * 200_001}]}]}), "more rows than"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_refusals_name_the_cause(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(write("t", text), Choice())


def test_a_group_keeps_a_name_that_ends_as_its_cost_does(cli, write):
    path = write(
        "t.csv", table("name,n,time", lambda n, k: f"{('fast', 'runtime')[k - 1]},{n},{n}")
    )
    assert "runtime: time grows as n" in cli("fit", path).out
    assert "\nbubble grows as n**2" in cli("fit", FILES / "wide-integers.csv").out
