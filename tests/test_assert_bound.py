import cProfile
import functools
import gc
import re
import subprocess
import sys
import types

import networkx as nx
import pytest

from bench.known_cases import KNOWN, drain_list, networkx_graph, shuffled
from corpora import sampled
from failures import failure
from graphcost import assert_bound


@pytest.mark.parametrize("name", sampled(KNOWN, 2))
def test_known_cases(name):
    """`make bench` shows how steady the timed ones are. Here they get three tries."""
    case = KNOWN[name]
    assert any(case.is_right() for _ in range(3 if case.is_timed else 1)), case.outcome()


def test_native_code_is_labelled_as_timed_and_names_the_graph():
    outcomes = (KNOWN["SciPy depth_first_order"].outcome() for _ in range(3))
    first_line = next(text for text in outcomes if text.startswith("violated")).splitlines()[0]
    assert first_line.startswith("violated (by time)")
    assert "a star" in first_line
    assert "depth_first_order" in first_line


def test_a_failure_gives_the_verdict_the_ratios_and_the_line():
    first, *rest = failure(drain_list, "O(n)", on_size=shuffled).splitlines()
    assert first.startswith("violated: drain_list is Θ(n²), not O(n)")
    assert [line.split()[0] for line in rest[:3]] == ["n", "steps", "/"]
    assert rest[3].strip() == "exactly n²/2 + n/2 + 1"
    assert re.fullmatch(r" *(99|100)% of steps at .* line \d+: items.pop\(0\)", rest[4])


def test_the_frame_holds_the_measurements_and_the_fit():
    frame = assert_bound(nx.Graph.number_of_edges, "v + e", on_graph=networkx_graph)
    assert [*frame] == [
        *("shape", "density", "v", "e", "d", "cost", "ratio", "metric", "fitted", "verdict")
    ]
    assert (frame.cost == 3 * frame.v + 7).all()
    assert {*frame["shape"]} == {"hubs", "clique", "ring", "random"}
    assert (frame.attrs["fitted"], frame.attrs["verdict"]) == ("v", "holds")


def test_the_builder_gets_what_was_asked_for_and_is_not_counted():
    seen = []

    def build(v, edges):
        seen.append((v, edges))
        return sorted(edges)

    sizes = [20, 40, 80, 160, 320]
    frame = assert_bound(len, "1", on_graph=build, sizes=sizes, shapes="ring", densities=["4v"])
    assert [*frame.v] == sizes
    assert all(len({*edges}) == 4 * v and all(a < b for a, b in edges) for v, edges in seen)


def test_a_generator_is_run_to_its_end():
    def pairs(items):
        for a in items:
            yield from ((a, b) for b in items)

    assert "Θ(n²)" in failure(pairs, "n", on_size=range)


def test_an_exponential_is_named_within_the_budget():
    def subsets(n):
        return subsets(n - 1) + subsets(n - 1) if n else 1

    assert "is Θ(2^n), not O(n³)" in failure(subsets, "n^3", on_size=int)


def test_a_functools_cache_is_emptied_before_each_call():
    @functools.cache
    def paths(a, b):
        return (paths(a - 1, b) + paths(a, b - 1)) % 997 if a and b else 1

    assert_bound(lambda n: paths(n, n), "n^2", on_size=int)
    assert "is Θ(n²), not O(n)" in failure(lambda n: paths(n, n), "n", on_size=int)


def test_any_other_cache_is_no_pass():
    memo = {}

    def total(n):
        if n not in memo:
            memo[n] = sum(map(total, range(n))) % 997
        return memo[n]

    for _ in range(2):
        assert re.match("inconclusive.*remembers", failure(total, "1", on_size=int, budget=3))


def test_a_ratio_that_settles_late_is_followed_further():
    def union_all(graph):
        leaders = [*range(graph[0])]
        for ends in graph[1]:
            a, b = ends
            while leaders[a] != a:
                a = leaders[a]
            while leaders[b] != b:
                b = leaders[b]
            leaders[a] = b

    assert_bound(union_all, "v + v e", on_graph=lambda *graph: graph, budget=20)
    assert failure(union_all, "v + e", on_graph=lambda *graph: graph).startswith("violated")


def test_space():
    copy = functools.partial(sorted, reverse=True)
    options = {"on_size": shuffled, "metric": "space", "sizes": [512, 1024, 2048, 4096, 8192]}
    assert "sorted (extra space) is Θ(n)" in failure(copy, "1", **options)
    assert assert_bound(sum, "1", **options).attrs["verdict"] == "tight"


def test_too_few_sizes_is_no_pass():
    assert failure(sum, "n", on_size=range, sizes=[10, 20]).startswith("inconclusive")


def test_an_endless_loop_is_stopped_and_is_no_pass():
    def spin(n):
        while n > 100:
            pass

    assert re.match("inconclusive.*cut off", failure(spin, "1", on_size=int))
    options = {"sizes": [10, 20, 40, 80, 160], "budget": 0.5}
    assert re.match("inconclusive.*budget of 0.5 s", failure(spin, "1", on_size=int, **options))


def test_an_error_comes_through_with_the_size_that_raised_it():
    with pytest.raises(ZeroDivisionError) as raised:
        assert_bound(lambda n: 1 / (n - 64), "1", on_size=int)
    assert raised.value.__notes__ == ["graphcost was measuring the function with n = 64"]


@pytest.mark.parametrize(
    ("bound", "options", "cause"),
    [
        ("n", {}, "give one of on_size"),
        ("v + e", {"on_size": range}, "unknown name 'v'"),
        ("n", {"on_size": range, "metric": "cycles"}, "steps, space, time"),
        ("n", {"on_size": range, "sizes": [1.5]}, "whole numbers"),
        ("n", {"on_size": range, "budget": 0}, "above 0"),
        ("v", {"on_graph": networkx_graph, "shapes": ["tree"]}, "hubs, clique, ring, random"),
    ],
)
def test_bad_usage_is_a_value_error(bound, options, cause):
    with pytest.raises(ValueError, match=cause):
        assert_bound(len, bound, **options)


def test_a_failure_is_plotted_too(tmp_path):
    failure(sum, "1", on_size=range, plot=tmp_path / "sum.svg")
    assert_bound(len, "1", on_graph=networkx_graph, densities="4v", plot=tmp_path / "len.png")
    assert "<svg" in (tmp_path / "sum.svg").read_text()
    assert (tmp_path / "len.png").read_bytes().startswith(b"\x89PNG")


def test_libraries_are_left_as_they_were():
    def library_code():
        functions = (each for each in gc.get_objects() if type(each) is types.FunctionType)
        return {f: f.__code__ for f in functions if "networkx" in f.__code__.co_filename}

    list(nx.connected_components(nx.path_graph(3)))  # networkx compiles its wrapper on first use
    before, hooks = library_code(), (sys.gettrace(), sys.getprofile(), gc.isenabled())
    failure(nx.connected_components, "1", on_graph=networkx_graph, densities="4v")
    assert all(function.__code__ is code for function, code in before.items())
    assert hooks == (sys.gettrace(), sys.getprofile(), gc.isenabled())


def test_it_works_under_a_profiler():
    with cProfile.Profile():
        assert assert_bound(len, "1", on_size=range).attrs["verdict"] == "tight"


SUITE = """
def test_true(graphcost):
    def first_use(items):
        import statistics
        return statistics.median_low(items)

    frame = graphcost.assert_bound(first_use, "n", on_size=lambda n: [*range(n)])
    assert frame.attrs["metric"] == "steps"

def test_false(graphcost):
    def all_present(items):
        for item in items:
            assert item in items

    graphcost.assert_bound(all_present, "n", on_size=lambda n: [*range(n)])
"""


@pytest.mark.parametrize("options", [(), ("-n2", "--cov=.")])
def test_the_fixture_in_another_suite(pytester, options):
    pytester.makepyfile(SUITE)
    result = pytester.runpytest_subprocess(*options)
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["E * violated: all_present is Θ(n²), not O(n)*"])


def test_the_plugin_loads_nothing_until_it_is_used():
    script = (
        "import sys, pytest; before = {*sys.modules}; import graphcost.pytest_plugin;"
        "print(*sorted({*sys.modules} - before))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert loaded.split() == ["graphcost", "graphcost.pytest_plugin"]
