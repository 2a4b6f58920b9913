"""What `check` asks of a file at first sight, and what it learns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from graphcost.readings import Place
from graphcost.subjects.submission import LECTURE_OPERATIONS
from graphcost.workloads.inputs import Capacity
from graphcost.workloads.kinds import Kinds


class Request(NamedTuple):
    kinds: Kinds = ()  # all that its claims name
    names: frozenset[str] = frozenset()  # of what is claimed, or picked by `--op`
    is_survey: bool = False  # everything else is wanted too
    wants_stated: bool = False  # so is a helper, if it states a bound
    is_undirected: bool = False  # it is held against one of the lecture's tables
    form: str | None = None  # in which functions take a graph
    includes: tuple[str, ...] = ()  # further folders of C headers
    picked: str = ""  # one class or function


class Own(NamedTuple):
    """A method or function that is measured under its own name."""

    kinds: Kinds
    on: str  # as an operation has it
    changes: bool
    assumed: Sequence[str]


@dataclass
class Findings:
    driving: Any = None  # how to call it, for the subject of its language
    has_graph: bool = False  # so that the lecture's operations apply
    is_lecture: bool = False  # it keeps to the contract, so nothing about that graph is a guess
    kinds: Kinds = ()  # that the lecture's operations get
    capacity: Capacity = field(default_factory=Capacity)
    own: dict[str, Own] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)  # other names of operations
    places: dict[str, Place] = field(default_factory=dict)  # where each is defined
    left_out: dict[str, str] = field(default_factory=dict)  # what cannot be run, with the reason
    doubted: set[str] = field(default_factory=set)  # of those, what is there and answers wrongly
    unjudged: dict[tuple[str, str], str] = field(default_factory=dict)  # why, by op and metric
    leaks: dict[str, str] = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def explains(self, request: Request) -> bool:
        """Why nothing ran: what was named is left out, or the name is not the file's."""
        is_slip = not request.is_survey and request.names.isdisjoint(LECTURE_OPERATIONS)
        return bool(request.names & {*self.left_out} or (is_slip and self.places))


def failed_guess(call: str, outcome: str) -> str:
    """It names the call, since the fault is more often in that than in the code."""
    return f"no guess at how to call it worked; with {call}: {outcome}"
