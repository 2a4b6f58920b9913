"""Functions that are hard to judge, each the smallest of its kind.

CASES holds (function, bound, whether the bound is true, options). The truths are model-labelled.
A true bound beside a false one guards against curing a fault by failing everything.
"""

import contextlib
import itertools
import random
import re
import struct
import time
from collections import defaultdict, deque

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


# A dear lower-order term hides the leading one.


@case(true="v + e min(v, e)", false="v + e sqrt(v)", on_graph=as_given)
def keeps_even_edges(graph):
    v, edges = graph
    rows = []
    for _ in range(v):
        for _ in range(100):
            pass
        rows.append([])
    for a, b in edges:
        if a % 2 == b % 2 == 0 and not any(c == b for c in rows[a]):
            rows[a].append(b)


# A native call stands beside what can be counted.


@case(false="n", on_size=range)
def packs_and_searches(items):
    kept = []
    for x in items:
        for _ in range(2000):
            pass
        if (record := struct.pack("q", x)) not in kept:
            kept.append(record)


# Steep costs, and the budget.


@case(false="v + e", on_graph=successors)
def forgets_where_it_has_been(rows):
    stack = [0]
    while stack:
        stack += rows[stack.pop()]


@case(false="n^2", on_size=lambda n: frozenset(range(n)))
def tries_every_order(left):
    return 1 + sum(tries_every_order(left - {x}) for x in left)


@case(false="n", on_size=lambda n: "a" * n)
def backtracks_in_native_code(text):
    return re.match("(a+)+b", text)


@case(true="v^3", on_graph=lambda v, edges: [[1.0] * v for _ in range(v)])
def all_pairs(table):
    for k, a, b in itertools.product(range(len(table)), repeat=3):
        table[a][b] = min(table[a][b], table[a][k] + table[k][b])


@case(true="n", on_size=lambda n: (time.sleep(n / 12_000), range(n))[1])
def runs_on_a_busy_machine(items):
    return sum(x for x in items)


# Counts that wobble with the input.


@case(true="n", on_size=lambda n: random.Random(n + 5).sample(range(n), n))
def selects_the_median(items):
    rank = len(items) // 2
    while True:
        pivot = items[0]
        below = [x for x in items if x < pivot]
        if len(below) == rank:
            return pivot
        if len(below) > rank:
            items = below
        else:
            items, rank = [x for x in items if x > pivot], rank - len(below) - 1


# The worst case is not among the four shapes.


@case(true="v + v e", false="(v + e) log v", on_graph=as_given)
def spreads_the_least_label(graph):
    v, edges = graph
    label, changed = list(range(v)), True
    while changed:
        changed = False
        for a, b in edges:
            if label[a] != label[b]:
                label[a] = label[b] = min(label[a], label[b])
                changed = True


@case(true="e + v log v", false="v + e", on_graph=as_given)
def merges_the_smaller_group(graph):
    v, edges = graph
    group = [[a] for a in range(v)]
    for a, b in edges:
        small, large = (a, b) if len(group[a]) < len(group[b]) else (b, a)
        if group[a] is not group[b]:
            for c in [*group[small]]:
                group[c] = group[large]
                group[large].append(c)


@case(false="(v + e) log v", on_graph=both_ways)
def copies_paths_to_the_last_vertex(rows):
    goal, paths, queue = len(rows) - 1, {0: [0]}, [0]
    for a in queue if rows[goal] else ():
        if a == goal:
            return paths[a]
        for b in rows[a]:
            if b not in paths:
                paths[b] = paths[a] + [b]
                queue.append(b)
    return None


@case(true="v + v e", false="(v + e) log v", on_graph=successors, graphs=["directed", "weighted"])
def relaxes_from_a_queue(rows):
    best, waiting, queue = [0] + [10**15] * (len(rows) - 1), {0}, deque([0])
    while queue:
        a = queue.popleft()
        waiting.discard(a)
        for b, weight in rows[a]:
            if best[a] + weight < best[b]:
                best[b] = best[a] + weight
                if b not in waiting:
                    waiting.add(b)
                    queue.append(b)


@case(true="v^2", false="v + e", on_graph=successors, graphs=["directed", "acyclic"])
def orders_by_passes(rows):
    needs = [0] * len(rows)
    for row in rows:
        for b in row:
            needs[b] += 1
    left = range(len(rows))
    while left:
        later = []
        for a in left:
            if needs[a]:
                later.append(a)
            else:
                for b in rows[a]:
                    needs[b] -= 1
        left = later


@case(false="v + e", on_graph=successors, graphs=["directed"])
def lists_what_cycles_block(rows):
    needs = [0] * len(rows)
    for row in rows:
        for b in row:
            needs[b] += 1
    free = [a for a, count in enumerate(needs) if not count]
    for a in free:
        for b in rows[a]:
            needs[b] -= 1
            if not needs[b]:
                free.append(b)
    blocked = []
    for a, count in enumerate(needs):
        if count and a not in blocked:
            blocked.append(a)


# The four shapes break the claim, but only a recipe shows that the cost is quadratic.


@case(false="v + e", on_graph=lambda v, edges: [set(row) for row in both_ways(v, edges)])
def peels_leaves_by_passes(rows):
    changed = True
    while changed:
        changed = False
        for a, row in enumerate(rows):
            if len(row) == 1:
                rows[row.pop()].discard(a)
                changed = True
