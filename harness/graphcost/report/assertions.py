"""The figure of one `assert_bound`."""

from collections.abc import Sequence
from pathlib import Path

from graphcost.analyse.growth import Table, fit_growth
from graphcost.analyse.table import Row, curves_for
from graphcost.readings import Reading
from graphcost.report import raster, wording
from graphcost.report.fits import fit_figure
from graphcost.report.operation import operation_figure
from graphcost.store.files import write_together


def save_figure(path: Path, row: Row, readings: Sequence[Reading]) -> None:
    if readings[0].shape:
        figure = operation_figure(row, readings, ())
    else:
        (curve,), bound = curves_for(row.claim, readings), row.claim.parsed
        growth = fit_growth(Table.of(curve.sizes, curve.cost))
        verdict = f"{wording.big_o(bound.text)}: {wording.verdict_label(row)}"
        figure = fit_figure(row.claim.op, verdict, [("", growth, bound, readings[0].unit)])
    write_together({path: raster.rendered(figure, path)})
