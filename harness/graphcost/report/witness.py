"""Draws the small instance of a witness."""

import textwrap
from typing import Any

import networkx as nx
from matplotlib.axes import Axes

from graphcost.analyse.witnesses import MOST_EDGES, Witness
from graphcost.report import style


def draw_witness(axes: Axes, witness: Witness, is_directed: bool) -> None:
    graph: nx.Graph[int] = nx.empty_graph(witness.v)
    graph.add_edges_from((a, b) for a, b, *_ in witness.edges)
    is_spread = nx.is_connected(graph) and len(witness.edges) <= MOST_EDGES
    start = nx.spectral_layout(graph) if is_spread else nx.circular_layout(graph)
    places: Any = nx.spring_layout(graph, pos=start, seed=1, iterations=300) if is_spread else start
    arrow = {
        "arrowstyle": "-|>" if is_directed else "-",
        "color": "#555555",
        "shrinkA": 11,
        "shrinkB": 11,
    }
    box = {"boxstyle": "square,pad=0.1", "fc": "white", "ec": "none"}
    for position, (a, b, *weight) in enumerate(witness.edges, start=1):
        axes.annotate("", (*places[b],), (*places[a],), arrowprops=arrow)
        if len(witness.edges) <= MOST_EDGES:
            x, y = 0.58 * places[a] + 0.42 * places[b]  # off centre, so opposite arcs both show
            text = str(weight[0] if weight else position)
            axes.text(
                x, y, text, size=9, ha="center", va="center", color=style.COLOURS[5], bbox=box
            )
    for vertex, (x, y) in places.items():
        axes.plot(x, y, "o", ms=20, mfc="#dcecf7", mec=style.COLOURS[4])
        axes.text(x, y, str(vertex), size=10, ha="center", va="center")
    numbers = (
        "weights" if any(len(edge) > 2 for edge in witness.edges) else "order in which they come"
    )
    caption = textwrap.fill(witness.words.capitalize(), 50)
    caption += f"\nOn the edges: the {numbers}" * (0 < len(witness.edges) <= MOST_EDGES)
    axes.set_title(f"The witness, at v = {witness.v}", loc="left", size=13, y=1.01)
    axes.text(0, 0, caption, size=10, va="top", transform=axes.transAxes)
    axes.margins(0.1)
    axes.set_axis_off()
