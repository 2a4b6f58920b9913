"""Chooses the sizes of one series, from what the smaller ones took."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from graphcost.readings import FEWEST_POINTS, LEAST_SPAN

STEEP_POWER = 3.5  # above which a cost is expected to go on as an exponential does
# The sizes to add where doubling gives too few, in eighths of the largest, most useful first.
EIGHTHS = (3, 6, 12, 5, 7, 4, 2, 9, 10)
HEADROOM = 8  # the factor between what a size is expected to take and where it is cut off


class _Step(NamedTuple):
    low: int
    high: int
    spent: float  # at the higher size
    growth: float  # the logarithm of the factor between the two

    @classmethod
    def last(cls, spent: dict[int, float], below: float) -> "_Step":
        sizes = sorted(size for size in spent if size < below)
        if len(sizes) < 2:
            return cls(1, 2, 0, 0)
        high = sizes[-1]
        low = max((size for size in sizes if 4 * size <= 3 * high), default=sizes[0])
        return cls(low, high, spent[high], math.log(max(spent[high] / (spent[low] or math.inf), 1)))

    @property
    def is_steep(self) -> bool:
        return self.growth > STEEP_POWER * math.log(self.high / self.low)

    def at(self, size: int) -> float:
        low, high = self.low, self.high
        ahead = (size - high) / (high - low) if self.is_steep else math.log(size / high, high / low)
        return self.spent * math.exp(min(self.growth * ahead, 100))


@dataclass
class Ladder:
    """It spends effort or seconds, whichever it is given."""

    budget: float  # for one size
    most: float  # for one size, while there are too few for a verdict
    spent: dict[int, float] = field(default_factory=dict)
    own: dict[int, float] = field(default_factory=dict)  # without set-up, which hides growth
    cuts: dict[int, float] = field(default_factory=dict)  # the cap that each size broke
    ceiling: float = math.inf  # the least size that could not be finished
    is_settled: bool = False  # so that no further size is needed

    def is_steep(self) -> bool:
        return _Step.last(self.own, math.inf).is_steep

    def expected(self, size: int) -> float:
        return max(_Step.last(spent, size).at(size) for spent in (self.spent, self.own))

    def _is_narrow(self) -> bool:
        return max(self.spent, default=0) < LEAST_SPAN * min(self.spent, default=0)

    def allowed(self) -> float:
        if len(self.spent) < FEWEST_POINTS:
            return max(self.most, HEADROOM * min(self.spent.values(), default=math.inf))
        if self._is_narrow():
            return max(self.most, self.budget)
        return max(self.budget, self.most / HEADROOM * (len(self.spent) == FEWEST_POINTS))

    def wants(self, size: int, at_any_cost: bool = False) -> bool:
        is_new = size not in self.spent and size < self.ceiling
        if at_any_cost or not is_new:
            return is_new
        return not self.is_settled and self.expected(size) <= self.allowed()

    def cap(self, size: int, first: float) -> float:
        """What one call may take before it is stopped. `first` stands in for an earlier size."""
        usual = max(self.budget, self.expected(size), *self.spent.values() or [first])
        return max(self.most / 4, min(HEADROOM * usual, self.most + 2 * usual))

    def between(self) -> Iterator[int]:
        """Further sizes for a cost that is too dear or too steep to double."""
        is_steep = self.is_steep() or (self.ceiling < math.inf and len(self.spent) <= FEWEST_POINTS)
        largest = max(self.spent, default=0)
        is_short = len(self.spent) < FEWEST_POINTS or self._is_narrow()
        for eighths in EIGHTHS if is_steep or is_short else ():
            if is_steep or len(self.spent) <= FEWEST_POINTS or self._is_narrow():
                yield round(largest * eighths / 8)
