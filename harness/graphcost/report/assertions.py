"""The figure of one `assert_bound`."""

from collections.abc import Sequence
from pathlib import Path

from graphcost.analyse.curves import Curve
from graphcost.analyse.growth import Table, fit_growth
from graphcost.analyse.table import Row
from graphcost.claims.bounds import Bound
from graphcost.readings import Reading
from graphcost.report import style, wording
from graphcost.report.fits import fit_figure
from graphcost.report.operation import operation_figure
from graphcost.store.files import write_together


def save_figure(path: Path, row: Row, curves: Sequence[Curve], bound: Bound, unit: str) -> None:
    if "n" in curves[0].sizes:
        growth = fit_growth(Table.of(curves[0].sizes, curves[0].cost))
        verdict = f"{wording.big_o(bound.text)}: {wording.verdict_label(row)}"
        figure = fit_figure(row.claim.op, verdict, [("", growth, bound, unit)])
    else:
        readings = [
            Reading("", "", row.metric, unit, curve.shape, curve.density, v, e, d, cost, cost, cost)
            for curve in curves
            for v, e, d, cost in zip(*curve.sizes.values(), curve.cost, strict=True)
        ]
        figure = operation_figure(row, readings, ())
    write_together({path: style.rendered(figure, path)})
