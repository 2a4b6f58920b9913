"""Costs of real libraries that are known from their source, for `assert_bound` to get right."""

import random
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import igraph
import networkx as nx
import numpy as np
import rustworkx
from scipy.sparse import csgraph, csr_array

from graphcost import assert_bound

Edges = list[tuple[int, int]]


def networkx_graph(v: int, edges: Edges) -> Any:
    graph = nx.empty_graph(v)
    graph.add_edges_from(edges)
    return graph


def rustworkx_graph(v: int, edges: Edges) -> Any:
    graph: Any = rustworkx.PyGraph()
    graph.add_nodes_from(range(v))
    graph.add_edges_from_no_data(edges)
    return graph


def igraph_graph(v: int, edges: Edges) -> Any:
    return igraph.Graph(v, edges)


def scipy_graph(v: int, edges: Edges) -> Any:
    ends = np.array(edges, dtype=np.int32).reshape(-1, 2).T
    return csr_array((np.ones(len(edges)), tuple(ends)), shape=(v, v))


def shuffled(n: int) -> list[int]:
    return random.Random(n).sample(range(n), n)


def drain_list(items: list[int]) -> None:
    while items:
        items.pop(0)


def drain_deque(items: deque[int]) -> None:
    while items:
        items.popleft()


class Known(NamedTuple):
    func: Callable[[Any], Any]
    bound: str
    builder: dict[str, Any]
    is_true: bool
    is_timed: bool = False

    def outcome(self) -> str:
        """`passed`, or the failure's message."""
        try:
            assert_bound(self.func, self.bound, **self.builder)
        except AssertionError as failure:
            return str(failure)
        return "passed"

    def is_right(self) -> bool:
        return self.outcome().startswith("passed" if self.is_true else "violated")


_NX, _SHUFFLED = {"on_graph": networkx_graph}, {"on_size": shuffled}
_SCIPY, _IGRAPH = {"on_graph": scipy_graph}, {"on_graph": igraph_graph}
KNOWN = {
    "networkx number_of_edges, 1": Known(nx.Graph.number_of_edges, "1", _NX, False),
    "networkx number_of_edges, v": Known(nx.Graph.number_of_edges, "v", _NX, True),
    "networkx has_edge": Known(lambda g: g.has_edge(0, 1), "1", _NX, True),
    "networkx connected_components": Known(nx.connected_components, "v + e", _NX, True),
    "networkx bfs_edges": Known(lambda g: list(nx.bfs_edges(g, 0)), "v + e", _NX, True),
    "sorted, n": Known(sorted, "n", _SHUFFLED, False),
    "sorted, n log n": Known(sorted, "n log n", _SHUFFLED, True),
    "list.pop(0)": Known(drain_list, "n", _SHUFFLED, False),
    "deque.popleft()": Known(drain_deque, "n", {"on_size": lambda n: deque(range(n))}, True),
    "SciPy depth_first_order": Known(
        lambda g: csgraph.depth_first_order(g, 0, directed=False), "v + e", _SCIPY, False, True
    ),
    "SciPy breadth_first_order": Known(
        lambda g: csgraph.breadth_first_order(g, 0, directed=False), "v + e", _SCIPY, True, True
    ),
    "igraph add_edge": Known(lambda g: g.add_edge(0, 1), "1", _IGRAPH, False, True),
    "igraph vcount": Known(lambda g: g.vcount(), "1", _IGRAPH, True, True),
    "rustworkx connected_components": Known(
        rustworkx.connected_components, "v + e", {"on_graph": rustworkx_graph}, True, True
    ),
}
