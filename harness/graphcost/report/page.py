"""The report as one HTML page that needs no other file and no network."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from graphcost.analyse.table import Row
from graphcost.report import wording
from graphcost.report.gradebook import Outcome
from graphcost.report.operation import figure_names


def render_page(
    title: str,
    rows: Sequence[Row],
    images: Mapping[str, bytes],
    captions: Mapping[str, str],
    machines: Sequence[Mapping[str, str]],
    outcomes: Sequence[Outcome] = (),
) -> bytes:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    groups: dict[str, list[tuple[Row, str]]] = {}
    for row, name in zip(rows, figure_names(rows), strict=True):
        groups.setdefault(row.claim.impl, []).append((row, name))
    page = environment.get_template("page.html").render(
        title=title,
        groups=groups,
        tally=wording.tally(rows),
        images={name: base64.b64encode(data).decode() for name, data in images.items()},
        captions=captions,
        machines=[each for at, each in enumerate(machines) if each not in machines[:at]],
        outcomes=outcomes,
        wording=wording,
    )
    return page.encode(errors="replace")
