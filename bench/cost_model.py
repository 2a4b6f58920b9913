"""Sets the growth of each operation's charge beside the growth of its real time."""

import array
import bisect
import hashlib
import heapq
import io
import json
import math
import random
import struct
import time
from collections import Counter, OrderedDict, deque
from collections.abc import Callable
from typing import Any

import numpy as np

from bench.output import print_table
from graphcost.counting import tally

SIZES = 4_000, 32_000
REPEATS = 3
AGREEMENT = 0.45  # in the power of n; a cache or a logarithm adds less
Build = Callable[[int], Any]
Operation = Callable[[Any], object]


def _list(n: int) -> list[int]:
    return [*range(n)]


def _shuffled(n: int) -> list[int]:
    return random.Random(n).sample(range(n), n)


def _words(n: int) -> list[str]:
    return ["thirty-two characters in a word "] * n


def _dict(n: int) -> dict[int, None]:
    return dict.fromkeys(range(n))


def _set(n: int) -> set[int]:
    return {*range(n)}


def _each(operation: Operation) -> Operation:
    """Once for every eight items, so that even a constant cost can be timed."""
    return lambda items: [operation(items) is None for _ in range(len(items) // 8)]


def _appends(parts: list[str]) -> None:
    text = ""
    for part in parts:
        text += part


def _prepends(parts: list[str]) -> None:
    text = ""
    for part in parts[::4]:
        text = part + text


def _appends_to_an_item(parts: list[str]) -> None:
    box = [""]
    for part in parts[::4]:
        box[0] += part


def _appends_to_a_shared_string(parts: list[str]) -> None:
    text, last = "", [""]
    for part in parts[::4]:
        last[0] = text
        text += part


def _appends_bytes(parts: list[str]) -> None:
    data = b""
    for part in parts[::4]:
        data += part.encode()


def _drains(table: Any) -> None:
    while table:
        del table[next(iter(table))]


def _drains_from_the_back(table: Any) -> None:
    while table:
        del table[next(reversed(table))]


def _drains_a_set(members: set[int]) -> None:
    while members:
        members.remove(next(iter(members)))


def _trims(data: bytearray) -> None:
    while data:
        del data[:1]


def _doubles(items: list[int]) -> None:
    total = 1
    for _ in items:
        total += total


def _writes(parts: list[str]) -> None:
    stream = io.StringIO()
    for part in parts:
        stream.write(part)


def _bisects(items: list[int]) -> object:
    return [bisect.bisect(items, item) for item in items]


# Operations that are charged and timed as a whole: each with what it is given.
OPERATIONS: dict[str, tuple[Build, Operation]] = {
    "`text += part`": (_words, _appends),
    "`text = part + text`": (_words, _prepends),
    "`box[0] += part`": (_words, _appends_to_an_item),
    "`text += part`, held elsewhere too": (_words, _appends_to_a_shared_string),
    "`data += part`, on bytes": (_words, _appends_bytes),
    "delete a dict's first key": (_dict, _drains),
    "delete a dict's last key": (_dict, _drains_from_the_back),
    "delete an OrderedDict's first key": (lambda n: OrderedDict(_dict(n)), _drains),
    "remove a set's first item": (_set, _drains_a_set),
    "`del data[:1]`, on a bytearray": (bytearray, _trims),
    "double an integer": (lambda n: _list(2 * n), _doubles),
    "`StringIO.write`": (_words, _writes),
    "`bisect`": (_list, _bisects),
    "`dict.popitem`": (_dict, _each(dict.popitem)),
    "`set.pop`": (_set, _each(set.pop)),
    "`list.pop()`": (_list, _each(list.pop)),
    "`list.pop(0)`": (_list, _each(lambda items: items.pop(0))),
    "`list.insert(0, x)`": (_list, _each(lambda items: items.insert(0, 1))),
    "`x in list`": (_list, _each(lambda items: -1 in items)),
    "`x in range`": (range, _each(lambda items: -1 in items)),
    "`x in dict.values()`": (_dict, _each(lambda table: -1 in table.values())),
    "`x in dict.keys()`": (_dict, _each(lambda table: -1 in table.keys())),  # noqa: SIM118
    "`list[1:]`": (_list, _each(lambda items: items[1:])),
    "`tuple(a_tuple)`": (lambda n: tuple(range(n)), _each(tuple)),
    "`hash(a_tuple)`": (lambda n: tuple(range(n)), _each(hash)),
    "`hash(a_frozenset)`": (lambda n: frozenset(range(n)), _each(hash)),
    "`large & small`": (_set, _each(lambda members: members & {1})),
    "`large - small`": (_set, _each(lambda members: members - {1})),
    "`small - large`": (_set, _each(lambda members: {1} - members)),
    "`large.isdisjoint(small)`": (_set, _each(lambda members: members.isdisjoint({-1}))),
    "`small.difference(dict)`": (_dict, _each(lambda table: {-1}.difference(table))),
    "`dict.keys() & small`": (_dict, _each(lambda table: table.keys() & {1})),
    "`deque[middle]`": (lambda n: deque(range(4 * n)), _each(lambda q: q[len(q) // 2])),
    "`deque.rotate()`": (lambda n: deque(range(n)), _each(deque.rotate)),
    "`heappop`": (_list, _each(heapq.heappop)),
    "`random.choice`": (_list, _each(random.Random(0).choice)),
    "`random.shuffle`": (_list, random.Random(0).shuffle),
    "`sorted`": (_shuffled, sorted),
    "`Counter`": (_shuffled, Counter),
    "`sum` of lists": (lambda n: [[0]] * (n // 4), lambda rows: sum(rows, [])),  # noqa: RUF017
    "`str.join`": (_words, ",".join),
    "`math.fsum`": (_list, math.fsum),
    "`array.array`": (_list, lambda items: array.array("q", items)),
    "`struct.pack`": (_list, lambda items: struct.pack(f"{len(items)}q", *items)),
    "`json.dumps`": (_list, json.dumps),
    "`json.loads`": (lambda n: json.dumps(_list(n)), json.loads),
    "`hashlib.sha256`": (lambda n: bytes(64 * n), lambda data: hashlib.sha256(data).digest()),
    "a NumPy view": (np.arange, _each(lambda values: values[1:])),
    "`np.append`": (lambda n: np.arange(2 * n), _each(lambda values: np.append(values, 1))),
}


def _seconds(build: Build, operation: Operation, n: int) -> float:
    given = build(n)
    start = time.process_time()
    operation(given)
    return time.process_time() - start


def _steps(build: Build, operation: Operation, n: int) -> float:
    counts = tally.count_calls([(operation, (build(n),))])
    return math.nan if counts.unseen else counts.steps[0]


def _powers(build: Build, operation: Operation) -> tuple[float, float]:
    tally.rehearse(lambda: [(operation, (build(16),))])
    steps = [_steps(build, operation, n) for n in SIZES]
    tally.close()
    times = [min(_seconds(build, operation, n) for _ in range(REPEATS)) for n in SIZES]
    span = math.log(SIZES[1] / SIZES[0])
    return math.log(steps[1] / steps[0]) / span, math.log(times[1] / times[0]) / span


def run() -> None:
    powers = {name: _powers(*each) for name, each in OPERATIONS.items()}
    agree = {name: abs(steps - seconds) < AGREEMENT for name, (steps, seconds) in powers.items()}
    rows = [
        (name, f"{steps:.2f}", f"{seconds:.2f}", "" if agree[name] else "DIFFERS")
        for name, (steps, seconds) in powers.items()
    ]
    print_table(("operation", "power of n in steps", "in time", ""), rows)
    print(f"{sum(agree.values())} of {len(agree)} agree\n")
