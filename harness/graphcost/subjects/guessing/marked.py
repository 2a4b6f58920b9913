"""Numbers that note how they are used, since a function can misread a graph without an error.

A search that is handed a matrix takes its cells for vertices, and uses them as keys. Code that
wants a matrix takes a list's neighbours for cells, and tests them or adds them up.
"""

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from graphcost.workloads.forms import Given

KEY, MATCHED, TESTED, SUMMED, ORDERED = "key", "matched", "tested", "summed", "ordered"
BOUNDED = "bounded"  # compared with infinity
LEAST_INFINITY = 99  # that a file may have of its own; no tiny graph has such a vertex
_CELLS = {0: TESTED, 1: TESTED, -1: TESTED, math.inf: BOUNDED}  # what a cell is compared with


class Marked:
    def __init__(self, value: Any, uses: set[str]) -> None:
        self.value, self.uses = value, uses

    def _used(self, use: str) -> Any:
        self.uses.add(use)
        return self.value

    def __hash__(self) -> int:
        return hash(self._used(KEY))

    def __index__(self) -> int:
        return operator.index(self._used(KEY))

    def __int__(self) -> int:
        return int(self.value)

    def __float__(self) -> float:
        return float(self._used(SUMMED))

    def __bool__(self) -> bool:
        return bool(self._used(TESTED))

    def __neg__(self) -> Any:
        return -self._used(SUMMED)

    def __repr__(self) -> str:
        return str(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec)


def _plain(thing: object) -> Any:
    return thing.value if isinstance(thing, Marked) else thing


def _comparison(name: str) -> Callable[[Marked, object], Any]:
    def compare(self: Marked, other: object) -> Any:
        use = KEY if name in ("eq", "ne") else ORDERED
        use = _CELLS.get(other, use) if isinstance(other, int | float) else use
        if use == KEY and isinstance(other, int | float) and other >= LEAST_INFINITY:
            use = BOUNDED
        if use == KEY and isinstance(other, Marked):  # two cells may be equal, as may two vertices
            use = MATCHED
        return getattr(operator, name)(self._used(use), _plain(other))

    return compare


def _arithmetic(name: str, is_reflected: bool) -> Callable[[Marked, object], Any]:
    def apply(self: Marked, other: object) -> Any:
        if name in ("add", "sub") and not is_reflected and type(other) is int and other == 1:
            return Marked(getattr(operator, name)(self.value, 1), self.uses)  # still a vertex
        pair = self._used(SUMMED), _plain(other)
        return getattr(operator, name)(*pair[:: -1 if is_reflected else 1])

    return apply


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    setattr(Marked, f"__{_name}__", _comparison(_name))
for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod"):
    setattr(Marked, f"__{_name}__", _arithmetic(_name, False))
    setattr(Marked, f"__r{_name}__", _arithmetic(_name, True))


class Uses(NamedTuple):
    of_vertices: set[str]
    of_weights: set[str]


def marked(given: Given, uses: Uses) -> Given:
    vertex, weight = (partial(Marked, uses=each) for each in uses)
    edges = [(vertex(a), vertex(b), weight(w)) for a, b, w in given.edges]
    arcs = [(a, vertex(b), weight(w)) for a, b, w in given.arcs]
    absent = None if given.absent is None else weight(given.absent)
    return given._replace(edges=edges, arcs=arcs, absent=absent)


def misreading(uses: Uses) -> str:
    if uses.of_vertices & {TESTED, BOUNDED, SUMMED} and KEY not in uses.of_vertices:
        return "it would take the neighbours that it was given for weights"
    is_swapped = SUMMED in uses.of_vertices or not uses.of_weights & {SUMMED, ORDERED}
    if KEY in uses.of_weights and is_swapped:
        return "it would take the weights that it was given for vertices"
    return ""


def is_read_as_a_graph(uses: Uses) -> bool:
    """Whether a neighbour leads somewhere, or a cell is weighed. Any rows at all can be sorted."""
    return KEY in uses.of_vertices or not uses.of_weights <= {KEY, MATCHED, ORDERED}


def takes_zeros_for_weights(uses: Uses) -> bool:
    """Whether it seeks the least cell of a matrix, and never asks if one is 0."""
    return bool(uses.of_weights & {ORDERED, BOUNDED}) and TESTED not in uses.of_weights
