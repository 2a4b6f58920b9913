"""The gate: true claims pass, and seeded faults do not."""

import pytest

FAULTS = """
from graphcost_impls import clients
from graphcost_impls.adjacency_list import AdjacencyList
from graphcost_impls.adjacency_matrix import AdjacencyMatrix
from graphcost_impls.linked import BorrowedCursor, Node, vertices

class Tail(AdjacencyList):
    def add_edge(self, a, b):
        for x, y in ((a, b), (b, a)):
            node = self.heads[x]
            if node is None:
                self.heads[x] = Node(y, None)
                continue
            while node.next is not None:
                node = node.next
            node.next = Node(y, None)

class Copy(AdjacencyList):
    def get_neighbors(self, a):
        head = None
        for b in vertices(self.heads[a]):
            head = Node(b, head)
        return BorrowedCursor(head)

class Scan(AdjacencyMatrix):
    def has_edge(self, a, b):
        return self.flags[a * self.width : (a + 1) * self.width][b] == 1

class Log(AdjacencyList):
    def get_neighbors(self, a):
        size = self.size()
        while size > 1:
            size //= 2
        return super().get_neighbors(a)

class Sound(AdjacencyList):
    pass

class Crash(AdjacencyList):
    def has_edge(self, a, b):
        return 1 / (self.size() - 64)
"""


@pytest.fixture
def verify(cli, write):
    write("faults.py", FAULTS)

    def verify(kind, op, bound, *options, erratum=""):
        write(
            "faults.toml",
            f"""
            format = 1
            [[representations]]
            name = "faulty"
            class = "faults.py:{kind}"
            interface = "lecture"
            claims = [{{ op = "{op}", bound = "{bound}", erratum = "{erratum}" }}]
            """,
        )
        return cli("verify", "--claims", "faults.toml", "--impl", "faulty", *options)

    return verify


@pytest.mark.long  # `make verify` judges the same claims
def test_the_lectures_table(cli):
    run = cli("verify", "--impl", "adjacency-list", "--impl", "adjacency-matrix", "--json")
    rows = [row for row in run.json["claims"] if row["op"] != "reachable"]
    assert (run.status, run.json["errors"]) == (0, [])
    assert [row["verdict"] for row in rows if not row["erratum"]] == ["tight"] * 29
    assert [(r["op"], r["fitted"], r["verdict"]) for r in rows if r["erratum"]] == [
        ("graph_new", "v**2", "violated")
    ]
    for row in rows:
        spelt_as_fitted = row["claimed"].replace("^", "**").replace("v + e", "max(v, e)")
        assert row["erratum"] or row["fitted"] in (row["claimed"], spelt_as_fitted)


def test_the_sample_solution_does_not_free_in_constant_time(cli):
    run = cli("verify", "--impl", "row-matrix", "--op", "graph_free", "--json")
    assert run.status == 0
    assert run.verdicts == {("graph_free", "v"): "tight", ("graph_free", "1"): "violated"}


@pytest.mark.parametrize(
    ("kind", "op", "bound", "fitted"),
    [
        ("Tail", "graph_addedge", "1", "min(v, e)"),
        ("Copy", "graph_get_neighbors", "1", "min(v, e)"),
        ("Scan", "graph_hasedge", "1", "v"),
        ("Log", "graph_print", "max(v, e)", "e + v*log(v)"),
    ],
)
def test_seeded_faults_are_violations(verify, kind, op, bound, fitted):
    run = verify(kind, op, bound, "--json")
    (row,) = run.json["claims"]
    assert (run.status, row["verdict"], row["fitted"]) == (1, "violated", fitted)
    assert row["evidence"]["ratios"][-1] > row["evidence"]["ratios"][-3]


def test_a_violation_shows_its_evidence(verify):
    out = verify("Tail", "graph_addedge", "1").out
    assert "graph_addedge is Θ(min(v, e)), not O(1): cost / bound grows on a star" in out
    assert "% of steps at faults.py line 14: while node.next is not None:" in out


def test_a_loose_claim_holds(verify):
    run = verify("Sound", "graph_print", "v^2", "--json")
    assert (run.status, [*run.verdicts.values()]) == (0, ["holds"])


def test_an_erratum_that_passes_fails_the_run(verify):
    run = verify("Sound", "graph_size", "1", erratum="It is slow.")
    assert run.status == 1
    assert "recorded as wrong, yet it passed" in run.out


def test_a_crash_is_an_error_that_names_the_graph(verify):
    run = verify("Crash", "graph_hasedge", "1", "--json")
    assert (run.status, run.json["claims"]) == (1, [])
    message = run.json["errors"][0]["message"]
    assert "ZeroDivisionError" in message
    assert "graph_hasedge" in message
    assert "v = 64" in message


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["verify", "--impl", "list"], ["'list'", "adjacency-list, adjacency-matrix"]),
        (["sweep", "--impl", "row-matrix", "--op", "x"], ["'x'", "graph_new"]),
        (["sweep", "--profile", "huge"], ["quick", "full"]),
        (["sweep", "--jobs", "0"], ["above 0"]),
        (["plot"], ["run `graphcost sweep` first"]),
        (["frobnicate"], ["sweep", "verify"]),
    ],
)
def test_bad_usage_gets_one_line(cli, args, words):
    assert cli(*args).is_refusal(*words)


def test_list_shows_representations_operations_and_claims(cli):
    listed = {each["impl"]: each for each in cli("list", "--json").json["representations"]}
    assert "transpose_tail" in listed["directed-list"]["operations"]
    assert "min(v, e)" in cli("list", "--impl", "adjacency-list").out
