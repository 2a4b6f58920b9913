"""What a plan's expressions may call, to make arguments that no form gives as they are."""

import functools
import inspect
import random
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Mapping
from types import MethodType, SimpleNamespace
from typing import Any, NamedTuple

from graphcost.workloads.forms import Given

Rows = Mapping[Any, Any]


def call_of(callee: Any, /, *arguments: object, **named: object) -> tuple[Any, tuple[object, ...]]:
    return functools.partial(callee, **named) if named else callee, arguments


def getter_of(member: Any) -> Any:
    """The function behind a property, if it is one."""
    is_cached = isinstance(member, functools.cached_property)
    return member.func if is_cached else member.fget if isinstance(member, property) else None


def getter(holder: object, name: str) -> Callable[[], object]:
    return MethodType(getter_of(inspect.getattr_static(type(holder), name)), holder)


def holding(holder: object, **attributes: object) -> object:
    vars(holder).update(attributes)
    return holder


def after(graph: object, method: str, vertices: object) -> object:
    getattr(graph, method)(vertices)
    return graph


@functools.cache
def scattered(v: int) -> list[int]:
    """The numbers of the vertices in no order, but for the first, which code may start from."""
    return [0, *random.Random(v).sample(range(1, v), v - 1)][:v]


def in_degrees(given: Given) -> list[int]:
    degrees = in_degrees_by_label(given)
    return [degrees.get(a, 0) for a in range(given.rows + 1)]


def in_degrees_by_label(given: Given) -> dict[Any, int]:
    counts = Counter(getattr(b, "value", b) for _, b, _ in given.arcs)  # a marked one notes no use
    return {a: counts[a] for a in given.vertices}


def weights_beside(given: Given) -> dict[Any, list[Any]]:
    rows: dict[Any, list[Any]] = {a: [] for a in (*range(given.rows), *given.vertices)}
    for a, _, weight in given.arcs:
        rows[a].append(weight)
    return rows


def linked(make: Callable[[Any], object], field: str, rows: Rows) -> dict[Any, object]:
    """As `with_rows`, with the object of each neighbour in place of its label."""
    nodes = {a: make(a) for a in rows}

    def objects(row: Any) -> Any:
        if type(row) is dict:
            return {nodes[b]: weight for b, weight in row.items()}
        return [(nodes[b[0]], b[1]) if type(b) is tuple else nodes[b] for b in row]

    return with_rows(nodes.__getitem__, field, {a: objects(row) for a, row in rows.items()})


def joined(
    make: Callable[[Any], object], field: str, rows: Rows, edge: Callable[..., object]
) -> dict[Any, object]:
    """As `linked`, with an object for each edge, made from its ends and its weight."""
    nodes = {a: make(a) for a in rows}
    edges = {a: [edge(nodes[a], nodes[b], w) for b, w in row] for a, row in rows.items()}
    return with_rows(nodes.__getitem__, field, edges)


def with_rows(make: Callable[[Any], object], field: str, rows: Rows) -> dict[Any, object]:
    """By label, an object for each vertex, which holds its row."""
    nodes = {a: make(a) for a in rows}
    for a, node in nodes.items():
        setattr(node, field, set(rows[a]) if type(getattr(node, field)) is set else rows[a])
    return nodes


def listed(nodes: Rows) -> list[object]:
    return [*nodes.values()]


class Vertices(dict[Any, None]):
    """A stand-in that can also be looped over."""

    def __init__(self, labels: Iterable[Any], /, **parts: object) -> None:
        super().__init__(dict.fromkeys(labels))
        vars(self).update(parts)


class Link(NamedTuple):
    """An edge as Goodrich, Tamassia and Goldwasser have it."""

    ends: tuple[Any, Any]
    weight: Any

    def endpoints(self) -> tuple[Any, Any]:
        return self.ends

    def element(self) -> Any:
        return self.weight

    def opposite(self, a: Any) -> Any:
        return self.ends[a == self.ends[0]]


def links_in(given: Given) -> list[Link]:
    return [Link((a, b), weight) for a, b, weight in given.edges]


def links_at(given: Given) -> Callable[..., list[Link]]:
    rows: dict[tuple[Any, bool], list[Link]] = defaultdict(list)
    for link in links_in(given):
        for end, is_tail in zip(link.ends, (True, False), strict=True):
            rows[end, is_tail or not given.is_directed].append(link)
    return lambda a, outgoing=True: rows[a, outgoing or not given.is_directed]


def lengths_of(row: Callable[..., list[Link]]) -> Callable[..., int]:
    return lambda *arguments: len(row(*arguments))


def constant(value: object) -> Callable[..., object]:
    return lambda *_: value


def degrees_in(rows: Rows) -> Callable[[Any], int]:
    return lambda a: len(rows[a])


def weights_in(rows: Rows) -> Callable[[Any, Any], Any]:
    return lambda a, b: rows[a][b]


def edges_in(rows: Rows) -> Callable[[Any, Any], bool]:
    return lambda a, b: b in rows[a]


MAKERS = {
    each.__name__: each
    for each in (
        *(holding, after, in_degrees, linked, joined, with_rows, listed, SimpleNamespace, Vertices),
        *(scattered, in_degrees_by_label, links_in, links_at, lengths_of),
        *(call_of, deque, getter, constant, degrees_in, weights_in, edges_in, weights_beside),
    )
}
