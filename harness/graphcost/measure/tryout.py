"""Runs one representation on a user's graph: a build, queries, a walk and `reachable`."""

import gc
import itertools
import random
import statistics
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from graphcost.counting.tally import count_calls, rehearse
from graphcost.measure.clock import Point
from graphcost.measure.space import stored_bytes
from graphcost.readings import Cost, Tryout
from graphcost.subjects.subject import load_class
from graphcost.workloads.mix import SimpleGraph
from graphcost.workloads.operations import Call
from graphcost_impls.clients import reachable, walk_neighbors

# Budgets are in effort, which is the same on every run, unlike time.
SAMPLE_EFFORT = 150_000
QUERY_EFFORT = 1_500_000
FEWEST_SAMPLES = 3
WALK_EFFORT, WALK_EFFORT_PER_ITEM = 3_000_000, 30  # the second, for each vertex and edge
TIMING_SECONDS = 0.05


def _least_seconds(script: Callable[[], Iterable[Call]]) -> float:
    """The CPU time of the script's one call, at its best of as many runs as are quick to make."""
    point, start = Point(), time.process_time()
    while not point.least or time.process_time() - start < TIMING_SECONDS:
        point.sample(script())
    return point.least[0]


def _seconds(function: Callable[..., Any], *args: object) -> float:
    return _least_seconds(lambda: [(function, args)])


def _run_all(function: Callable[..., Any], arguments: Sequence[tuple[Any, ...]]) -> None:
    deque(itertools.starmap(function, arguments), maxlen=0)


def _sampled(
    function: Callable[..., Any], arguments: Sequence[tuple[Any, ...]], budget: int
) -> tuple[Cost, float]:
    """The mean cost of as many calls as the budget allows, and their median effort."""
    steps, efforts = list[int](), list[float]()
    while len(steps) < len(arguments) and (len(steps) < FEWEST_SAMPLES or sum(efforts) < budget):
        batch = arguments[len(steps) : len(steps) + len(steps) // 4 + 1]
        counts = count_calls((function, args) for args in batch)
        steps += counts.steps
        efforts += [counts.effort / len(batch)] * len(batch)
    seconds = _seconds(_run_all, function, arguments[: len(steps)])
    return Cost(statistics.fmean(steps), seconds / len(steps)), statistics.median(efforts)


class _Trial:
    def __init__(self, kind: Callable[..., Any], graph: SimpleGraph) -> None:
        self.kind, self.graph = kind, graph
        self.ends = graph.edges.T.tolist()
        self.built: Any = None

    def building(self) -> Iterator[Call]:
        yield self.kind, (self.graph.v,)
        self.built = self.kind(self.graph.v)  # the counted call keeps no result
        yield from zip(itertools.repeat(self.built.add_edge), zip(*self.ends, strict=True))

    def build(self) -> None:
        self.built = self.kind(self.graph.v)
        deque(map(self.built.add_edge, *self.ends), maxlen=0)

    def time_build(self) -> Iterator[Call]:
        self.built = None  # freed off the clock
        yield self.build, ()

    def walk(self) -> None:
        deque(map(walk_neighbors, itertools.repeat(self.built), range(self.graph.v)), maxlen=0)

    def script(self) -> Iterator[Call]:
        yield from self.building()
        yield self.built.has_edge, self.graph.queries()[0]
        yield walk_neighbors, (self.built, self.graph.hub())
        yield reachable, (self.built, self.graph.hub())

    def traversals(self, is_brief: bool) -> dict[str, Cost]:
        """Where reading every vertex would take too long, a sample of vertices predicts it."""
        graph, built = self.graph, self.built
        sample = random.Random(0).sample(range(graph.v), min(graph.v, 1000))
        each, effort = _sampled(walk_neighbors, [(built, a) for a in sample], SAMPLE_EFFORT)
        if effort * graph.v > (0 if is_brief else WALK_EFFORT) + WALK_EFFORT_PER_ITEM * graph.size:
            times = {"walk": graph.v, "reachable": self.component_size()}
            return {part: Cost(each.steps * n, each.seconds * n, True) for part, n in times.items()}
        walk = count_calls((walk_neighbors, (built, a)) for a in range(graph.v))
        search = count_calls([(reachable, (built, graph.hub()))])
        return {
            "walk": Cost(sum(walk.steps), _seconds(self.walk)),
            "reachable": Cost(search.steps[0], _seconds(reachable, built, graph.hub())),
        }

    def component_size(self) -> int:
        leaders = list(range(self.graph.v))

        def leader(a: int) -> int:
            while leaders[a] != a:
                leaders[a] = a = leaders[leaders[a]]
            return a

        for a, b in zip(*self.ends, strict=True):
            leaders[leader(a)] = leader(b)
        return [*map(leader, range(self.graph.v))].count(leader(self.graph.hub()))

    def measure(self, is_brief: bool = False) -> Tryout:
        build = count_calls(self.building())
        budget = SAMPLE_EFFORT if is_brief else QUERY_EFFORT
        costs = {
            "build": Cost(sum(build.steps), _least_seconds(self.time_build)),
            "query": _sampled(self.built.has_edge, self.graph.queries(), budget)[0],
            **self.traversals(is_brief),
        }
        return Tryout(costs, stored_bytes(self.built), build.effort)


def _prepared(target: str) -> Callable[..., Any]:
    kind = load_class(target).kind
    rehearse(_Trial(kind, SimpleGraph.complete(12)).script)
    gc.disable()  # a collection's cost depends on the whole heap, not on the operation
    return kind


def try_out(target: str, graph: SimpleGraph) -> Tryout:
    return _Trial(_prepared(target), graph).measure()


def try_miniatures(target: str, graphs: Sequence[SimpleGraph]) -> list[Tryout]:
    kind = _prepared(target)
    return [_Trial(kind, graph).measure(is_brief=True) for graph in graphs]
