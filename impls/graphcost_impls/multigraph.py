"""Adjacency lists that allow parallel edges and self-loops, after Sedgewick.

An undirected edge is an entry in the list of each end, so a self-loop is two entries in one list.
Insertion costs 1, since it looks for no duplicate; a search costs the degree. `Multigraph` links
its own lists, and `BuiltinMultigraph` uses Python's.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Self

from graphcost_impls.linked import Node, contains, vertices


class Bag(ABC):
    """One vertex's list. Iterating it again starts again."""

    __slots__ = ()

    @abstractmethod
    def __iter__(self) -> Iterator[int]: ...

    @abstractmethod
    def __contains__(self, b: int) -> bool: ...

    @abstractmethod
    def add(self, b: int) -> None: ...

    @abstractmethod
    def remove(self, b: int) -> None:
        """Remove one copy. Requires that there is one."""

    @abstractmethod
    def keep(self, wanted: Callable[[int], bool]) -> int:
        """Drop the other entries in place, and return how many are left."""


class LinkedBag(Bag):
    __slots__ = ("next",)  # named as a node's link, so that the first node is no special case

    def __init__(self) -> None:
        self.next: Node | None = None

    def __iter__(self) -> Iterator[int]:
        return vertices(self.next)

    def __contains__(self, b: int) -> bool:
        return contains(self.next, b)

    def add(self, b: int) -> None:
        self.next = Node(b, self.next)

    def remove(self, b: int) -> None:
        before: LinkedBag | Node = self
        while (node := before.next) is not None:
            if node.vertex == b:
                before.next = node.next
                return
            before = node

    def keep(self, wanted: Callable[[int], bool]) -> int:
        before: LinkedBag | Node = self
        kept = 0
        while (node := before.next) is not None:
            if wanted(node.vertex):
                before, kept = node, kept + 1
            else:
                before.next = node.next
        return kept


class BuiltinBag(Bag):
    __slots__ = ("entries",)

    def __init__(self) -> None:
        self.entries: list[int] = []

    def __iter__(self) -> Iterator[int]:
        return iter(self.entries)

    def __contains__(self, b: int) -> bool:
        return b in self.entries

    def add(self, b: int) -> None:
        self.entries.append(b)

    def remove(self, b: int) -> None:
        self.entries.remove(b)

    def keep(self, wanted: Callable[[int], bool]) -> int:
        kept = 0
        for b in self.entries:
            if wanted(b):
                self.entries[kept] = b
                kept += 1
        while len(self.entries) > kept:  # deleting a slice would first copy it aside
            self.entries.pop()
        return kept


class Multigraph:
    __slots__ = ("bags", "count", "is_directed")
    bag_type: type[Bag] = LinkedBag

    def __init__(self, size: int, is_directed: bool = False) -> None:
        self.bags = [self.bag_type() for _ in range(size)]
        self.is_directed = is_directed
        self.count = 0

    def size(self) -> int:
        return len(self.bags)

    def edge_count(self) -> int:
        return self.count

    def adjacent(self, a: int) -> Iterable[int]:
        return self.bags[a]

    def edge(self, a: int, b: int) -> bool:
        return b in self.bags[a]

    def insert(self, a: int, b: int) -> None:
        self.bags[a].add(b)
        if not self.is_directed:
            self.bags[b].add(a)
        self.count += 1

    def insert_unique(self, a: int, b: int) -> None:
        if not self.edge(a, b):
            self.insert(a, b)

    def remove(self, a: int, b: int) -> None:
        """Remove one copy of the edge, if there is one."""
        if self.edge(a, b):
            self.bags[a].remove(b)
            if not self.is_directed:
                self.bags[b].remove(a)
            self.count -= 1

    def edges(self) -> Iterator[tuple[int, int]]:
        """Each edge once."""
        for a, bag in enumerate(self.bags):
            is_second_end = False
            for b in bag:
                if self.is_directed or a < b or (a == b and is_second_end):
                    yield a, b
                if a == b:
                    is_second_end = not is_second_end

    def clone(self) -> Self:
        copy = type(self)(self.size(), self.is_directed)
        for a, b in self.edges():
            copy.insert(a, b)
        return copy

    def simplify(self) -> None:
        """Drop self-loops and parallel edges in place. One array of marks serves every list."""
        last_seen_from = [-1] * self.size()

        def is_new(b: int) -> bool:
            is_first, last_seen_from[b] = last_seen_from[b] != a, a
            return is_first

        entries = 0
        for a, bag in enumerate(self.bags):
            last_seen_from[a] = a
            entries += bag.keep(is_new)
        self.count = entries if self.is_directed else entries // 2


class BuiltinMultigraph(Multigraph):
    __slots__ = ()
    bag_type = BuiltinBag
