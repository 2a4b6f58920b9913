"""The figures of a results folder, and its page."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from graphcost.analyse.table import Row, indexed, lines_for
from graphcost.analyse.times import timings_for
from graphcost.errors import unknown_name
from graphcost.report import style
from graphcost.report.comparisons import comparison_figure, duel_figure
from graphcost.report.operation import figure_names, file_safe
from graphcost.report.overview import overview_figure
from graphcost.report.page import Picture, results_page
from graphcost.report.rivals import Rival, headline, rivals_figure
from graphcost.runs.drawing import Drawing, all_of, draw, for_figures, row_drawings, untallied
from graphcost.runs.judging import Runner
from graphcost.runs.sweeping import stored_rows
from graphcost.store.files import write_together
from graphcost.store.results import Results, load_results
from graphcost.workers.pool import Task
from graphcost.workers.worker import uncollected


@uncollected()
def _rows_with_lines(results: Results, impl: str) -> list[Row]:
    rows, known = stored_rows(results, impl), {}
    for row in rows:
        claim = row.claim
        key = (claim.op, claim.case == "mean", claim.graphs, claim.simple_only)
        if key not in known:
            known[key] = lines_for(claim, results.records[impl].counted)
        row.lines = known[key]
    return rows


def _rivalries(results: Results, rows: Sequence[Row]) -> dict[Picture, Drawing]:
    """For each shared operation, a map's two representations, and all of them if there are more."""
    index, colours = indexed(untallied(results.readings)), style.impl_colours(results.records)
    groups = defaultdict[tuple[str, str], dict[str, Rival]](dict)
    # A representation's plainest row stands for it.
    for row in sorted(rows, key=lambda r: (r.metric != "steps", bool(r.claim.erratum))):
        claim = row.claim
        if row.finding.ranges and not claim.graphs and row.metric != "time":
            readings = index[claim.impl, claim.op, row.metric]
            rival = Rival(for_figures(row), readings, timings_for(claim, results.timings))
            group = groups[results.records[claim.impl].interface, claim.op]
            group.setdefault(claim.impl, rival)
    figures: dict[Picture, Drawing] = {}
    for (interface, op), group in groups.items():
        stem = file_safe(f"{interface}-{op}".removeprefix("lecture-"))
        pair = next((duel.impls for duel in results.duels if {*duel.impls} < {*group}), None)
        for suffix, impls in {"": pair, "-all": [*group]}.items() if pair else [("", [*group])]:
            if len(rivals := [group[impl] for impl in impls or ()]) > 1:
                picture = Picture(f"rivals-{stem}{suffix}.png", headline(rivals), op, (*impls,))
                own = {impl: colours[impl] for impl in picture.impls}
                figures[picture] = functools.partial(rivals_figure, rivals, own)
    return figures


def _summaries(results: Results, rows: Sequence[Row]) -> dict[Picture, Drawing]:
    figures: dict[Picture, Drawing] = {}
    claimed = [for_figures(row) for row in rows if row.claim.bound]
    for interface in dict.fromkeys(results.records[row.claim.impl].interface for row in claimed):
        own = [row for row in claimed if results.records[row.claim.impl].interface == interface]
        name = f"overview-{interface}.png" if figures else "overview.png"
        caption = f"The {interface} claims and their verdicts"
        figures[Picture(name, caption)] = functools.partial(overview_figure, caption, own)
    for duel in results.duels:
        cells = [cell for cell in results.cells if cell.op == duel.op]
        if {*duel.impls} <= {cell.impl for cell in cells}:
            picture = Picture(f"{duel.name}.png", "Where {} beats {}".format(*duel.impls))
            figures[picture] = functools.partial(duel_figure, duel, cells)
    measured = {(impl, op) for impl, record in results.records.items() for op in record.runs}
    for comparison in results.comparisons:
        lines = {line for panel in comparison.panels for line in panel.lines}
        if lines <= measured:
            readings = untallied([r for r in results.readings if (r.impl, r.op) in lines])
            timings = [t for t in results.timings if (t.impl, t.op) in lines]
            picture = Picture(f"{comparison.name}.png", comparison.title)
            figures[picture] = functools.partial(comparison_figure, comparison, readings, timings)
    return figures


def plot(
    source: Path, folder: Path, impls: Sequence[str], ops: Sequence[str], run: Runner
) -> tuple[int, int]:
    """The figures drawn, and all that there are. Those that `impls` and `ops` leave out stay."""
    results = load_results(source)
    measured = {op: None for record in results.records.values() for op in record.runs}
    for kind, names, choices in (
        ("representation", impls, [*results.records]),
        ("operation", ops, [*measured]),
    ):
        for name in (name for name in names if name not in choices):
            raise unknown_name(f"{kind} in {source}", name, choices)
    tasks = [Task(n, functools.partial(_rows_with_lines, results, n)) for n in results.records]
    rows: list[Row] = [row for part in all_of(run, "judging", tasks) for row in part]

    def is_wanted(op: str, *shown: str) -> bool:
        return (not ops or op in ops) and (not impls or any(impl in impls for impl in shown))

    drawings = row_drawings(rows, results.readings, results.timings)
    spanning = _rivalries(results, rows) | _summaries(results, rows)
    drawings |= {picture.name: drawing for picture, drawing in spanning.items()}
    unwanted = {p.name for p in spanning if p.op and not is_wanted(p.op, *p.impls)}
    for row, name in zip(rows, figure_names(rows), strict=True):
        unwanted |= set() if is_wanted(row.claim.op, row.claim.impl) else {name}
    drawn = draw({n: each for n, each in drawings.items() if n not in unwanted}, run, folder)
    present = {name for name in drawings if name in drawn or (folder / name).exists()}
    page = results_page(results, rows, [p for p in spanning if p.name in present], present)
    write_together({folder / name: data for name, data in (drawn | {"index.html": page}).items()})
    return len(drawn), len(present)
