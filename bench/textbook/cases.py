"""The list of claims, and the builders that several modules share.

The truths are model-labelled, and were written before any was run. They are about CPython on a word
RAM: a hash look-up or an append is one step, and a slice, a copy or a shift costs its size. A claim
in n is about the inputs that its builder makes. A true graph claim holds on every simple graph.

Importing a module of algorithms adds its claims to `CASES`.
"""

import random
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

PRIME = 1_000_003

Function = TypeVar("Function", bound=Callable[[Any], object])
Bounds = str | tuple[str, ...]


class Case(NamedTuple):
    function: Callable[[Any], object]
    bound: str
    is_true: bool
    options: dict[str, Any]


CASES: list[Case] = []


def claims(true: Bounds = (), false: Bounds = (), **options: Any) -> Callable[[Function], Function]:
    """Record a case for each bound. The options are those of `assert_bound`."""

    def record(function: Function) -> Function:
        for bounds, is_true in ((true, True), (false, False)):
            for bound in (bounds,) if isinstance(bounds, str) else bounds:
                CASES.append(Case(function, bound, is_true, options))
        return function

    return record


def number(n: int) -> int:
    return n


def ascending(n: int) -> list[int]:
    return list(range(n))


def shuffled(n: int) -> list[int]:
    return random.Random(n).sample(range(n), n)


def scattered(n: int) -> list[int]:
    """Distinct keys from a range far wider than n."""
    return random.Random(n).sample(range(2**30), n)


def letters(n: int) -> str:
    return "".join(random.Random(n).choices("acgt", k=n))


def two_texts(n: int) -> tuple[str, str]:
    text = letters(2 * n)
    return text[:n], text[n:]
