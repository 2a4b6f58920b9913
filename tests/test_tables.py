import json

import pyperf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcost.errors import InputError
from graphcost.readers.tables.measurements import read_table
from graphcost.readers.tables.roles import Choice
from graphcost.readers.tables.sheets import MOST_ROWS
from graphcost.runs.fitting import fit_measurements

SIZES, COSTS = [500, 1000, 2000, 4000], [0.25, 0.5, 1, 2]
ROWS = [*zip(SIZES, COSTS, strict=True)]
CLEAN = "n,seconds\n500,0.25\n1000,0.5\n2000,1\n4000,2\n"
SHEETS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "capitals": CLEAN.upper(),
    "no header": CLEAN.partition("\n")[2],
    "title and blank rows": "My run, 2 cores\n\n" + CLEAN.replace("\n", "\n,\n"),
    "Markdown": "| n | s |\n|---|---|\n" + "".join(f"| {n} | {s} |\n" for n, s in ROWS),
    "pandas": ",n,s\n" + "".join(f"{at},{n},{s}\n" for at, (n, s) in enumerate(ROWS)),
    "printed frame": "  n  s\n" + "".join(f"{at} {n} {s}\n" for at, (n, s) in enumerate(ROWS)),
    "size last": "score,n\n" + "".join(f"{s},{n}\n" for n, s in ROWS),
    "units": 'n,time\n500,250 ms\n"1,000",500 ms\n"2,000",1 s\n"4,000",2 s\n',
}
# The keys are those of each tool's own output.
DOCUMENTS = {
    "pytest-benchmark": {
        "machine_info": {},
        "benchmarks": [
            {"name": f"test_sort[{n}]", "params": {"n": n}, "stats": {"median": s, "mean": 9}}
            for n, s in ROWS
        ],
    },
    "Google Benchmark": {
        "context": {},
        "benchmarks": [
            *(
                {"name": f"BM_Sort/{n}", "run_type": kind, "cpu_time": s * scale, "time_unit": "ms"}
                for n, s in ROWS
                for kind, scale in (("iteration", 1000), ("aggregate", 3))
            ),
            {"name": "BM_Sort_BigO", "run_type": "aggregate", "cpu_coefficient": 1, "big_o": "N"},
        ],
    },
    "hyperfine": {
        "results": [
            {"command": f"seq {n}", "median": s, "exit_codes": [0], "parameters": {"n": f"{n}"}}
            for n, s in ROWS
        ]
    },
}
SAMPLES = SHEETS | {name: json.dumps(document) for name, document in DOCUMENTS.items()}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_each_form_reads_as_the_clean_file(write, name, encoding, end):
    (table,) = read_table(write("t", SAMPLES[name].replace("\n", end).encode(encoding)), Choice())
    assert (table.sizes, table.cost) == ({"n": SIZES}, COSTS)


def test_what_pyperf_writes(tmp_path):
    runs = [pyperf.Run([s], metadata={"name": f"sort n={n}"}) for n, s in ROWS]
    pyperf.BenchmarkSuite([pyperf.Benchmark([run]) for run in runs]).dump(f"{tmp_path}/t.json.gz")
    (table,) = read_table(tmp_path / "t.json.gz", Choice())
    assert (table.sizes, table.cost) == ({"n": SIZES}, COSTS)


def test_a_second_measurement_is_never_taken_for_a_size(write):
    path = write("t.csv", "n,first,peak_kb\n" + "".join(f"{n},{s},{n + 9}\n" for n, s in ROWS))
    with pytest.raises(InputError, match=r"costs \(first, peak_kb\); pick one with --cost"):
        read_table(path, Choice())
    assert read_table(path, Choice(cost="peak_kb"))[0].sizes == {"n": SIZES}


def test_columns_are_picked_and_grouped(write):
    rows = (f"{name},{n},{n**k},9\n" for name, k in (("a", 1), ("b", 2)) for n in SIZES)
    path = write("t.csv", "Sort,Items,Swaps,Memory\n" + "".join(rows))
    found = read_table(path, Choice(cost="swaps", sizes=["2"], groups=["sort"]))
    assert [(each.group, each.sizes, each.cost[0]) for each in found] == [
        ("a", {"items": SIZES}, 500),
        ("b", {"items": SIZES}, 250_000),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("n,seconds\n", "two columns of numbers"),
        (CLEAN.replace("0.5", "#N/A"), "line 3: '#N/A' is not a number"),
        (CLEAN.replace("0.25", ""), "line 2: a value is missing"),
        (CLEAN.replace("0.5", "-0.5"), "line 3: '-0.5' is negative"),
        (CLEAN.replace("0.5", "0,5"), "line 3: it has 3 cells"),
        ("n;t\n1;448\n2;1.903\n", "line 3.*--decimal"),
        ("n,t\n500,1\n1q,2\n2q,3\n1Z,4\n", "line 3: '1q' is not a number"),
        ("a,b,c,d\n1,2,3,4\n5,6,7,8\n", "one or two size columns"),
        ('{"benchmarks":\n[}', "line 2: it is not valid JSON"),
        (SAMPLES["hyperfine"].replace("[0]", "[1]"), "'seq 500' failed"),
        ("1,1\n" * (MOST_ROWS + 1), "limit of 200,000"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_the_line_and_the_cause(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(write("t.csv", text), Choice())


PATCHES = ["", "\n", " ", ",", ";", '"', "-", "0", "9" * 140, "9" * 5000, "e99", "#", "[", "null"]


@settings(max_examples=800)
@given(
    st.sampled_from([*SAMPLES.values()]),
    st.lists(
        st.tuples(st.integers(0, 600), st.integers(0, 6), st.sampled_from(PATCHES)), max_size=3
    ),
)
def test_damaged_tables_give_a_class_or_a_clear_error(capped, write, text, damage):
    for at, length, patch in damage:
        at %= len(text) + 1
        text = text[:at] + patch + text[at + length :]
    path = write("t", text.encode())
    try:
        found = read_table(path, Choice())
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert all(fit_measurements(each, ["1"]).growth.fitted for each in found)
