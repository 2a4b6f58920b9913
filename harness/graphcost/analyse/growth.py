"""Names the growth of a table of measurements. Nothing here ever sees a claim."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from graphcost.analyse.doubts import Doubt, design_doubts
from graphcost.analyse.evidence import weigh_models
from graphcost.analyse.regression import Model, Regression
from graphcost.analyse.terms import (
    CONSTANT,
    growth_of,
    one_variable_terms,
    signature,
    two_variable_terms,
)
from graphcost.analyse.thresholds import CLOCK_TICKS, FLAT
from graphcost.claims.expression import Expression, Floats, Sizes

GRAPH_NAMES = (("v", "e"), ("vertices", "edges"), ("nodes", "edges"))
MOST_SIZES = 200  # more distinct sizes than this are thinned, evenly in rank


@dataclass(frozen=True)
class Table:
    """Costs at distinct sizes, smallest first. The sizes are x and y; `names` are the user's."""

    names: tuple[str, ...]
    sizes: Sizes
    cost: Floats
    resolution: float  # the step between possible readings

    @classmethod
    def of(
        cls, sizes: Mapping[str, Sequence[float] | Floats], cost: Sequence[float] | Floats
    ) -> "Table":
        """Repeats are replaced by their median."""
        names = next((pair for pair in GRAPH_NAMES if set(pair) == set(sizes)), tuple(sizes))
        readings = np.asarray(cost, dtype=float)
        grid = np.array([sizes[name] for name in names], dtype=float).T
        points, group = np.unique(grid, axis=0, return_inverse=True)
        ordered = readings[np.lexsort((readings, group.ravel()))]
        counts = np.bincount(group.ravel())
        starts = np.cumsum(counts) - counts
        medians = ordered[starts + (counts - 1) // 2] / 2 + ordered[starts + counts // 2] / 2
        kept = np.unique(np.linspace(0, len(points) - 1, MOST_SIZES).round().astype(int))
        axes = dict(zip("xy", points[kept].T, strict=False))
        return cls(tuple(names), axes, medians[kept], _resolution(readings))

    @cached_property
    def is_simple_graph(self) -> bool:
        return self.names in GRAPH_NAMES and bool(np.all(self.sizes["y"] <= self.sizes["x"] ** 2))

    def where(self, rows: NDArray[np.bool_]) -> "Table":
        sizes = {axis: values[rows] for axis, values in self.sizes.items()}
        return replace(self, sizes=sizes, cost=self.cost[rows])

    def named(self, text: str) -> str:
        """An expression over x and y, in the table's own variables."""
        text = text.replace("x!", "factorial(x)")
        return re.sub(r"\b[xy]\b", lambda axis: self.names["xy".index(axis[0])], text)


@dataclass(frozen=True)
class Growth:
    table: Table
    model: Model
    odds: dict[str, float]  # each plausible class over x and y with its probability, best first
    is_exact: bool
    doubts: tuple[Doubt, ...] = ()
    outlier: int | None = None  # the row of the table that was set aside

    @property
    def fitted(self) -> str:
        return self.table.named(next(iter(self.odds)))

    @property
    def confidence(self) -> float:
        return next(iter(self.odds.values()))

    @property
    def runner_up(self) -> str | None:
        return next((self.table.named(text) for text in list(self.odds)[1:]), None)

    @property
    def formula(self) -> str | None:
        return self.table.named(formula_text(self.model)) if self.is_exact else None

    def classes(self) -> list[tuple[Expression, float]]:
        return [(growth_of(text), chance) for text, chance in self.odds.items()]


def fit_growth(table: Table) -> Growth:
    growth = _fit(_above_the_clock(table))
    return replace(growth, doubts=design_doubts(table.names, table.sizes, table.cost, growth.model))


def _above_the_clock(table: Table) -> Table:
    """Without a leading run of zeros but its last: they would pass for readings free of noise."""
    first = int(np.argmax(table.cost > 0))
    is_plain = len(table.sizes) == 1
    return table.where(np.arange(len(table.cost)) >= first - 1) if is_plain else table


def exact_growth(table: Table) -> Growth | None:
    """The growth of counts that follow a formula to the last digit, if they do."""
    columns = np.vstack([*table.sizes.values(), table.cost]).tobytes()
    return _exact_growth(table.names, columns, table.resolution)


@lru_cache(1024)
def _exact_growth(names: tuple[str, ...], columns: bytes, resolution: float) -> Growth | None:
    """A line is fitted for its class and for its formula, and many lines cost the same."""
    *sizes, cost = np.frombuffer(columns).reshape(len(names) + 1, -1)
    table = Table(names, dict(zip("xy", sizes, strict=False)), cost, resolution)
    if np.ptp(table.cost) == 0:
        return _constant(table, is_exact=True)
    regression = _regression(table)
    batches = list(regression.search(most_terms=5))
    models = regression.exact_models(batches, _to_the_digit(table))
    return _growth(table, models, is_exact=True) if models and _predicts(models[0], table) else None


def _to_the_digit(table: Table) -> Floats:
    return table.cost * 1e-10 + float(table.cost[table.cost > 0].min()) * 1e-7


def _regression(table: Table) -> Regression:
    is_plain = len(table.sizes) == 1
    terms = (
        one_variable_terms(table.sizes["x"], table.cost)
        if is_plain
        else two_variable_terms(table.is_simple_graph)
    )
    floor = CLOCK_TICKS * table.resolution or table.cost[table.cost > 0].min() * (
        table.cost.min() == 0
    )
    return Regression(table.sizes, table.cost, terms, table.is_simple_graph, floor)


def _fit(table: Table) -> Growth:
    if growth := _without_noise(table):
        return growth
    is_coarse = table.cost.min() < CLOCK_TICKS * table.resolution
    lost = table.resolution / 2 * is_coarse  # a clock rounds down
    regression = _regression(replace(table, cost=table.cost + lost))
    batches = list(regression.search(most_terms=2 + len(table.sizes)))
    scale = np.log2(np.maximum(sum(table.sizes.values()), 1))
    models, spike, suspect = weigh_models(regression, batches, scale)
    if suspect is not None:
        rest = _without_noise(table.where(np.arange(len(scale)) != suspect))
        if rest and (suspect == spike or rest.model.growth != "1"):
            return replace(rest, table=table, outlier=suspect, is_exact=False)
    if not models:
        return _constant(table, is_exact=False)
    return replace(_growth(table, models, is_exact=False), outlier=spike)


def _without_noise(table: Table) -> Growth | None:
    """The growth, if the readings follow a formula or are level."""
    cost = table.cost
    if np.ptp(cost) == 0:
        return _constant(table, is_exact=len(cost) > 2)
    regression = _regression(table)
    batches = list(regression.search(most_terms=5 if table.resolution else 4))
    models = regression.exact_models(batches, _to_the_digit(table))
    if models and _predicts(models[0], table):
        return _growth(table, models, is_exact=True)
    if _has_levelled_off(table):
        return _constant(table, is_exact=False)
    if table.resolution:  # it may be a formula, rounded
        short = [batch for batch in batches if _is_no_coincidence(table, batch.terms.shape[1])]
        if models := regression.exact_models(short, _to_the_digit(table) + table.resolution):
            return _growth(table, models, is_exact=False)
    return _constant(table, is_exact=False) if cost.max() <= FLAT * cost.min() else None


def _is_no_coincidence(table: Table, terms: int) -> bool:
    """Whether noise of a few percent could not let this many terms meet every last digit."""
    spare = np.sort(table.cost)[:-terms] / table.resolution
    is_long = len(spare) >= 3 and np.ptp(table.cost) > 300 * table.resolution
    return bool(is_long and np.log(np.maximum(0.03 * spare, 1)).sum() > 8)


def _has_levelled_off(table: Table) -> bool:
    """Whether the last readings are identical over a fourfold range, on a clock fine enough."""
    x, cost = table.sizes["x"], table.cost
    level = x > x[np.flatnonzero(cost != cost[-1])[-1]]
    is_long = (
        level.sum() >= 3 and x[-1] >= (4 if cost[-1] > 12 * table.resolution else 16) * x[level][0]
    )
    return len(table.sizes) == 1 and bool(is_long)


def _predicts(model: Model, table: Table) -> bool:
    """Whether the formula, fitted again without the largest size, predicts that size."""
    columns = np.array([term.values(table.sizes) for term in model.terms]).T
    scale = np.maximum(table.cost, table.cost[table.cost > 0].min())
    design = columns / scale[:, None]
    design /= np.linalg.norm(design, axis=0)
    seen = table.sizes["x"] < table.sizes["x"].max()
    seen = seen if seen.sum() >= len(model.terms) else np.arange(len(seen)) < len(seen) - 1
    coefficients = np.linalg.lstsq(design[seen], (table.cost / scale)[seen], rcond=None)[0]
    return bool(np.allclose(design @ coefficients, table.cost / scale, rtol=1e-6, atol=1e-6))


def _constant(table: Table, is_exact: bool) -> Growth:
    level = float(table.cost[-1] if is_exact else np.median(table.cost[len(table.cost) // 2 :]))
    return Growth(table, Model((CONSTANT,), (level,), "1", 0), {"1": 1.0}, is_exact)


def _growth(table: Table, models: Sequence[Model], is_exact: bool) -> Growth:
    """Each class is as likely as its best sum."""
    best: dict[object, Model] = {}
    for model in models:
        best.setdefault(signature(model.growth, len(table.sizes), table.is_simple_graph), model)
    weights = {m.growth: math.exp(models[0].score - m.score) for m in best.values()}
    odds = {text: weight / sum(weights.values()) for text, weight in weights.items()}
    return Growth(table, models[0], odds, is_exact)


def _resolution(readings: Floats) -> float:
    """The largest step of which all readings are multiples, or 0 if they are not so rounded."""
    values = np.unique(readings[readings > 0])
    if len(values) == 0:
        return 0
    top = math.floor(math.log10(values[-1]))
    for exponent in range(top, max(top - 16, -300), -1):
        ticks = values / 10.0**exponent
        is_whole = np.abs(ticks - ticks.round()) <= ticks * 4e-16
        if is_whole.all() and (top - exponent < 13 or exponent >= 0):
            return float(np.gcd.reduce(ticks.round().astype(np.int64))) * 10.0**exponent
    return 0


def formula_text(model: Model) -> str:
    """Such as `7*x + 12*y + 3`: the highest order first, and simple fractions as fractions."""
    parts, large = [], dict.fromkeys("xy", np.array([256.0]))
    pairs = zip(model.terms, model.coefficients, strict=True)
    for term, coefficient in sorted(pairs, key=lambda pair: -pair[0].values(large)[0]):
        ratio = Fraction(abs(coefficient)).limit_denominator(64)
        if not math.isclose(ratio, abs(coefficient), rel_tol=1e-6):
            factor, divisor = f"{abs(coefficient):.6g}", ""
        else:
            factor, divisor = (
                str(ratio.numerator),
                f"/{ratio.denominator}" * (ratio.denominator > 1),
            )
        text = (
            factor if term is CONSTANT else term.text if factor == "1" else f"{factor}*{term.text}"
        )
        parts.append(f"{'-' if coefficient < 0 else '+'} {text}{divisor}")
    parts.sort(key=lambda part: part.startswith("-"))
    return " ".join(parts).removeprefix("+ ")
