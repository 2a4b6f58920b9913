"""Reading and comparing large edge lists, whose degrees are skewed as in real networks."""

import json
import tempfile
import time
from pathlib import Path

import numpy as np

from bench.output import print_table
from bench.processes import GRAPHCOST, run_command
from graphcost.readers.graphs.formats import read_graph
from graphcost.readers.graphs.layout import Options

EDGES = (100_000, 300_000, 1_000_000)


def _row(path: Path, lines: int) -> tuple[str, ...]:
    ends = np.random.default_rng(lines).random((lines, 2)) ** 2 * (lines // 5)
    np.savetxt(path, ends, fmt="%d", delimiter="\t")
    start = time.perf_counter()
    graph = read_graph(path, Options())
    reading = time.perf_counter() - start
    compared = run_command(*GRAPHCOST, "compare", path, "--json")
    skipped = [r["impl"] for r in json.loads(compared.out)["representations"] if r["skipped"]]
    return (
        *(f"{count:,}" for count in (lines, graph.v)),
        *(f"{seconds:.1f} s" for seconds in (reading, compared.seconds)),
        f"{compared.megabytes:,.0f} MB",
        ", ".join(sorted(skipped)) or "none",
    )


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [_row(Path(folder, "edges.tsv"), lines) for lines in EDGES]
    print_table(("edges", "vertices", "read", "compare", "peak memory", "skipped"), rows)
