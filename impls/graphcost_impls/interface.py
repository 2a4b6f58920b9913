"""The nine operations of CMU 15-122, Lecture 23.

Graphs are undirected, on vertices 0 … v-1, with no self-loops and no repeated edges.
The requirements stated here are enforced only by `contracts.with_contracts`.
"""

from abc import ABC, abstractmethod


class Neighbors(ABC):
    """A cursor over the neighbours of one vertex."""

    __slots__ = ()

    @abstractmethod
    def has_more(self) -> bool:
        """graph_hasmore_neighbors."""

    @abstractmethod
    def next(self) -> int:
        """graph_next_neighbor. Requires `has_more()`."""

    @abstractmethod
    def free(self) -> None:
        """graph_free_neighbors. The cursor need not have been read to its end."""


class Graph(ABC):
    __slots__ = ()

    @abstractmethod
    def __init__(self, size: int) -> None:
        """graph_new: `size` vertices and no edges."""

    @abstractmethod
    def free(self) -> None:
        """graph_free. Releases each block in turn, as C must, so that the work is visible."""

    @abstractmethod
    def size(self) -> int:
        """graph_size."""

    @abstractmethod
    def has_edge(self, a: int, b: int) -> bool:
        """graph_hasedge. Requires both vertices in range."""

    @abstractmethod
    def add_edge(self, a: int, b: int) -> None:
        """graph_addedge. Requires two different vertices in range, and the edge absent."""

    @abstractmethod
    def get_neighbors(self, a: int) -> Neighbors:
        """graph_get_neighbors. Requires the vertex in range."""

    def is_graph(self) -> bool:
        """The invariant: neighbours are in range, mutual, distinct and not the vertex itself.

        This version uses the interface alone. A representation that can be corrupted in
        other ways looks at its own storage instead.
        """
        for a in range(self.size()):
            seen = {a}
            neighbors = self.get_neighbors(a)
            while neighbors.has_more():
                b = neighbors.next()
                if b in seen or not 0 <= b < self.size() or not self.has_edge(b, a):
                    return False
                seen.add(b)
            neighbors.free()
        return True
