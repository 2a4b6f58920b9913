"""What the two adjacency matrices share: reading a row, and their invariant."""

from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.linked import Node, OwningCursor


def scan_row(flags: bytearray, start: int, size: int) -> Neighbors:
    """List the set flags among the `size` from `start`, smallest vertex first."""
    head = None
    for b in range(size - 1, -1, -1):
        if flags[start + b]:
            head = Node(b, head)
    return OwningCursor(head)


def is_symmetric_and_loopless(graph: Graph) -> bool:
    for a in range(graph.size()):
        if graph.has_edge(a, a):
            return False
        for b in range(a):
            if graph.has_edge(a, b) != graph.has_edge(b, a):
                return False
    return True
