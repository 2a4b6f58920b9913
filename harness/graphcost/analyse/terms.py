"""The terms from which a cost may be built, and how they rank against one another."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graphcost.claims.bounds import expression_over
from graphcost.claims.expression import Expression, Floats, Order, Ray, Sizes, rays_for

# Terms are written over the variables x and y. The number is a term's rarity: the log-odds
# against it, which the data must overcome for it to be chosen over an everyday term.
ONE_VARIABLE = {
    **{"log(x)": 0.3, "log(x)**2": 1.3, "sqrt(x)": 1.0, "x": 0, "x*log(x)": 0.3},
    **{"x*log(x)**2": 1.3, "x**1.5": 1.2, "x**2": 0.1, "x**2*log(x)": 1.2, "x**2.5": 3.5},
    **{"x**3": 0.4, "x**3*log(x)": 3.5, "x**4": 2.0},
}
EXPONENTIAL = {"2**x": 0.5, "x*2**x": 3.0, "3**x": 2.5, "1.618**x": 2.5}
TWO_VARIABLES = {
    **{"log(x)": 0.5, "log(y)": 0.6, "x": 0, "y": 0.05, "min(x, y)": 0.5, "max(x, y)": 0.5},
    **{"log(min(x, y))": 1.5, "sqrt(x)": 2.5, "sqrt(y)": 2.5, "x*log(x)": 1, "y*log(x)": 1},
    **{"y*log(y)": 1.2, "x*log(y)": 2, "max(x, y)*log(x)": 2, "max(x, y)*log(max(x, y))": 3},
    **{"x**2": 0.3, "x*y": 0.5, "y**2": 1.5, "y*min(x, y)": 1.5, "x*min(x, y)": 2.5},
    **{"min(x, y)**2": 3, "min(x, y)*log(min(x, y))": 3, "y*sqrt(x)": 3, "y**1.5": 3},
    **{"x**1.5": 3.5, "x**2*log(x)": 2.5, "x*y*log(x)": 2.5, "x**3": 1.5, "x**2*y": 2},
    **{"x*y**2": 2.5, "y/x": 3, "log(x)*log(y)": 3.5, "log(x)**2": 3.5},
}
# Where the second variable is not a number of edges, neither variable is special.
MIRRORED = {"y**2*log(y)": 2.5, "x*y*log(y)": 2.5, "y**3": 1.5, "x*sqrt(y)": 3}
LARGEST_EXPONENTIAL_SIZE = 200


@dataclass(frozen=True)
class Term:
    text: str  # as it appears in a formula
    growth: str  # its class
    rarity: float
    values: Callable[[Sizes], Floats]


def _plain(text: str, rarity: float) -> Term:
    return Term(text, text, rarity, expression_over(text, "x", "y").value)


CONSTANT = _plain("1", 0)


def _power_above(x: Floats) -> Floats:
    return 2 ** np.ceil(np.log2(np.maximum(x, 1)))


def _whole_log(sizes: Sizes, rounded: Callable[[Floats], Floats]) -> Floats:
    return rounded(np.log2(np.maximum(sizes["x"], 1)))


def _level_off(at: float, size: Sizes) -> Floats:
    return np.minimum(size["x"], at)


def _saturate(at: float, size: Sizes) -> Floats:
    return size["x"] / (size["x"] + at)


def one_variable_terms(x: Floats, cost: Floats) -> list[Term]:
    terms = [CONSTANT, *(_plain(text, rarity) for text, rarity in ONE_VARIABLE.items())]
    if np.any(_power_above(x) != x):  # staircases, such as the copies of a doubling array
        terms += [
            Term("2**ceil(log(x))", "x", 3, lambda s: _power_above(s["x"])),
            Term("ceil(log(x))", "log(x)", 3, lambda s: _whole_log(s, np.ceil)),
            Term("floor(log(x))", "log(x)", 3, lambda s: _whole_log(s, np.floor)),
            Term("floor(log(x))**2", "log(x)**2", 4, lambda s: _whole_log(s, np.floor) ** 2),
            Term("x*ceil(log(x))", "x*log(x)", 4, lambda s: s["x"] * _whole_log(s, np.ceil)),
        ]
    top = x[-1]
    if cost[-1] < 1.5 * np.interp(top / 3, x, cost):  # it may have stopped rising
        knees = x[1:][x[1:] <= top / 3]
        for knee in (*knees[:: len(knees) // 7 + 1], *_measured_knee(x, cost)):
            terms.append(Term(f"min(x, {knee:g})", "1", 3, functools.partial(_level_off, knee)))
        for knee in knees[knees <= top / 16][:: len(knees) // 4 + 1]:
            terms.append(Term(f"x/(x + {knee:g})", "1", 4, functools.partial(_saturate, knee)))
    if top <= LARGEST_EXPONENTIAL_SIZE:
        exponentials = EXPONENTIAL | _measured_base(x, cost)
        terms += [_plain(text, rarity) for text, rarity in exponentials.items()]
        if top <= 25:
            terms.append(Term("factorial(x)", "x!", 2.5, expression_over("x!", "x").value))
    return terms


def _measured_knee(x: Floats, cost: Floats) -> list[float]:
    """Where the early rise, continued in a straight line, meets the final level."""
    level = np.median(cost[x >= x[-1] / 3])
    rising = (cost < 0.75 * level) & (cost > 0) & (x > 0)
    if not rising.any():
        return []
    knee = float(f"{level / np.median((cost[rising] / x[rising])[-3:]):.3g}")
    return [knee] if knee <= x[-1] / 3 and knee not in x else []


def _measured_base(x: Floats, cost: Floats) -> dict[str, float]:
    upper = slice(len(x) // 2 - 1, None)
    if cost[upper].min() <= 0:
        return {}
    base = math.exp(min(np.polyfit(x[upper], np.log(cost[upper]), 1)[0], 3))
    is_listed = any(abs(base / listed - 1) < 0.02 for listed in (1.618, 2, 3))
    is_steep = base > 1.1 and base ** (x[-1] - x[0]) > 1000
    return {f"{base:.3f}**x": 5} if is_steep and not is_listed else {}


def two_variable_terms(simple_graph: bool) -> list[Term]:
    texts = TWO_VARIABLES if simple_graph else TWO_VARIABLES | MIRRORED
    largest_degree = expression_over("min(x - 1, y)", "x", "y").value
    return [
        CONSTANT,
        *(_plain(text, rarity) for text, rarity in texts.items()),
        Term("min(x - 1, y)", "min(x, y)", 3, largest_degree),
    ]


def growth_of(text: str) -> Expression:
    return expression_over(text, "x", "y")


@functools.cache
def _rays(dimensions: int, simple_graph: bool) -> list[Ray]:
    return rays_for(["x", "y"][:dimensions], simple_graph)


@functools.cache
def signature(text: str, dimensions: int, simple_graph: bool) -> tuple[Order, ...]:
    """Two expressions are one class exactly when their signatures are equal."""
    return tuple(growth_of(text).order(ray) for ray in _rays(dimensions, simple_graph))


def height(orders: Sequence[Order]) -> list[float]:
    """Sorts classes by their signatures, so that none comes before one that is within it."""
    return [*map(sum, zip(*orders, strict=True))]


@functools.lru_cache(maxsize=256)
def dominance(growths: tuple[str, ...], dimensions: int, simple_graph: bool) -> NDArray[np.bool_]:
    """Entry [i, j] says that term j outgrows term i, or is of its class and listed earlier."""
    signatures = [signature(text, dimensions, simple_graph) for text in growths]
    ranking = {order: rank for rank, order in enumerate(sorted({*sum(signatures, ())}))}
    ranks = np.array([[ranking[order] for order in each] for each in signatures])
    within = (ranks[:, None] <= ranks[None, :]).all(axis=2)
    return np.asarray(within & (~within.T | np.tri(len(growths), k=-1, dtype=bool)))


def sum_of(growths: Sequence[str]) -> str:
    """The class of a sum of terms, none of which outgrows another."""
    return "max(x, y)" if {*growths} == {"x", "y"} else " + ".join(growths)
