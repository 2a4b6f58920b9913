"""Draws figures on all cores, and only those whose data changed."""

import functools
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from graphcost.analyse.table import Row, indexed
from graphcost.analyse.times import timings_for
from graphcost.errors import SubjectError
from graphcost.readings import Reading, Timing
from graphcost.report import raster
from graphcost.report.operation import figure_names, operation_figure
from graphcost.runs.judging import Runner, outcomes_of
from graphcost.workers.pool import Task, available_cores

Drawing = functools.partial[Figure]  # whose arguments are all the data that it shows


def all_of(run: Runner, heading: str, tasks: Sequence[Task]) -> list[Any]:
    """The results, in the order of the tasks."""
    outcomes = outcomes_of(run, heading, tasks)
    for outcome in outcomes.values():
        if isinstance(outcome, Exception):
            raise SubjectError(f"{heading} failed: {outcome}")
    return [outcomes[id(task)] for task in tasks]


def for_figures(row: Row) -> Row:
    return replace(row, lines=None, time="")


def untallied(readings: Sequence[Reading]) -> list[Reading]:
    return [reading._replace(tally=None) for reading in readings]


def row_drawings(
    rows: Sequence[Row], readings: Sequence[Reading], timings: Sequence[Timing]
) -> dict[str, Drawing]:
    index = indexed(untallied(readings))
    return {
        name: functools.partial(
            operation_figure,
            for_figures(row),
            index[row.claim.impl, row.claim.op, row.metric],
            timings_for(row.claim, timings),
        )
        for row, name in zip(rows, figure_names(rows), strict=True)
        if row.finding.ranges
    }


@functools.cache
def _code() -> bytes:
    sources = sorted(Path(raster.__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, sources))).digest()


def _digest(drawing: Drawing) -> str:
    data = repr((matplotlib.__version__, drawing.func.__name__, drawing.args))
    return hashlib.sha256(_code() + data.encode(errors="replace")).hexdigest()


def _draw_all(drawings: Mapping[str, Drawing], folder: Path | None) -> dict[str, bytes]:
    digests = {name: _digest(drawing) if folder else "" for name, drawing in drawings.items()}
    return {
        name: raster.png(drawing(), digests[name])
        for name, drawing in drawings.items()
        if not folder or raster.digest_of(folder / name) != digests[name]
    }


def draw(
    drawings: Mapping[str, Drawing], run: Runner, folder: Path | None = None
) -> dict[str, bytes]:
    """PNG files by name, but for those that `folder` already has."""
    items = list(drawings.items())
    count = min(len(items) // 3 + 1, 2 * available_cores())
    shares = (dict(items[k::count]) for k in range(count))
    tasks = [Task("plots", functools.partial(_draw_all, share, folder)) for share in shares]
    return {name: image for part in all_of(run, "drawing", tasks) for name, image in part.items()}
