"""From tryouts to a recommendation, and from small graphs to predictions for a large one."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from graphcost.readings import Cost, Tryout

Mix = Mapping[str, float]
TIE = 1.05  # totals this close are level, and the smaller graph wins
CLEARLY_FASTER = 1.25


def extrapolated(small: Tryout, large: Tryout, step: float, distance: float) -> Tryout:
    """Continue each cost's power law. `large` is `step` times the size of `small`."""
    steps_ahead = math.log(distance) / math.log(step)

    def factor(before: float, after: float) -> float:
        return float(max(after / before, 1) ** steps_ahead)

    costs = {}
    for part, cost in large.costs.items():
        growth = factor(small.costs[part].steps, cost.steps)  # times are too noisy to give a power
        costs[part] = Cost(cost.steps * growth, cost.seconds * growth, is_predicted=True)
    effort = large.build_effort * factor(small.build_effort, large.build_effort)
    return Tryout(costs, large.bytes * factor(small.bytes, large.bytes), effort)


def total(tryout: Tryout, mix: Mix) -> Cost:
    costs = [(tryout.costs[part], count) for part, count in mix.items() if count]
    return Cost(
        sum(cost.steps * count for cost, count in costs),
        sum(cost.seconds * count for cost, count in costs),
        any(cost.is_predicted for cost, _ in costs),
    )


class Advice(NamedTuple):
    ranking: list[str]  # the recommendation first, and those too large last
    faster: str | None  # one that the clock clearly prefers


def advise(tryouts: Mapping[str, Tryout], mix: Mix) -> Advice:
    """By steps, so that the advice is the same on every run and every machine."""
    totals = {name: total(tryout, mix) for name, tryout in tryouts.items()}
    ranking = sorted(tryouts, key=lambda name: (not tryouts[name].fits, totals[name].steps))
    rivals = [name for name in ranking if tryouts[name].fits] or ranking
    level = [name for name in rivals if totals[name].steps <= TIE * totals[rivals[0]].steps]
    best = min(level, key=lambda name: tryouts[name].bytes)
    timed = [name for name in rivals if not tryouts[name].skipped] or [best]
    fastest = min(timed, key=lambda name: totals[name].seconds)
    is_clear = totals[best].seconds > CLEARLY_FASTER * totals[fastest].seconds
    return Advice(
        [best, *(name for name in ranking if name != best)], fastest if is_clear else None
    )
