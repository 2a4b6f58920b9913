"""Functions that are hard to judge, each the smallest of its kind.

CASES holds (function, bound, whether the bound is true, options). The truths are model-labelled.
A true bound beside a false one guards against curing a fault by failing everything.
"""

import contextlib
import itertools
from collections import defaultdict

CASES = []


def case(true=None, false=None, **options):
    def add(function):
        CASES.extend((function, b, b is true, options) for b in (true, false) if b)
        return function

    return add


def as_given(v, edges):
    return v, edges


def successors(v, edges):
    rows = [[] for _ in range(v)]
    for a, b, *weight in edges:
        rows[a].append((b, *weight) if weight else b)
    return rows


def both_ways(v, edges):
    return successors(v, [*edges, *((b, a) for a, b in edges)])


# Counting could crash, loop, or change the answer.


@case(true="n", on_size=range)
def uses_contextlib(items):
    with contextlib.suppress(KeyError):
        return sum(items)


@case(true="n", on_size=lambda n: (range(n), lambda x: x % 2))
def is_given_a_new_closure(job):
    items, keep = job
    return sum(1 for x in items if keep(x))


class KeysInOrder(dict):
    def __iter__(self):
        return iter(sorted(self.keys()))


@case(true="n log n", on_size=lambda n: KeysInOrder({(k, k + 1): 1.0 for k in range(n)}))
def copies_a_dict_subclass(weights):
    assert dict(weights)[0, 1] == {**weights}[0, 1] == 1.0


@case(true="n", on_size=range)
def passes_keywords_and_factories(items):
    assert defaultdict(list).default_factory is list
    return list(itertools.combinations(iterable=items, r=1))


# The cost depends on how CPython really works.


@case(true="n", on_size=lambda n: ["word"] * n)
def grows_a_local_string(parts):
    text = ""
    for part in parts:
        text += part
    return text


@case(false="n", on_size=lambda n: dict.fromkeys(range(n)))
def drains_a_dict_from_the_front(table):
    while table:
        del table[next(iter(table))]
