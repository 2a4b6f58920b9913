"""Functions, properties and vertex classes whose names or signatures say little."""

import pytest

from classes import class_of

CASES = {
    "a keyword-only vertex": (
        {"farthest": "e"},
        """
        def farthest(graph, limit=None, *, source):
            seen = {source}
            for a in (queue := [source]):
                for b in graph[a]:
                    if b not in seen:
                        seen.add(b)
                        queue.append(b)
            return a
        """,
    ),
    "a key that is a keyword": (
        {"strengths": "v + e"},
        """
        def strengths(n, edges):
            sums = [0] * n
            for edge in edges:
                sums[edge["from"]] += edge["weight"]
                sums[edge["to"]] += edge["weight"]
            return sums
        """,
    ),
    "properties": (
        {"edge_count": "v", "arcs": "v + e", "degree": "1"},
        """
        from functools import cached_property
        class Graph:
            def __init__(self, *, size):
                self.rows = [[] for _ in range(size)]
            def add_edge(self, a, b):
                self.rows[a].append(b)
            @property
            def edge_count(self):
                return sum(len(row) for row in self.rows)
            @cached_property
            def arcs(self):
                return [(a, b) for a, row in enumerate(self.rows) for b in row]
            def degree(self, *, vertex):
                return len(self.rows[vertex])
        """,
    ),
    "stations and links": (
        {"served": "e"},
        """
        from dataclasses import dataclass, field
        @dataclass(eq=False)
        class Station:
            name: str
            tracks: list = field(default_factory=list)
        @dataclass
        class Link:
            to: Station
            minutes: int
        def served(start: Station):
            seen, stack = {start}, [start]
            while stack:
                for link in stack.pop().tracks:
                    if link.to not in seen:
                        seen.add(link.to)
                        stack.append(link.to)
            return seen
        """,
    ),
    "packages": (
        {"install_order": "v + e"},
        """
        class Package:
            def __init__(self, name):
                self.name, self.depends_on = name, []
        def install_order(packages):
            order, done = [], set()
            def visit(package):
                if package.name not in done:
                    done.add(package.name)
                    for other in package.depends_on:
                        visit(other)
                    order.append(package)
            for package in packages:
                visit(package)
            return order
        """,
    ),
    "a function for the graph, and one to call back": (
        {"explore": "e"},
        """
        def explore(start, successors, visit):
            seen, stack = {start}, [start]
            while stack:
                visit(stack[-1])
                for b in successors(stack.pop()):
                    if b not in seen:
                        seen.add(b)
                        stack.append(b)
        """,
    ),
    "rows under any name": (
        {"inflow": "v + e"},
        """
        def inflow(graph):
            return {a: sum(1 for b in graph.feeders[a]) for a in graph.nodes}
        """,
    ),
    "vertices and edges as a pair": (
        {"degrees": "v e"},
        """
        def degrees(graph):
            vertices, edges = graph
            return [sum(a in edge for edge in edges) for a in vertices]
        """,
    ),
    "a method that needs its labels to be text": (
        {"show": "v + e"},
        """
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_vertex(self, name):
                self.rows[name] = []
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def show(self):
                for a, row in self.rows.items():
                    print(a + ":", " ".join(row))
        """,
    ),
    "vertices that are added all at once": (
        {"degree": "v"},
        """
        class Graph:
            def __init__(self):
                self.cells = []
            def add_vertices(self, names):
                self.cells = [[0] * len(names) for _ in names]
            def add_edge(self, a, b):
                self.cells[a][b] = 1
            def degree(self, a):
                return sum(self.cells[a])
        """,
    ),
    "a check of a colouring": (
        {"is_proper": "v + e"},
        """
        def is_proper(graph, colours):
            for a in graph:
                for b in graph[a]:
                    if colours[a] == colours[b]:
                        return False
            return True
        """,
    ),
    "a printer that is named after its form": (
        {"print_matrix": "v^2"},
        """
        def print_matrix(graph):
            for row in graph:
                for cell in row:
                    print(cell)
        """,
    ),
    "edges that must not close a cycle": (
        {"schedule": "v + e"},
        """
        def schedule(jobs, pairs):
            waits, later = count_waits(jobs, pairs)
            for a in (order := [a for a in waits if not waits[a]]):
                for b in later[a]:
                    waits[b] -= 1
                    order += [b] * (not waits[b])
            if len(order) < len(waits):
                raise ValueError("there is a cycle")
        def count_waits(jobs, pairs):
            waits, later = dict.fromkeys(jobs, 0), {a: [] for a in jobs}
            for a, b in pairs:
                waits[b] += 1
                later[a].append(b)
            return waits, later
        """,
    ),
    "weights in rows beside the neighbours": (
        {"nearest": "v + e"},
        """
        def nearest(adj, cost):
            best = [float("inf")] * len(adj)
            for a in range(len(adj)):
                for at in range(len(adj[a])):
                    best[adj[a][at]] = min(best[adj[a][at]], cost[a][at] + 1)
            return best
        """,
    ),
    "a table of estimates": (
        {"promising": "min(v, e)"},
        """
        def promising(graph, start, heuristic):
            return min((heuristic[b] + weight for b, weight in graph[start]), default=None)
        """,
    ),
    "a list of the vertices that count": (
        {"arcs_within": "v^2"},
        """
        def arcs_within(source, graph, kept):
            kept.append(source)
            found = 0
            for a in range(len(graph)):
                if a in kept:
                    for b in range(len(graph)):
                        found += b
                    for b in graph[a]:
                        found += len(graph[b])
            return found
        """,
    ),
    "a table of ranks": (
        {"rounds": "v + min(v, e)^2"},
        """
        def rounds(graph, P):
            left = [a for a in graph if graph[a]]
            while left:
                least = min(P[a] for a in left)
                left = [a for a in left if P[a] != least]
        """,
    ),
    "a loop that ends only on a tree": (
        {"centres": "v"},
        """
        def centres(n, edges):
            rows = [set() for _ in range(n)]
            for a, b in edges:
                rows[a].add(b)
                rows[b].add(a)
            leaves = [a for a in range(n) if len(rows[a]) == 1]
            while n > 2:
                n, inner = n - len(leaves), []
                for leaf in leaves:
                    for b in rows[leaf]:
                        rows[b].discard(leaf)
                        inner += [b] * (len(rows[b]) == 1)
                leaves = inner
            return leaves
        """,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_it_is_driven_and_its_class_is_named(check, write, case):
    expected, source = CASES[case]
    rows = check(write("theirs.py", source), *(f"--op={op}" for op in expected))["claims"]
    assert {row["op"]: class_of(row["fitted"]) for row in rows} == {
        op: class_of(bound) for op, bound in expected.items()
    }
    hangs_on_shape = any("min(v, e)^" in bound for bound in expected.values())
    assert any(row["lower_bound"] for row in rows) == hangs_on_shape


def test_a_recursion_that_a_cycle_would_trap_is_given_none(check, write):
    source = """
        def can_reach(graph, a, b):
            return a == b or any(can_reach(graph, c, b) for c in graph[a])
        can_reach({0: [1], 1: []}, 0, 1)
    """
    assert check(write("theirs.py", source))["claims"][0]["graphs"] == ["directed", "acyclic"]


@pytest.mark.parametrize("size", [8, 16])
def test_a_call_that_never_ends_is_cut_off_and_passes_no_claim(check, write, size):
    source = f"""
        def arcs(graph):
            while len(graph) == {size}:
                size = len(graph)
            return [b for a in graph for b in graph[a]]
    """
    found = check(write("theirs.py", source), "--claim=arcs=v + e")
    assert not found["errors"]
    assert found["claims"][0]["verdict"] in ("inconclusive", "violated")


def test_a_function_that_gives_weights_is_not_made_up(check, write):
    source = """
        def total(graph, weight):
            return sum(weight(a, b) for a in graph for b in graph[a])
    """
    assert "what to pass as weight" in check(write("theirs.py", source))["errors"][0]["message"]


def test_stray_bytes_in_comments_and_imports_from_the_top_folder_do_no_harm(check, write):
    write("project/tools/rows.py", b"# f\xfcr\ndef row(graph, a):\n    return [*graph[a]]\n")
    source = b"""# f\xfcr
from tools.rows import row
def arcs(graph):
    return [b for a in graph for b in row(graph, a)]
"""
    (row,) = check(write("project/work/week/theirs.py", source), "--claim=arcs=v")["claims"]
    assert class_of(row["fitted"]) == class_of("v + e")
    assert "return [*graph[a]]" in str(row["hot_lines"])


def test_a_vertex_that_is_mistaken_for_a_file_closes_none_of_ours(check, write):
    source = """
        class Graph:
            def __init__(self, n):
                self.rows = [[] for _ in range(n)]
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def fill_from(self, name):
                with open(name) as lines:
                    self.rows = [line.split() for line in lines]
    """
    found = check(write("theirs.py", source))
    assert not found["errors"]
    assert "name of a file" in found["files"][0]["not_checked"]["fill_from"]


@pytest.mark.parametrize(
    "source",
    [
        '''
        def best(scores, count):
            """The nodes of the graph that score most."""
            return sorted(scores.items(), key=lambda pair: pair[1])[:count]
        ''',
        """
        def sort(array):
            for k in range(len(array)):
                for at in range(k, 0, -1):
                    if array[at] < array[at - 1]:
                        array[at], array[at - 1] = array[at - 1], array[at]
        """,
        """
        class MinHeap:
            def __init__(self, size):
                self.items = []
            def insert(self, vertex, key):
                self.items.append((key, vertex))
        """,
        """
        class LinkedList:
            def __init__(self):
                self.head = None
            def insert(self, item):
                self.head = (item, self.head)
        """,
        """
        class Vertex:
            def __init__(self, name):
                self.row = {}
            def add_edge(self, other, weight):
                self.row[other] = weight
        """,
    ],
)
def test_what_holds_no_graph_is_given_no_class(check, write, source):
    assert check(write("theirs.py", source))["status"] == 2
