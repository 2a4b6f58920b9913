"""`graphcost check`."""

import functools
import tempfile
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from graphcost.analyse.table import lines_for
from graphcost.claims.files import load_catalogue
from graphcost.claims.requests import Wishes
from graphcost.errors import InputError, unknown_name
from graphcost.report import terminal, wording
from graphcost.report.gradebook import Outcome, gradebook
from graphcost.report.records import claim_record, print_json
from graphcost.runs.checking import Check, measure, outcome_of, prepare
from graphcost.runs.examining import Plan
from graphcost.store.files import write_together
from graphcost.subjects.findings import Request
from graphcost.workers.pool import Pool
from graphcost.workloads.forms import FORMS, OWN_CLASS
from graphcost.workloads.graphs import PROFILES
from graphcost.workloads.inputs import Inputs
from graphcost.workloads.kinds import parse_kinds

TIMEOUTS = {"quick": 60, "full": 1800}


def _print_json(outcomes: Sequence[Outcome]) -> None:
    files = [
        {
            "impl": each.impl,
            "result": each.result,
            "not_checked": each.not_checked or {},
            "warnings": each.warnings,
            "resembles": each.resembles,
            "assumed": each.assumed,
        }
        for each in outcomes
    ]
    claims = [claim_record(row) for each in outcomes for row in each.rows]
    errors = [{"impl": each.impl, "message": each.error} for each in outcomes if each.error]
    print_json({"claims": claims, "errors": errors, "files": files})


def _show(outcomes: Sequence[Outcome]) -> None:
    for outcome in outcomes:
        terminal.show_rows(outcome.rows)
        if outcome.error:
            terminal.say(f"error: {outcome.impl}: {outcome.error}\n", "bold red")
            continue
        for line in filter(None, (*outcome.notes(), wording.tally(outcome.rows))):
            terminal.say(line)
        if len(outcomes) > 1:
            terminal.say()
    if len(outcomes) > 1:
        header = "file", "result", "verified", "cause"
        terminal.show_table("Summary", header, map(_summary, outcomes))


def _summary(outcome: Outcome) -> tuple[str, ...]:
    verified, judged = outcome.score
    at_fault = [row.claim.op for row in outcome.rows if row.finding.verdict == outcome.result]
    left = len(outcome.not_checked or ()) + outcome.unjudged
    cause = textwrap.shorten(outcome.error.partition("\n")[0], 70, placeholder=" …")
    cause = cause or ", ".join(at_fault) or f"{left} not checked" * bool(left)
    return outcome.impl, outcome.result, f"{verified} of {judged}" if judged else "", cause


def _figures(
    args: Namespace, checks: Sequence[Check], outcomes: Sequence[Outcome]
) -> dict[Path, bytes]:
    # Imported here, since matplotlib takes half a second to load.
    from graphcost.report.page import check_page
    from graphcost.runs.drawing import draw, row_drawings
    from graphcost.runs.sweeping import describe_machine

    rows = [row for outcome in outcomes for row in outcome.rows]
    readings = [reading for check in checks for reading in check.trial.counted.readings]
    drawings = row_drawings(rows, readings, [t for check in checks for t in check.timings])
    pool = Pool(args.jobs, is_forked=True)
    images = draw(drawings, functools.partial(terminal.with_progress, pool))
    files = {args.plot / name: image for name, image in images.items()} if args.plot else {}
    if args.report:
        machine = describe_machine() | {"profile": args.profile}
        listed = [
            replace(row, lines=row.lines or lines_for(row.claim, check.trial.counted))
            for check, outcome in zip(checks, outcomes, strict=True)
            for row in outcome.rows
        ]
        files[args.report] = check_page(outcomes, listed, images, machine)
    return files


def run(args: Namespace) -> int:
    catalogue = load_catalogue()
    kinds = parse_kinds(args.graphs)
    wishes = Wishes.of(catalogue, args.table, args.claim, args.op, kinds)
    inputs = Inputs("simple", PROFILES[args.profile], kinds=kinds).chosen(None, args.shape, None)
    plan = Plan(searches=args.search is not False, with_lines=args.lines)
    if args.form not in (None, *FORMS, OWN_CLASS):
        raise unknown_name("form", args.form, [*FORMS, OWN_CLASS])
    for folder in (folder for folder in args.include if not folder.is_dir()):
        raise InputError(f"-I names {folder}, which is not a folder")
    request = Request(form=args.form, includes=tuple(str(each.resolve()) for each in args.include))
    is_drawn = bool(args.plot or args.report)
    pool = Pool(args.jobs, args.timeout or TIMEOUTS[args.profile])
    with tempfile.TemporaryDirectory(prefix="graphcost-") as scratch:
        checks = prepare(args.files, catalogue, wishes, inputs, Path(scratch), request)
        for output in filter(None, (args.csv, args.report)):
            if output.resolve() in (check.source.path.resolve() for check in checks):
                raise InputError(f"{output} is being checked, so it cannot also be written to")
        runner = functools.partial(terminal.with_progress, pool)
        measure(checks, wishes, runner, plan, args.time, is_drawn)
    if len(checks) == 1 and isinstance(error := checks[0].trial.error, InputError):
        raise error
    outcomes = [outcome_of(check, catalogue, wishes) for check in checks]
    if not args.json:
        _show(outcomes)
    files = _figures(args, checks, outcomes) if is_drawn else {}
    write_together(files | ({args.csv: gradebook(outcomes)} if args.csv else {}))
    if args.json:
        _print_json(outcomes)
    return min(filter(None, (outcome.status for outcome in outcomes)), default=0)
