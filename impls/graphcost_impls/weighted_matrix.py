"""A directed, weighted graph as a flat v × v array of references to edge records.

Anything about one edge costs 1, and about one vertex's edges v. Adding or removing a vertex
changes the length of a row, so every cell must move: v². No count of edges is kept.
"""

from dataclasses import dataclass
from typing import Self


@dataclass(slots=True)
class Edge:
    source: int
    target: int
    weight: float


class WeightedMatrix:
    __slots__ = ("cells", "size")

    def __init__(self, size: int) -> None:
        """create_isolated. Every cell must be cleared, or absent edges would be garbage."""
        self.size = size
        self.cells: list[Edge | None] = [None] * (size * size)

    @classmethod
    def empty(cls) -> Self:
        return cls(0)

    def require_vertex(self, a: int) -> None:
        if not 0 <= a < self.size:
            raise IndexError(f"vertex {a} is not between 0 and {self.size - 1}")

    def index(self, a: int, b: int) -> int:
        self.require_vertex(a)
        self.require_vertex(b)
        return a * self.size + b

    def vertex_count(self) -> int:
        return self.size

    def edge_count(self) -> int:
        return sum(1 for edge in self.cells if edge is not None)

    def get_edge(self, a: int, b: int) -> Edge | None:
        return self.cells[self.index(a, b)]

    def add_edge(self, a: int, b: int, weight: float) -> None:
        """An edge that is already there gets the new weight."""
        self.cells[self.index(a, b)] = Edge(a, b, weight)

    def remove_edge(self, a: int, b: int) -> None:
        self.cells[self.index(a, b)] = None

    def edges_from(self, a: int) -> list[Edge]:
        start = self.index(a, 0)
        return [edge for edge in self.cells[start : start + self.size] if edge is not None]

    def edges_to(self, b: int) -> list[Edge]:
        return [edge for edge in self.cells[self.index(0, b) :: self.size] if edge is not None]

    def add_vertex(self) -> int:
        """Returns the new vertex, which is the last."""
        size, cells = self.size, self.cells
        self.size, self.cells = size + 1, [None] * ((size + 1) * (size + 1))
        for a in range(size):
            self.cells[a * self.size : a * self.size + size] = cells[a * size : (a + 1) * size]
        return size

    def remove_vertex(self, gone: int) -> None:
        """Its edges go too, and each later vertex moves down by one."""
        self.require_vertex(gone)
        cells = self.cells
        self.size -= 1
        self.cells = [None] * (self.size * self.size)
        for edge in cells:
            if edge is not None and gone != edge.source and gone != edge.target:
                edge.source -= edge.source > gone
                edge.target -= edge.target > gone
                self.cells[edge.source * self.size + edge.target] = edge

    def destroy(self) -> None:
        """Any cell may hold a record, so each is visited."""
        for index in range(len(self.cells)):
            self.cells[index] = None
        self.size, self.cells = 0, []
