"""Whether ten times the input takes about ten times as long to read."""

import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx

from bench.output import print_table
from graphcost.readers.graphs.formats import read_graph
from graphcost.readers.graphs.layout import Options
from graphcost.readers.tables.measurements import read_table
from graphcost.readers.tables.roles import Choice

ITEMS = (10_000, 100_000)  # rows, or edges


def _graph(edges: int) -> "nx.Graph[int]":
    graph: nx.Graph[int] = nx.gnm_random_graph(edges // 4, edges, seed=1)
    return graph


def _metis(edges: int) -> str:
    graph = _graph(edges)
    rows = (" ".join(str(b + 1) for b in graph[a]) for a in graph)
    return "\n".join([f"{len(graph)} {edges}", *rows])


TABLES: dict[str, Callable[[int], str]] = {
    "CSV": lambda rows: "n,t,name\n" + "".join(f"{n // 4},{n},f{n % 4}\n" for n in range(rows)),
    "Go": lambda rows: "".join(f"BenchmarkSort/{n}-8 9 {n} ns/op\n" for n in range(rows)),
    "Google Benchmark JSON": lambda rows: json.dumps(
        {"benchmarks": [{"name": f"BM_Sort/{n}", "cpu_time": n} for n in range(rows)]}
    ),
}
GRAPHS: dict[str, Callable[[int], str]] = {
    "METIS": _metis,
    "adjacency lists": lambda edges: "\n".join(nx.generate_adjlist(_graph(edges))),
    "GML": lambda edges: "\n".join(nx.generate_gml(_graph(edges))),
    "GEXF": lambda edges: "\n".join(nx.generate_gexf(_graph(edges))),
}


def _row(path: Path, name: str) -> list[str]:
    seconds = []
    for items in ITEMS:
        path.write_text((TABLES | GRAPHS)[name](items))
        start = time.process_time()
        read_table(path, Choice()) if name in TABLES else read_graph(path, Options())
        seconds.append(time.process_time() - start)
    return [name, *(f"{each:.2f} s" for each in seconds), f"{seconds[1] / seconds[0]:.0f}×"]


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [_row(Path(folder, "input"), name) for name in TABLES | GRAPHS]
    print_table(("format", *(f"{items:,}" for items in ITEMS), "factor"), rows)
