"""Judges a claim against a plain table, by how likely the classes that would break it are."""

from collections.abc import Sequence

import numpy as np

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED
from graphcost.analyse.growth import Growth
from graphcost.analyse.thresholds import PASS_BELOW, VIOLATED_ABOVE
from graphcost.claims.bounds import Bound
from graphcost.claims.expression import Expression, Order, Ray, rays_for


def judge_table(growth: Growth, bound: Bound) -> tuple[str, str]:
    """The verdict, and the reason for it."""
    table = growth.table
    if growth.doubts:
        return INCONCLUSIVE, str(growth.doubts[0])
    for name in sorted(bound.expression.variables() - {*table.names}):
        return INCONCLUSIVE, f"{name} never changes in this table; vary it too"
    every_ray = rays_for([*table.sizes], table.is_simple_graph)
    rays = [ray for ray in every_ray if _is_covered(growth, ray)]

    def claimed(ray: Ray) -> Order:
        return bound.expression.order(dict(zip(table.names, ray.values(), strict=True)))

    def exceeds(cost: Expression, rays: Sequence[Ray]) -> bool:
        return any(cost.order(ray) > claimed(ray) for ray in rays)

    classes = growth.classes()
    chance = sum(likelihood for cost, likelihood in classes if exceeds(cost, rays))
    further = f"measure larger sizes, up to {table.names[0]} = {8 * table.sizes['x'].max():.15g}"
    if chance > VIOLATED_ABOVE:
        return VIOLATED, f"the cost grows as {growth.fitted}, which outgrows the claim"
    if chance >= PASS_BELOW:
        return INCONCLUSIVE, f"the chance that it outgrows the claim is {chance:.0%}; {further}"
    if _ends_on_a_spike(growth):
        return (
            INCONCLUSIVE,
            f"the largest size is far dearer than the trend; repeat it, and {further}",
        )
    if not bound.region and all(exceeds(c, every_ray) for c, odds in classes if odds > 0.05):
        side = "<" if table.sizes["y"].sum() > table.sizes["x"].sum() else ">"
        unseen = f"{table.names[1]} {side} {table.names[0]}"
        return INCONCLUSIVE, f"{growth.fitted} would break it where {unseen}; measure there too"
    best = next(cost for cost, _ in classes if not exceeds(cost, rays))
    if all(best.order(ray) == claimed(ray) for ray in rays):
        return TIGHT, ""
    return HOLDS, f"the cost grows only as {growth.fitted}"


def _is_covered(growth: Growth, ray: Ray) -> bool:
    """Whether the table has rows on the side of the diagonal that this ray leads to."""
    if len(ray) == 1 or ray["x"] == ray["y"]:
        return True
    x, y = growth.table.sizes.values()
    return bool(np.any(y > x if ray["y"] > ray["x"] else y < x))


def _ends_on_a_spike(growth: Growth) -> bool:
    """An outlier at the very end may instead be where the cost takes off."""
    table = growth.table
    return growth.outlier == len(table.cost) - 1 and bool(
        table.cost[-1] > 1.5 * growth.model.predict(table.sizes)[-1]
    )
