"""Adjacency matrix: v × v flags in one block, row after row.

An edge sets two mirrored flags. Testing and adding an edge cost 1 and so does freeing the one
block, but clearing it costs v² and finding a vertex's neighbours costs v.
"""

from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.matrix import is_symmetric_and_loopless, scan_row


class AdjacencyMatrix(Graph):
    __slots__ = ("flags", "width")

    def __init__(self, size: int) -> None:
        self.width = size
        self.flags = bytearray(size * size)

    def free(self) -> None:
        self.width = 0
        self.flags = bytearray()

    def size(self) -> int:
        return self.width

    def has_edge(self, a: int, b: int) -> bool:
        return self.flags[a * self.width + b] == 1

    def add_edge(self, a: int, b: int) -> None:
        self.flags[a * self.width + b] = 1
        self.flags[b * self.width + a] = 1

    def get_neighbors(self, a: int) -> Neighbors:
        return scan_row(self.flags, a * self.width, self.width)

    def is_graph(self) -> bool:
        return len(self.flags) == self.width * self.width and is_symmetric_and_loopless(self)
