"""What became of each checked file, and the whole class as one CSV."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED
from graphcost.analyse.table import Row, exit_status
from graphcost.report import wording


@dataclass(frozen=True)
class Outcome:
    impl: str
    rows: Sequence[Row] = ()
    not_checked: Mapping[str, str] | None = None  # by operation, the reason
    warnings: Sequence[str] = ()
    resembles: str | None = None
    error: str = ""
    assumed: Sequence[str] = ()  # how the file was driven, where that is a guess
    unjudged: int = 0  # bounds that it states, and that could not be read

    @property
    def status(self) -> int:
        return exit_status(self.rows, bool(self.error)) or 3 * bool(self.unjudged)

    @property
    def result(self) -> str:
        if self.error:
            return "error"
        passed = "passed" if any(row.finding.verdict for row in self.rows) else "measured"
        return {0: passed, 1: VIOLATED, 3: INCONCLUSIVE}[self.status]

    @property
    def score(self) -> tuple[int, int]:
        """The claims verified, and the claims judged."""
        verdicts = [row.finding.verdict for row in self.rows if row.finding.verdict]
        return verdicts.count(TIGHT) + verdicts.count(HOLDS), len(verdicts)

    def notes(self) -> list[str]:
        """Everything that is not in the rows."""
        ops_by_reason: dict[str, list[str]] = {}
        for op, reason in (self.not_checked or {}).items():
            ops_by_reason.setdefault(reason, []).append(op)
        return [
            *(f"assumed: {each}" for each in self.assumed),
            *self.warnings,
            *(f"not checked: {', '.join(ops)} ({why})" for why, ops in ops_by_reason.items()),
            *([f"most resembles {self.resembles}"] if self.resembles else []),
        ]


def _as_text(cell: object) -> object:
    """A spreadsheet would run a cell that starts like a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula or str(cell).startswith(("\t", "\r")) else cell


def gradebook(outcomes: Sequence[Outcome]) -> bytes:
    """A row for each file. A claim's column holds its verdict, or the class if none was claimed."""
    records: list[dict[str, object]] = []
    for outcome in outcomes:
        verified, judged = outcome.score
        record = {
            "file": outcome.impl,
            "result": outcome.result,
            "verified": verified,
            "judged": judged,
        }
        lines = map(str.strip, outcome.error.splitlines() or outcome.notes())
        record["notes"] = "; ".join(lines).replace(":; ", ": ")
        for row in outcome.rows:
            column = f"{wording.operation_label(row.claim)} {row.claim.bound}".strip()
            record[column] = row.finding.verdict or row.finding.fitted or ""
        records.append(record)
    columns = [*dict.fromkeys(column for record in records for column in record)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_as_text, columns))
    writer.writerows([_as_text(record.get(c, "")) for c in columns] for record in records)
    return text.getvalue().encode(errors="replace")
