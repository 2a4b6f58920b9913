"""Charges for the items that builtins read.

An iterable is passed on as it is wherever its length tells the cost, or its type could matter.
"""

import itertools
import operator
from collections.abc import Iterable, Iterator
from types import FunctionType, GeneratorType
from typing import Any

from graphcost.counting.costs.internals import SMALL_TABLE, dead_entries, dead_slots
from graphcost.counting.costs.natives import TRAITS, facts_of, member_of, native_owner, note_unseen
from graphcost.counting.costs.sizes import CONTAINERS, DICT_VIEWS, SHORT_TUPLE, cells, is_a
from graphcost.counting.meter import METER, Line
from graphcost.counting.unpatched import __builtins__

# Iterators from these modules yield in constant time, or are charged where they are made.
CHEAP_ITERATION = (
    *("builtins.", "collections.", "_collections.", "itertools.", "array.", "numpy."),
    *("_io.", "_struct."),
)
# Each item is a new tuple, which may be as long as the pool.
COMBINATORIAL = (
    *(itertools.product, itertools.permutations),
    *(itertools.combinations, itertools.combinations_with_replacement),
)
_KEYS, _VALUES, _ITEMS = DICT_VIEWS
_DICT_OWNERS = frozenset(f"builtins.dict{view}" for view in ("", "_keys", "_values", "_items"))


def iterated(line: Line, iterable: Any) -> Any:
    """What a loop should run over, which is charged for starting. The loop pays for the items."""
    kind = type(iterable)
    if kind is list or kind is range or kind is tuple or kind is GeneratorType:
        return iterable
    if kind is dict:
        if iterable.__sizeof__() > SMALL_TABLE:
            line.add(dead_entries(iterable, iter))
    elif kind is _ITEMS or kind is _KEYS or kind is _VALUES:
        line.add(dead_entries(iterable, iter))
    elif kind is set:
        line.add(dead_slots(iterable))
    elif issubclass(kind, COMBINATORIAL):
        return Stepping(line, iterable, each=0)
    else:
        started(line, iterable)
    return iterable


def started(line: Line, iterable: Any, method: str = "__iter__") -> None:
    owner = native_owner(type(iterable), method)
    if owner in _DICT_OWNERS:
        if not is_a(iterable, DICT_VIEWS) or owner.endswith(type(iterable).__name__):
            line.add(dead_entries(iterable, member_of(type(iterable), method)[1]))
    elif owner == "builtins.set":
        line.add(dead_slots(iterable))
    elif owner and not owner.startswith(CHEAP_ITERATION):
        note_unseen(f"{owner}.{method}")


class Stepping:
    """An iterator that charges for each item. It pickles and copies as the one beneath it."""

    __slots__ = ("each", "line", "source")

    def __init__(self, line: Line, source: Iterator[Any], each: int = 1) -> None:
        self.line, self.source, self.each = line, source, each

    def __iter__(self) -> "Stepping":
        return self

    def __next__(self) -> Any:
        item = next(self.source)
        if self.each:
            self.line.step()
        if type(item) is tuple and len(item) > SHORT_TUPLE and is_a(self.source, COMBINATORIAL):
            self.line.add(len(item))
        return item

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, ((self.source,), 0)


class _Pulled:
    """Stands in for an iterable, and asks nothing of it until its consumer does."""

    __slots__ = ("is_lazy", "line", "source")

    def __init__(self, line: Line, source: Iterable[Any], is_lazy: bool) -> None:
        self.line, self.source, self.is_lazy = line, source, is_lazy

    def __iter__(self) -> Iterator[Any]:
        items = iter(self.source)
        if self.is_lazy or is_a(items, COMBINATORIAL):
            return Stepping(self.line, items)
        return _each(self.line, Stepping(self.line, items, 0) if _is_bare(items) else items)

    def __length_hint__(self) -> int:
        return operator.length_hint(self.source)


def _is_bare(items: object) -> bool:
    """Whether `for` would run Python's `__iter__` a second time, or find none."""
    return type(items) is not GeneratorType and not native_owner(type(items), "__iter__")


def _each(line: Line, items: Iterator[Any]) -> Iterator[Any]:
    """Quicker than `Stepping`, but cannot go on after an error."""
    meter = METER
    for item in items:
        line.left -= 1
        if line.left < 0:
            line.grant()
        meter.at.within += 1
        yield item


def pulled(line: Line, iterable: Any, is_lazy: bool = False) -> Any:
    """Charge item by item, for a consumer that may stop early, or that is lazy."""
    kind = type(iterable)
    if not member_of(kind, "__iter__")[1] and not member_of(kind, "__getitem__")[1]:
        return iterable  # the consumer raises its own TypeError
    started(line, iterable)
    return _Pulled(line, iterable, is_lazy)


def can_drain(iterable: Any) -> bool:
    """Whether its items come from Python, which a consumer can only ask for one by one."""
    kind = type(iterable)
    if kind is GeneratorType or kind is list:
        return kind is GeneratorType
    try:
        return TRAITS[id(kind)]["can_drain"]
    except KeyError:
        is_python = type(member_of(kind, "__iter__")[1]) is FunctionType
        answer = is_python and not issubclass(kind, CONTAINERS)
        return facts_of(TRAITS, kind).setdefault("can_drain", answer)


def drained(line: Line, run: Any, source: Any, /, *args: Any, **kwargs: Any) -> Any:
    """`run(pulled(line, source), ...)`, made quicker by counting in native code."""
    tally = itertools.count(1)
    try:
        return run(itertools.compress(source, tally), *args, **kwargs)
    finally:
        line.add_steps(next(tally) - 1)


def skipped(line: Line, iterable: Any) -> Any:
    """For a lazy consumer that may read many items for one that it gives."""
    return pulled(line, iterable, is_lazy=True)


def relayed(line: Line, iterable: Any) -> Any:
    """For a lazy consumer that gives an item for each that it reads, so that its reader pays.

    Only a stack of such consumers has a cost of its own.
    """
    kind = type(iterable)
    if kind is list or kind is range or kind is GeneratorType:
        return iterable
    if issubclass(kind, (map, zip, enumerate, itertools.chain, *COMBINATORIAL)):
        return skipped(line, iterable)
    started(line, iterable)
    return iterable


def spread(line: Line, iterable: Any) -> Any:
    """Charge for a consumer that reads everything."""
    kind = type(iterable)
    if kind is list or kind is tuple or kind is set or kind is dict:
        line.add(len(iterable))
    elif issubclass(kind, (set, frozenset, dict)) or (
        issubclass(kind, CONTAINERS) and native_owner(kind, "__iter__")
    ):  # consumers read these past any `__iter__` of their own
        line.add(cells(iterable))
    elif kind is str:
        line.add(len(iterable))
    elif kind is range:
        line.add(max((iterable.stop - iterable.start - 1) // iterable.step + 1, 0))
    else:
        return pulled(line, iterable)
    return iterable


def spread_mapping(line: Line, source: Any) -> Any:
    """For `**source`. A mapping written in Python counts its own look-ups."""
    kind = type(source)
    if issubclass(kind, dict):
        line.add(cells(source))
    elif owner := native_owner(kind, "keys"):
        if owner == "builtins.mappingproxy":
            line.add(len(source))
        else:
            note_unseen(f"{owner}.keys")
    return source


def spread_pairs(line: Line, source: Any) -> Any:
    """For a consumer that takes anything with keys as a mapping, and the rest as pairs."""
    kind = type(source)
    is_plain = native_owner(kind, "__getattribute__") and not member_of(kind, "__getattr__")[1]
    may_have_keys = member_of(kind, "keys")[1] or member_of(kind, "__dict__")[1] or not is_plain
    return spread_mapping(line, source) if may_have_keys else spread(line, source)
