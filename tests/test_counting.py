"""What the counter charges, to which line, and what it leaves as it was."""

import collections
import dataclasses
import functools
import heapq
import inspect
import math
import pickle
import random
import re
import shutil
import zlib
from collections import namedtuple

import pytest

from bench.cost_model import OPERATIONS
from bench.suites.causes import cause_of
from bench.suites.compare import compare, cpython_suites
from corpora import sampled
from graphcost import assert_bound
from graphcost.counting import adoption, tally
from graphcost.subjects.c_guessing.survey import survey_c
from graphcost.subjects.c_submission import CSubmission
from graphcost.subjects.findings import Request
from graphcost_impls.adjacency_list import AdjacencyList
from graphcost_impls.clients import graph_print

QUADRATIC = {
    *("`text = part + text`", "`box[0] += part`", "`text += part`, held elsewhere too"),
    *("`data += part`, on bytes", "delete a dict's first key", "delete a dict's last key"),
    *("remove a set's first item", "double an integer", "`list.pop(0)`", "`list.insert(0, x)`"),
    *("`x in list`", "`x in dict.values()`", "`list[1:]`", "`hash(a_tuple)`", "`large - small`"),
    *("`deque[middle]`", "`sum` of lists", "`np.append`"),
}


@pytest.fixture(autouse=True)
def plain_code_afterwards():
    yield
    tally.close()


def counted(function, *args, setting=tally.USUAL):
    tally.rehearse(lambda: [(function, args)], setting)
    return tally.count_calls([(function, args)], setting)


def by_text(lines):
    return {open_line(file, number): total for (file, number), (total, _) in lines.items() if file}


def open_line(file, number):
    with open(file) as source:
        return source.readlines()[number - 1].strip()


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_operation_is_charged_as_it_grows(name):
    build, operation = OPERATIONS[name]
    tally.rehearse(lambda: [(operation, (build(16),))])
    small, large = (tally.count_calls([(operation, (build(n),))]) for n in (500, 2000))
    assert not large.unseen
    assert round(math.log(large.steps[0] / small.steps[0], 4)) == 1 + (name in QUADRATIC)


def drained(items):
    heap = []
    for item in items:
        heapq.heappush(heap, item)
    return [heapq.heappop(heap) for _ in items[::2]], heap


def chain(length):
    return functools.reduce(lambda rest, _: (0, rest), range(length), ())


@pytest.mark.parametrize("path", [lambda n: [0] * n, chain])
def test_a_heap_is_charged_for_the_paths_that_a_tie_compares(path):
    tied, apart = (
        [counted(drained, [(k * step, path(n)) for k in range(20)]).steps[0] for n in (40, 160)]
        for step in (0, 1)
    )
    assert apart[0] == apart[1]
    assert tied[1] > 3 * tied[0]


def test_a_heap_of_paths_is_left_in_the_order_that_heapq_leaves():
    choose, results = random.Random(0), []
    items = [(choose.randrange(4), [choose.randrange(3)]) for _ in range(200)]
    counted(lambda: results.append(drained(items)))
    assert [[*map(id, part)] for part in results[-1]] == [[*map(id, p)] for p in drained(items)]


@pytest.mark.parametrize(
    "suite",
    sampled(
        [
            *cpython_suites("contextlib defaultdict dictviews scope with"),
            "networkx.algorithms.traversal",
        ],
        3,
    ),
)
def test_outside_suites_pass_counted(suite):
    found = compare(suite)
    assert found.steps > found.passing > 0
    assert {test: error for test, error in found.differences.items() if not cause_of(test)} == {}


def test_lines_add_up_and_repeat():
    graph = AdjacencyList(9)
    for b in range(1, 6):
        graph.add_edge(0, b)
    counts = counted(graph_print, graph)
    runs = by_text(counts.runs)
    assert runs["for a in range(graph.size()):"] == 9
    assert runs["while neighbors.has_more():"] == 2 * 5
    for lines in (counts.own, counts.within):
        assert sum(total for total, _ in lines.values()) == counts.steps[0]
    assert counts == counted(graph_print, graph)


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_lines_of_c_add_up_and_repeat(monkeypatch, root, tmp_path, compiler):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    monkeypatch.setenv("CC", compiler)
    found = survey_c(root / "examples/slow_lists.c", tmp_path / "built", Request())
    subject = CSubmission(tmp_path / "built", found.driving)

    def last_insertion(degree):
        graph = subject.kind(100)
        for b in range(1, degree):
            graph.add_edge(0, b)
        return tally.count_calls([(graph.add_edge, (0, degree))], subject.setting)

    last_insertion(2)
    counts, fewer = last_insertion(60), last_insertion(10)
    for lines in (counts.own, counts.within):
        assert sum(total for total, _ in lines.values()) == counts.steps[0]
    assert counts == last_insertion(60)
    before = by_text(fewer.within)
    (growing,) = (text for text, steps in by_text(counts.within).items() if steps > before[text])
    assert "append" in growing


def test_an_unknown_call_is_named_and_the_rest_is_still_counted():
    def compresses(n):
        for _ in range(n):
            zlib.compress(b"")

    counts = counted(compresses, 50)
    assert (counts.steps, counts.unseen) == ([51], {"zlib.compress"})


def test_code_made_at_run_time_is_rewritten_once(monkeypatch):
    def makes_things(n):
        @dataclasses.dataclass
        class Point:
            x: int

            def doubled(self):
                return 2 * self.x

        pair = collections.namedtuple("pair", "a b")
        return (lambda: pair(Point(n).doubled(), n))()

    counted(makes_things, 1)
    rewritten, make_twin = [], adoption.make_twin
    monkeypatch.setattr(
        adoption, "make_twin", lambda *args: rewritten.append(args[0]) or make_twin(*args)
    )
    counted(makes_things, 2)
    assert rewritten == []


def introspects(found, weight: int = 3):
    """Its own docstring."""
    found += [pickle.loads(pickle.dumps(introspects)), inspect.getsource(introspects)]
    found += [inspect.signature(introspects), introspects.__doc__, sorted(locals())]


def test_pickling_and_introspection_see_the_users_function():
    plain, seen = [], []
    introspects(plain)
    tally.count_calls([(introspects, (seen,))])
    assert seen == plain


def test_deep_recursion_at_named_sizes():
    def depth(n):
        return n and 1 + depth(n - 1)

    frame = assert_bound(depth, "n", on_size=int, sizes=[1000, 2000, 4000, 8000, 16000])
    assert [*frame.cost] == [*(frame.n + 1)]


def test_a_native_method_that_knows_its_class_is_not_taken_as_free():
    def matches(text):
        return re.compile("a+").match(text)

    re.compile("a+")
    assert counted(matches, "aaa").unseen == {"re.Pattern.match"}


def test_printing_costs_all_that_a_container_holds():
    def show(rows):
        print(rows)

    rows = collections.defaultdict(list, {a: [(b, 1) for b in range(50)] for a in range(4)})
    rows[4] = rows
    assert counted(show, rows).steps[0] > 4 * 50


def test_the_digits_of_numbers_are_free_and_a_text_of_digits_is_not():
    def copy(text):
        return text + "!"

    short, long, digits = (
        counted(copy, text).steps[0] for text in ("1, " * 640, "12345, " * 640, "1" * 1280)
    )
    assert short == long == digits > 40


@pytest.mark.parametrize("edge", [list, tuple, namedtuple("Edge", "a b")._make])
def test_an_edge_is_sought_at_one_step_for_each_edge_whatever_holds_it(edge):
    edges, absent = [edge((a, a + 1)) for a in range(1000)], edge((0, 0))
    assert counted(lambda: absent in edges).steps == [1001]


def test_an_operator_that_is_slow_to_count_takes_effort_but_no_more_steps():
    def compare(a, b):
        for _ in range(100):
            found = a == b
        return found

    quick, slow = counted(compare, 1, 1), counted(compare, [], [])
    assert quick.steps == slow.steps
    assert slow.effort > 3 * quick.effort
