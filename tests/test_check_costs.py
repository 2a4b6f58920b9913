"""True and false claims about implementations in many styles. Each verdict is from analysis."""

import json
import shutil

import pytest

from corpora import sampled
from graphcost.cli.main import main

DEGREE, LOG = "min(v,e)", "log min(v,e)"
LOOKS_UP_BY_SCAN = {"hasedge": (DEGREE, "1", "log v")}
ADDS_BY_SCAN = {"addedge": (DEGREE, "1", "log v")}
COPIES_NEIGHBORS = {"get_neighbors": (DEGREE, "1")}
ADDS_AT_ONCE = {"addedge": ("1",)}

# For each operation: a true bound, then false ones.
PYTHON = {
    "containers.py:Lists": {**LOOKS_UP_BY_SCAN, **ADDS_AT_ONCE, "space": ("v+e", "v", "e")},
    "containers.py:InsertAtFront": ADDS_BY_SCAN,
    "containers.py:Concatenates": {"addedge:mean": (DEGREE, "1")},
    "containers.py:ExtendsInPlace": ADDS_AT_ONCE,
    "containers.py:Unpacks": ADDS_BY_SCAN,
    "containers.py:SortsEachTime": ADDS_BY_SCAN,
    "containers.py:SortedNeighbors": {"get_neighbors": (f"{DEGREE} log v", DEGREE, "e")},
    "containers.py:SlicesNeighbors": {**COPIES_NEIGHBORS, "f1": ("v+e", "v")},
    "containers.py:DeepCopies": COPIES_NEIGHBORS,
    "containers.py:LazyViews": {"get_neighbors": ("1",), "next_neighbor": ("1",)},
    "containers.py:MakesASet": LOOKS_UP_BY_SCAN,
    "containers.py:ThroughOperator": LOOKS_UP_BY_SCAN,
    "containers.py:ThroughAlias": LOOKS_UP_BY_SCAN,
    "containers.py:AnyOfMap": LOOKS_UP_BY_SCAN,
    "containers.py:Bisects": {"hasedge": (LOG, "1"), **ADDS_BY_SCAN},
    "containers.py:Heaps": {"addedge": (LOG, "1")},
    "containers.py:Deques": {**ADDS_AT_ONCE, **LOOKS_UP_BY_SCAN},
    "containers.py:Arrays": {**ADDS_AT_ONCE, **LOOKS_UP_BY_SCAN},
    "containers.py:Sets": {"hasedge": ("1",), "new": ("v", "1"), "print": ("v+e", "v")},
    "containers.py:UnionEachTime": ADDS_BY_SCAN,
    "containers.py:UnionInPlace": ADDS_AT_ONCE,
    "containers.py:ChecksRangeSlowly": {"hasedge": ("v", DEGREE)},
    "containers.py:ChecksRangeQuickly": {"hasedge": ("1",)},
    "containers.py:Counters": {**ADDS_AT_ONCE, "new": ("1",), "space": ("e", "v")},
    "containers.py:MergesDicts": ADDS_BY_SCAN,
    "containers.py:EdgeSet": {"hasedge": ("1",), "get_neighbors": ("e", DEGREE, "v")},
    "containers.py:EdgeList": {"hasedge": ("e", "v"), "space": ("e", "v")},
    "matrices.py:Rows": {"new": ("v^2", "v log v"), "space": ("v^2", "v+e"), "hasedge": ("1",)},
    "matrices.py:LazyScan": {"get_neighbors": ("1",), "hasmore_neighbors": ("v", "1")},
    "matrices.py:Transposes": {"get_neighbors": ("v^2", "v")},
    "matrices.py:Strings": {"addedge": ("v", "1"), "hasedge": ("1",)},
    "matrices.py:Flat": {"new": ("v^2", "v"), "get_neighbors": ("v", DEGREE)},
    "matrices.py:SlicesTheRow": {"hasedge": ("v", "1")},
    "matrices.py:BitRows": {"addedge": ("v", "1"), "hasedge": ("v", "1")},
    "object_array.py": {"space": ("v+e", "v")},
    "structures.py:Linked": {**LOOKS_UP_BY_SCAN, **ADDS_AT_ONCE, "next_neighbor": ("1",)},
    "structures.py:Recursive": LOOKS_UP_BY_SCAN,
    "structures.py:NestedGenerators": {"next_neighbor": (DEGREE, "1")},
    "structures.py:HeadAndTail": {"hasedge": (f"{DEGREE}^2", DEGREE)},
    "structures.py:UnbalancedTree": {"hasedge": (DEGREE, "log v")},
    "structures.py:WithProperty": {"hasedge": (DEGREE, "1")},
    "structures.py:WithDunders": {**LOOKS_UP_BY_SCAN, **ADDS_AT_ONCE},
    "structures.py:Decorated": {"addedge": ("v", DEGREE)},
    "structures.py:CachesAnIndex": {"hasedge": ("v+e", "1", "v")},
    "structures.py:Doubling": {"addedge": (DEGREE, "1"), "addedge:mean": ("1",)},
    "wrappers.py:Locked": {**ADDS_AT_ONCE, **LOOKS_UP_BY_SCAN},
    "wrappers.py:Networkx": {**ADDS_AT_ONCE, "hasedge": ("1",), "new": ("v", "1")},
    "wrappers.py:NetworkxCountsEdges": {"hasedge": ("v", "1")},
    "wrappers.py:Numpy": {"hasedge": ("1",), "get_neighbors": ("v", "1"), "space": ("v^2", "v+e")},
    "wrappers.py:NumpySymmetrises": {"addedge": ("v^2", "v")},
}
C = {
    "doubles.c": {"addedge": (DEGREE, "1"), "addedge:mean": ("1",), "space": ("v+e", "v")},
    "plain_rows.c": {"free": ("v", "1"), "new": ("v^2", "v"), "space": ("v^2", "v+e")},
    "lazy_bits.c": {"get_neighbors": ("1",), "hasmore_neighbors": ("v", "1"), "new": ("v^2", "v")},
    "grows_by_one.c": {"addedge:mean": (DEGREE, "1"), **LOOKS_UP_BY_SCAN},
    "sorted_rows.c": {"hasedge": (LOG, "1"), **ADDS_BY_SCAN},
    "strings.c": {"hasedge": ("v", "1"), **ADDS_AT_ONCE},
    "starts_at_16.c": {"addedge": (DEGREE, "1"), "addedge:mean": ("1",)},
    "grows_by_16.c": {"addedge": (DEGREE, "1"), "addedge:mean": (DEGREE, "1")},
    "trees.c": {"hasedge": (DEGREE, "log v"), "free": ("v+e", "v"), "new": ("v", "1")},
    "edge_list.c": {"hasedge": ("e", DEGREE), "free": ("e", "v"), "new": ("1",)},
}
# Their counts jump about, which a search could take for growth. It is slow, so the rest go without.
SEARCHED = ("sorted_rows.c", "starts_at_16.c", "grows_by_16.c")


def misjudged(capsys, file, bounds):
    """In this process, since starting the command would take a third of the time."""
    expected = {
        f"{op if op in ('space', 'f1') else 'graph_' + op}={bound}": at == 0
        for op, each in bounds.items()
        for at, bound in enumerate(each)
    }
    options = [f"--claim={claim}" for claim in expected]
    options += ["--no-search"] * (file.name not in SEARCHED)
    main(["check", str(file), *options, "--json", "--no-time"])
    found = json.loads(capsys.readouterr().out)
    assert found["errors"] == []
    assert {row["metric"] for row in found["claims"]} <= {"steps", "space"}
    return {
        claim: (row["verdict"], row["fitted"])
        for (claim, is_true), row in zip(expected.items(), found["claims"], strict=True)
        if row["verdict"] not in (("tight", "holds") if is_true else ("violated",))
    }


@pytest.mark.parametrize("name", sampled(PYTHON, 8))
def test_python(capsys, root, name):
    assert misjudged(capsys, root / "tests/submissions" / name, PYTHON[name]) == {}


@pytest.mark.parametrize(
    "case", sampled([*(f"{name} gcc" for name in C), *(f"{name} clang" for name in [*C][:3])], 5)
)
def test_c(capsys, monkeypatch, root, case):
    name, compiler = case.split()
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    monkeypatch.setenv("CC", compiler)
    assert misjudged(capsys, root / "tests/submissions/c" / name, C[name]) == {}


def test_what_cannot_be_counted_is_judged_by_time_and_never_passed_as_one_step(cli, root):
    run = cli(
        "check",
        root / "tests/submissions/uncountable.py:Pickles",
        "--claim=graph_hasedge=1",
        "--json",
    )
    (row,) = run.json["claims"]
    assert row["metric"] == "time"
    assert row["verdict"] in ("violated", "inconclusive")
    assert "pickle" in row["reason"]


def test_space_inside_native_code_is_inconclusive(cli, root):
    file = root / "tests/submissions/uncountable.py:Database"
    run = cli("check", file, "--claim=space=v+e")
    assert run.status == 3
    assert "sqlite3.Connection" in run.out
