"""Finds the representation whose cost table is closest to a measured one."""

from collections.abc import Iterable, Sequence

from graphcost.analyse.table import Row
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import rays_for
from graphcost.claims.model import Representation

# How a graph is stored and searched says more of its kind than when it copies its neighbours.
WEIGHTS = {"space": 3, "graph_hasedge": 3}


def _class_of(bound: str) -> tuple[object, ...]:
    expression = parse_bound(bound).expression
    return tuple(expression.order(ray) for ray in rays_for(("v", "e"), simple_graph=True))


def closest(rows: Sequence[Row], candidates: Iterable[Representation]) -> str | None:
    measured = {row.claim.op: _class_of(row.finding.fitted) for row in rows if row.finding.fitted}

    def agreement(candidate: Representation) -> int:
        claims = (claim for claim in candidate.claims if not claim.erratum)
        shared = {claim.op for claim in claims if measured.get(claim.op) == _class_of(claim.bound)}
        return sum(WEIGHTS.get(op, 1) for op in shared)

    best = max(candidates, key=agreement)
    return best.name if agreement(best) else None
