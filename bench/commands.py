"""How long the commands take, as the median of a few runs."""

import statistics

from bench.output import print_table
from bench.processes import GRAPHCOST, run_command

COMMANDS = {  # with the number of runs
    "--help": 9,
    "verify --impl adjacency-list --impl adjacency-matrix": 3,
    "verify": 1,
    "check examples/lists.py --as adjacency-list": 3,
    "check examples/lists.py --claim graph_addedge=1": 3,
    "check examples/matrix.c --as adjacency-matrix": 3,
    "check examples/matrix.c --claim graph_addedge=1": 3,
}


def _row(command: str, runs: int) -> tuple[str, ...]:
    finished = [run_command(*GRAPHCOST, *command.split()) for _ in range(runs)]
    seconds = statistics.median(each.seconds for each in finished)
    megabytes = max(each.megabytes for each in finished)
    return f"`graphcost {command}`", f"{seconds:.2g} s", f"{megabytes:.0f} MB"


def run() -> None:
    print_table(("command", "wall time", "peak memory"), [_row(*each) for each in COMMANDS.items()])
