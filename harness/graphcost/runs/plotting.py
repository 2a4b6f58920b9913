"""Draws the figures of a results folder, and its page."""

import functools
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from graphcost.analyse.table import Row, indexed
from graphcost.analyse.times import timings_for
from graphcost.errors import SubjectError, unknown_name
from graphcost.readings import Reading, Timing
from graphcost.report.comparisons import comparison_figure, duel_figure
from graphcost.report.operation import figure_names, operation_figure
from graphcost.report.overview import overview_figure
from graphcost.report.page import render_page
from graphcost.report.style import png
from graphcost.runs.judging import Runner
from graphcost.runs.sweeping import stored_rows
from graphcost.store.files import write_together
from graphcost.store.results import Results, load_results
from graphcost.workers.pool import Task, available_cores

Drawing = Callable[[], Figure]


def _draw_all(drawings: Mapping[str, Drawing]) -> dict[str, bytes]:
    return {name: png(draw()) for name, draw in drawings.items()}


def draw(drawings: Mapping[str, Drawing], run: Runner) -> dict[str, bytes]:
    """PNG files by name, drawn on all cores."""
    items = list(drawings.items())
    count = min(len(items) // 8 + 1, 4 * available_cores())
    tasks = [
        Task("plots", functools.partial(_draw_all, dict(items[k::count]))) for k in range(count)
    ]
    images: dict[str, bytes] = {}
    for _, drawn in run("drawing", tasks, None):
        if isinstance(drawn, Exception):
            raise SubjectError(f"drawing failed: {drawn}")
        images |= drawn
    return images


def row_drawings(
    rows: Sequence[Row], readings: Sequence[Reading], timings: Sequence[Timing] = ()
) -> dict[str, Drawing]:
    index = indexed(readings)
    drawings: dict[str, Drawing] = {}
    for row, name in zip(rows, figure_names(rows), strict=True):
        impl, op = row.claim.impl, row.claim.op
        own = timings_for(row.claim, timings)
        if row.finding.ranges:
            drawings[name] = functools.partial(
                operation_figure, row, index[impl, op, row.metric], own
            )
    return drawings


def _summaries(results: Results, rows: Sequence[Row]) -> dict[str, tuple[str, Drawing]]:
    """The figures that span several rows, each with its caption."""
    figures: dict[str, tuple[str, Drawing]] = {}
    claimed = [row for row in rows if row.claim.bound]
    for interface in dict.fromkeys(results.records[row.claim.impl].interface for row in claimed):
        own = [row for row in claimed if results.records[row.claim.impl].interface == interface]
        name = f"overview-{interface}.png" if figures else "overview.png"
        caption = f"The {interface} claims and their verdicts"
        figures[name] = caption, functools.partial(overview_figure, caption, own)
    for duel in results.duels:
        cells = [cell for cell in results.cells if cell.op == duel.op]
        if {*duel.impls} <= {cell.impl for cell in cells}:
            caption = " against ".join(duel.impls)
            figures[f"{duel.name}.png"] = caption, functools.partial(duel_figure, duel, cells)
    measured = {(impl, op) for impl, record in results.records.items() for op in record.runs}
    for comparison in results.comparisons:
        lines = {line for panel in comparison.panels for line in panel.lines}
        if lines <= measured:
            readings = [r for r in results.readings if (r.impl, r.op) in lines]
            timings = [t for t in results.timings if (t.impl, t.op) in lines]
            drawing = functools.partial(comparison_figure, comparison, readings, timings)
            figures[f"{comparison.name}.png"] = comparison.title, drawing
    return figures


def plot(source: Path, folder: Path, impls: Sequence[str], ops: Sequence[str], run: Runner) -> int:
    """Returns the number of figures drawn. Those left out by `impls` and `ops` stay as they are."""
    results = load_results(source)
    rows = [row for impl in results.records for row in stored_rows(results, impl)]
    for kind, names, field in (("representation", impls, "impl"), ("operation", ops, "op")):
        choices = dict.fromkeys(getattr(row.claim, field) for row in rows)
        for name in names:
            if name not in choices:
                raise unknown_name(f"{kind} in {source}", name, choices)
    drawings = row_drawings(rows, results.readings, results.timings)
    images = {}
    for row, name in zip(rows, figure_names(rows), strict=True):
        if (impls and row.claim.impl not in impls) or (ops and row.claim.op not in ops):
            drawings.pop(name, None)
            if (folder / name).exists():
                images[name] = (folder / name).read_bytes()
    summaries = _summaries(results, rows)
    drawn = draw(drawings | {name: drawing for name, (_, drawing) in summaries.items()}, run)
    images |= drawn
    captions = {name: caption for name, (caption, _) in summaries.items()}
    machines = [machine for record in results.records.values() for machine in record.runs.values()]
    page = render_page("The cost table", rows, images, captions, machines)
    write_together({folder / name: data for name, data in (drawn | {"index.html": page}).items()})
    return len(drawn)
