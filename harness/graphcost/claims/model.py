"""Claims, and the representations that they are about."""

from dataclasses import dataclass, field
from functools import cached_property

from graphcost.claims.bounds import Bound, parse_bound
from graphcost.workloads.kinds import Kinds
from graphcost.workloads.operations import Interface

CASES = ("worst", "best", "mean")
METRICS = ("steps", "space")


@dataclass(frozen=True)
class Claim:
    impl: str
    op: str
    bound: str
    metric: str = "steps"
    case: str = "worst"
    simple_only: bool = False  # limited to graphs without self-loops or parallel edges
    source: str = ""
    derived: bool = False  # follows from the source, which does not state it
    erratum: str = ""  # why the published claim is known to be wrong
    graphs: Kinds = ()

    @cached_property
    def parsed(self) -> Bound:
        return parse_bound(self.bound)


@dataclass(frozen=True)
class Representation:
    name: str
    target: str  # "module:Class" or "path/to/file.py:Class"
    interface: Interface
    summary: str = ""
    claims: tuple[Claim, ...] = ()


@dataclass(frozen=True)
class Panel:
    """One chart of a comparison: a metric of several (impl, op) pairs, against v."""

    title: str
    metric: str
    density: str
    lines: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Comparison:
    name: str
    title: str
    panels: tuple[Panel, ...]


@dataclass(frozen=True)
class Duel:
    """Two representations to map against each other over v and density."""

    name: str
    impls: tuple[str, str]
    op: str


@dataclass
class Catalogue:
    interfaces: dict[str, Interface] = field(default_factory=dict)
    representations: dict[str, Representation] = field(default_factory=dict)
    comparisons: list[Comparison] = field(default_factory=list)
    duels: list[Duel] = field(default_factory=list)
