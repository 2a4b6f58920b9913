"""Fits, and judges, the measurements of a user's table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphcost.analyse.doubts import reading_doubts
from graphcost.analyse.findings import INCONCLUSIVE
from graphcost.analyse.growth import GRAPH_NAMES, Growth, Table, fit_growth
from graphcost.analyse.table_verdicts import judge_table
from graphcost.claims.bounds import Bound, parse_bound
from graphcost.readers.tables.measurements import Measurements


class Judged(NamedTuple):
    bound: Bound
    verdict: str
    reason: str


class Fitted(NamedTuple):
    measurements: Measurements
    growth: Growth
    claims: list[Judged]


def _spellings(names: Sequence[str]) -> dict[str, str]:
    """A claim may use the usual letters, whatever the columns are called."""
    pair = next((pair for pair in GRAPH_NAMES if {*pair} == {*names}), None)
    usual = (
        dict(zip("venm", pair * 2, strict=True)) if pair else dict(zip("nm", names, strict=False))
    )
    own = {name: name for name in names}
    return own | {
        letter: name for letter, name in usual.items() if letter not in own and name not in usual
    }


def _growth(measurements: Measurements, bound: Bound | None = None) -> Growth | None:
    """A size that never changes is left out. None if no row is within the claim's region."""
    sizes = {name: np.array(values) for name, values in measurements.sizes.items()}
    cost = np.array(measurements.cost)
    rows = bound.region.contains(sizes) if bound and bound.region else np.full(len(cost), True)
    if not rows.any():
        return None
    sizes = {name: values[rows] for name, values in sizes.items()}
    varying = {name: values for name, values in sizes.items() if np.ptp(values) > 0}
    growth = fit_growth(Table.of(varying or sizes, cost[rows]))
    return replace(growth, doubts=(*growth.doubts, *reading_doubts([*sizes.values()], cost[rows])))


def fit_measurements(measurements: Measurements, claims: Sequence[str]) -> Fitted:
    bounds = [parse_bound(text, _spellings([*measurements.sizes])) for text in claims]
    growth = _growth(measurements)
    assert growth is not None
    judged = []
    for bound in bounds:
        within = _growth(measurements, bound) if bound.region else growth
        outside = INCONCLUSIVE, "no row is within the claim's region"
        judged.append(Judged(bound, *(judge_table(within, bound) if within else outside)))
    return Fitted(measurements, growth, judged)
