"""What a user's file has in common, whatever its language."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from graphcost.subjects.calls import Call
from graphcost.subjects.subject import Subject
from graphcost.workloads import operations
from graphcost.workloads.graphs import Instance
from graphcost.workloads.operations import Interface, Operation, Stage

CURSOR = ("graph_get_neighbors", "graph_hasmore_neighbors", "graph_next_neighbor")
# The lecture's functions that an operation calls, where that is not just itself.
NEEDS = {
    "space": (),
    **dict.fromkeys((*CURSOR, "graph_print", "f1", "walk_neighbors", "reachable"), CURSOR),
    "graph_free_neighbors": (*CURSOR, "graph_free_neighbors"),
    "even_connected": (*CURSOR, "graph_hasedge"),
}
LECTURE_OPERATIONS = {
    *NEEDS,
    "graph_new",
    "graph_free",
    "graph_size",
    "graph_addedge",
    "graph_hasedge",
}


class Submission(Subject, ABC):
    absent: dict[str, str]  # the lecture's functions that it lacks, each with the reason
    may_be_directed = False
    latest: object = None  # the graph that was made last

    def obstacle(self, op: str) -> str:
        """Why an operation cannot be run, if it cannot."""
        reasons = (self.absent[name] for name in NEEDS.get(op, (op,)) if name in self.absent)
        return "; ".join(dict.fromkeys(reasons))

    @abstractmethod
    def spelt(self, call: Call) -> str:
        """A call as the user would write it."""

    def watch_memory(self) -> None:
        """Make misuse of memory show, where the language allows misuse."""

    def leaks(self) -> dict[str, str]:
        """By the operation that should have released the memory."""
        return {}


def edges_to_add(at: Instance, doubles_edges: bool) -> list[tuple[Any, ...]]:
    edges = at.weighted((1,))
    both = (arc for a, b, weight in edges for arc in ((a, b, weight), (b, a, weight)))
    return [*both] if doubles_edges else edges


def filled(graph: Any, at: Instance, doubles_edges: bool) -> Any:
    for a, b, weight in edges_to_add(at, doubles_edges):
        graph.add_edge(a, b, weight)
    return graph


class LoneStage(Stage, ABC):
    """For code that may keep state outside its graphs, so that only the latest one is whole."""

    doubles_edges = False  # as directed code needs, to hold an undirected graph
    is_alone = True

    def __init__(
        self, subject: Submission, interface: Interface, at: Instance, is_timed: bool
    ) -> None:
        super().__init__(subject.timed_kind if is_timed else subject.kind, interface, at)
        self.subject = subject

    @abstractmethod
    def clear(self) -> None:
        """Wipe that state, and forget the latest graph."""

    def made(self) -> Any:
        return super().empty()

    def empty(self) -> Any:
        self.clear()
        self.subject.latest = graph = self.made()
        return graph

    def fresh(self) -> Any:
        return filled(self.empty(), self.instance, True) if self.doubles_edges else super().fresh()

    def keep(self, graph: Any) -> None:
        self.built = None if self.doubles_edges else graph

    def shared(self) -> Any:
        if self.is_alone and self.built is not self.subject.latest:
            self.built = None
        return super().shared()

    def calls(self, op: Operation) -> Iterator[operations.Call]:
        if op.on == "size":
            self.clear()
        return super().calls(op)
