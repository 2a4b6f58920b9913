"""Tells when a series has shown all that it has to show, so that its dearest sizes can be spared.

A few series always run to the end: between them they reach the largest v, e and degree. Where
those end as their small sizes foretold, the code has no late surprise in store, such as a table
that fills. Any other series then stops once each of its lines keeps to a power. No claim is seen.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from graphcost.readings import Place, Reading
from graphcost.workloads.graphs import DENSE, DENSITIES, TREES, Series

LONG_SERIES = (Series("hubs", "v/2"), Series("hubs", "4v"), *TREES)
# The least v at which a series may stop. One that may name the class goes twice as far.
SPARSE_FLOOR, DENSE_FLOOR, COPY_FLOOR = 128, 32, 24
LEAST_SIZES, COPY_SIZES = 5, 3
SMALL_COUNT, SMALL_RISE = 25, 1.5  # such a count follows no power, being rounded to whole steps
# A change in the power is harmless if it is slight, or small and fading.
SLIGHT, SMALL, FADING = 0.03, 0.15, 0.8
SURPRISE, SLACK = 3, 2  # the factor between a count and its forecast, once each has these steps


def _counts(readings: Sequence[Reading], with_whole: bool) -> Iterator[list[float]]:
    """At each size, every line's steps in its dearest call and in the mean one."""
    tallies = [reading.tally for reading in readings if reading.tally]
    if with_whole or not tallies:
        yield [reading.worst for reading in readings]
    for place in {place for tally in tallies for place in tally.own}:
        pairs = [tally.own.get(place, (0, 0)) for tally in tallies]
        yield [most for _, most in pairs]
        if tallies[-1].calls > 1:
            yield [total / tally.calls for (total, _), tally in zip(pairs, tallies, strict=True)]


def _powers(sizes: Sequence[int], counts: Sequence[float]) -> list[float]:
    steps = zip(pairwise(sizes), pairwise(counts), strict=True)
    return [math.log(max(d, 1) / max(c, 1), b / a) for (a, b), (c, d) in steps]


def _keeps_to_a_power(sizes: Sequence[int], counts: Sequence[float]) -> bool:
    if counts[-1] < SMALL_COUNT and counts[-1] <= SMALL_RISE * max(counts[0], 1):
        return True
    before, change = (b - a for a, b in pairwise(_powers(sizes, counts)))
    if 0 < before < change and change > SLIGHT / 30:  # a higher term is coming through
        return False
    is_fading = 0 < change * before < FADING * before**2
    return abs(change) <= (SMALL if is_fading else SLIGHT)


def _is_foretold(series: Sequence[Reading]) -> bool:
    """Whether it ends about where its small sizes pointed."""
    early = [reading for reading in series if reading.v <= 2 * SPARSE_FLOOR]
    if len(early) in (0, 1, len(series)):
        return True
    ends = [early[max(len(early) - 3, 0)], early[-1], series[-1]]
    for first, last, actual in _counts(ends, True):
        (power,) = _powers([ends[0].v, ends[1].v], [first, last])
        forecast = last * (ends[2].v / ends[1].v) ** power
        low, high = sorted((forecast + SLACK, actual + SLACK))
        if high > SURPRISE * low:
            return False
    return True


def _are_alike(a: Reading, b: Reading) -> bool:
    figures = [(r.v, r.worst, r.mean, r.best, r.tally and r.tally.own) for r in (a, b)]
    return figures[0] == figures[1]


class Settling:
    """Follows the series of one operation."""

    def __init__(self) -> None:
        self.series = defaultdict[Series, list[Reading]](list)
        self.is_foretold: bool | None = None
        self.followed = set[Place]()  # the lines that the long series ran

    def has_settled(self, reading: Reading) -> bool:
        """Take the next reading of a series, and say whether it may be the last."""
        series = Series(reading.shape, reading.density)
        own = self.series[series]
        if series.density not in DENSITIES or reading.is_cut or (own and reading.v <= own[-1].v):
            return False
        own.append(reading)
        lines = reading.tally.own.keys() if reading.tally else set()
        if series in LONG_SERIES:
            self.is_foretold = None
            self.followed |= lines
            return False
        if self.is_foretold is None:
            long = [self.series[each] for each in LONG_SERIES if each in self.series]
            self.is_foretold = bool(long) and all(map(_is_foretold, long))
        is_known = self.is_foretold and lines <= self.followed
        return is_known and (self._is_a_copy(series) or self._is_steady(series))

    def _others(self, series: Series) -> list[list[Reading]]:
        return [r for s, r in self.series.items() if s.density == series.density and s != series]

    def _is_a_copy(self, series: Series) -> bool:
        """Whether the shape makes no difference: another has gone further with the same counts."""
        own = self.series[series]
        others = (each for each in self._others(series) if len(each) > len(own))
        is_long = len(own) >= COPY_SIZES and own[-1].v >= COPY_FLOOR and series.shape != "hubs"
        return is_long and any(all(map(_are_alike, own, each)) for each in others)

    def _is_steady(self, series: Series) -> bool:
        own = self.series[series]
        floor = DENSE_FLOOR if series.density in DENSE else SPARSE_FLOOR
        beside = [r.worst for each in self._others(series) for r in each if r.v == own[-1].v]
        leads = series.shape == "hubs" or own[-1].worst > max(beside, default=0)
        if len(own) < LEAST_SIZES or own[-1].v < floor * (1 + leads):
            return False
        sizes = [reading.v for reading in own[-4:]]
        return all(_keeps_to_a_power(sizes, counts) for counts in _counts(own[-4:], leads))
