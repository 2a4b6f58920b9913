"""`graphcost verify`."""

import functools
from argparse import Namespace

from graphcost.analyse.table import exit_status
from graphcost.claims.files import load_catalogue
from graphcost.claims.selection import claimed_part, select
from graphcost.errors import InputError
from graphcost.report import terminal, wording
from graphcost.report.markdown import cost_table
from graphcost.report.records import claim_record, print_json
from graphcost.runs.examining import Plan
from graphcost.runs.judging import Trial, judge_trials
from graphcost.store.files import write_together
from graphcost.workers.pool import Pool
from graphcost.workloads.graphs import PROFILES

# Seconds for one representation: far beyond any budget, so only an endless loop reaches it.
TIMEOUTS = {"quick": 300, "full": 7200}


def run(args: Namespace) -> int:
    chosen = select(load_catalogue(args.claims), args.impl, args.op)
    trials = [
        Trial.of(claimed_part(each), PROFILES[args.profile]) for each in chosen if each.claims
    ]
    if not trials:
        raise InputError("nothing is claimed about that; `graphcost list` shows the claims")
    searches = args.profile == "full" if args.search is None else args.search
    plan = Plan(searches=searches, with_lines=args.lines)
    pool = Pool(args.jobs, TIMEOUTS[args.profile])
    judge_trials(trials, functools.partial(terminal.with_progress, pool), plan, pool.jobs)
    for trial in trials:
        if isinstance(trial.error, InputError):
            raise trial.error
    rows = [row for trial in trials for row in trial.rows]
    errors = [{"impl": t.job.impl, "message": str(t.error)} for t in trials if t.error]
    if args.markdown:
        write_together({args.markdown: cost_table(rows).encode()})
    if args.json:
        print_json({"claims": [*map(claim_record, rows)], "errors": errors})
    else:
        terminal.show_rows(rows)
        for error in errors:
            terminal.say(f"error: {error['impl']}: {error['message']}", "bold red")
        terminal.say(wording.tally(rows))
    return exit_status(rows, bool(errors))
