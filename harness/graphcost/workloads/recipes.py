"""A recipe makes a graph of any size: a structure, its labels, and its edges' order and weights.

Its name lists the parts that are not the usual ones, as in `path:reversed:backward`.
"""

import functools
import random
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from graphcost.errors import InputError, unknown_name
from graphcost.workloads.graphs import RECIPE
from graphcost.workloads.kinds import (
    ACYCLIC,
    CONNECTED,
    DIRECTED,
    ISOLATE_FREE,
    WEIGHTED,
    Kinds,
    is_forest,
    joined_up,
    paired_off,
    without_cycles,
)
from graphcost.workloads.shapes import SIMPLE_SHAPES, Edge
from graphcost.workloads.structures import ADDITIONS, STRUCTURES, Structure

MOST_ADDITIONS = 2
MOST_BITS = 20  # of a weight, so that sums of them fit in C's int


def _shuffled(count: int, seed: int) -> list[int]:
    return random.Random(3 * count + seed).sample(range(count), count)


def _ranks(v: int, key: Callable[[int], object]) -> list[int]:
    return sorted(range(v), key=key)  # type: ignore[arg-type]


def _halvings_between(v: int, a: int, b: int) -> int:
    """The more, the sooner two vertices are parted as all are halved again and again."""
    return ((a << v.bit_length()) // v ^ (b << v.bit_length()) // v).bit_length()


# The label of each vertex.
LABELS: dict[str, tuple[str, Callable[[int], Sequence[int]]]] = {
    "": ("", range),
    "reversed": ("labelled from the far end", lambda v: range(v - 1, -1, -1)),
    "shuffled": ("labelled at random", lambda v: _shuffled(v, 0)),
    "inside-reversed": (
        "labelled backward between its ends",
        lambda v: [0, *range(v - 2, 0, -1), v - 1],
    ),
    "inside-shuffled": (
        "labelled at random between its ends",
        lambda v: [0, *(1 + a for a in _shuffled(v - 2, 0)), v - 1],
    ),
    "middle": ("labelled from the middle", lambda v: [(a + v // 2) % v for a in range(v)]),
    "outward": (
        "labelled outward from the middle",
        lambda v: [2 * (a - v // 2) if a >= v // 2 else 2 * (v // 2 - a) - 1 for a in range(v)],
    ),
    "zigzag": (
        "labelled low and high in turn",
        lambda v: [v - 1 - a // 2 if a % 2 else a // 2 for a in range(v)],
    ),
    "evens-first": ("with the even labels first", lambda v: _ranks(v, lambda a: a % 2)),
    "strided": (
        "labelled in strides of powers of two",
        lambda v: _ranks(v, lambda a: f"{a:032b}"[::-1]),
    ),
}
# The positions of the labelled edges, in the order in which they are given.
ORDERS: dict[str, tuple[str, Callable[[list[Edge]], Sequence[int]]]] = {
    "": ("", lambda edges: range(len(edges))),
    "backward": ("edges given backward", lambda edges: range(len(edges) - 1, -1, -1)),
    "jumbled": ("edges given at random", lambda edges: _shuffled(len(edges), 1)),
    "sorted": ("edges sorted", lambda edges: _ranks(len(edges), edges.__getitem__)),
    "descending": (
        "edges sorted backward",
        lambda edges: _ranks(len(edges), edges.__getitem__)[::-1],
    ),
    "odds-first": (
        "every other edge given first",
        lambda edges: _ranks(len(edges), lambda k: 1 - k % 2),
    ),
    "merging": (
        "edges given so that equal parts merge",
        lambda edges: _ranks(len(edges), lambda k: (k + 1) & -(k + 1)),
    ),
}
DIRECTIONS: dict[str, tuple[str, Callable[[int, list[Edge]], list[Edge]]]] = {
    "": ("", lambda v, edges: edges),
    "against": ("arcs turned round", lambda v, edges: [(b, a) for a, b in edges]),
    "both-ways": (
        "arcs both ways",
        lambda v, edges: [arc for edge in edges for arc in (edge, edge[::-1])],
    ),
    "mixed": (
        "arcs either way at random",
        lambda v, edges: [
            (b, a) if k % 2 else (a, b)
            for (a, b), k in zip(edges, _shuffled(len(edges), 2), strict=True)
        ],
    ),
    "around": (
        "long arcs turned round",
        lambda v, edges: [(a, b) if 2 * abs(b - a) <= v else (b, a) for a, b in edges],
    ),
}
# By the edges as the structure gives them, before any labels.
WEIGHTS: dict[str, tuple[str, Callable[[int, list[Edge]], Sequence[int]]]] = {
    "": ("", lambda v, edges: [1] * len(edges)),
    "squares": (
        "with shortcuts dearer than the long way",
        lambda v, edges: [(b - a) ** 2 for a, b in edges],
    ),
    "scattered": (
        "with random weights",
        lambda v, edges: [1 + k for k in _shuffled(len(edges), 3)],
    ),
    "rising": ("with rising weights", lambda v, edges: range(1, len(edges) + 1)),
    "falling": ("with falling weights", lambda v, edges: range(len(edges), 0, -1)),
    "undercutting": (
        "with each shortcut cheaper than all before it",
        lambda v, edges: [
            1 if abs(b - a) == 1 else 2 * v * (v - min(a, b)) + max(a, b) for a, b in edges
        ],
    ),
    "halving": (
        "with each shortcut half as dear as the last",
        lambda v, edges: [
            1 if abs(b - a) == 1 else 2 + 2 ** min((v - min(a, b)) // 2, MOST_BITS)
            for a, b in edges
        ],
    ),
    "narrow": (
        "with weight 1, but v at its first and last vertex",
        lambda v, edges: [v if {0, v - 1} & {*edge} else 1 for edge in edges],
    ),
    "ruler": (
        "with weights that pair the parts off",
        lambda v, edges: [_halvings_between(v, *edge) for edge in edges],
    ),
}
PARTS: dict[str, Mapping[str, tuple[str, object]]] = {
    "labels": LABELS,
    "order": ORDERS,
    "direction": DIRECTIONS,
    "weights": WEIGHTS,
}


class Graph(NamedTuple):
    edges: list[Edge]
    weights: list[int] | None = None


class Recipe(NamedTuple):
    structure: str
    additions: tuple[str, ...] = ()
    labels: str = ""
    order: str = ""
    direction: str = ""
    weights: str = ""

    @classmethod
    def named(cls, name: object) -> "Recipe":
        structure, *words = str(name).split(":")
        if structure not in STRUCTURES:
            raise unknown_name("shape", name, [*SIMPLE_SHAPES, *STRUCTURES])
        additions, parts = [word for word in words if word in ADDITIONS], dict[str, str]()
        for word in (word for word in words if word not in ADDITIONS):
            part = next((part for part, table in PARTS.items() if word and word in table), None)
            if part is None:
                choices = [
                    *ADDITIONS,
                    *(each for table in PARTS.values() for each in table if each),
                ]
                raise unknown_name(f"part of the shape {name!r}:", word, choices)
            if parts.setdefault(part, word) != word:
                raise InputError(f"the shape {name!r} gives its {part} twice")
        return cls(structure, tuple(additions), **parts)

    @property
    def name(self) -> str:
        return ":".join(filter(None, (self.structure, *self.additions, *self[2:])))

    def suits(self, kinds: Kinds) -> bool:
        """Whether its words stay true: a cycle that has been made acyclic is no cycle."""
        edges = self._structure(12) if ACYCLIC in kinds else []
        return (
            edges == without_cycles(12, edges) if is_forest(kinds) else all(a < b for a, b in edges)
        )

    def make(self, v: int, kinds: Kinds) -> Graph:
        return self.finish(v, self._structure(v), kinds)

    def _structure(self, v: int) -> list[Edge]:
        make: Structure = STRUCTURES[self.structure][1]
        for addition in self.additions:
            make = functools.partial(ADDITIONS[addition][1], _at_any_size(make))
        return _at_any_size(make)(v)

    def finish(self, v: int, edges: list[Edge], kinds: Kinds, e: int | None = None) -> Graph:
        """Make a structure's edges be of these kinds, then label and order them."""
        is_directed = DIRECTED in kinds
        direction = self.direction if self.direction in directions_for(kinds) else ""
        if ACYCLIC in kinds or not is_directed:
            edges = [(a, b) if a < b else (b, a) for a, b in edges]
        edges = [*{frozenset(edge): edge for edge in edges}.values()]
        edges = without_cycles(v, edges) if is_forest(kinds) else DIRECTIONS[direction][1](v, edges)
        labels = [*LABELS[self.labels][1](v)] if v > 1 else [0]
        if CONNECTED in kinds:
            order = range(v)[:: -1 if direction == "against" else 1]
            edges = joined_up(order, edges, is_directed, e)
            if is_directed:  # the vertex that reaches the rest must be vertex 0
                labels[labels.index(0)], labels[order[0]] = labels[order[0]], 0
        elif ISOLATE_FREE in kinds:
            edges = paired_off(v, edges)
        weights = WEIGHTS[self.weights][1](v, edges)
        edges = [(labels[a], labels[b]) for a, b in edges]
        edges = edges if is_directed else [(a, b) if a < b else (b, a) for a, b in edges]
        rows = ORDERS[self.order][1](edges)
        return Graph(
            [edges[k] for k in rows], [weights[k] for k in rows] if WEIGHTED in kinds else None
        )


def _at_any_size(make: Structure) -> Structure:
    return lambda v: make(v) if v > 3 else [(a, a + 1) for a in range(v - 1)]


def directions_for(kinds: Kinds) -> list[str]:
    return [""] if DIRECTED not in kinds else ["", "against"] if ACYCLIC in kinds else [*DIRECTIONS]


def choices_for(kinds: Kinds) -> dict[str, list[str]]:
    """What each part of a recipe may be."""
    return {
        "labels": [*LABELS],
        "order": [*ORDERS],
        "direction": directions_for(kinds),
        "weights": [*WEIGHTS] if WEIGHTED in kinds else [""],
    }


def plain_form(name: str) -> str:
    """The same recipe with nothing added to its structure."""
    return Recipe.named(name)._replace(additions=()).name


def in_words(name: str) -> str:
    """Such as "a path, labelled from the far end, edges given backward"."""
    recipe = Recipe.named(name)
    words = [STRUCTURES[recipe.structure][0], *(ADDITIONS[each][0] for each in recipe.additions)]
    words += [table[getattr(recipe, part)][0] for part, table in PARTS.items()]
    return ", ".join(filter(None, words))


def place(shape: str, density: str) -> str:
    """Such as "hubs graphs with e = 4v"."""
    if density == RECIPE:
        return in_words(shape)
    if not density or shape == density:
        return f"the {shape} graphs" if shape else "these inputs"
    if density in ("0", "complete"):
        return "graphs with no edges" if density == "0" else "complete graphs"
    if (shape, density) == ("hubs", "v/2"):
        return "a star (hubs, with e = v/2)"
    return f"{shape} graphs with e = {density}"


# How the four shapes take a direction and weights.
_USUAL = {
    "hubs": Recipe(""),
    "clique": Recipe("", direction="against", weights="squares"),
    "ring": Recipe("", direction="around", weights="falling"),
    "random": Recipe("", labels="shuffled", direction="mixed", weights="scattered"),
}


def shape_of_kind(shape: str, v: int, e: int, kinds: Kinds) -> Graph:
    return _USUAL[shape].finish(v, SIMPLE_SHAPES[shape](v, e), kinds, e)
