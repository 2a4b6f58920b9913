"""A seeded corpus of tables whose class is known."""

import functools
import math
import random
import timeit
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bench.fitting.algorithms import ON_GRAPHS, ON_LISTS, Algorithm, shuffled
from graphcost.claims.bounds import expression_over
from graphcost.claims.expression import Floats, is_within, rays_for
from graphcost.counting import tally
from graphcost.counting.tally import count_calls, rehearse
from graphcost.workloads.operations import Call
from graphcost.workloads.shapes import uniform

CLASSES = (
    *("1", "log(n)", "log(n)**2", "sqrt(n)", "n", "n*log(n)", "n*log(n)**2", "n**1.5"),
    *("n**2", "n**2*log(n)", "n**3", "2**n"),
)
GRAPH_CLASSES = (
    *("1", "log(v)", "min(v, e)", "v", "e", "max(v, e)", "v*log(v)", "e*log(e)", "v + e*log(v)"),
    *("e + v*log(v)", "max(v, e)*log(v)", "v**2", "v*e", "v + e*min(v, e)", "v**2 + v*e", "v**3"),
)
# Lower-order terms as they arise in practice: from set-up, or from a second loop.
EVERYDAY = ("1", "log(n)", "n", "n*log(n)", "n**2")
TRAPS = ("plain", "offset", "lower", "negative", "sawtooth", "levels off", "outlier", "clock")
ROUNDS = 5
Columns = dict[str, Floats]


class Case(NamedTuple):
    kind: str
    is_exact: bool
    sizes: Columns
    cost: Floats
    growth: str


def within(cost: str, bound: str, names: tuple[str, ...]) -> bool:
    rays = rays_for(names, simple_graph=True)
    return is_within(expression_over(cost, *names), expression_over(bound, *names), rays)


def _values(text: str, sizes: Columns) -> Floats:
    return expression_over(text, *sizes).value(sizes)


def _ladder(rng: random.Random, largest: int, least_span: int = 64) -> Floats:
    """Doublings, an uneven geometric ladder, or evenly spaced sizes."""
    if largest < 30:
        return np.arange(rng.choice((3, 4, 6)), largest + 1, rng.choice((1, 2)), dtype=float)
    span = min(least_span * rng.choice((1, 2, 4, 16)), largest // 4)
    style = rng.choice(("doubling", "doubling", "geometric", "even"))
    if style == "even":
        return np.unique(np.linspace(largest / span, largest, rng.choice((12, 20, 30))).round())
    count = round(math.log2(span)) + 1 if style == "doubling" else rng.choice((8, 10, 14))
    return np.unique(np.geomspace(largest / span, largest, count).round())


def _grid(rng: random.Random, largest: int) -> Columns:
    powers = rng.choice(((0.5, 1, 1.5, 2), (0.3, 0.7, 1.1, 1.4, 1.8), (0.5, 0.9, 1.25, 1.6, 2)))
    points = {
        (v, min(round(v**power), v * (v - 1) // 4))
        for v in (largest >> k for k in range(rng.choice((4, 5, 6))) if largest >> k >= 8)
        for power in powers
    }
    return dict(zip("ve", np.array(sorted(points), dtype=float).T, strict=True))


def _jittered(rng: random.Random, sizes: Columns, cost: Floats) -> tuple[Columns, Floats]:
    """2 to 10% of noise, with or without repeats, in any unit."""
    repeats, spread = rng.choice((1, 1, 3, 5)), rng.choice((0.02, 0.05, 0.05, 0.1))
    noise = np.exp([rng.gauss(0, spread) for _ in range(repeats * len(cost))])
    repeated = {name: np.repeat(values, repeats) for name, values in sizes.items()}
    return repeated, np.repeat(cost, repeats) * noise * 10 ** rng.uniform(-9, 3)


def _one_variable(rng: random.Random, trap: str, is_exact: bool) -> Case:
    growth = {"sawtooth": "n", "levels off": "1"}.get(trap) or rng.choice(CLASSES)
    is_slow = CLASSES.index(growth) < 4
    largest = 24 if growth == "2**n" else 2 ** rng.randint(11, 20 if is_slow else 16)
    n = _ladder(rng, largest, 1024 if is_slow else 64)
    sizes = {"n": n}
    cost = rng.randint(2, 40) * _values(growth, sizes)
    below = [term for term in EVERYDAY if CLASSES.index(term) < CLASSES.index(growth)] or ["1"]
    lower = _values("1" if trap == "offset" else rng.choice(below), sizes)
    if trap in ("offset", "lower"):
        # It matches the leading term up to the largest size, or under noise up to a 16th of it.
        last = n[-1] if is_exact else n[-1] - 8 if growth == "2**n" else n[-1] / 16
        at = rng.choice(np.flatnonzero(n <= last).tolist())
        cost += math.ceil(cost[at] / lower[at] * (1 if is_exact else rng.uniform(0.2, 1))) * lower
    elif trap == "negative":
        cost -= math.floor(rng.uniform(0.2, 0.7) * (cost / lower).min()) * lower
    elif trap == "sawtooth":
        cost = rng.randint(1, 4) * n + rng.randint(1, 2) * 2 ** np.ceil(np.log2(n)) - 1
    elif trap == "levels off":
        cost = cost * np.minimum(n, round(n[-1] / rng.uniform(8, 40)))
    cost = (cost + rng.randint(0, 9)).round()
    if not is_exact:
        sizes, cost = _jittered(rng, sizes, cost)
    if trap == "outlier":
        cost[rng.randrange(len(cost))] *= rng.randint(3, 30)
    elif trap == "clock":
        tick = 10 ** math.floor(math.log10(cost.max() / rng.uniform(30, 300)))
        cost = np.floor(cost / tick) * tick
    return Case(trap, is_exact, sizes, cost, growth)


def _two_variables(rng: random.Random, is_exact: bool) -> Case:
    growth, sizes = rng.choice(GRAPH_CLASSES), _grid(rng, 2 ** rng.randint(9, 12))
    terms = growth.split(" + ")
    if growth == "max(v, e)" and rng.random() < 0.7:
        terms = ["v", "e"]
    terms += [t for t in ("v", "e") if within(t, growth, ("v", "e")) and rng.random() < 0.3]
    cost = sum(rng.randint(2, 12) * _values(term, sizes) for term in terms) + rng.randint(1, 9)
    sizes, cost = (sizes, np.round(cost)) if is_exact else _jittered(rng, sizes, np.asarray(cost))
    return Case("(v, e) grid", is_exact, sizes, cost, growth)


def _steps(calls: list[Call]) -> list[float]:
    rehearse(lambda: calls[:1])
    return [*count_calls(calls).steps]


def _seconds(calls: list[Call]) -> list[float]:
    """The least of several rounds over all the sizes."""
    timers = [timeit.Timer(functools.partial(function, *args)) for function, args in calls]
    loops = [math.ceil(2e-4 / timer.timeit(1)) for timer in timers]
    rounds = [[t.timeit(k) / k for t, k in zip(timers, loops, strict=True)] for _ in range(ROUNDS)]
    return [*map(min, *rounds)]


def _real(rng: random.Random, algorithm: Algorithm, is_exact: bool) -> Case:
    if algorithm in ON_GRAPHS:
        sizes = _grid(rng, algorithm.largest)
        points = zip(*sizes.values(), strict=True)
        calls: list[Call] = [(algorithm.run, (int(v), uniform(int(v), int(e)))) for v, e in points]
    else:
        sizes = {"n": _ladder(rng, algorithm.largest, 256)}
        calls = [(algorithm.run, (shuffled(int(n), rng.randrange(999)),)) for n in sizes["n"]]
    cost = np.array((_steps if is_exact else _seconds)(calls), dtype=float)
    return Case("real algorithms", is_exact, sizes, cost, algorithm.growth)


def made_up(seed: int, each: int) -> Iterator[Case]:
    """`each` tables for every trap, exact and noisy, and three times as many grids."""
    rng = random.Random(seed)
    for is_exact in (True, False):
        for trap in TRAPS[:-1] if is_exact else TRAPS:
            yield from (_one_variable(rng, trap, is_exact) for _ in range(each))
        yield from (_two_variables(rng, is_exact) for _ in range(3 * each))


def measured(seed: int, each: int) -> Iterator[Case]:
    rng = random.Random(seed)
    for is_exact in (True, False):
        for algorithm in (*ON_LISTS, *ON_GRAPHS):
            yield from (_real(rng, algorithm, is_exact) for _ in range(each))
        tally.close()
