"""Says no more of a class than the counts bear out. It changes no verdict.

A fit picks the likeliest class, which may be too high at some density. "At least" must be true.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from graphcost.analyse.curves import Curve
from graphcost.analyse.findings import TIGHT, Finding
from graphcost.analyse.lines import distinct_lines
from graphcost.analyse.sweep_fit import SweepFit, table_of
from graphcost.analyse.terms import TWO_VARIABLES, height
from graphcost.analyse.trend import power_of
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import Expression, Ray, is_within, rays_for

# These say that the cost hangs on the shape of a graph, so a worse shape may not have been found.
_OF_SHAPE = re.compile(r"min\(v, e\)\*\*|log\(min|1\.5|sqrt")
TERMS = (
    *(f"{base}**x" for base in (3, 2, 1.618, 1.4, 1.2, 1.1)),
    *("x**4", "x*y*min(x, y)", "min(x, y)**3", *TWO_VARIABLES),
)
# The least power that cost / class may follow. Half a power too many gives -0.5, a logarithm -0.2.
LEAST_POWER, LEAST_WITH_LOGARITHM = -0.3, -0.1
USUAL = parse_bound("v^2 + v e").expression  # classes within it are seldom fitted too high
RAYS = rays_for(("v", "e"), True)


def cautious(finding: Finding, curves: Sequence[Curve], is_timed: bool) -> Finding:
    if not finding.fitted or finding.formula or finding.verdict == TIGHT:
        return finding
    whole = [curve for curve in curves if curve.ray]  # a call that was cut off costs no less
    if not whole or "e" not in whole[0].sizes:
        return finding
    is_lower_bound = finding.is_lower_bound or bool(_OF_SHAPE.search(finding.fitted))
    is_usual = is_within(parse_bound(finding.fitted).expression, USUAL, RAYS)
    if not is_timed and (is_usual or not is_lower_bound):
        return replace(finding, is_lower_bound=is_lower_bound)
    whole += (curve.whole() for curve in [*whole] if curve.is_cut)
    parts = [part for curve in whole for part in (curve, *distinct_lines(curve)) if part.ray]
    floor = _floor(finding.fitted, parts)
    return replace(finding, fitted=floor, is_lower_bound=is_lower_bound or floor != finding.fitted)


def _floor(fitted: str, parts: Sequence[Curve]) -> str:
    """Each term that is not reached gives way to the highest below it that is."""
    table, terms = table_of(parts), dict[str, Expression]()
    every = [SweepFit.of(text, table) for text in TERMS]
    every.sort(key=lambda each: height([*map(each.expression.order, RAYS)]), reverse=True)
    fitted_terms = {text: parse_bound(text).expression for text in fitted.split(" + ")}
    for text, term in fitted_terms.items():
        rest = [other for other in fitted_terms.values() if other is not term]
        lower = ((e.fitted, e.expression) for e in every if is_within(e.expression, term, RAYS))
        reached = (each for each in ((text, term), *lower) if _is_reached(each[1], rest, parts))
        terms |= itertools.islice(reached, 1)
    for text, term in [*terms.items()]:
        if any(is_within(term, other, RAYS) for other in terms.values() if other is not term):
            del terms[text]
    return " + ".join(terms) or "1"


def _is_reached(term: Expression, rest: Sequence[Expression], parts: Sequence[Curve]) -> bool:
    """Where it is as high as it gets, and on sparse graphs too, unless another term hides it."""

    def leads(ray: Ray) -> bool:
        return all(term.order(ray) >= other.order(ray) for other in rest)

    kept = [part.ray for part in parts if part.ray and _keeps_up(part, term)]
    highest, sparse = max(map(term.order, RAYS)), {"v": 1, "e": 1}
    is_owed = term.order(sparse) < highest and all(
        term.order(sparse) > other.order(sparse) for other in rest
    )
    is_at_height = any(term.order(ray) >= highest and leads(ray) for ray in kept)
    return is_at_height and (not is_owed or any(ray["e"] == 1 for ray in kept))


def _keeps_up(part: Curve, term: Expression) -> bool:
    last = part.x >= min(part.x[-1] / 2, part.x[-3])
    ratios = (part.cost / part.values_of(term))[last]
    least = LEAST_WITH_LOGARITHM if term.order(part.ray or {}).log else LEAST_POWER
    return bool(ratios.min() > 0) and power_of(part.x[last], ratios) > least
