"""Verdicts on well-known algorithms, with the search on. Each class is from analysis."""

import pytest

from classes import class_of
from corpora import sampled

DIJKSTRA = """
    import heapq
    def shortest(graph, source):
        dist = {a: float("inf") for a in graph}
        dist[source] = 0
        assert not any(w < 0 for a in graph for _, w in graph[a])
        heap = [(0, source)]
        while heap:
            d, a = heapq.heappop(heap)
            if d > dist[a]:
                continue
            for b, w in graph[a]:
                if d + w < dist[b]:
                    dist[b] = d + w
                    heapq.heappush(heap, (d + w, b))
        return dist
"""


@pytest.mark.parametrize("kinds", ["weighted", "directed"])
def test_a_heap_that_fills_slowly_is_not_convicted_or_given_a_term_too_many(searched, kinds):
    (row,) = searched(DIJKSTRA, "--claim=shortest=(v + e) log v", f"--graphs={kinds}")
    assert row["verdict"] == "holds"
    assert class_of(row["fitted"]) == class_of("v + e log v")


def test_code_that_needs_even_degrees_is_given_a_dense_graph_that_has_them(searched):
    source = """
        def circuit(graph):
            if any(len(graph[a]) % 2 for a in graph):
                return None
            used, stack, tour = [], [next(iter(graph))], []
            while stack:
                a = stack[-1]
                if not graph[a]:
                    tour.append(stack.pop())
                elif {a, (b := graph[a].pop())} not in used:
                    used.append({a, b})
                    stack.append(b)
            return tour
    """
    rows = searched(source, "--claim=circuit=v^2 + v e", "--claim=circuit=v + e^2")
    assert [row["verdict"] for row in rows] in (["violated", "tight"], ["violated", "holds"])


def test_listing_the_maximal_cliques_does_not_pass_for_polynomial(searched):
    source = """
        def cliques(graph):
            def extend(clique, able, done):
                if not able | done:
                    yield clique
                    return
                for a in able - graph[max(able | done, key=lambda b: len(able & graph[b]))]:
                    yield from extend([*clique, a], able & graph[a], done & graph[a])
                    able, done = able - {a}, done | {a}
            return [*extend([], set(graph), set())]
    """
    assert searched(source, "--claim=cliques=v^4")[0]["verdict"] == "violated"


# Each with a true bound, and a false one that the cost only just outgrows at the sizes afforded.
NARROW = {
    "a sort in each round": (
        *("v^2 log v", "v^2"),
        """
        def f(graph, start):
            dist, todo = dict.fromkeys(graph, float("inf")), set(graph)
            dist[start] = 0
            while todo:
                todo.remove(a := sorted(todo, key=lambda b: dist[b])[0])
                for b, weight in graph[a].items():
                    dist[b] = min(dist[b], dist[a] + weight)
        """,
    ),
    "a scan for a source in each round": (
        *("v^3", "v^2.5"),
        """
        def f(matrix):
            "For a directed graph."
            n, done = len(matrix), [False] * len(matrix)
            for _ in range(n):
                for a in range(n):
                    if not done[a] and not any(matrix[b][a] and not done[b] for b in range(n)):
                        done[a] = True
                        break
                else:
                    raise ValueError("there is a cycle")
        """,
    ),
    "repeated squaring": (
        *("v^3 log v", "v^3"),
        """
        def f(matrix):
            every, span = range(len(matrix)), 1
            while span < len(matrix) - 1:
                matrix = [
                    [min(matrix[a][k] + matrix[k][b] for k in every) for b in every] for a in every
                ]
                span *= 2
            return matrix
        """,
    ),
    "relaxing the latest vertex first": (
        *(None, "v^5"),
        """
        def f(graph, source):
            dist, stack = {**dict.fromkeys(graph, float("inf")), source: 0}, [source]
            while stack:
                for b, weight in graph[a := stack.pop()]:
                    if dist[a] + weight < dist[b]:
                        dist[b] = dist[a] + weight
                        stack.append(b)
        """,
    ),
    "relabelling a component": (
        *("v^2 + e log v", "v + e log v"),
        """
        def f(n, edges):
            part = list(range(n))
            for a, b, weight in sorted(edges, key=lambda edge: edge[2]):
                if (old := part[a]) != (new := part[b]):
                    part = [new if each == old else each for each in part]
        """,
    ),
    "fresh marks for each component": (
        *("v^2", "v + e"),
        """
        def f(adj):
            part = [0] * len(adj)
            for start in range(len(adj)):
                if not part[start]:
                    seen, stack = [False] * len(adj), [start]
                    while stack:
                        part[a := stack.pop()] = start + 1
                        for b in adj[a]:
                            if not seen[b]:
                                seen[b] = True
                                stack.append(b)
        """,
    ),
}


@pytest.mark.parametrize("case", sampled(NARROW, 2))
def test_a_true_bound_passes_and_one_just_below_does_not(searched, case):
    true, false, source = NARROW[case]
    assert searched(source, f"--claim=f={false}")[0]["verdict"] in ("violated", "inconclusive")
    for row in searched(source, f"--claim=f={true}") if true else ():
        assert row["verdict"] in ("tight", "holds")
        assert row["lower_bound"] or class_of(row["fitted"])[-1] == class_of(true)[-1]


def test_a_slow_climb_to_the_height_of_other_graphs_convicts_nothing(check_c):
    source = """
        #include <string.h>
        int adj[1000][1000], degree[1000], n, seen[1000], part[1000];
        void add_edge(int a, int b) { adj[a][degree[a]++] = b; adj[b][degree[b]++] = a; }
        void visit(int a, int c) {
            seen[a] = 1, part[a] = c;
            for (int k = 0; k < degree[a]; k++) if (!seen[adj[a][k]]) visit(adj[a][k], c);
        }
        void f(void) {
            for (int a = 0; a < n; a++) if (!part[a]) { memset(seen, 0, n * 4); visit(a, a + 1); }
        }
    """
    assert check_c(source, "--claim=f=v^2")["claims"][0]["verdict"] == "tight"


def test_code_that_draws_lots_is_counted_alike_on_every_run(searched):
    source = """
        import random
        def walk(graph, a):
            while graph[a] and random.random() < 1 - 1 / len(graph):
                a = random.choice(graph[a])
    """
    assert searched(source, "--claim=walk=1") == searched(source, "--claim=walk=1")


def test_dear_code_that_stops_early_on_complete_graphs_is_given_dense_ones_too(check, write):
    source = """
        def distances(graph):
            for start in graph:
                seen = {start}
                for a in (queue := [start]):
                    if len(seen) < len(graph) or a == start:
                        for b in graph[a]:
                            for _ in range(12):
                                pass
                            if b not in seen:
                                seen.add(b)
                                queue.append(b)
    """
    (row,) = check(write("theirs.py", source))["claims"]
    assert row["lower_bound"] or class_of(row["fitted"])[-1] == class_of("v e")[-1]


def test_a_colouring_that_backtracks_is_given_few_colours_to_choose_from(searched):
    source = """
        def paint(graph, colours, painted: dict, a=0):
            if a == len(graph):
                return True
            for colour in colours:
                if all(painted.get(b) != colour for b in graph[a]):
                    painted[a] = colour
                    if paint(graph, colours, painted, a + 1):
                        return True
                    del painted[a]
            return False
    """
    assert searched(source, "--claim=paint=v^4")[0]["verdict"] in ("violated", "inconclusive")
