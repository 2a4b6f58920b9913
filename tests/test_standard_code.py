"""Verdicts on well-known algorithms, with the search on. Each class is from analysis."""

import json

import pytest

from classes import class_of
from graphcost.cli.main import main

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


@pytest.fixture
def searched(capsys, write):
    def searched(source, *args):
        main(["check", str(write("theirs.py", source)), *args, "--json"])
        return json.loads(capsys.readouterr().out)["claims"]

    return searched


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
