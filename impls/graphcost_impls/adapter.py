"""Puts the lecture's interface over a plain Python class, so that the clients can run on it.

Such a class has `add_edge`, `has_edge` and `neighbors`, and nothing to free.
"""

from collections.abc import Iterator
from typing import Any, ClassVar

from graphcost_impls.interface import Graph, Neighbors

UNREAD, END = object(), object()


class IteratorCursor(Neighbors):
    """An iterator cannot be asked whether it has more, so this reads one item ahead.

    It starts at the first question, so that opening a cursor costs only `iter`.
    """

    __slots__ = ("ahead", "items")

    def __init__(self, items: Iterator[int]) -> None:
        self.items = items
        self.ahead: Any = UNREAD

    def has_more(self) -> bool:
        if self.ahead is UNREAD:
            self.ahead = next(self.items, END)
        return self.ahead is not END

    def next(self) -> int:
        vertex: int = self.ahead
        self.ahead = next(self.items, END)
        return vertex

    def free(self) -> None:
        pass


class Adapter(Graph):
    """A subclass names the plain class, and how it spells each method."""

    __slots__ = ("count", "inner")
    plain: ClassVar[type]
    adding: ClassVar[str]
    testing: ClassVar[str]
    listing: ClassVar[str]

    def __init__(self, size: int) -> None:
        self.count = size
        self.inner = self.plain(size)

    def free(self) -> None:
        pass

    def size(self) -> int:
        return self.count

    def has_edge(self, a: int, b: int) -> bool:
        found: bool = getattr(self.inner, self.testing)(a, b)
        return found

    def add_edge(self, a: int, b: int) -> None:
        getattr(self.inner, self.adding)(a, b)

    def get_neighbors(self, a: int) -> Neighbors:
        return IteratorCursor(iter(getattr(self.inner, self.listing)(a)))


class WeightedAdapter(Adapter):
    """The clients know no weights, so the edges that they add weigh 1."""

    __slots__ = ()

    def add_edge(self, a: int, b: int, weight: int = 1) -> None:
        getattr(self.inner, self.adding)(a, b, weight)
