"""Scores fits and verdicts against the known class."""

import time
from typing import NamedTuple

from bench.fitting.corpus import CLASSES, GRAPH_CLASSES, Case, within
from graphcost.analyse.growth import Table, fit_growth
from graphcost.analyse.table_verdicts import judge_table
from graphcost.claims.bounds import parse_bound
from graphcost.errors import InputError


class Score(NamedTuple):
    fitted: str
    is_right: bool
    seconds: float
    on_true_claims: list[str]  # verdicts
    on_false_claims: list[str]


def is_right(case: Case, fitted: str | None) -> bool:
    names = tuple(case.sizes)
    try:
        pairs = [(fitted, case.growth), (case.growth, fitted)] if fitted else []
        return bool(pairs) and all(within(a, b, names) for a, b in pairs)
    except InputError:  # another fitter's answer, such as a negative power
        return False


def nearest_claims(case: Case) -> tuple[list[str], list[str]]:
    """The hardest claims: the class and those just above it, and the false ones just below."""
    names = tuple(case.sizes)
    classes = CLASSES if len(names) == 1 else GRAPH_CLASSES
    below = [c for c in classes if within(c, case.growth, names) and not is_right(case, c)]
    above = [c for c in classes if within(case.growth, c, names) and not is_right(case, c)]
    highest = [c for c in below if not any(c != d and within(c, d, names) for d in below)]
    lowest = [c for c in above if not any(c != d and within(d, c, names) for d in above)]
    return [case.growth, *lowest], highest


def score(case: Case) -> Score:
    start = time.perf_counter()
    growth = fit_growth(Table.of(case.sizes, case.cost))
    seconds = time.perf_counter() - start
    true, false = (
        [judge_table(growth, parse_bound(c, {n: n for n in case.sizes}))[0] for c in claims]
        for claims in nearest_claims(case)
    )
    fitted = growth.fitted.replace("factorial(n)", "n!")
    return Score(fitted, is_right(case, fitted), seconds, true, false)
