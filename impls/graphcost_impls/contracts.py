"""The interface's requirements as a debug mode.

They are a wrapper and not part of each representation, because checking "edge absent" or the
invariant costs more than the operation being checked.
"""

from graphcost_impls.interface import Graph, Neighbors


class ContractError(AssertionError):
    """A caller broke a requirement, or a representation broke its invariant."""


def require(condition: bool, message: str) -> None:
    if not condition:
        raise ContractError(message)


class CheckedNeighbors(Neighbors):
    def __init__(self, cursor: Neighbors) -> None:
        self.cursor = cursor
        self.freed = False

    def has_more(self) -> bool:
        require(not self.freed, "the cursor has been freed")
        return self.cursor.has_more()

    def next(self) -> int:
        require(self.has_more(), "the cursor has no more neighbours")
        return self.cursor.next()

    def free(self) -> None:
        require(not self.freed, "the cursor has been freed")
        self.cursor.free()
        self.freed = True


def with_contracts(representation: type[Graph]) -> type[Graph]:
    """A class that behaves as `representation`, and raises ContractError on any misuse."""

    class Checked(Graph):
        def __init__(self, size: int) -> None:
            require(size >= 0, f"a graph cannot have {size} vertices")
            self.graph = representation(size)
            self.freed = False
            require(self.graph.is_graph(), "a new graph breaks the invariant")

        def require_vertices(self, *vertices: int) -> None:
            size = self.size()
            for a in vertices:
                require(0 <= a < size, f"vertex {a} is not between 0 and {size - 1}")

        def free(self) -> None:
            require(not self.freed, "the graph has been freed")
            self.graph.free()
            self.freed = True

        def size(self) -> int:
            require(not self.freed, "the graph has been freed")
            return self.graph.size()

        def has_edge(self, a: int, b: int) -> bool:
            self.require_vertices(a, b)
            return self.graph.has_edge(a, b)

        def add_edge(self, a: int, b: int) -> None:
            require(not self.has_edge(a, b), f"edge ({a}, {b}) is already present")
            require(a != b, f"edge ({a}, {b}) is a self-loop")
            self.graph.add_edge(a, b)
            require(self.graph.has_edge(a, b), f"edge ({a}, {b}) is absent after adding it")
            require(self.graph.is_graph(), f"adding edge ({a}, {b}) broke the invariant")

        def get_neighbors(self, a: int) -> Neighbors:
            self.require_vertices(a)
            return CheckedNeighbors(self.graph.get_neighbors(a))

    return Checked
