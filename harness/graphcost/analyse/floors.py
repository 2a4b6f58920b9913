"""Says no more of a class than the counts bear out. It changes no verdict.

A fit picks the likeliest class, which may be too high at some density. "At least" must be true.
"""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from graphcost.analyse.curves import Curve
from graphcost.analyse.findings import TIGHT, VIOLATED, Finding
from graphcost.analyse.lines import distinct_lines
from graphcost.analyse.naming import HIDDEN_POWER
from graphcost.analyse.sweep_fit import SweepFit, table_of
from graphcost.analyse.terms import TWO_VARIABLES, height
from graphcost.analyse.trend import gathers_pace, power_of
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import Expression, Ray, is_within, rays_for

# These say that the cost hangs on the shape of a graph, its weights or its labels. So a worse one
# may not have been found, as for a heap whose keys seldom had to be lowered.
_OF_SHAPE = re.compile(r"min\(v, e\)\*\*|log\(min|1\.5|sqrt|e \+ v\*log|v\*log\(e|log\(v\)\*[*l]")
# Few sizes cannot tell these from a lower-order term that is fading.
_RARE_LOGARITHM = re.compile(r"(\*\*2|v\*e|\bv(?=\*log\(e))\*log\([ve]\)")
# A rough or slowly settling series can pass for one of these.
_FAINT = re.compile(r"log|sqrt|1\.5")
TERMS = (
    *(f"{base}**x" for base in (3, 2, 1.618, 1.4, 1.2, 1.1)),
    *("x**4", "x*y*min(x, y)", "min(x, y)**3", *TWO_VARIABLES),
)
# The least power that cost / class may follow. Half a power too many gives -0.5, a logarithm -0.2.
LEAST_POWER, LEAST_WITH_LOGARITHM = -0.3, -0.1
USUAL = "v^2 + v e"  # classes within it are seldom fitted too high
LEAST_QUICKENING = 1.25  # of the power that an exponential follows, from early sizes to late
SMALL_BASE = parse_bound("1.9^v").expression  # which a power of v can pass for
RAYS = rays_for(("v", "e"), True)


def cautious(finding: Finding, curves: Sequence[Curve], claimed: str, is_timed: bool) -> Finding:
    if not finding.fitted or finding.formula or finding.verdict == TIGHT:
        return finding
    whole = [curve for curve in curves if curve.ray]  # a call that was cut off costs no less
    if not whole or "e" not in whole[0].sizes:
        return finding
    is_lower_bound = finding.is_lower_bound or bool(_OF_SHAPE.search(finding.fitted))
    floor = _RARE_LOGARITHM.sub(r"\1", finding.fitted) if is_lower_bound else finding.fitted
    is_faint = is_lower_bound and _FAINT.search(floor)
    if is_timed or is_faint or not _is_within(floor, USUAL):
        whole += (curve.whole() for curve in [*whole] if curve.is_cut)
        floor = _floor(floor, [p for c in whole for p in (c, *distinct_lines(c)) if p.ray])
    if finding.verdict == VIOLATED and _is_within(floor, claimed):
        floor = finding.fitted  # the violation is the evidence for it
    return replace(finding, fitted=floor, is_lower_bound=is_lower_bound or floor != finding.fitted)


def _is_within(one: str, other: str) -> bool:
    cost, bound = (parse_bound(each).expression for each in (one, other))
    return "d" in bound.variables() or is_within(cost, bound, RAYS)


def _floor(fitted: str, parts: Sequence[Curve]) -> str:
    """Each term that is not reached gives way to the highest below it that is."""
    table, terms = table_of(parts), dict[str, Expression]()
    every = [SweepFit.of(text, table) for text in TERMS if "log" not in text or text == "y*log(x)"]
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
    """At its highest, and wherever else it leads. A lone term in v is only a worst case."""

    def least_lead(ray: Ray) -> int:
        own = term.order(ray)
        return min(((own > o.order(ray)) - (own < o.order(ray)) for o in rest), default=1)

    kept = [part.ray for part in parts if part.ray and _keeps_up(part, term)]
    highest = max(map(term.order, RAYS))
    measured = {part.ray["e"] for part in parts if part.ray} & {0, 1}
    rays = [{"v": 1, "e": e} for e in measured if rest or "e" in term.variables()]
    owed = {ray["e"] for ray in rays if least_lead(ray) > 0 and term.order(ray).power > 1}
    is_at_height = any(term.order(ray) >= highest and least_lead(ray) >= 0 for ray in kept)
    return is_at_height and owed <= {ray["e"] for ray in kept}


def _keeps_up(part: Curve, term: Expression) -> bool:
    last = part.x >= min(part.x[-1] / 2, part.x[-3])
    ratios = (part.cost / part.values_of(term))[last]
    order = term.order(part.ray or {})
    least = LEAST_WITH_LOGARITHM if order.log or order.power % 1 else LEAST_POWER
    if term.explodes():
        if not gathers_pace(part, LEAST_QUICKENING):
            return False
        least = HIDDEN_POWER if is_within(term, SMALL_BASE, RAYS) else least
    return bool(ratios.min() > 0) and power_of(part.x[last], ratios) > least
