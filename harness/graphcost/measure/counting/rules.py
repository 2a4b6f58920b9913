"""The general ways in which a builtin is charged.

A rule is called as `rule(run, *args, **kwargs)`. It must return `run(*args, **kwargs)`, and
charge the meter for the work hidden in it. For a method, the first argument is the object.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

from graphcost.measure.counting.meter import METER
from graphcost.measure.counting.natives import native_owner, note_iteration
from graphcost.measure.counting.sizes import (
    CONTAINERS,
    WORD_BITS,
    cells,
    cells_up_to,
    compare_cells,
    hash_cells,
)

Run = Callable[..., Any]
Rule = Callable[..., Any]


class CountedIterator:
    """Charges for each item that a builtin pulls."""

    __slots__ = ("pull",)

    def __init__(self, source: Iterator[Any]) -> None:
        self.pull = source.__next__

    def __iter__(self) -> "CountedIterator":
        return self

    def __next__(self) -> Any:
        item = self.pull()
        METER.steps += 1
        return item


def pulled(iterable: Any) -> Any:
    """Charge item by item, for a consumer that is lazy or may stop early."""
    if not hasattr(type(iterable), "__iter__") and not hasattr(type(iterable), "__getitem__"):
        return iterable  # the consumer raises its own TypeError
    return CountedIterator(iter(note_iteration(iterable)))


def spread(iterable: Any) -> Any:
    """Charge for a consumer that reads everything."""
    owner = native_owner(iterable, "__iter__")
    if owner in CONTAINERS or owner in (str, range):
        METER.bulk += owner.__len__(iterable)  # type: ignore[union-attr]
        return iterable
    return pulled(iterable)


def spread_mapping(source: Any) -> Any:
    """As `spread`, for a consumer that treats anything with keys as a mapping."""
    if isinstance(source, dict) or not hasattr(source, "keys"):
        return spread(source)
    if native_owner(source, "__getitem__") is not None:
        METER.bulk += len(source)
    return source


def free(run: Run, /, *args: Any, **kwargs: Any) -> Any:
    return run(*args, **kwargs)


def by_result(run: Run, /, *args: Any, **kwargs: Any) -> Any:
    result = run(*args, **kwargs)
    METER.bulk += cells(result)
    return result


def before(cost: Callable[..., int]) -> Rule:
    """A rule whose charge follows from the arguments as they are before the call."""

    def rule(run: Run, /, *args: Any, **kwargs: Any) -> Any:
        try:
            charge = cost(*args, *kwargs.values())
        except (TypeError, ValueError):
            charge = 0  # bad arguments: `run` raises the error that the caller expects
        METER.bulk += charge
        return run(*args, **kwargs)

    return rule


by_first = before(lambda first, *rest: cells(first))
by_equality = before(compare_cells)
by_ordering = before(lambda a, b: compare_cells(a, b, ordering=True))


def by_key(run: Run, mapping: Any, /, *args: Any, **kwargs: Any) -> Any:
    if args and (type(args[0]) is not int or args[0].bit_length() > WORD_BITS):
        METER.bulk += hash_cells(args[0])
    return run(mapping, *args, **kwargs)


def by_largest(run: Run, /, *args: Any, **kwargs: Any) -> Any:
    """One pass over the largest of the arguments and the result."""
    result = run(*args, **kwargs)
    METER.bulk += max(map(cells, (result, *args, *kwargs.values())))
    return result


def by_growth(run: Run, target: Any, /, *args: Any, **kwargs: Any) -> Any:
    size = cells(target)
    result = run(target, *args, **kwargs)
    METER.bulk += abs(cells(target) - size)
    return result


def consuming(start: int, stop: int | None = None, through: Run = spread) -> Rule:
    """A rule for a builtin that reads the iterables in positions `start` to `stop`."""

    def rule(run: Run, /, *args: Any, **kwargs: Any) -> Any:
        rest = () if stop is None else args[stop:]
        if "iterable" in kwargs:
            kwargs["iterable"] = through(kwargs["iterable"])
        return run(*args[:start], *map(through, args[start:stop]), *rest, **kwargs)

    return rule


def membership(run: Run, sequence: Any, item: Any, /) -> bool:
    """`item in sequence`, charged up to the place where it is found."""
    owner: Any = native_owner(sequence, "__iter__")
    if owner is None:
        METER.bulk += cells(sequence)
        return bool(run(sequence, item))
    remaining = owner.__iter__(sequence)
    found = item in remaining
    scanned = cells(sequence) - operator.length_hint(remaining)
    METER.bulk += scanned * (1 + (hash_cells(item) if type(item) is tuple else cells(item)))
    return found


def search(run: Run, haystack: Any, needle: Any, /, *limits: Any) -> Any:
    """`index` and `find`: charged from the start to the match, or over all that was searched."""
    found = None
    try:
        found = run(haystack, needle, *limits)
        return found
    finally:
        if all(limit is None or type(limit) is int for limit in limits):
            start, stop, _ = slice(*(*limits, None, None)[:2]).indices(len(haystack))
            end = found + 1 if type(found) is int and found >= 0 else stop
            METER.bulk += cells_up_to(haystack, max(end - start, 0)) + cells(needle)
        else:
            METER.bulk += cells(haystack)


def table(*groups: tuple[Rule, str]) -> dict[str, Rule]:
    """Rules by name, from pairs of a rule and the space-separated names that it serves."""
    return {name: rule for rule, names in groups for name in names.split()}
