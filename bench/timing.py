"""Whether wall times repeat: three sweeps on a quiet machine, and one with the other cores busy."""

import itertools
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from bench.output import print_table, share
from bench.processes import GRAPHCOST, busy_cores, run_command
from graphcost.analyse.times import AGREES, DIFFERS, NOISY, timings_for
from graphcost.analyse.trend import power_of
from graphcost.claims.model import Claim
from graphcost.runs.sweeping import stored_rows
from graphcost.store.results import load_results

CLIENTS = [*itertools.product(("adjacency-list", "adjacency-matrix"), ("graph_print", "f1"))]


def _read(folder: Path) -> tuple[dict[Claim, str], list[str]]:
    """What each row says of time, and the sweep's figures."""
    results = load_results(folder)
    rows = [row for impl in results.records for row in stored_rows(results, impl) if row.time]
    constant = defaultdict(set)
    for row in (row for row in rows if row.finding.fitted == "1"):
        for t in timings_for(row.claim, results.timings):
            constant[t[:5]].add(t.seconds)
    level = sum(max(times) <= 2 * min(times) for times in constant.values())
    sparse = (
        [(t.v, t.seconds) for t in results.timings if (t.impl, t.op, t.density) == (*client, "4v")]
        for client in CLIENTS
    )
    powers = [f"{power_of(*np.array(points).T):.2f}" for points in sparse]
    said = {row.claim: row.time.partition(":")[0] for row in rows}
    counts = Counter(said.values())
    tally = [str(counts[outcome]) for outcome in (AGREES, DIFFERS, NOISY)]
    return said, [share(level, len(constant)), *tally, ", ".join(powers[:2]), ", ".join(powers[2:])]


def _flips(sweeps: list[dict[Claim, str]]) -> str:
    flipped = sum({AGREES, DIFFERS} <= {each[claim] for each in sweeps} for claim in sweeps[0])
    return share(flipped, len(sweeps[0]))


def report(folders: list[Path]) -> None:
    said, figures = zip(*map(_read, folders), strict=True)
    names = ("first", "second", "third", "busy")
    header = ("sweep", "constant within 2×", AGREES, DIFFERS, NOISY, "lists", "matrix")
    print_table(header, [(name, *each) for name, each in zip(names, figures, strict=True)])
    print(f"Rows that flip: {_flips([*said[:3]])}; with the busy sweep, {_flips([*said])}.\n")


def run() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(number)) for number in range(4)]
        for folder in folders[:3]:
            run_command(*GRAPHCOST, "sweep", "--results", folder)
        with busy_cores(spare=1):
            run_command(*GRAPHCOST, "sweep", "--results", folders[3])
        report(folders)
