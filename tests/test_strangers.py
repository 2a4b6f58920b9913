"""`check` from end to end, on code that was not written for it. Each class is from analysis."""

import json
import shutil

import pytest

from classes import class_of
from corpora import RIGHT_VERDICTS, sampled
from graphcost.cli.main import main

WORST_CASES = {
    "flag_first.py": {"graph_hasedge": "1"},
    "one_way.py": {"graph_addedge": "1", "removeEdge": "min(v, e)", "BFS": "e min(v, e)"},
    "handles.py": {"graph_addedge": "v", "graph_get_neighbors": "1"},
    "from_lists.py": {
        "graph_addedge": "1",
        "add_vertex": "v",
        "degree": "v",
        "remove_vertex": "v^2",
    },
    "algorithms.py": {
        **{"components": "v + min(v, e)^2", "cheapest": "e log e"},
        **{"degrees": "v + e", "is_symmetric": "v^2"},
    },
    "c/tail_links.c": {"graph_addedge": "min(v, e)", "printGraph": "v + e"},
    "c/edge_struct.c": {"graph_new": "v^2", "graph_hasedge": "1"},
}


@pytest.mark.parametrize("name", WORST_CASES)
def test_the_worst_case_is_named(check, root, name):
    expected = WORST_CASES[name]
    found = check(root / "tests/submissions" / name, *(f"--op={op}" for op in expected))
    fitted = {row["op"]: class_of(row["fitted"]) for row in found["claims"]}
    assert fitted == {op: class_of(bound) for op, bound in expected.items()}
    assert found["files"][0]["assumed"]


def test_a_scan_that_stops_early_on_dense_graphs_is_not_named_by_their_edges(check, write):
    source = """
    def first_edges(graph):
        found = []
        for a in graph:
            for b in graph[a]:
                if len(found) < len(graph):
                    found = found + [(a, b)]
                else:
                    return found
        return found
    """
    (row,) = check(write("f.py", source))["claims"]
    assert class_of(row["fitted"]) == class_of("v + min(v, e)^2")


def test_docstrings_and_comments_are_judged(check, root):
    found = check(root / "tests/submissions/algorithms.py", "--as=docstrings")
    verdicts = {(row["op"], row["metric"]): row["verdict"] for row in found["claims"]}
    assert verdicts.pop(("components", "steps")) == "violated"
    assert verdicts.keys() == {("components", "space"), ("cheapest", "steps")}
    assert {*verdicts.values()} <= {"tight", "holds"}


def test_a_file_whose_stated_bounds_are_all_unreadable_does_not_pass(check, write):
    file = write("f.py", 'def f(graph):\n    """Time: O(b^d)"""\n    return len(graph)')
    found = check(file, "--as=docstrings")
    assert found["status"] == 2
    assert "not judged: f" in found["errors"][0]["message"]


def test_a_stated_bound_is_judged_even_on_a_helper_or_else_the_file_does_not_pass(check, write):
    source = """
    def _sizes(graph):
        "Time: O(V)"
        return [len(graph[a]) for a in graph]

    def hops(graph):
        "Time: O(k)"
        return [b for a in graph for b in graph[a]]
    """
    found = check(write("f.py", source), "--as=docstrings")
    assert [(row["op"], row["verdict"]) for row in found["claims"]] == [("_sizes", "tight")]
    assert (found["status"], found["files"][0]["result"]) == (3, "inconclusive")


def test_the_space_of_a_growing_set_gets_its_class(check, write):
    source = """
    def near(graph, start):
        return {b for b in graph[start]}
    """
    (row,) = check(write("f.py", source), "--claim=near:space=v")["claims"]
    assert (row["fitted"], row["verdict"]) == ("min(v, e)", "holds")


def test_a_crash_in_guessed_c_spoils_only_its_own_row(check, write):
    source = """
    #include <stdlib.h>
    struct Node { int to; struct Node *next; };
    struct Graph { int n; struct Node **rows; };
    struct Graph *createGraph(int n) {
      struct Graph *g = malloc(sizeof *g);
      g->n = n, g->rows = calloc(n, sizeof *g->rows);
      return g;
    }
    void addEdge(struct Graph *g, int a, int b) {
      struct Node *node = malloc(sizeof *node);
      node->to = b, node->next = g->rows[a], g->rows[a] = node;
    }
    int countArcs(struct Graph *g) {
      int arcs = 0;
      for (int a = 0; a < g->n; a++)
        for (struct Node *p = g->rows[a]; p; p = p->next)
          if (++arcs == 700) abort();
      return arcs;
    }
    """
    found = check(write("g.c", source), "--claim=addEdge=1", "--claim=countArcs=v+e")
    rows = {row["op"]: row for row in found["claims"]}
    assert rows["countArcs"]["range"]["v"][1] >= 256  # from before the crash
    assert rows["graph_addedge"]["verdict"] == "tight"
    assert rows["countArcs"]["verdict"] == "inconclusive"
    assert "signal" in rows["countArcs"]["reason"]


def test_a_wrong_query_under_another_name_does_not_pass_and_a_stray_costs_one_row(check, write):
    source = """
    class Graph:
        def __init__(self, n): self.rows = [[] for _ in range(n)]
        def add_edge(self, a, b): self.rows[a].append(b), self.rows[b].append(a)
        def is_edge(self, a, b): return b in self.rows[a][1:]
        def neighbors(self, a): return self.rows[a]
    """
    files = write("g.py", source), write("notes.txt", "late")
    found = check(*files, "--as=adjacency-list", "--op=graph_hasedge", "--op=graph_new")
    assert [each["result"] for each in found["files"]] == ["inconclusive", "error"]
    assert any("is_edge did not match" in row["reason"] for row in found["claims"])


def test_a_claim_takes_either_name_and_a_missing_one_is_that_files_fault(check, root):
    files = (root / "tests/submissions" / name for name in ("one_way.py", "flag_first.py"))
    found = check(*files, "--claim=addEdge=1")
    rows = [(row["op"], row["verdict"]) for row in found["claims"]]
    assert rows == [("graph_addedge", "tight"), ("addEdge", "inconclusive")]
    assert "directed: addEdge(a, b) was not seen to add b to a" in found["files"][0]["assumed"]


def test_work_that_did_not_run_is_never_passed(check, write):
    source = """
    def gives_up(graph):
        if not isinstance(graph, tuple):
            return None
        for a in graph:
            print(a)

    def swallows(graph):
        try:
            return [a.name for a in graph]
        except Exception:
            return []

    def fails_later(graph):
        seen = [False] * 50
        for a in graph:
            seen[a] = len(graph[a])
        return seen
    """
    claims = (f"--claim={name}=v" for name in ("gives_up", "swallows", "fails_later"))
    found = check(write("f.py", source), *claims)
    reasons = {row["op"]: row["reason"] for row in found["claims"]}
    assert (found["status"], found["errors"]) == (3, [])
    assert {row["verdict"] for row in found["claims"]} == {"inconclusive"}
    assert "no input entered the loop at line 5" in reasons["gives_up"]
    assert "swallows an error" in reasons["swallows"]
    assert "IndexError" in reasons["fails_later"]


def test_a_directed_class_gets_every_undirected_edge_both_ways(check, write):
    source = """
    class Graph:
        def __init__(self): self.rows = {}
        def link(self, a, b): self.rows.setdefault(a, []).append(b)
        def back(self): return [self.rows[b] for a in self.rows for b in self.rows[a]]
    """
    (row,) = check(write("f.py", source), "--claim=back=e")["claims"]
    assert (row["graphs"], row["verdict"]) == ([], "tight")


def test_code_that_takes_only_trees_is_given_some(check, write):
    source = """
    def is_tree(n, edges):
        return len(edges) == n - 1 and all(edges.count(edge) == 1 for edge in edges)
    """
    (row,) = check(write("f.py", source), "--claim=is_tree=v + e")["claims"]
    assert (row["verdict"], row["evidence"]["density"]) == ("violated", "v-1")


def test_what_a_call_leaves_behind_does_not_make_the_next_one_cheap(check, write):
    source = """
    order = []

    def walk(graph, start, seen=set()):
        if start not in seen:
            seen.add(start)
            order.append(start)
            for other in graph[start]:
                if other not in order:
                    walk(graph, other)

    walk({0: [1], 1: [0]}, 0)
    """
    assert check(write("f.py", source), "--claim=walk=v + e")["claims"][0]["verdict"] == "violated"


def test_a_capacity_bounds_the_sweep_and_hides_no_growth(check, write):
    source = """
    class Net:
        def __init__(self):
            self.rows = [[] for _ in range(300)]

        def link(self, a, b):
            if max(a, b) < 300 and b not in self.rows[a]:
                self.rows[a].append(b)
    """
    (row,) = check(write("f.py", source), "--claim=link=1")["claims"]
    assert (row["verdict"], row["range"]["v"][1]) == ("violated", 256)


FIXED = """
#include <Sizes.h>
int joined[MAX][MAX], seen[MAX], n;

void add_edge(int from, int to) { joined[from][to] = joined[to][from] = 1; }

void visit(int start) {
    seen[start] = 1;
    for (int other = 0; other < n; other++)
        if (joined[start][other] && !seen[other]) visit(other);
}

int count(void) {
    int total = 0;
    for (int a = 0; a < MAX; a++) total += joined[a][0];
    return total;
}
"""


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_c_in_globals_of_fixed_size_saved_as_utf_16(check, write, monkeypatch, compiler):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    monkeypatch.setenv("CC", compiler)
    write("include/sizes.h", "\ufeff#define MAX 10\r\n".encode())
    file = write("src/fixed.c", FIXED.encode("utf-16"))
    found = check(file, "--claim=visit=v + e", "--claim=count=1")
    visit, count = found["claims"]
    assert (visit["verdict"], count["verdict"]) == ("violated", "violated")
    assert visit["hot_lines"][0]["text"].startswith(("for (int other", "if (joined"))
    assert "a loop up to MAX runs up to v" in found["files"][0]["assumed"]
    assert any("MAX is raised from 10" in each for each in found["files"][0]["assumed"])


def test_our_header_never_stands_in_silently(check, write, root):
    source = (root / "tests/submissions/c/edge_struct.c").read_text()
    types, _, functions = source.partition("Graph newGraph")
    header = write("far/away/graph.h", types)
    file = write("a/b/c/g.c", f'#include "graph.h"\nGraph newGraph{functions}')
    assert "-I" in check(file, "--op=adjacent")["errors"][0]["message"]
    (row,) = check(file, "--op=adjacent", f"-I{header.parent}")["claims"]
    assert (row["op"], row["fitted"]) == ("graph_hasedge", "1")


def test_an_exponential_in_c_is_stopped_and_convicted(check, write, root):
    source = (
        (root / "tests/submissions/c/edge_struct.c").read_text()
        + """
    int paths(Graph g, int v) {
        int total = 1;
        for (int w = v + 1; w < g->size; w++) total += adjacent(g, v, w) ? paths(g, w) : 0;
        return total;
    }
    """
    )
    (row,) = check(write("paths.c", source), "--claim=paths=v^3")["claims"]
    assert row["verdict"] == "violated"


# Each stops early on most graphs, and is dearer than a cube on some.
EARLY = (
    """
    def f(graph, start, end, path=()):
        if start == end:
            return path
        for b in graph[start]:
            if b not in path and (found := f(graph, b, end, (*path, start))):
                return found
    """,
    """
    def f(matrix, n):
        part, parts = list(range(n)), n
        while parts > 1:
            least = 999
            for a in range(n):
                for b in range(a):
                    if matrix[a][b] < least:
                        least, x, y = matrix[a][b], a, b
            matrix[x][y] = 999
            if part[x] != part[y]:
                old, parts = part[x], parts - 1
                part = [part[y] if each == old else each for each in part]
    """,
)


@pytest.mark.parametrize("source", sampled(EARLY, 2), ids=["path", "tree"])
def test_the_search_denies_an_early_stop(capsys, write, source):
    assert main(["check", str(write("f.py", source)), "--claim=f=v^3"]) == 1
    assert "not O(v³)" in capsys.readouterr().out


def test_a_dear_cube_is_counted_far_enough_for_a_verdict(check, write):
    source = """
    def f(matrix, n):
        for _ in range(4 * n):
            for a in range(n):
                for b in range(n):
                    if matrix[a][b] > 0:
                        matrix[a][b] += 1
    """
    assert check(write("f.py", source), "--claim=f=v^3")["claims"][0]["verdict"] == "tight"


def test_no_label_is_one_that_the_code_stops_at(check, write):
    source = """
    def f(graph, start):
        found = [start]
        for here in found:
            if here.lower() == "m":
                return
            found += [b for b in graph[here] if b not in found]
    """
    (row,) = check(write("f.py", source))["claims"]
    assert class_of(row["fitted"]) == class_of("e min(v, e)")


@pytest.mark.long
def test_a_recipe_too_dear_for_the_third_size_is_still_swept(write):
    source = """
    def f(n, flights, src, dst):
        rows, heap, best = [[] for _ in range(n)], [(0, src, 0)], {}
        for a, b, price in flights:
            rows[a].append((b, price))
        while heap:
            cost, a, stops = heapq.heappop(heap)
            if a == dst:
                return cost
            for b, price in rows[a] if stops < n else ():
                if cost + price < best.get((b, stops), math.inf):
                    best[b, stops] = cost + price
                    heapq.heappush(heap, (cost + price, b, stops + 1))
    """
    assert main(["check", str(write("f.py", source)), "--claim=f=v^2 + v e log v"]) == 1


@pytest.mark.long
def test_a_timed_call_that_explodes_spoils_no_other(check, write):
    source = """
    def walks(graph, a, path=()):
        re.match("a+", "aaa")
        return 1 + sum(walks(graph, b, (*path, a)) for b in graph[a] if b not in path)
    def degrees(graph):
        return [len(graph[a]) for a in graph]
    """
    found = check(write("f.py", source), "--claim=walks=v + e", "--claim=degrees=v")
    verdicts = {row["op"]: row["verdict"] for row in found["claims"]}
    assert verdicts["walks"] in ("violated", "inconclusive")
    assert (verdicts["degrees"], found["files"][0].get("message")) == ("tight", None)


def test_a_search_whose_queue_is_never_fed_passes_no_claim(check, write):
    source = """
    def f(graph, residual_graph, start):
        queue, seen = [start], {start}
        while queue:
            a = queue.pop()
            for b in range(len(graph)):
                if graph[a][b] - residual_graph[a][b] > 0 and b not in seen:
                    seen.add(b)
                    queue.append(b)
    """
    (row,) = check(write("f.py", source), "--claim=f=v", "--form=matrix")["claims"]
    assert (row["verdict"], "search on, at line 9" in row["reason"]) == ("inconclusive", True)


@pytest.mark.parametrize(
    ("source", "fitted"),
    [
        (
            """
            def transposed(graph):
                return {b: [a for a in graph if b in graph[a]] for b in graph}
            """,
            "v**2 + v*e",
        ),
        (
            """
            def has_cycle(graph, start):
                queue, seen = [(start, None)], {start}
                while queue:
                    here, parent = queue.pop(0)
                    for there in graph[here]:
                        if there not in seen:
                            seen.add(there)
                            queue.append((there, here))
                        elif there != parent:
                            return True
            """,
            "min(v, e)**2",
        ),
    ],
)
def test_a_class_that_few_densities_tell_from_another_is_named(check, write, source, fitted):
    (row,) = check(write("theirs.py", source))["claims"]
    assert row["fitted"] == fitted


HELPED = """
def _spread(graph, start, state):
    queue = [start]
    while queue:
        for there in graph[queue.pop()]:
            if state[there] == {unseen}:
                state[there] = 1
                queue.append(there)

def components(graph):
    state = dict.fromkeys(graph, 0)
    for start in graph:
        if not state[start]:
            _spread(graph, start, state)
"""


@pytest.mark.parametrize(("unseen", "verdict"), [(0, "tight"), (5, "inconclusive")])
def test_a_search_in_a_helper_passes_only_if_its_queue_is_fed(check, write, unseen, verdict):
    file = write("theirs.py", HELPED.format(unseen=unseen))
    assert check(file, "--claim=components=v + e")["claims"][0]["verdict"] == verdict


BACKTRACKING = """
def _colour_from(graph, m, colours, a):
    if a == len(graph):
        return True
    for colour in range(1, m + 1):
        if all(colours[b] != colour for b in graph[a]):
            colours[a] = colour
            if _colour_from(graph, m, colours, a + 1):
                return True
            colours[a] = 0

def colouring(graph, m):
    return _colour_from(graph, m, [0] * len(graph), 0)

def tour(graph):
    def extend(path):
        return len(path) == len(graph) or any(
            extend([*path, b]) for b in graph[path[-1]] if b not in path
        )
    for a in range(1, len(graph) + 1):
        pass
    return extend([0])

def route(matrix, start, end, path=()):
    if start == end:
        return path
    for b in range(len(matrix)):
        if matrix[start][b] > 0 and b not in path:
            if found := route(matrix, b, end, (*path, b)):
                return found
"""


@pytest.mark.parametrize("name", sampled(["colouring", "tour", "route"], 3))
def test_backtracking_passes_no_polynomial(capsys, write, name):
    main(["check", str(write("theirs.py", BACKTRACKING)), f"--claim={name}=v^3", "--json"])
    found = json.loads(capsys.readouterr().out)
    assert not found["files"][0]["not_checked"]
    assert found["claims"][0]["verdict"] in ("violated", "inconclusive")


@pytest.mark.long
def test_a_binary_heap_does_not_pass_for_a_fibonacci_heap(capsys, write):
    source = """
    def prim(graph, start):
        key = {a: 0 if a == start else float("inf") for a in graph}
        heap = [start, *(a for a in graph if a != start)]
        place = {a: at for at, a in enumerate(heap)}
        def swap(i, j):
            heap[i], heap[j] = heap[j], heap[i]
            place[heap[i]], place[heap[j]] = i, j
        while heap:
            swap(0, len(heap) - 1)
            del place[(here := heap.pop())]
            at = 0
            while (child := 2 * at + 1) < len(heap):
                child += child + 1 < len(heap) and key[heap[child + 1]] < key[heap[child]]
                if key[heap[child]] >= key[heap[at]]:
                    break
                swap(at, at := child)
            for there, weight in graph[here].items():
                if there in place and weight < key[there]:
                    key[there], at = weight, place[there]
                    while at and key[heap[(at - 1) // 2]] > weight:
                        swap(at, at := (at - 1) // 2)
    """
    assert main(["check", str(write("theirs.py", source)), "--claim=prim=e + v log v"]) == 1
    assert "each shortcut cheaper" in capsys.readouterr().out


def test_the_class_of_a_flow_is_only_a_lower_bound(check, write):
    source = "def {}(graph):\n    return [b for a in graph for b in graph[a]]\n"
    rows = check(write("theirs.py", source.format("max_flow") + source.format("arcs")))["claims"]
    assert [row["lower_bound"] for row in rows] == [True, False]


def test_a_flow_is_made_to_augment_along_each_edge(capsys, write):
    source = """
    def max_flow(graph, source, sink):
        left, flow = [row[:] for row in graph], 0
        while True:
            parent, queue = {source: source}, [source]
            for a in queue:
                for b, room in enumerate(left[a]):
                    if room > 0 and b not in parent:
                        parent[b] = a
                        queue.append(b)
            if sink not in parent:
                return flow
            path, b = [], sink
            while b != source:
                path.append((parent[b], b))
                b = parent[b]
            flow += (least := min(left[a][b] for a, b in path))
            for a, b in path:
                left[a][b] -= least
                left[b][a] += least
    """
    claims = "--claim=max_flow=v^2 + v^3 e", "--claim=max_flow=v^3"
    main(["check", str(write("f.py", source)), *claims, "--json"])
    assert [
        row["verdict"] for row in json.loads(capsys.readouterr().out)["claims"]
    ] in RIGHT_VERDICTS
