"""How often the search finds a worst case that the four shapes miss, and what it adds in time."""

import importlib
import statistics
from collections.abc import Sequence

from bench.output import print_table, share
from bench.textbook.cases import Case
from bench.verdicts import outcome_of, outcomes_of
from bench.worst_cases.cases import HELD_OUT, MODULES, SEEN
from bench.worst_cases.networkx_docs import DOCUMENTED


def _rows(title: str, cases: Sequence[Case]) -> list[tuple[str, ...]]:
    rows = []
    for inputs, outcomes in (
        ("four shapes", [outcome_of(case, search=False) for case in cases]),
        ("with the search", outcomes_of(cases)),
    ):
        false, true = (
            [
                each.verdict
                for case, each in zip(cases, outcomes, strict=True)
                if case.is_true == truth
            ]
            for truth in (False, True)
        )
        convicted = (share(each.count("violated"), len(each)) for each in (false, true))
        seconds = statistics.median(each.seconds for each in outcomes)
        unsure = str([*false, *true].count("inconclusive"))
        rows.append((title, inputs, *convicted, unsure, f"{seconds:.1f} s"))
    return rows


def run() -> None:
    for name in MODULES:
        importlib.import_module(name)
    corpora = {"seen": SEEN, "held out": HELD_OUT, "networkx's docs": DOCUMENTED}
    rows = [row for each in corpora.items() for row in _rows(*each)]
    header = ("claims", "inputs", "false convicted", "true convicted", "inconclusive", "median")
    print_table(header, rows)
