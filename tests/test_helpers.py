"""A helper is measured in the state that its caller gives it."""

import pytest

from corpora import RIGHT_VERDICTS, sampled

UNION_FIND = """
def find(parent, a):
    while parent[a] != a:
        a = parent[a]
    return a

def components(n, edges):
    parent = list(range(n))
    for a, b in edges:
        parent[find(parent, a)] = find(parent, b)
    return parent
"""
# In a list of flags, `in` would never find a vertex.
MEMO = """
def depth(a, graph, known):
    if a not in known:
        known[a] = 0
        known[a] = 1 + max([depth(b, graph, known) for b in graph[a]], default=0)
    return known[a]

def longest(graph):
    known = {}
    return max(depth(a, graph, known) for a in graph)
"""
# The rows of a matrix would pass for edges.
SORT = """
class Solver:
    @staticmethod
    def lightest(items, start, stop=None):
        return min(range(start, len(items)), key=lambda at: items[at][2])

    def tree(self, graph):
        edges = [(a, b, weight) for a in graph for b, weight in graph[a].items()]
        return [self.lightest(edges, 0, stop=None) for _ in edges[:1]]
"""
# By the helper's name: the source, a true bound and a false one.
HELPERS = {
    "find": (UNION_FIND, "v", "log v"),
    "depth": (MEMO, "v + e", "v"),
    "lightest": (SORT, "e", "v"),
}


@pytest.mark.parametrize("name", sampled(HELPERS, 2))
def test_its_dearest_call_is_measured(check, write, name):
    source, true, false = HELPERS[name]
    found = check(write("a.py", source), f"--claim={name}={true}", f"--claim={name}={false}")
    assert [row["verdict"] for row in found["claims"]] in RIGHT_VERDICTS
    assert f"{name} is its dearest call within" in found["files"][0]["assumed"][0]


def test_a_search_that_needs_nothing_from_its_caller_is_called_directly(check, write):
    source = """
    def reach(graph, start):
        seen, stack = {start}, [start]
        while stack:
            for b in graph[stack.pop()]:
                if b not in seen:
                    seen.add(b)
                    stack.append(b)
        return seen

    def is_connected(graph):
        return len(reach(graph, 0)) == len(graph)
    """
    found = check(write("a.py", source), "--claim=reach=v + e", "--shape=path")
    assert found["files"][0]["assumed"][0].startswith("reach is reach(")


def test_a_survey_says_how_to_measure_a_helper_that_cannot_run_alone(check, write):
    found = check(write("a.py", UNION_FIND), "--shape=path")
    assert found["files"][0]["not_checked"]["find"].startswith("only components can call it")


def test_no_claim_passes_where_a_loop_never_called_a_helper_with_loops(check, write):
    source = """
    def rebuild(graph):
        for a in graph:
            graph[a].sort()

    def f(graph):
        for a in graph:
            for b in graph[a]:
                if a == b:
                    rebuild(graph)
    """
    (row,) = check(write("a.py", source), "--claim=f=v + e", "--shape=path")["claims"]
    assert row["verdict"] == "inconclusive"
    assert "no input reached a.py line 3" in row["reason"]


SETS = '''
class Sets:
    def __init__(self, n):
        self.parent = list(range(n))

    def __root(self, a):
        """Time: O(1)"""
        return a if self.parent[a] == a else self.__root(self.parent[a])

    def star(self, a, b):
        self.parent[self.__root(b)] = self.__root(a)

    def chain(self, a, b):
        self.parent[self.__root(a)] = self.__root(b)

def flat(n, edges):
    sets = Sets(n)
    for a, b in edges:
        sets.star(0, b), sets.star(0, a), sets.star(0, a), sets.star(0, b)

def deep(n, edges):
    def join(a, b):
        """Time: O(1)"""
        sets.chain(a, b)

    sets = Sets(n)
    for a, b in edges:
        join(a, b)
'''


def test_a_method_of_any_class_is_judged_within_every_caller(check, write):
    found = check(write("a.py", SETS), "--as=docstrings")
    verdicts = {row["op"]: (row["verdict"], row["reason"]) for row in found["claims"]}
    assert verdicts["__root"][0] == "violated"
    assert verdicts["join"] == (
        "inconclusive",
        "it is inside deep, and is measured only as part of that",
    )


def test_the_mean_and_the_best_are_over_all_of_a_helpers_calls(check, write):
    source = """
    def clear(rows, a):
        for b in rows if a == 0 else ():
            rows[b] = None

    def f(graph):
        marks = dict.fromkeys(graph)
        for a in graph:
            for b in graph[a]:
                marks[b] = a
            clear(marks, a)
    """
    claims = (f"--claim=clear{case}=1" for case in ("", ":mean", ":best"))
    found = check(write("a.py", source), *claims, "--shape=path", "--lines")
    assert [row["verdict"] for row in found["claims"]] == ["violated", "tight", "tight"]
    assert [bool(row["lines"]) for row in found["claims"][:2]] == [True, False]


def test_what_a_cached_function_remembers_does_not_hide_that_it_needs_no_cycles(check, write):
    source = """
    import functools
    graph = {0: [1], 1: []}

    @functools.cache
    def longest(a):
        return max([1 + longest(b) for b in graph[a]], default=0)
    """
    (row,) = check(write("a.py", source), "--claim=longest=v + e", "--shape=path")["claims"]
    assert (row["verdict"], row["graphs"]) == ("tight", ["directed", "acyclic"])
