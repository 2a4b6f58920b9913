"""How many claims about textbook algorithms come out right, idle and with every core loaded."""

import importlib
import statistics
import time
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

from bench.output import print_table, share
from bench.processes import busy_cores
from bench.textbook.cases import CASES, Case
from graphcost import assert_bound

MODULES = ("sorting", "strings", "dynamic", "structures", "graphs")


class Outcome(NamedTuple):
    verdict: str
    message: str
    seconds: float


def outcome_of(case: Case, **options: Any) -> Outcome:
    start = time.perf_counter()
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = assert_bound(case.function, case.bound, **case.options | options)
        verdict, message = frame.attrs["verdict"], f"fitted {frame.attrs['fitted']}"
    except AssertionError as failure:
        verdict, message = str(failure).split()[0].rstrip(":"), str(failure)
    return Outcome(verdict, message, time.perf_counter() - start)


def is_right(case: Case, outcome: Outcome) -> bool:
    return outcome.verdict in (("tight", "holds") if case.is_true else ("violated",))


def outcomes_of(cases: Sequence[Case], **options: Any) -> list[Outcome]:
    """It prints each that is wrong."""
    outcomes = []
    for case in cases:
        outcomes.append(outcome := outcome_of(case, **options))
        if not is_right(case, outcome):
            name = f"{case.function.__name__}, {case.bound} ({str(case.is_true).lower()})"
            print(f"- {name}: {outcome.verdict}; {outcome.message}", flush=True)
    return outcomes


def _row(title: str, outcomes: Sequence[Outcome]) -> tuple[str, ...]:
    pairs = [*zip(CASES, outcomes, strict=True)]
    wrong = [(case.is_true, each.verdict) for case, each in pairs if not is_right(case, each)]
    seconds = [each.seconds for each in outcomes]
    return (
        title,
        share(len(CASES) - len(wrong), len(CASES)),
        str(wrong.count((False, "tight")) + wrong.count((False, "holds"))),
        str(wrong.count((True, "violated"))),
        str(sum(verdict == "inconclusive" for _, verdict in wrong)),
        f"{statistics.median(seconds):.1f} s",
        f"{max(seconds):.1f} s",
    )


def run() -> None:
    for name in MODULES:
        importlib.import_module(f"bench.textbook.{name}")
    idle = outcomes_of(CASES)
    with busy_cores(spare=0):
        loaded = outcomes_of(CASES)
    header = (
        "machine",
        "right",
        "false passed",
        "true violated",
        "inconclusive",
        "median",
        "slowest",
    )
    print_table(header, [_row("idle", idle), _row("every core loaded", loaded)])
    same = sum(a.verdict == b.verdict for a, b in zip(idle, loaded, strict=True))
    print(f"The same verdict under load: {share(same, len(CASES))}\n")
