"""How much counting slows ordinary algorithms, with each line's steps kept."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

from bench.ordinary import ALGORITHMS
from bench.output import print_table
from graphcost.counting import tally

REPEATS = 7
FIRST_COUNT = """
import time, pandas
from graphcost.counting import tally
frame = pandas.DataFrame({"a": [1, 2, 1], "b": [3, 4, 5]})
def call(): return frame.groupby("a").sum().sort_values("b").merge(frame, on="b")
call()
start = time.process_time()
tally.rehearse(lambda: [(frame.groupby, ("a",)), (frame.groupby("a").sum, ()), (call, ())])
print(time.process_time() - start)
"""


def _seconds(action: Callable[[], object]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def _slowdown(function: Callable[..., Any], args: tuple[Any, ...]) -> float:
    tally.rehearse(lambda: [(function, args)])
    times = [
        (_seconds(lambda: function(*args)), _seconds(lambda: tally.count_calls([(function, args)])))
        for _ in range(REPEATS)
    ]
    tally.close()
    plain, counted = map(min, zip(*times, strict=True))
    return float(counted / plain)


def run() -> None:
    slowdowns = {name: _slowdown(*make()) for name, make in ALGORITHMS.items()}
    summary = {"median": statistics.median(slowdowns.values()), "worst": max(slowdowns.values())}
    rows = [(name, f"{each:.1f}×") for name, each in (slowdowns | summary).items()]
    print_table(("algorithm", "counted / plain"), rows)
    seconds = float(subprocess.check_output([sys.executable, "-c", FIRST_COUNT]))
    print(f"The first count of a groupby, a sort and a merge in pandas: {seconds:.1f} s")
