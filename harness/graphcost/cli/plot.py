"""`graphcost plot`."""

import functools
from argparse import Namespace

from graphcost.report import terminal
from graphcost.runs.plotting import plot
from graphcost.workers.pool import Pool


def run(args: Namespace) -> int:
    runner = functools.partial(terminal.with_progress, Pool(args.jobs, is_forked=True))
    drawn, count = plot(args.results, args.plots, args.impl, args.op, runner)
    terminal.say(f"{drawn} of {count} figures drawn; open {args.plots / 'index.html'}")
    return 0
