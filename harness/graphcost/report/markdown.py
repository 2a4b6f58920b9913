"""The cost table as Markdown."""

import itertools
import re
from collections.abc import Iterable, Sequence

from graphcost.analyse.findings import INCONCLUSIVE, VIOLATED
from graphcost.analyse.table import Row
from graphcost.report import wording


def escaped(text: str) -> str:
    return re.sub(r"([\\|<>\[\]*`&])", r"\\\1", " ".join(text.split()))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "".join(f"| {' | '.join(map(escaped, cells))} |\n" for cells in lines)


def cost_table(rows: Sequence[Row]) -> str:
    has_times = any(row.time for row in rows)
    header = ["operation", "claimed", "fitted", "verdict", "exact formula", "sizes", "time"]
    parts = ["# The cost table\n", f"{wording.tally(list(rows))}.\n"]
    if has_times:
        parts.append(
            "Verdicts come from steps and space. The last column gives the power of v that wall\n"
            "time follows at each number of edges, and says where that differs from the steps.\n"
        )
    for impl, group in itertools.groupby(rows, lambda row: row.claim.impl):
        own = list(group)
        sources = dict.fromkeys(row.claim.source for row in own if row.claim.source)
        parts += [f"## {escaped(impl)}\n", *(f"Source: {escaped(each)}\n" for each in sources)]
        cells = [_cells(row)[: 6 + has_times] for row in own]
        parts.append(markdown_table(header[: 6 + has_times], cells))
        for row in own:
            if row.fails or row.finding.verdict in (VIOLATED, INCONCLUSIVE):
                parts.append("".join(f"    {line}\n" for line in wording.explanation(row)))
    return "\n".join(parts)


def _cells(row: Row) -> list[str]:
    return [
        wording.operation_label(row.claim),
        wording.pretty(row.claim.bound) + " (derived)" * row.claim.derived,
        wording.pretty(row.finding.fitted),
        wording.verdict_label(row),
        wording.pretty(row.finding.formula),
        wording.size_range(row.finding),
        row.time,
    ]
