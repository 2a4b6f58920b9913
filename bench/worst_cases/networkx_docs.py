"""The running times that the docstrings of networkx 3.6.1 state, in v, e and d.

Each is recorded as true because it is documented, not because it was proved of the code. Where the
documented bound vanishes with e or d, it plainly assumes that every vertex has an edge, so `v +` is
added, unless the graph must be connected. The bounds of `has_bridges` and `strategy_smallest_last`
are documented as ignoring polylogarithmic factors. That of `find_asteroidal_triple` is v times the
edges of the graph and of its complement, and `equitable_color` is given d + 1 colours.
"""

from collections.abc import Callable, Iterable
from typing import Any

import networkx

from bench.textbook.cases import Case, Function

# The published stubs lack some of these functions.
nx: Any = networkx

DOCUMENTED: list[Case] = []


def filled(graph: Any, v: int, edges: Iterable[tuple[int, ...]]) -> Any:
    graph.add_nodes_from(range(v))
    for a, b, *weight in edges:
        graph.add_edge(a, b, **({"weight": weight[0]} if weight else {}))
    return graph


def undirected(v: int, edges: Iterable[tuple[int, ...]]) -> Any:
    return filled(nx.Graph(), v, edges)


def directed(v: int, edges: Iterable[tuple[int, ...]]) -> Any:
    return filled(nx.DiGraph(), v, edges)


def documented(bound: str, *kinds: str) -> Callable[[Function], Function]:
    """Record the bound, on graphs of these kinds."""
    options: dict[str, Any] = {"on_graph": directed if "directed" in kinds else undirected}
    if kinds:
        options["graphs"] = list(kinds)

    def record(function: Function) -> Function:
        DOCUMENTED.append(Case(function, bound, True, options))
        return function

    return record


@documented("v + e")
def connected_components(graph: Any) -> object:
    return list(nx.connected_components(graph))


@documented("v + e")
def number_connected_components(graph: Any) -> object:
    return nx.number_connected_components(graph)


@documented("v + e")
def is_connected(graph: Any) -> object:
    return nx.is_connected(graph)


@documented("v + e")
def node_connected_component(graph: Any) -> object:
    return nx.node_connected_component(graph, 0)


@documented("v + e")
def bridges(graph: Any) -> object:
    return list(nx.bridges(graph))


@documented("v + e")
def has_bridges(graph: Any) -> object:
    return nx.has_bridges(graph)


@documented("v + e")
def chain_decomposition(graph: Any) -> object:
    return list(nx.chain_decomposition(graph))


@documented("v")
def is_empty(graph: Any) -> object:
    return nx.is_empty(graph)


@documented("v + v e")
def girth(graph: Any) -> object:
    return nx.girth(graph)


@documented("v + e d")
def all_triangles(graph: Any) -> object:
    return list(nx.all_triangles(graph))


@documented("v + e", "directed")
def triadic_census(graph: Any) -> object:
    return nx.triadic_census(graph)


@documented("e", "directed", "connected")
def flow_hierarchy(graph: Any) -> object:
    return nx.flow_hierarchy(graph)


@documented("v^3")
def find_asteroidal_triple(graph: Any) -> object:
    return nx.find_asteroidal_triple(graph)


@documented("v + e", "directed", "acyclic")
def find_minimal_d_separator(graph: Any) -> object:
    return nx.find_minimal_d_separator(graph, 0, len(graph) - 1)


@documented("v + e")
def maximal_matching(graph: Any) -> object:
    return nx.maximal_matching(graph)


@documented("v^3", "weighted")
def max_weight_matching(graph: Any) -> object:
    return nx.max_weight_matching(graph)


@documented("e log v", "connected")
def connected_dominating_set(graph: Any) -> object:
    return nx.connected_dominating_set(graph)


@documented("v^2 + d * v^2")
def equitable_color(graph: Any) -> object:
    return nx.equitable_color(graph, max(map(len, graph.adj.values())) + 1)


@documented("v + e")
def strategy_smallest_last(graph: Any) -> object:
    return list(nx.coloring.strategy_smallest_last(graph, {}))


@documented("v + e")
def one_edge_augmentation(graph: Any) -> object:
    return list(nx.connectivity.edge_augmentation.one_edge_augmentation(graph))


@documented("v * (e + v) * log(v)", "connected", "weighted")
def stoer_wagner(graph: Any) -> object:
    return nx.stoer_wagner(graph)


@documented("v + v * e^2", "directed", "weighted")
def edmonds_karp(graph: Any) -> object:
    return nx.flow.edmonds_karp(graph, 0, len(graph) - 1, capacity="weight")


@documented("v + v^2 * e", "directed", "weighted")
def dinitz(graph: Any) -> object:
    return nx.flow.dinitz(graph, 0, len(graph) - 1, capacity="weight")


@documented("v + v^2 * e", "directed", "weighted")
def shortest_augmenting_path(graph: Any) -> object:
    return nx.flow.shortest_augmenting_path(graph, 0, len(graph) - 1, capacity="weight")


@documented("v + v^2 * e^0.5", "directed", "weighted")
def preflow_push(graph: Any) -> object:
    return nx.flow.preflow_push(graph, 0, len(graph) - 1, capacity="weight")


@documented("v^3", "directed", "weighted")
def floyd_warshall(graph: Any) -> object:
    return nx.floyd_warshall(graph)


@documented("v^3", "directed", "weighted")
def floyd_warshall_predecessor_and_distance(graph: Any) -> object:
    return nx.floyd_warshall_predecessor_and_distance(graph)


@documented("v + v e", "directed", "weighted")
def bellman_ford_predecessor_and_distance(graph: Any) -> object:
    return nx.bellman_ford_predecessor_and_distance(graph, 0)


@documented("v + v e", "directed", "weighted")
def goldberg_radzik(graph: Any) -> object:
    return nx.goldberg_radzik(graph, 0)


@documented("v^2 log v + v e", "directed", "weighted")
def johnson(graph: Any) -> object:
    return nx.johnson(graph)


@documented("v", "acyclic", "connected")
def to_prufer_sequence(graph: Any) -> object:
    return nx.to_prufer_sequence(graph)


@documented("v", "acyclic", "connected")
def center(graph: Any) -> object:
    return nx.tree.center(graph)


@documented("v", "acyclic", "connected")
def centroid(graph: Any) -> object:
    return nx.tree.centroid(graph)


@documented("v log v", "acyclic", "connected")
def tree_isomorphism(graph: Any) -> object:
    return nx.isomorphism.tree_isomorphism(graph, graph)


@documented("v + e", "connected")
def diameter(graph: Any) -> object:
    return nx.approximation.diameter(graph, seed=0)


@documented("v + v * d^2")
def large_clique_size(graph: Any) -> object:
    return nx.approximation.large_clique_size(graph)


@documented("v + e")
def min_weighted_dominating_set(graph: Any) -> object:
    return nx.approximation.min_weighted_dominating_set(graph)


@documented("v + e")
def min_edge_dominating_set(graph: Any) -> object:
    return nx.approximation.min_edge_dominating_set(graph)


@documented("v + e")
def min_maximal_matching(graph: Any) -> object:
    return nx.approximation.min_maximal_matching(graph)


@documented("v + e log v")
def min_weighted_vertex_cover(graph: Any) -> object:
    return nx.approximation.min_weighted_vertex_cover(graph)


@documented("e + v log v", "connected", "weighted")
def steiner_tree(graph: Any) -> object:
    return nx.approximation.steiner_tree(graph, [0, len(graph) - 1], method="mehlhorn")
