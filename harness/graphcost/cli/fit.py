"""`graphcost fit`."""

from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from graphcost.analyse.findings import HOLDS, INCONCLUSIVE, TIGHT, VIOLATED
from graphcost.readers.tables.measurements import read_table
from graphcost.readers.tables.roles import Choice
from graphcost.report import terminal, wording
from graphcost.report.records import print_json
from graphcost.runs.fitting import Fitted, fit_measurements
from graphcost.store.files import write_together

WORST_FIRST = {VIOLATED: 1, INCONCLUSIVE: 3, HOLDS: 0, TIGHT: 0}  # with each exit status


def _worst(fits: Iterable[Fitted]) -> str | None:
    verdicts = {claim.verdict for fit in fits for claim in fit.claims}
    return next((verdict for verdict in WORST_FIRST if verdict in verdicts), None)


def _warnings(fit: Fitted) -> list[str]:
    growth, table = fit.growth, fit.growth.table
    warnings = [*map(str, growth.doubts), *fit.measurements.notes]
    warnings += [
        f"{name} never changes" for name in fit.measurements.sizes if name not in table.names
    ]
    if (row := growth.outlier) is not None:
        sizes = zip(table.names, table.sizes.values(), strict=True)
        place = ", ".join(f"{name} = {values[row]:.15g}" for name, values in sizes)
        warnings.append(f"the reading at {place} was set aside as an outlier; measure it again")
    return warnings


def _record(fit: Fitted) -> dict[str, Any]:
    growth = fit.growth
    sizes = zip(growth.table.names, growth.table.sizes.values(), strict=True)
    return {
        "fitted": growth.fitted,
        "verdict": _worst([fit]),
        "confidence": None if growth.doubts else round(growth.confidence, 3),
        "runner_up": growth.runner_up,
        "formula": growth.formula,
        "range": {name: [values.min(), values.max()] for name, values in sizes},
        "size_columns": fit.measurements.size_names,
        "cost_column": fit.measurements.cost_name,
        "unit": fit.measurements.unit or None,
        "warnings": _warnings(fit),
        "claims": [
            {"claimed": c.bound.text, "verdict": c.verdict, "reason": c.reason} for c in fit.claims
        ],
    }


def _show(fit: Fitted) -> None:
    record, group = _record(fit), fit.measurements.group
    # Where each algorithm has a column, the cost's name is the last part of the group's.
    group = f", {group}".removesuffix(f", {fit.measurements.cost_name}").removeprefix(", ")
    terminal.say(
        f"{group}{': ' * bool(group)}{fit.measurements.cost_name} grows as {record['fitted']}",
        "bold",
    )
    sureness = (
        "none: inconclusive" if fit.growth.doubts else f"{min(record['confidence'], 0.99):.0%}"
    )
    facts = {
        "confidence": sureness,
        "runner-up": record["runner_up"] or "none comes close",
        "exactly": record["formula"],
        "evidence": ", ".join(
            f"{name} = {low:.15g} … {high:.15g}" for name, (low, high) in record["range"].items()
        ),
        "columns": f"the size is {' and '.join(record['size_columns'])}; the cost is "
        f"{record['cost_column']}, in {record['unit'] or 'no stated unit'}",
    }
    for name, text in (*facts.items(), *(("warning", text) for text in record["warnings"])):
        if text:
            terminal.say(f"  {name:<11} {text}")
    for bound, verdict, reason in fit.claims:
        terminal.say(
            f"{verdict}: {wording.big_o(bound.text)}{': ' * bool(reason)}{reason}",
            terminal.STYLES[verdict],
        )


def _plot(path: Path, title: str, fits: Sequence[Fitted]) -> None:
    from graphcost.report import fits as figures  # matplotlib takes half a second to load
    from graphcost.report import raster

    claims = [
        f"{wording.big_o(c.bound.text)}: {c.verdict}" for c in fits[0].claims if len(fits) == 1
    ]
    # Of several claims, one that is violated has the most to show.
    panels = [
        (
            fit.measurements.group,
            fit.growth,
            next((c.bound for c in sorted(fit.claims, key=lambda c: c.verdict != VIOLATED)), None),
            fit.measurements.cost_name,
        )
        for fit in fits
    ]
    figure = figures.fit_figure(title, "   |   ".join(claims), panels)
    write_together({path: raster.rendered(figure, path)})


def run(args: Namespace) -> int:
    choice = Choice(args.cost, args.size, args.group, args.decimal, args.ignore)
    groups = read_table(args.table, choice)
    fits = [fit_measurements(measurements, args.claim) for measurements in groups]
    if args.plot:
        _plot(args.plot, args.table.name, fits)
    if not args.json:
        for fit in fits:
            _show(fit)
    elif len(fits) == 1:
        print_json(_record(fits[0]))
    else:
        records = [{"group": fit.measurements.group, **_record(fit)} for fit in fits]
        classes = {fit.growth.fitted for fit in fits}
        shared = classes.pop() if len(classes) == 1 else None
        notes = [*dict.fromkeys(note for fit in fits for note in fit.measurements.notes)]
        print_json(
            {"fitted": shared, "verdict": _worst(fits), "warnings": notes, "groups": records}
        )
    if verdict := _worst(fits):
        return WORST_FIRST[verdict]
    return 3 if any(fit.growth.doubts for fit in fits) else 0
