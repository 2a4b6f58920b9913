"""A class is given plainly only where it is sure, and "at least" is true. Each is from analysis."""

import math

import pytest

from classes import class_of
from graphcost.analyse.findings import Finding
from graphcost.analyse.floors import cautious
from graphcost.analyse.table import curves_for
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import is_within, rays_for
from graphcost.claims.model import Claim
from graphcost.readings import Reading

# By the true class.
DEAR = {
    "v^2 2^v": """
        def f(matrix):
            n, total = len(matrix), 0
            for used in range(1 << n):
                for a in range(n):
                    for b in range(n):
                        total += used >> a & 1 and matrix[a][b] > 0
    """,
    "v^3": """
        def f(matrix):
            n = len(matrix)
            for a in range(n):
                for b in range(n):
                    if matrix[a][b]:
                        [c for c in range(n) if any(matrix[b][:1]) and sum(matrix[a]) == 1][:0]
                        break
    """,
    "v^3 log v": """
        import heapq
        def f(matrix):
            seen, heap = set(), [(0, 0, 0)]
            while heap:
                if (here := heapq.heappop(heap)[1]) not in seen:
                    seen.add(here)
                    for a, row in enumerate(matrix):
                        for b, cell in enumerate(row):
                            if cell and b not in seen:
                                heapq.heappush(heap, (0, b, a))
    """,
    "v + v e min(v, e)": """
        def f(n, edges):
            assert n < 100 or len(edges) < n
            seen = [0]
            for a in seen:
                for b in range(n):
                    if any({a, b} == {c, d} for c, d in edges) and b not in seen:
                        seen.append(b)
    """,
}
RAYS = rays_for(("v", "e"), True)


@pytest.mark.parametrize("true", DEAR)
def test_no_class_is_above_the_cost(searched, true):
    (row,) = searched(DEAR[true])
    fitted, cost = (parse_bound(each).expression for each in (row["fitted"], true))
    assert is_within(fitted, cost, RAYS)
    assert row["lower_bound"] or class_of(row["fitted"]) == class_of(true)
    assert not is_within(fitted, parse_bound("v^2").expression, RAYS)


def test_a_cost_that_hangs_on_the_shape_is_a_lower_bound(searched):
    source = """
        def f(graph, start):
            order = [start]
            for a in order:
                order += [b for b in graph[a][:2] if b not in order]
    """
    (row,) = searched(source)
    assert row["lower_bound"]
    assert class_of(row["fitted"]) == class_of("min(v, e)^2")


def test_a_class_has_no_term_that_its_graphs_make_idle(searched):
    source = """
        def f(n, edges):
            labels = [a for a in range(n)]
            return sorted(edges, key=lambda edge: edge[2])
    """
    (row,) = searched(source, "--graphs=connected")
    assert class_of(row["fitted"]) == class_of("e log e")


FALSE = {
    "keys sorted": """
        def f(graph):
            return [graph[b] for a in sorted(graph) for b in graph[a]]
    """,
    "a class's keys sorted": """
        class Graph:
            def __init__(self):
                self.rows = {}
            def add_vertex(self, a):
                self.rows[a] = []
            def add_edge(self, a, b):
                self.rows[a].append(b)
            def f(self):
                return [[*self.rows[a]] for a in sorted(list(self.rows.keys()))]
    """,
    "a set sorted": """
        def f(n, edges):
            return sorted({a for edge in edges for a in edge})
    """,
    "rows sorted, and then hashed": """
        def f(n, edges):
            rows, counts = [[a] for a in range(n)], {}
            for a, b in edges:
                rows[a].append(b)
                rows[b].append(a)
            for a in range(n):
                key = tuple(sorted(rows[a]))
                counts[key] = counts.get(key, 0) + 1
    """,
    "marked too late, behind a count of edges": """
        from collections import deque
        def f(n, edges):
            if len(edges) != n - 1:
                return False
            rows, seen, queue = [[] for _ in range(n)], set(), deque([0])
            for a, b in edges:
                rows[a].append(b)
                rows[b].append(a)
            while queue:
                seen.add(a := queue.popleft())
                queue.extend(b for b in rows[a] if b not in seen)
    """,
}


@pytest.mark.parametrize("name", FALSE)
def test_the_search_finds_what_is_not_linear(searched, name):
    (row,) = searched(FALSE[name], "--claim=f=v + e")
    assert row["verdict"] == "violated"


def test_making_a_namedtuple_does_not_leave_the_class_to_the_clock(searched):
    source = """
        from collections import namedtuple
        def f(graph):
            Arc = namedtuple("Arc", ["tail", "head"])
            return [Arc(a, b) for a in graph for b in graph[a]]
    """
    (row,) = searched(source)
    assert (class_of(row["fitted"]), row["reason"]) == (class_of("v + e"), "")


def test_a_helper_is_not_followed_past_the_size_at_which_its_caller_explodes(searched):
    source = """
        from itertools import product
        def is_proper(graph, colours):
            return all(colours[a] != colours[b] for a in graph for b in graph[a])
        def colour(graph):
            every = product(range(3), repeat=len(graph))
            return [colours for colours in every if is_proper(graph, colours)][:1]
    """
    (row,) = searched(source, "--op=is_proper")
    assert row["range"]["v"][1] <= 16


def test_a_queue_that_the_file_keeps_is_empty_and_open_at_each_call(searched):
    source = """
        from queue import Queue
        waiting = Queue()
        def f(graph, start):
            assert waiting.empty()
            seen = set()
            waiting.put(start)
            while not waiting.empty():
                seen.add(a := waiting.get())
                for b in graph[a]:
                    if b not in seen:
                        waiting.put(b)
    """
    (row,) = searched(source, "--claim=f=v + e", "--timeout=20")
    assert row["verdict"] == "violated"


def test_numpy_prints_only_the_corners_of_a_large_matrix(check, write):
    source = """
        import numpy as np
        class Graph:
            def __init__(self, n):
                self.cells = np.zeros((n, n))
            def connect(self, a, b):
                self.cells[a][b] = 1
            def show(self):
                print(self.cells)
    """
    assert check(write("f.py", source), "--claim=show=1")["status"] == 0


def test_the_search_makes_parts_merge_only_in_twos(searched):
    source = """
        def f(n, edges):
            part, has_merged = [*range(n)], True
            while has_merged:
                cheapest = {}
                for a, b, weight in edges:
                    for own in (part[a], part[b]) * (part[a] != part[b]):
                        if own not in cheapest or weight < cheapest[own][2]:
                            cheapest[own] = a, b, weight
                for a, b, _ in cheapest.values():
                    old, new = part[a], part[b]
                    part = [new if each == old else each for each in part]
                has_merged = bool(cheapest)
    """
    (row,) = searched(source, "--claim=f=v^2")
    assert row["verdict"] == "violated"


def test_a_helper_is_counted_on_few_edges_though_none_leave_it_uncalled(searched):
    source = """
        def reach(rows, start, seen):
            seen += [False] * len(rows)
            for a in (queue := [start]):
                queue += [b for b in rows[a] if not seen[b]]
                for b in rows[a]:
                    seen[b] = True
        def f(rows):
            for a, row in enumerate(rows):
                for _ in row[1:]:
                    reach(rows, a, [])
    """
    (row,) = searched(source, "--claim=reach=e")
    assert row["verdict"] == "violated"


def test_the_search_tells_a_root_of_e_from_v(searched):
    source = """
        def f(matrix):
            for row in matrix:
                near = [b for b, cell in enumerate(row) if cell]
                any(matrix[a][b] for a in near for b in near)
    """
    (row,) = searched(source, "--claim=f=v^2 + e^1.5")
    assert row["verdict"] in ("violated", "inconclusive")
    assert class_of(row["fitted"]) == class_of("v^2 + v e")


def test_a_steep_polynomial_is_not_convicted_as_an_exponential(searched):
    source = """
        def f(n, edges):
            return sum(1 for one in edges for other in edges if (other[1], one[0]) in edges)
    """
    (row,) = searched(source, "--claim=f=v^6", "--no-search")
    assert row["verdict"] != "violated"
    assert not parse_bound(row["fitted"]).expression.explodes()


def test_the_search_queues_a_hub_many_times(searched):
    source = """
        import heapq
        def f(graph, start):
            far, heap = {start: 0}, [(0, start)]
            while heap:
                a = heapq.heappop(heap)[1]
                for b, weight in graph[a]:
                    if b not in far or far[a] + weight < far[b]:
                        far[b] = far[a] + weight
                        heapq.heappush(heap, (far[b], b))
    """
    (row,) = searched(source, "--claim=f=v + e^1.5")
    assert row["verdict"] == "violated"


def test_path_compression_alone_is_not_named_linear(searched):
    source = """
        def f(n, edges):
            up = [*range(n)]
            def root(a):
                if up[a] != a:
                    up[a] = root(up[a])
                return up[a]
            for a, b in edges:
                first, second = root(a), root(b)
                up[first] = second
    """
    (row,) = searched(source)
    assert "log" in row["fitted"]


def test_a_logarithm_that_is_slow_to_settle_is_not_given_as_a_root():
    readings = [
        Reading("", "f", "steps", "steps", shape, density, v, e, 1, *[cost] * 3)
        for shape, density, sizes in (
            ("random", "4v", [(16 << k, 64 << k) for k in range(7)]),
            ("complete", "recipe", [(v, v * (v - 1) // 2) for v in (10, 14, 20, 28, 40, 56, 80)]),
        )
        for v, e in sizes
        for cost in [round(e * (2 * math.log2(v) - 3))]
    ]
    curves = curves_for(Claim("", "f", ""), readings)
    found = cautious(Finding("v + e*sqrt(v)", is_lower_bound=True), curves, "", False)
    assert class_of(found.fitted) == class_of("e log v")
