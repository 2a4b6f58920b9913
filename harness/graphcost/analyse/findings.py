"""The verdicts, and what is found with one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from graphcost.workloads.graphs import Series

TIGHT, HOLDS, VIOLATED, INCONCLUSIVE = VERDICTS = ("tight", "holds", "violated", "inconclusive")


class Evidence(NamedTuple):
    """The series that decided a verdict."""

    shape: str
    density: str
    sizes: dict[str, list[int]]
    costs: list[float]
    ratios: list[float]


class Unsettled(NamedTuple):
    """A series that could change the verdict, if it were measured further, or more finely."""

    series: Series
    climbs: bool
    wobbles: bool


@dataclass(frozen=True)
class Finding:
    fitted: str | None
    verdict: str | None = None  # None where nothing was claimed
    formula: str | None = None
    reason: str = ""
    evidence: Evidence | None = None
    ranges: dict[str, tuple[int, int]] | None = None
    is_lower_bound: bool = False  # the cost is at least of the fitted class
    at_least: str | None = None  # its growth on the evidence, where the class does not say enough
    unsettled: Sequence[Unsettled] = ()
