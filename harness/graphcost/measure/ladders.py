"""Chooses the sizes of one series, from what the smaller ones took."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphcost.readings import FEWEST_POINTS

STEEP_POWER = 3.5  # above which a cost is expected to go on as an exponential does
# The sizes to add where doubling gives too few, in eighths of the largest, most useful first.
EIGHTHS = (3, 6, 12, 5, 7, 2, 9, 10)
HEADROOM = 8  # the factor between what a size is expected to take and where it is cut off


@dataclass
class Ladder:
    """It spends effort or seconds, whichever it is given."""

    budget: float  # for one size
    most: float  # for one size, while there are too few for a verdict
    spent: dict[int, float] = field(default_factory=dict)
    ceiling: float = math.inf  # the least size that could not be finished

    def _last_step(self, below: float) -> tuple[int, int, float] | None:
        """The two largest sizes below this one, and the logarithm of the growth between them."""
        sizes = sorted(size for size in self.spent if size < below)
        if len(sizes) < 2:
            return None
        high = sizes[-1]
        low = max((size for size in sizes if 4 * size <= 3 * high), default=sizes[0])
        return low, high, math.log(max(self.spent[high] / (self.spent[low] or math.inf), 1))

    def is_steep(self, below: float = math.inf) -> bool:
        step = self._last_step(below)
        return step is not None and step[2] > STEEP_POWER * math.log(step[1] / step[0])

    def expected(self, size: int) -> float:
        if (step := self._last_step(size)) is None:
            return 0
        low, high, growth = step
        if self.is_steep(size):
            steps_ahead = (size - high) / (high - low)
        else:
            steps_ahead = math.log(size / high, high / low)
        return self.spent[high] * math.exp(min(growth * steps_ahead, 100))

    def allowed(self) -> float:
        if len(self.spent) < FEWEST_POINTS:
            return max(self.most, HEADROOM * min(self.spent.values(), default=math.inf))
        return max(self.budget, self.most / HEADROOM * (len(self.spent) == FEWEST_POINTS))

    def wants(self, size: int, at_any_cost: bool = False) -> bool:
        is_new = size not in self.spent and size < self.ceiling
        return is_new and (at_any_cost or self.expected(size) <= self.allowed())

    def cap(self) -> float:
        """What one call may take before it is stopped."""
        return max(self.most, HEADROOM * max(self.budget, *self.spent.values() or [math.inf]))

    def between(self) -> Iterator[int]:
        """Further sizes for a cost that is too dear or too steep to double."""
        is_steep = self.is_steep() or self.ceiling < math.inf
        largest = max(self.spent, default=0)
        for eighths in EIGHTHS if is_steep or len(self.spent) < FEWEST_POINTS else ():
            if is_steep or len(self.spent) <= FEWEST_POINTS:
                yield round(largest * eighths / 8)
