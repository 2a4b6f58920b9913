"""Graphs on structures of their own, in several styles of Python."""

import functools
from dataclasses import dataclass, field
from typing import NamedTuple

from containers import Lists


@dataclass(slots=True)
class Node:
    vertex: int
    next: "Node | None" = None


class Linked:
    def __init__(self, n):
        self.heads = [None] * n

    def add_edge(self, v, w):
        self.heads[v], self.heads[w] = Node(w, self.heads[v]), Node(v, self.heads[w])

    def has_edge(self, v, w):
        return w in self.neighbors(v)

    def neighbors(self, v):
        node = self.heads[v]
        while node:
            yield node.vertex
            node = node.next


class Recursive(Linked):
    def has_edge(self, v, w):
        def search(node):
            match node:
                case Node(vertex, rest):
                    return vertex == w or search(rest)
            return False

        return search(self.heads[v])


class NestedGenerators(Linked):
    def neighbors(self, v):
        def walk(node):
            if node is not None:
                yield node.vertex
                yield from walk(node.next)

        return walk(self.heads[v])


class HeadAndTail(Lists):
    def has_edge(self, v, w):
        rest = self.adj[v]
        while rest:
            head, *rest = rest
            if head == w:
                return True
        return False


class Branch(NamedTuple):
    key: int
    left: object = None
    right: object = None


class UnbalancedTree:
    def __init__(self, n):
        self.roots = [None] * n

    def add_edge(self, v, w):
        for a, b in ((v, w), (w, v)):
            self.roots[a] = self.insert(self.roots[a], b)

    def insert(self, tree, key):
        if tree is None:
            return Branch(key)
        side = "left" if key < tree.key else "right"
        return tree._replace(**{side: self.insert(getattr(tree, side), key)})

    def has_edge(self, v, w):
        tree = self.roots[v]
        while tree is not None and tree.key != w:
            tree = tree.left if w < tree.key else tree.right
        return tree is not None


@dataclass
class WithProperty:
    n: int
    adj: dict = field(default_factory=dict)

    @property
    def edge_count(self):
        return sum(map(len, self.adj.values())) // 2

    def add_edge(self, v, w):
        self.adj.setdefault(v, set()).add(w)
        self.adj.setdefault(w, set()).add(v)

    def has_edge(self, v, w):
        return self.edge_count > 0 and w in self.adj.get(v, ())


class Row:
    def __init__(self):
        self.items = []

    def __contains__(self, item):
        return item in self.items

    def __iter__(self):
        return iter(self.items)

    def append(self, item):
        self.items.append(item)


class WithDunders(Lists):
    def __init__(self, n):
        self.adj = [Row() for _ in range(n)]


def checked(method):
    @functools.wraps(method)
    def wrapper(self, v, w):
        assert all(len(row) < len(self.adj) for row in self.adj)
        return method(self, v, w)

    return wrapper


class Decorated(Lists):
    add_edge = checked(Lists.add_edge)


class CachesAnIndex(Lists):
    index = None

    def link(self, v, w):
        self.index = None
        super().link(v, w)

    def has_edge(self, v, w):
        if self.index is None:
            self.index = [set(row) for row in self.adj]
        return w in self.index[v]


class Doubling:
    def __init__(self, n):
        self.rows, self.used = [[0] for _ in range(n)], [0] * n

    def add_edge(self, v, w):
        for a, b in ((v, w), (w, v)):
            if self.used[a] == len(self.rows[a]):
                self.rows[a] = self.rows[a] + [0] * self.used[a]
            self.rows[a][self.used[a]] = b
            self.used[a] += 1

    def neighbors(self, v):
        return self.rows[v][: self.used[v]]
