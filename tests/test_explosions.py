"""Code whose cost is exponential passes no polynomial, and is soon done with."""

import re

from graphcost.claims.bounds import parse_bound

SCRIPT = """
V, m = 4, 3
graph = [[0, 1, 1, 1], [1, 0, 1, 0], [1, 1, 0, 1], [1, 0, 1, 0]]
colour = [0] * (V + 1)

def solve(here):
    if here >= V:
        return True
    for c in range(1, m + 1):
        if all(graph[here][b] != 1 or colour[b] != c for b in range(V)):
            colour[here] = c
            if solve(here + 1):
                return True
            colour[here] = 0
    return False
"""
TOURS = """
from itertools import permutations

def f(matrix):
    tours = permutations(range(1, len(matrix)))
    return min(sum(matrix[a][b] for a, b in zip((0, *tour), tour)) for tour in tours)
"""


def test_a_script_keeps_its_few_colours_and_no_high_power_passes(searched):
    found = searched(SCRIPT, "--claim=solve=v^2", "--claim=solve=v^3", "--claim=solve=v^7")
    assert found[0]["verdict"] == "violated"
    assert {row["verdict"] for row in found} <= {"violated", "inconclusive"}


def test_rough_finalists_do_not_crowd_out_the_plain_recipe_that_explodes(searched):
    helper = """
def is_free(here, c):
    for b in range(V):
        if graph[here][b] == 1 and colour[b] == c:
            return False
    return True
"""
    source = re.sub(r"all\(.*\):", "is_free(here, c):", SCRIPT) + helper
    (row,) = searched(source, "--claim=solve=v^3")
    assert row["verdict"] == "violated"


def test_backtracking_that_never_goes_back_passes_nothing(searched):
    (row,) = searched(SCRIPT.replace("m + 1", "V + 1"), "--claim=solve=v^3")
    assert row["verdict"] == "inconclusive"
    assert "took its search back" in row["reason"]


def test_a_factorial_is_named_from_the_few_sizes_that_it_affords(searched):
    (row,) = searched(TOURS)
    assert parse_bound(row["fitted"]).expression == parse_bound("v!").expression
    assert row["recipes"] == 0


def test_a_call_to_itself_that_is_always_cut_short_passes_nothing(searched):
    source = """
    partner = {}
    def f(graph, a):
        for b in graph[a]:
            if b not in partner or f(graph, partner[b]):
                partner[b] = a
                return True
    """
    (row,) = searched(source, "--claim=f=1")
    assert row["verdict"] == "inconclusive"


def test_a_driver_that_never_starts_its_search_passes_nothing(searched):
    source = """
    def _search(graph, a, seen):
        seen.add(a)
        for b in graph[a]:
            if b not in seen:
                _search(graph, b, seen)

    def f(graph):
        for a in graph:
            if len(graph[a]) > 10**6:
                _search(graph, a, set())
    """
    (row,) = searched(source, "--claim=f=v")
    assert "took its search on" in row["reason"]


PATHS = """
def f(graph, source):
    def paths(path):
        return 1 + sum(paths([*path, b]) for b in graph[path[-1]] if b not in path)
    return paths([source])
"""


def test_a_true_factorial_holds_though_sparse_graphs_cut_it_off(searched):
    found = searched(PATHS, "--claim=f=v^2 v!", "--claim=f=3^v")
    assert [row["verdict"] for row in found] == ["holds", "violated"]
