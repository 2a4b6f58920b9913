import csv
import shutil

import pytest

GRAPH = """
class Graph:
    def __init__(self, n):
        self.rows = [[] for _ in range(n)]

    def add_edge(self, v, w):
        self.rows[v].append(w)
        self.rows[w].append(v)

    def has_edge(self, v, w):
        return w in self.rows[v]

    def neighbors(self, v):
        return self.rows[v]
"""
QUICKLY = ("--json", "--no-search")  # test_docs and test_search have the search on
ONE_CLAIM = "--claim", "graph_hasedge=min(v, e)"


def with_line(line):
    """The graph, with a line that runs in `has_edge` on all but small graphs."""
    return GRAPH.replace("return w in", f"if len(self.rows) > 1500: {line}\n        return w in")


@pytest.fixture
def examples(root, tmp_path):
    shutil.copytree(root / "examples", tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("file", "table", "violated"),
    [
        pytest.param("lists.py", "adjacency-list", [], marks=pytest.mark.long),
        ("slow_lists.py", "adjacency-list", ["graph_addedge"]),
        pytest.param("matrix.c", "adjacency-matrix", [], marks=pytest.mark.long),
        ("slow_lists.c", "adjacency-list", ["graph_addedge"]),
    ],
)
def test_the_examples(cli, examples, file, table, violated):
    run = cli("check", file, "--as", table, *QUICKLY, *["--op=graph_addedge"] * len(violated))
    assert [op for (op, _), verdict in run.verdicts.items() if verdict == "violated"] == violated
    assert run.status == len(violated)
    assert any(row["time"] for row in run.json["claims"]) == file.endswith(".c")


def test_a_violation_teaches(cli, examples, tmp_path):
    run = cli(
        "check",
        "slow_lists.py",
        "--claim",
        "graph_addedge=O(1)",
        "--plot",
        "figures",
        "--no-search",
    )
    text = " ".join(run.out.split())
    assert "graph_addedge is Θ(min(v, e)), not O(1): cost / bound grows on a star" in text
    assert "of steps at slow_lists.py line 9: if w not in self.adjacent[v]:" in text
    assert len([*(tmp_path / "figures").glob("*graph_addedge.png")]) == 1


def test_with_no_claim_it_says_what_the_code_resembles(cli, examples):
    run = cli("check", "lists.py", *QUICKLY)
    assert (run.status, run.json["files"][0]["resembles"]) == (0, "adjacency-list")
    assert {row["verdict"] for row in run.json["claims"]} == {None}


def test_a_claims_file_and_a_helper_module(cli, write, root):
    write("work/base.py", GRAPH)
    write("work/mine.py", "import base\nclass Mine(base.Graph): pass")
    run = cli("check", "work/mine.py", "--as", root / "tests/format-1/claims.toml", *QUICKLY)
    assert [*run.verdicts.values()] == ["tight"] * 3


@pytest.mark.parametrize(
    ("old", "new", "calls"),
    [
        ("self.rows[w].append(v)", "", ["Graph(2)", "add_edge(0, 1)", "has_edge(1, 0)"]),
        ("[[] for _ in range(n)]", "[[]] * n", ["Graph(2)", "add_edge(0, 1)", "has_edge(0, 0)"]),
        ("return self.rows[v]", "return self.rows[v] + [v]", ["Graph(1)", "neighbors(0)"]),
    ],
)
def test_a_wrong_answer_is_a_shortest_sequence_and_costs_are_not_judged(
    cli, write, old, new, calls
):
    run = cli("check", write("g.py", GRAPH.replace(old, new)), "--as=adjacency-list", "--json")
    assert (run.status, run.json["claims"]) == (1, [])
    head, *sequence = run.json["errors"][0]["message"].splitlines()
    assert head.startswith("wrong answer")
    assert len(sequence) == len(calls)
    assert all(line.endswith(call) for line, call in zip(sequence[:2], calls, strict=False))


CLASS = {
    "good.py": (GRAPH, ""),
    "floods.py": ("print('{' * 10**7)\n" + with_line("print('x' * 30)"), ""),
    "=crashes().py": (with_line("import ctypes; ctypes.string_at(0)"), "Segmentation fault"),
    "exits.py": (with_line("raise SystemExit(0)"), "exit(0)"),
    "vanishes.py": (with_line("import os; os._exit(0)"), "exited with status 0"),
    "hogs.py": (with_line("bytearray(10**10)"), "out of memory"),
    "reads.py": (with_line("input()"), "no input to read"),
    "typo.py": (GRAPH.replace("):", ")", 1), "SyntaxError"),
    "blank.py": ("", "has no class"),
    "typo.c": ("int x = ;", "does not compile"),
}


def test_a_fault_spoils_only_its_own_row(cli, write, tmp_path):
    for name, (source, _) in CLASS.items():
        write(name, source)
    run = cli("check", *CLASS, *ONE_CLAIM, *QUICKLY, "--csv", "marks.csv")
    errors = {each["impl"]: each["message"] for each in run.json["errors"]}
    assert run.status == 1
    assert [row["impl"] for row in run.json["claims"]] == ["good.py", "floods.py"]
    assert all(cause in errors[name] for name, (_, cause) in CLASS.items() if cause), errors
    marks = [*csv.reader((tmp_path / "marks.csv").read_text().splitlines())]
    assert [row[1] for row in marks] == ["result", "passed", "passed", *["error"] * 8]
    assert marks[3][0] == "'=crashes().py"


def test_a_class_that_calls_itself_undirected_is_blamed_for_a_one_way_edge(cli, write):
    source = "# An undirected graph." + GRAPH.replace("self.rows[w].append(v)", "")
    assert "wrong answer" in cli("check", write("g.py", source), *ONE_CLAIM).out


def test_an_endless_loop_times_out(cli, write):
    run = cli("check", write("g.py", GRAPH + "\nwhile True: pass"), "--timeout", "1", "--json")
    assert run.status == 1
    assert "timed out after 1 s" in run.json["errors"][0]["message"]


def test_a_leak_is_reported_and_its_free_is_not_passed(cli, write, root):
    leaky = (root / "examples/slow_lists.c").read_text().replace("free(at);", "")
    run = cli("check", write("g.c", leaky), "--claim", "graph_free=v+e", *QUICKLY, "--no-time")
    assert (run.status, [*run.verdicts.values()]) == (3, ["inconclusive"])
    assert "leak" in run.json["files"][0]["warnings"][0]


def test_what_is_missing_is_named(cli, write):
    write("g.py", GRAPH.partition("    def neighbors")[0])
    run = cli(
        "check", "g.py", "--as", "adjacency-list", "--op=graph_new", "--op=graph_print", *QUICKLY
    )
    assert run.status == 0
    assert run.json["files"][0]["not_checked"]["graph_print"] == "neighbors is missing"
    assert cli("check", "g.py", "--claim", "graph_print=v+e").status == 3


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["nothing.py"], ["nothing.py", "No such file"]),
        (["lists.py:Tree"], ["Tree", "Graph"]),
        (["lists.py", "--as", "list"], ["adjacency-list", ".toml"]),
        (["lists.py", "--claim", "bfs=v"], ["bfs", "graph_addedge"]),
        (["lists.py", "--form", "table"], ["table", "dict-of-lists"]),
        (["lists.py", "--as", "docstrings"], ["no docstring"]),
        (["lists.py", "--claim", "1"], ["OP[:CASE]=BOUND"]),
        (["lists.py", "--csv", "lists.py"], ["being checked"]),
        (["matrix.c"], ["C compiler", "install gcc or clang"]),
    ],
)
def test_bad_usage_gets_one_line(cli, examples, args, words):
    assert cli("check", *args, CC="no-such-compiler").is_refusal(*words)
