"""A directed graph as adjacency lists, and four ways to transpose it.

Each takes v + e steps. They differ in extra space, because a cell that has been moved must not
be mistaken for one that has yet to move.
"""

from graphcost_impls.linked import Node, vertices


def push(heads: list[Node | None], a: int, cell: Node, b: int) -> None:
    """Reuse `cell` as the edge from a to b."""
    cell.vertex, cell.next = b, heads[a]
    heads[a] = cell


class DirectedList:
    __slots__ = ("heads",)

    def __init__(self, size: int) -> None:
        self.heads: list[Node | None] = [None] * size

    def add_edge(self, a: int, b: int) -> None:
        self.heads[a] = Node(b, self.heads[a])

    def successors(self, a: int) -> list[int]:
        return list(vertices(self.heads[a]))

    def transpose_copy(self) -> "DirectedList":
        """Build a new graph: v + e extra space."""
        reverse = DirectedList(len(self.heads))
        for a, head in enumerate(self.heads):
            for b in vertices(head):
                reverse.add_edge(b, a)
        return reverse

    def transpose_reuse(self) -> None:
        """Move the cells to a second array: v extra space."""
        heads: list[Node | None] = [None] * len(self.heads)
        for a, cell in enumerate(self.heads):
            while cell is not None:
                moving, cell = cell, cell.next
                push(heads, moving.vertex, moving, a)
        self.heads = heads

    def transpose_mark(self) -> None:
        """Move the cells within the array, and note each in a set: e extra space."""
        moved = set()
        for a, cell in enumerate(self.heads):
            self.heads[a] = None
            while cell is not None:
                moving, cell = cell, cell.next
                if moving in moved:
                    push(self.heads, a, moving, moving.vertex)
                else:
                    moved.add(moving)
                    push(self.heads, moving.vertex, moving, a)

    def transpose_tail(self) -> None:
        """Put moved cells behind each list's last old cell: v extra space for those pointers."""
        tails = list(self.heads)
        for a, cell in enumerate(self.heads):
            while cell is not None:
                tails[a], cell = cell, cell.next
        for a in range(len(self.heads)):
            while tails[a] is not None:
                moving = self.heads[a]
                assert moving is not None
                self.heads[a] = moving.next
                if moving is tails[a]:
                    tails[a] = None
                if (tail := tails[moving.vertex]) is None:
                    push(self.heads, moving.vertex, moving, a)
                else:
                    moving.vertex, moving.next = a, tail.next
                    tail.next = moving
