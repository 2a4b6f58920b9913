"""Finds how to ask a class about its graph, once it is known how to build one."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.methods import edge_calls, ranked
from graphcost.subjects.guessing.parts import Parts, required
from graphcost.subjects.guessing.plans import ClassPlan, Method, method_parameters
from graphcost.subjects.guessing.probes import SAMPLE, direction_of
from graphcost.subjects.guessing.watching import attributes_of, watch

V = SAMPLE.v


class Queries:
    def __init__(self, parts: Parts, kind: type, built: Callable[[ClassPlan], Any]) -> None:
        """`built` makes the sample's graph."""
        self.parts, self.kind, self.built = parts, kind, built
        self.disagreements: dict[str, str] = {}  # by method
        self.unreadable: set[str] = set()  # those whose answers were of no form that is known

    def added_to(self, plan: ClassPlan) -> ClassPlan:
        """What a query says of direction counts for more than what the state suggests."""
        is_known = False
        for candidates, ask in ((self._testers, _tested), (self._listers, _listed)):
            for name, candidate in candidates(plan):
                watched = watch(lambda each=candidate, ask=ask: ask(self.built(each)))  # type: ignore[misc]
                is_directed = direction_of(watched.result)
                if is_directed is not None and not (is_known and is_directed != plan.is_directed):
                    plan, is_known = candidate._replace(is_directed=is_directed), True
                    self.disagreements.pop(name, None)
                    break
                self.disagreements.setdefault(name, watched.error or "it gave other edges")
        return plan

    def _testers(self, plan: ClassPlan) -> Iterator[tuple[str, ClassPlan]]:
        for name in ranked(self.kind, names.as_edge_test):
            for each in (plan, plan._replace(takes_objects=False)):
                for call in edge_calls(self.parts, self.kind, each, name):
                    if "weight" not in call.partition("(")[2]:
                        yield name, plan._replace(testing=Method(name, call))

    def _listers(self, plan: ClassPlan) -> Iterator[tuple[str, ClassPlan]]:
        for name in ranked(self.kind, names.as_listing):
            if len(required(method_parameters(self.kind, name))) > 1:
                continue
            for vertex in dict.fromkeys((plan.vertex("a"), plan.labels.label.format("a"))):
                listing = plan._replace(listing=Method(name, f"g.{name}({vertex})"))
                watched = watch(lambda each=listing: [*self.built(each).listed(0)])  # type: ignore[misc]
                sample = watched.result or []
                is_row = len(sample) == V and len({*map(id, sample)}) < V
                if is_row or watched.printed or not all(hasattr(x, "__index__") for x in sample):
                    self.unreadable.add(name)
                for path in _paths("x", sample[0], plan.vertex("a")) if sample else ():
                    yield name, listing._replace(neighbor=plan.labels.number.format(path))
                    if plan.objects:
                        yield name, listing._replace(neighbor=f"self.index[id({path})]")


def _paths(path: str, item: Any, own: str, depth: int = 2) -> Iterator[str]:
    """The ways into a listed item that may lead to the neighbour."""
    yield path
    if depth and isinstance(item, tuple | list):
        for at, part in enumerate(item[:3]):
            yield from _paths(f"{path}[{at}]", part, own, depth - 1)
    elif depth:
        for name, part in attributes_of(item).items():
            yield from _paths(f"{path}.{name}", part, own, depth - 1) if name.isidentifier() else ()
        yield from (f"{path}.{n}({own})" for n in ("other", "opposite") if hasattr(item, n))


def _tested(graph: Any) -> list[tuple[int, int]]:
    return [(a, b) for a, b in itertools.permutations(range(V), 2) if graph.has_edge(a, b)]


def _listed(graph: Any) -> list[tuple[int, int]]:
    return sorted((a, b) for a in range(V) for b in graph.get_neighbors(a).items)
