"""Adjacency matrix with one block per row, as in the lecture's sample solution.

It costs what the one-block matrix costs, except that freeing it releases v blocks.
"""

from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.matrix import is_symmetric_and_loopless, scan_row


class RowMatrix(Graph):
    __slots__ = ("rows",)

    def __init__(self, size: int) -> None:
        self.rows = [bytearray(size) for _ in range(size)]

    def free(self) -> None:
        while self.rows:
            self.rows.pop()

    def size(self) -> int:
        return len(self.rows)

    def has_edge(self, a: int, b: int) -> bool:
        return self.rows[a][b] == 1

    def add_edge(self, a: int, b: int) -> None:
        self.rows[a][b] = 1
        self.rows[b][a] = 1

    def get_neighbors(self, a: int) -> Neighbors:
        return scan_row(self.rows[a], 0, len(self.rows))

    def is_graph(self) -> bool:
        is_square = all(len(row) == len(self.rows) for row in self.rows)
        return is_square and is_symmetric_and_loopless(self)
