"""How much counting slows tight loops, beside tracing their lines."""

import sys
import timeit
from collections.abc import Callable
from typing import Any

from bench.output import print_table
from graphcost.measure.counting.adoption import ADOPTION
from graphcost.measure.steps import count_calls, rehearse
from graphcost_impls.adjacency_list import AdjacencyList
from graphcost_impls.clients import reachable
from graphcost_impls.linked import Node, contains

SIZE = 200_000


def add_up(numbers: list[int]) -> int:
    total = 0
    for number in numbers:
        total += number
    return total


def count_down(n: int) -> None:
    while n > 0:
        n -= 1


def scan(row: list[int]) -> list[int]:
    found = []
    for at in range(len(row)):
        if row[at] == 1:
            found.append(at)
    return found


def _traced(function: Callable[..., Any], args: tuple[Any, ...]) -> None:
    lines = 0

    def trace(*_: object) -> Any:
        nonlocal lines
        lines += 1
        return trace

    sys.settrace(trace)
    function(*args)
    sys.settrace(None)


def _row(name: str, function: Callable[..., Any], *args: object) -> tuple[str, ...]:
    rehearse(lambda: [(function, args)])
    runs: list[Callable[[], object]] = [
        lambda: function(*args),
        lambda: count_calls([(function, args)]),
        lambda: _traced(function, args),
    ]
    plain, counted, traced = (min(timeit.repeat(each, number=1, repeat=15)) for each in runs)
    ADOPTION.close()
    return name, f"{counted / plain:.1f}×", f"{traced / plain:.0f}×"


def run() -> None:
    head, path = None, AdjacencyList(SIZE)
    for a in range(1, SIZE):
        head = Node(a, head)
        path.add_edge(a - 1, a)
    rows = [
        _row("add up a list", add_up, [*range(SIZE)]),
        _row("count down", count_down, SIZE),
        _row("scan a matrix row", scan, [0, 0, 0, 1] * (SIZE // 4)),
        _row("search a linked list", contains, head, -1),
        _row("`reachable` on lists", reachable, path, 0),
    ]
    print_table(("loop", "counted", "line tracing"), rows)
