"""What the lecture's operations cost in three graph libraries, as `assert_bound` measures it."""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import igraph
import networkx as nx

from bench.known_cases import Edges, igraph_graph, networkx_graph, rustworkx_graph
from bench.output import print_table
from graphcost import assert_bound
from graphcost.report.wording import pretty

BUILDERS = {"networkx": networkx_graph, "rustworkx": rustworkx_graph, "igraph": igraph_graph}
# For each operation, the call in each library. Vertex 0 is the hub, where there is one.
OPERATIONS: dict[str, tuple[Callable[[Any], Any], ...]] = {
    "graph_new": (nx.empty_graph, lambda v: rustworkx_graph(v, []), igraph.Graph),
    "graph_size": (nx.Graph.number_of_nodes, lambda g: g.num_nodes(), lambda g: g.vcount()),
    "number of edges": (nx.Graph.number_of_edges, lambda g: g.num_edges(), lambda g: g.ecount()),
    "graph_addedge": (
        lambda g: g.add_edge(0, 1),
        lambda g: g.add_edge(0, 1, None),
        lambda g: g.add_edge(0, 1),
    ),
    "graph_hasedge": (
        lambda g: g.has_edge(0, 1),
        lambda g: g.has_edge(0, 1),
        lambda g: g.are_adjacent(0, 1),
    ),
    "graph_get_neighbors": (lambda g: g.neighbors(0),) * 3,
    "walk of all neighbours": (
        lambda g: [[*g.neighbors(a)] for a in g],
        lambda g: [[*g.neighbors(a)] for a in g.node_indices()],
        lambda g: [[*g.neighbors(a)] for a in range(g.vcount())],
    ),
}
# The least of these that passes is reported, since time cannot name a class more finely.
BOUNDS = ("1", "min(v, e)", "v", "v + e", "v^2", "v*e")


def _least_bound(func: Callable[[Any], Any], build: Callable[[int, Edges], Any]) -> str:
    doubt = ""
    for bound in BOUNDS:
        try:
            metric = assert_bound(func, bound, on_graph=build).attrs["metric"]
        except AssertionError as failure:
            doubt = "" if str(failure).startswith("violated") else ", perhaps less"
        else:
            return f"{pretty(bound)}{doubt}{' (by time)' * (metric == 'time')}"
    return "more"


def run() -> None:
    rows = []
    for name, calls in OPERATIONS.items():
        builders = [lambda v, edges: v] * 3 if name == "graph_new" else [*BUILDERS.values()]
        rows.append([name, *map(_least_bound, calls, builders)])
    print_table(("operation", *(f"{name} {version(name)}" for name in BUILDERS)), rows)
