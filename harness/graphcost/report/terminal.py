"""Tables, explanations and progress for a person at a terminal."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED
from graphcost.analyse.table import Row
from graphcost.report import wording
from graphcost.text import printable
from graphcost.workers.pool import Pool, Task

STYLES = {TIGHT: "green", HOLDS: "cyan", VIOLATED: "bold red", INCONCLUSIVE: "yellow"}
PIPED_WIDTH = 160  # a log has no edge, and wrapped cells cannot be searched


def console() -> Console:
    detected = Console(highlight=False, markup=False, emoji=False)
    if not detected.is_terminal:
        detected.width = PIPED_WIDTH
    return detected


def say(text: str = "", style: str = "") -> None:
    console().print(Text(printable(text), style), soft_wrap=True)


def show_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in header:
        table.add_column(printable(name), overflow="fold")
    for cells in rows:
        table.add_row(
            *(Text(printable(cell), STYLES.get(cell.split(" ")[0], "")) for cell in cells)
        )
    say(title, "bold")
    console().print(table)
    say()


def show_rows(rows: Sequence[Row]) -> None:
    for impl, group in itertools.groupby(rows, lambda row: row.claim.impl):
        own = list(group)
        columns = {
            "operation": [wording.operation_label(row.claim) for row in own],
            "claimed": [wording.pretty(row.claim.bound) for row in own],
            "measured": [*map(_measured, own)],
            "verdict" if own[0].claim.bound else "note": [*map(wording.verdict_label, own)],
            "exact formula": [wording.pretty(row.finding.formula) for row in own],
            "up to v": [f"{r['v'][1]:,}" if (r := row.finding.ranges) else "" for row in own],
            "wall time": [row.time for row in own],
        }
        filled = {name: cells for name, cells in columns.items() if any(cells)}
        show_table(impl, list(filled), zip(*filled.values(), strict=True))
        for row in own:
            if row.fails or row.finding.verdict in (VIOLATED, INCONCLUSIVE):
                first, *rest = wording.explanation(row)
                say(f"{row.finding.verdict}: {first}", STYLES[row.finding.verdict or TIGHT])
                say("".join(f"    {line}\n" for line in rest))
            if row.lines:
                _show_lines(row)
        for line in wording.basis_lines(own):
            say(line, "yellow" if line.startswith("warning") else "dim")


def _measured(row: Row) -> str:
    fitted = wording.pretty(row.finding.fitted)
    return f"at least {fitted}" if fitted and row.finding.is_lower_bound else fitted or "?"


def _show_lines(row: Row) -> None:
    lines = row.lines or []
    texts = wording.dedented(lines)
    cells = [
        (str(line.line), text, *map(wording.pretty, (line.runs, line.formula, line.fitted)))
        for line, text in zip(lines, texts, strict=True)
    ]
    title = f"{wording.operation_label(row.claim)}, in {wording.short_path(lines[0].file)}"
    show_table(title, ("line", "source", "runs", "steps, with callees", "class"), cells)


def with_progress(
    pool: Pool, heading: str, tasks: Sequence[Task], jobs: int | None, logged: bool = False
) -> Iterator[tuple[Task, Any]]:
    """`logged` leaves a line for each stage where there is no terminal to draw a bar on."""
    columns = ("{task.description:<12}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    errors = Console(stderr=True)
    is_quiet = not (errors.is_terminal or logged)
    options = {"redirect_stdout": False, "transient": errors.is_terminal, "disable": is_quiet}
    with Progress(*columns, console=errors, refresh_per_second=2, **options) as progress:  # type: ignore[arg-type]
        yield from progress.track(pool.run(tasks, jobs), len(tasks), description=heading)
