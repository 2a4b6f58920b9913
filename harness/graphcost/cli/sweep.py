"""`graphcost sweep`."""

import functools
from argparse import Namespace

from graphcost.analyse.table import exit_status
from graphcost.claims.files import load_catalogue
from graphcost.claims.selection import select
from graphcost.report import terminal, wording
from graphcost.runs.sweeping import require_memory, sweep
from graphcost.workers.pool import Pool
from graphcost.workloads.graphs import PROFILES


def run(args: Namespace) -> int:
    catalogue = load_catalogue(args.claims)
    chosen = select(catalogue, args.impl, args.op)
    pool, profile = Pool(args.jobs), PROFILES[args.profile]
    require_memory(profile, pool.jobs, len(chosen))
    rows = sweep(
        catalogue,
        chosen,
        profile,
        args.results,
        functools.partial(terminal.with_progress, pool, logged=True),
        pool.jobs,
    )
    terminal.say(f"{args.results / 'table.md'}: {wording.tally(rows) or 'no claims'}")
    if not args.verify:
        return 0
    swept = {claim for each in chosen for claim in each.claims}
    rows = [row for row in rows if row.claim in swept]
    terminal.show_rows([row for row in rows if exit_status([row])])
    return exit_status(rows)
