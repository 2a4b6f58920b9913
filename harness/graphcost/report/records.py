"""Findings as JSON. docs/commands.md lists the keys, which later releases keep."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from graphcost.analyse.line_costs import LineCost
from graphcost.analyse.table import Row
from graphcost.readings import Basis


def claim_record(row: Row) -> dict[str, Any]:
    claim, finding = row.claim, row.finding
    return {
        "impl": claim.impl,
        "op": claim.op,
        "metric": row.metric,
        "case": claim.case,
        "claimed": claim.bound or None,
        "fitted": finding.fitted,
        "verdict": finding.verdict,
        "formula": finding.formula,
        "reason": finding.reason,
        "range": finding.ranges,
        "evidence": finding.evidence._asdict() if finding.evidence else None,
        "hot_lines": [line._asdict() for line in row.hot_lines],
        "time": row.time or None,
        "source": claim.source,
        "derived": claim.derived,
        "erratum": bool(claim.erratum),
        "graphs": claim.graphs,
        "lower_bound": finding.is_lower_bound,
        "witness": row.witness._asdict() if row.witness else None,
        **basis_record(row.basis),
    } | ({} if row.lines is None else {"lines": _line_records(row.lines)})


def _line_records(lines: Sequence[LineCost]) -> list[dict[str, Any]]:
    return [line._replace(text=line.text.strip())._asdict() for line in lines if line.fitted]


def basis_record(basis: Basis) -> dict[str, Any]:
    unreached = [
        {"file": f, "line": n, "text": text, "loop": loop} for f, n, text, loop in basis.unreached
    ]
    return {"recipes": basis.recipes, "dearest": basis.dearest, "unreached": unreached}


def _finite(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [*map(_finite, value)]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(document: Mapping[str, Any]) -> None:
    print(json.dumps(_finite(document)))
