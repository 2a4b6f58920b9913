"""The report as one HTML page that needs no network and no script."""

import base64
import os
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2

from graphcost.analyse.findings import HOLDS, TIGHT, VIOLATED
from graphcost.analyse.line_costs import LineCost
from graphcost.analyse.table import Row
from graphcost.report import wording
from graphcost.report.gradebook import Outcome
from graphcost.report.operation import figure_names
from graphcost.store.results import Results
from graphcost.text import printable

MOST_OPEN = 6  # with so few claims, a report shows every view at once


class Picture(NamedTuple):
    """A figure that spans several rows."""

    name: str
    caption: str
    op: str = ""  # where it sets rivals side by side
    impls: tuple[str, ...] = ()


class View(NamedTuple):
    """One row, and the name of its figure."""

    row: Row
    name: str

    @property
    def anchor(self) -> str:
        return self.name.removesuffix(".png")

    def listing(self) -> list[tuple[LineCost, str, bool]]:
        """Each line of the source, its text moved to the left edge, and whether it is to blame."""
        lines = self.row.lines or []
        texts = wording.dedented(lines)
        blamed = {(os.path.basename(hot.file), hot.line) for hot in self.row.hot_lines}
        return [
            (line, text, (os.path.basename(line.file), line.line) in blamed)
            for line, text in zip(lines, texts, strict=False)
        ]


class Grid(NamedTuple):
    """Operations down, and representations across."""

    title: str
    impls: Sequence[str]
    cells: Mapping[str, Mapping[str, list[View]]]

    @classmethod
    def of(cls, title: str, impls: Sequence[str], views: Sequence[View]) -> "Grid":
        cells = defaultdict[str, dict[str, list[View]]](lambda: defaultdict(list))
        for view in (view for view in views if view.row.claim.impl in impls):
            cells[view.row.claim.op][view.row.claim.impl].append(view)
        return cls(title, impls, cells)

    def picture(self, op: str, pictures: Sequence[Picture]) -> Picture | None:
        """The figure that has this line's rivals, and the fewest others."""
        own = [p for p in pictures if p.op == op and self.cells[op].keys() <= {*p.impls}]
        return min(own, key=lambda picture: len(picture.impls), default=None)

    def summary(self) -> str:
        """Whether the table held."""
        views = (view for across in self.cells.values() for own in across.values() for view in own)
        rows = [view.row for view in views if view.row.claim.bound]
        errata = sum(bool(r.claim.erratum) and r.finding.verdict == VIOLATED for r in rows)
        held = sum(r.finding.verdict in (TIGHT, HOLDS) and not r.claim.erratum for r in rows)
        total = len(rows) - errata
        text = (
            f"The table held: all {total} bounds are verified."
            if held == total
            else f"The table did not hold: only {held} of its {total} bounds are verified."
        )
        more = "is a known erratum" if errata == 1 else "are known errata"
        return text + f" {errata} more {more}, false as expected." * bool(errata) if rows else ""


def _grids(results: Results, views: Sequence[View]) -> list[Grid]:
    """One for each source and interface. The two representations of a map get their own."""
    groups = defaultdict[tuple[str, str], list[str]](list)
    for impl, record in results.records.items():
        source = next((claim.source for claim in record.claims if claim.source), "")
        groups[source, record.interface].append(impl)
    grids = list[Grid]()
    for (source, interface), impls in groups.items():
        pair = next((duel.impls for duel in results.duels if {*duel.impls} < {*impls}), ())
        for part in filter(None, (pair, [impl for impl in impls if impl not in pair])):
            title = source or f"The {interface} interface"
            if any(grid.title == title for grid in grids):
                title = f"More from the same source: {', '.join(part)}"
            grids.append(Grid.of(title, part, views))
    return grids


def _views(rows: Sequence[Row]) -> list[View]:
    return [View(*each) for each in zip(rows, figure_names(rows), strict=True)]


def _render(template: str, machines: Sequence[Mapping[str, str]], **values: object) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    machines = [each for at, each in enumerate(machines) if each not in machines[:at]]
    page = environment.get_template(template).render(machines=machines, wording=wording, **values)
    return printable(page).encode()


def results_page(
    results: Results, rows: Sequence[Row], pictures: Sequence[Picture], names: Collection[str]
) -> bytes:
    """`names` are the figures beside it, each of which is loaded when it is asked for."""
    views, mapped = _views(rows), {(duel.op, duel.impls) for duel in results.duels}
    leads = [each for each in pictures if (each.op, each.impls) in mapped]
    return _render(
        "results.html",
        [machine for record in results.records.values() for machine in record.runs.values()],
        views=views,
        grids=_grids(results, views),
        lead=next(iter(leads or [each for each in pictures if each.op]), None),
        pictures=pictures,
        sources={name: name for name in names},
    )


def check_page(
    outcomes: Sequence[Outcome],
    rows: Sequence[Row],
    images: Mapping[str, bytes],
    machine: Mapping[str, str],
) -> bytes:
    """It holds its figures, so that it can be mailed."""
    encoded = {name: base64.b64encode(image).decode() for name, image in images.items()}
    return _render(
        "check.html",
        [machine],
        views=_views(rows),
        outcomes=outcomes,
        is_open=len(rows) <= MOST_OPEN,
        pictures=(),
        sources={name: f"data:image/png;base64,{data}" for name, data in encoded.items()},
    )
