"""What a user's file has in common, whatever its language."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from graphcost.subjects.calls import Call
from graphcost.subjects.subject import Subject

CURSOR = ("graph_get_neighbors", "graph_hasmore_neighbors", "graph_next_neighbor")
# The lecture's functions that an operation calls, where that is not just itself.
NEEDS = {
    "space": (),
    **dict.fromkeys((*CURSOR, "graph_print", "f1", "walk_neighbors", "reachable"), CURSOR),
    "graph_free_neighbors": (*CURSOR, "graph_free_neighbors"),
    "even_connected": (*CURSOR, "graph_hasedge"),
}


class Submission(Subject, ABC):
    absent: Mapping[str, str]  # the lecture's functions that it lacks, each with the reason
    may_be_directed = False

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
