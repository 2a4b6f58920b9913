"""Graphs on the everyday containers. tests/test_check_costs.py holds the claims about them."""

import bisect
import copy
import heapq
import itertools
import operator
from array import array
from collections import Counter, defaultdict, deque


class Lists:
    def __init__(self, n):
        self.adj = [[] for _ in range(n)]

    def link(self, v, w):
        self.adj[v].append(w)

    def add_edge(self, v, w):
        self.link(v, w)
        self.link(w, v)

    def has_edge(self, v, w):
        return w in self.adj[v]

    def neighbors(self, v):
        return self.adj[v]


class InsertAtFront(Lists):
    def link(self, v, w):
        self.adj[v].insert(0, w)


class Concatenates(Lists):
    def link(self, v, w):
        self.adj[v] = self.adj[v] + [w]


class ExtendsInPlace(Lists):
    def link(self, v, w):
        self.adj[v] += [w]


class Unpacks(Lists):
    def link(self, v, w):
        self.adj[v] = (*self.adj[v], w)


class SortsEachTime(Lists):
    def link(self, v, w):
        self.adj[v].append(w)
        self.adj[v].sort()


class SortedNeighbors(Lists):
    def neighbors(self, v):
        return sorted(self.adj[v])


class SlicesNeighbors(Lists):
    def neighbors(self, v):
        return self.adj[v][:]


class DeepCopies(Lists):
    def neighbors(self, v):
        return copy.deepcopy(self.adj[v])


class LazyViews(Lists):
    def neighbors(self, v):
        return itertools.chain(map(int, reversed(self.adj[v])), ())


class MakesASet(Lists):
    def has_edge(self, v, w):
        return w in set(self.adj[v])


class ThroughOperator(Lists):
    found_in = staticmethod(operator.contains)

    def has_edge(self, v, w):
        return self.found_in(self.adj[v], w)


class ThroughAlias(Lists):
    def has_edge(self, v, w):
        count = self.adj[v].count
        return count(w) > 0


class AnyOfMap(Lists):
    def has_edge(self, v, w):
        return any(map(w.__eq__, self.adj[v]))


class Bisects(Lists):
    def link(self, v, w):
        bisect.insort(self.adj[v], w)

    def has_edge(self, v, w):
        at = bisect.bisect_left(self.adj[v], w)
        return self.adj[v][at : at + 1] == [w]


class Heaps(Lists):
    def link(self, v, w):
        heapq.heappush(self.adj[v], -w)

    def has_edge(self, v, w):
        return -w in self.adj[v]

    def neighbors(self, v):
        return (-w for w in self.adj[v])


class Deques(Lists):
    def __init__(self, n):
        self.adj = [deque() for _ in range(n)]

    def link(self, v, w):
        self.adj[v].appendleft(w)


class Arrays(Lists):
    def __init__(self, n):
        self.adj = [array("I") for _ in range(n)]


class Sets(Lists):
    def __init__(self, n):
        self.adj = {v: set() for v in range(n)}

    def link(self, v, w):
        self.adj[v].add(w)


class UnionEachTime(Sets):
    def link(self, v, w):
        self.adj[v] = self.adj[v] | {w}


class UnionInPlace(Sets):
    def link(self, v, w):
        self.adj[v] |= {w}


class ChecksRangeSlowly(Sets):
    def has_edge(self, v, w):
        return v in list(self.adj) and w in self.adj[v]


class ChecksRangeQuickly(Sets):
    def has_edge(self, v, w):
        return v in range(len(self.adj)) and w in self.adj.keys() & {w} and w in self.adj[v]


class Counters(Lists):
    def __init__(self, n):
        self.adj = defaultdict(Counter)

    def link(self, v, w):
        self.adj[v][w] += 1


class MergesDicts(Lists):
    def __init__(self, n):
        self.adj = [{} for _ in range(n)]

    def link(self, v, w):
        self.adj[v] = {**self.adj[v], w: True}


class EdgeSet:
    def __init__(self, n):
        self.edges = set()

    def add_edge(self, v, w):
        self.edges.add((min(v, w), max(v, w)))

    def has_edge(self, v, w):
        return tuple(sorted((v, w))) in self.edges

    def neighbors(self, v):
        return [a + b - v for a, b in self.edges if v in (a, b)]


class EdgeList(EdgeSet):
    def __init__(self, n):
        self.edges = []

    def add_edge(self, v, w):
        self.edges.append((min(v, w), max(v, w)))
