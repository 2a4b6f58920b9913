"""Prices the graphs that are built off the meter, so that a slow builder shortens the sweep."""

from collections.abc import Callable

from graphcost.counting.tally import Counts
from graphcost.measure.ladders import Ladder
from graphcost.readings import FEWEST_POINTS
from graphcost.workloads.graphs import DENSITIES, Series
from graphcost.workloads.operations import Stage

STEPS_PER_SECOND = 3_000_000  # to charge effort for a native build, whose steps are not seen
TYPICAL = Series("random", "4v")  # whose builds foretell those of any other graph
PLAIN_SPEED_UP, USUAL_ITEM_EFFORT = 3, 8  # of code that is not counted; of adding an edge there
SMALL_INPUT = 300  # vertices and edges, up to which a build is counted


def beyond_usual(effort: float, stage: Stage) -> int:
    """From the effort of a counted build to what a plain one takes, beyond any of that size."""
    items = stage.instance.v + stage.instance.e
    return round(max(effort / PLAIN_SPEED_UP - USUAL_ITEM_EFFORT * items, 0))


class Builds:
    def __init__(self, count: Callable[[Series, Stage], Counts]) -> None:
        """`count` builds one graph on the meter."""
        self.count, self.is_native = count, False
        self.ladders: dict[Series, Ladder] = {}

    def price(self, series: Series, size: int, stage: Stage) -> float:
        """Small builds are counted, to foresee the effort of the larger ones, which run plain."""
        ladder, at = self.ladders[series], stage.instance
        if self.is_native:
            ladder.spent[size] = 0
        elif at.v + at.e > SMALL_INPUT and len(ladder.spent) >= FEWEST_POINTS:
            ladder.spent[size] = ladder.expected(size)
        else:
            counts = self.count(series, stage)
            self.is_native, ladder.spent[size] = bool(counts.unseen), counts.effort
        return ladder.spent[size]

    def note_time(self, series: Series, size: int, seconds: float) -> None:
        if self.is_native and size in (spent := self.ladders[series].spent):
            spent[size] = max(spent[size], seconds * STEPS_PER_SECOND)

    def surcharge(self, stage: Stage) -> int:
        """For one more graph like this one."""
        typical, at = self.ladders.get(TYPICAL), stage.instance
        size = round((at.v + at.e) / (1 + DENSITIES[TYPICAL.density](1)))
        return beyond_usual(typical.expected(size) if typical else 0, stage)
