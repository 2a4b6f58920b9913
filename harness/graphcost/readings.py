"""What measuring yields. Everything downstream works from these alone."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, quantiles
from typing import NamedTuple

FEWEST_POINTS = 4  # that can show a trend
LEAST_SPAN = 3  # the factor between the first and the last of them
Place = tuple[str, int]  # a file and a line
ByLine = dict[Place, list[int]]  # the sum over all the calls, and the most in one


class Tally(NamedTuple):
    """The steps of a reading, line by line."""

    own: ByLine
    within: ByLine  # the measured function's lines, with their callees
    runs: ByLine  # how often those lines ran, or their loops went round
    calls: int
    dearest: int = 0  # the places of those calls among them all
    cheapest: int = 0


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
    graphs: str = ""  # the kinds of graph, such as "directed,weighted"
    is_cut: bool = False  # a call was stopped, so the figures are lower bounds
    tally: Tally | None = None

    @property
    def point(self) -> tuple[object, ...]:
        return (*self[:8], self.graphs)


@dataclass
class Counted:
    """All that a sweep has found. A later reading of a point replaces an earlier one."""

    points: dict[tuple[object, ...], Reading] = field(default_factory=dict)
    unseen: dict[str, set[str]] = field(default_factory=dict)  # by operation, what went uncounted
    texts: dict[Place, str] = field(default_factory=dict)  # the source of the lines that are named
    unfinished: dict[str, str] = field(default_factory=dict)  # by operation, where time ran out
    remembering: set[str] = field(default_factory=set)  # operations made cheap by earlier calls

    @classmethod
    def of(cls, readings: Iterable[Reading]) -> "Counted":
        return cls({reading.point: reading for reading in readings})

    @property
    def readings(self) -> list[Reading]:
        return [*self.points.values()]

    def add(self, other: "Counted") -> None:
        self.points |= other.points
        self.texts |= other.texts
        self.unfinished |= other.unfinished
        self.remembering |= other.remembering
        for op, names in other.unseen.items():
            self.unseen.setdefault(op, set()).update(names)


class Samples(NamedTuple):
    """What one process found of the time of a call, in seconds."""

    op: str
    case: str
    shape: str
    density: str
    v: int
    e: int
    loops: int  # calls in each value
    warmup: float
    values: list[float]


def by_point(samples: Iterable[Samples]) -> list[list[Samples]]:
    points = defaultdict(list)
    for each in samples:
        points[each[:6]].append(each)
    return [*points.values()]


class Timing(NamedTuple):
    """The median time of the dearest, the cheapest or the mean call, and its quartiles."""

    impl: str
    op: str
    case: str
    shape: str
    density: str
    v: int
    e: int
    seconds: float
    low: float = math.nan  # where no spread was stored
    high: float = math.nan


def timings_of(impl: str, samples: Iterable[Samples]) -> list[Timing]:
    timings = []
    for runs in by_point(samples):
        values = [value for run in runs for value in run.values]
        low, middle, high = quantiles(values, method="inclusive") if values[1:] else values * 3
        timings.append(Timing(impl, *runs[0][:6], middle, low, high))
    return timings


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


class SourceLine(NamedTuple):
    file: str
    line: int
    text: str
    is_loop: bool


class Basis(NamedTuple):
    """What a verdict rests on, beside the usual shapes."""

    recipes: int = 0  # how many were tried
    dearest: str | None = None
    failures: tuple[str, ...] = ()  # recipes on which the code raised an error, each with it
    unreached: tuple[SourceLine, ...] = ()


class HotLine(NamedTuple):
    file: str
    line: int
    text: str
    share: float


def summary(values: Sequence[float]) -> tuple[float, float, float]:
    mean = fmean(values)
    return max(values), round(mean, 3) if isinstance(values[0], int) else mean, min(values)
