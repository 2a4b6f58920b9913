"""A directed graph as one linked list of edges. It transposes in e steps and no extra space."""

from collections.abc import Iterator


class Arc:
    __slots__ = ("next", "source", "target")

    def __init__(self, source: int, target: int, following: "Arc | None") -> None:
        self.source = source
        self.target = target
        self.next = following


class DirectedEdgeList:
    __slots__ = ("first", "size")

    def __init__(self, size: int) -> None:
        self.size = size
        self.first: Arc | None = None

    def arcs(self) -> Iterator[Arc]:
        arc = self.first
        while arc is not None:
            yield arc
            arc = arc.next

    def add_edge(self, a: int, b: int) -> None:
        self.first = Arc(a, b, self.first)

    def successors(self, a: int) -> list[int]:
        return [arc.target for arc in self.arcs() if arc.source == a]

    def transpose(self) -> None:
        for arc in self.arcs():
            arc.source, arc.target = arc.target, arc.source
