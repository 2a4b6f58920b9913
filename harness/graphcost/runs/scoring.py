"""Scores a recipe by how the cost on it grows beside a bound, and ranks those that were tried."""

import functools
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from graphcost.claims.bounds import Bound
from graphcost.claims.model import Claim
from graphcost.readings import Place, Reading
from graphcost.workloads.recipes import Recipe

DAMPING = 0.3  # added to each cost / bound, so that a count that is tiny cannot stand out
TOTAL: Place = ("", -1)
Ratios = dict[Place, float]


class Score(NamedTuple):
    rank: float  # growth, with some credit for standing above the usual shapes
    growth: float
    ratio: float  # of the whole cost, at the larger size
    is_cut: bool  # there, so that no larger size could say more


@dataclass
class Target:
    claim: Claim
    bound: Bound  # the claim's, or the fitted class
    is_climbed: bool = True
    is_exact: bool = False  # a formula with no claim, which a recipe seldom upsets
    usual: Ratios = field(default_factory=dict)  # the highest on the usual shapes
    tried: set[Recipe] = field(default_factory=set)
    scores: dict[Recipe, Score] = field(default_factory=dict)
    ranking: list[tuple[float, Recipe]] = field(default_factory=list)  # best first

    def __post_init__(self) -> None:
        self.value = functools.cache(self._value)

    def _value(self, v: int, e: int, d: int) -> float:
        """Infinite outside the claim's region."""
        sizes = dict(zip("ved", np.array([[v], [e], [d]], dtype=float), strict=True))
        is_outside = self.bound.region and not self.bound.region.contains(sizes)[0]
        return math.inf if is_outside else float(self.bound.expression.growth(sizes)[0])

    def ratios(self, reading: Reading) -> Ratios:
        case, tally = self.claim.case, reading.tally
        costs = {TOTAL: getattr(reading, case)}
        if tally and case != "best":
            is_worst = case == "worst"
            costs |= {p: n[is_worst] / (is_worst or tally.calls) for p, n in tally.own.items()}
        bound = self.value(reading.v, reading.e, reading.d)
        return {place: cost / bound + DAMPING for place, cost in costs.items()}

    def score(self, small: Reading, large: Reading) -> Score:
        before, after, ranked = self.ratios(small), self.ratios(large), []
        for place, ratio in after.items():
            growth = math.log(ratio / before.get(place, DAMPING))
            ranked.append((growth + math.log(ratio / self.usual.get(place, DAMPING)) / 2, growth))
        if large.is_cut and min(before[TOTAL], after[TOTAL]) > DAMPING:  # so it is not tiny
            leap = math.log((after[TOTAL] - DAMPING) / (before[TOTAL] - DAMPING))
            ranked.append((leap, leap))
        if small.is_cut:  # both counts are then the cap, and only their height can tell
            leap = math.log(before[TOTAL] / self.usual.get(TOTAL, DAMPING))
            ranked.append((leap, leap))
        most = max(growth for _, growth in ranked)
        return Score(max(ranked)[0], most, after[TOTAL], large.is_cut)

    def best(self, count: int) -> list[Recipe]:
        """No one structure, or composition, takes more than two places."""
        chosen: list[Recipe] = []
        once, twice = set[str](), set[str]()
        for _, recipe in self.ranking:
            if recipe.structure not in twice and twice.isdisjoint(recipe.additions):
                chosen.append(recipe)
                parts = {recipe.structure, *recipe.additions}
                twice |= once & parts
                once |= parts
                if len(chosen) == count:
                    break
        return chosen
