"""What measuring yields. Everything downstream works from these alone."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple


class Reading(NamedTuple):
    """One metric of one operation on one graph, over all the calls made."""

    impl: str
    op: str
    metric: str
    unit: str
    shape: str
    density: str
    v: int
    e: int
    d: int  # the largest degree
    worst: float
    mean: float
    best: float


class Timing(NamedTuple):
    """The least time of the dearest call, or of the mean call where calls cannot be repeated."""

    impl: str
    op: str
    case: str
    shape: str
    density: str
    v: int
    e: int
    seconds: float


class Timed(NamedTuple):
    timings: list[Timing]
    benchmarks: str  # pyperf's JSON


class MapCell(NamedTuple):
    """The time of an operation, and the size of the graph, at one point of a v × density grid."""

    impl: str
    op: str
    v: int
    fraction: float  # of all possible edges
    seconds: float
    bytes: int


class Cost(NamedTuple):
    steps: float
    seconds: float
    is_predicted: bool = False


class Tryout(NamedTuple):
    """One representation on a user's graph."""

    costs: dict[str, Cost]  # by part of the mix
    bytes: float
    build_effort: float
    skipped: str = ""  # why it was not run; all its figures are then predictions
    fits: bool = True  # in memory


class HotLine(NamedTuple):
    file: str
    line: int
    text: str
    share: float


def summary(values: Sequence[float]) -> tuple[float, float, float]:
    mean = fmean(values)
    return max(values), round(mean, 3) if isinstance(values[0], int) else mean, min(values)
