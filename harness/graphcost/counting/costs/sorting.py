"""Sorts as Python does, and counts the comparisons, so that sorted input costs only n."""

import itertools
import math
import operator
import sys
from collections.abc import Iterator
from types import MethodType
from typing import Any

from graphcost.counting.costs.iteration import spread
from graphcost.counting.costs.rules import Run
from graphcost.counting.costs.sizes import cells, compare_cells, is_light
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__


class _Key:
    """A sort key that counts its comparisons."""

    __slots__ = ("key", "tally")
    key: Any
    tally: Iterator[int]

    def __lt__(self, other: "_Key") -> Any:
        next(self.tally)
        return self.key < other.key


class _HeavyKey(_Key):
    __slots__ = ("line",)
    line: Line

    def __lt__(self, other: _Key) -> Any:
        self.line.add(compare_cells(self.key, other.key, ordering=True))
        return super().__lt__(other)


class _Tick:
    """Put first in a tuple, it counts that tuple's comparisons without running any Python.

    Each one holds its own `__eq__`: a native call that advances a tally, and gives a true value.
    """

    __slots__ = ("__eq__",)


def _can_tick(keys: list[Any]) -> bool:
    """Whether comparing them costs nothing more, and is no different inside a tuple."""
    are_tuples = bool(keys) and type(keys[0]) is tuple
    for key in keys:
        if key is None or (type(key) is tuple) is not are_tuples or not is_light(key):
            return False
    return True


def _ticking(keys: list[Any], tally: Iterator[int]) -> list[tuple[Any, ...]]:
    advance, ticking = MethodType(next, tally), []
    for key in keys:
        tick: Any = _Tick()
        tick.__eq__ = advance
        ticking.append((tick, *key) if type(key) is tuple else (tick, key))
    return ticking


def _wrapped(line: Line, key: Any, tally: Iterator[int]) -> _Key:
    wrapped: Any = _Key() if is_light(key) else _HeavyKey()
    wrapped.key, wrapped.tally = key, tally
    if type(wrapped) is _HeavyKey:
        wrapped.line = line
    return wrapped  # type: ignore[no-any-return]


def counted_sort(line: Line, run: Run, items: Any, key_of: Any, options: dict[str, Any]) -> Any:
    """`run` is `sorted` or `list.sort`, and `key_of` is its key as resolved."""
    tally, keys = itertools.repeat(1, sys.maxsize), None
    is_plain = options.keys() <= {"key", "reverse"} and type(options.get("reverse", True)) is bool
    # Small integers come out of a set in order, which no other labels would.
    least = int(len(items) * math.log2(len(items) or 1)) if type(items) in (set, frozenset) else 0
    if run is not sorted:
        line.add(cells(items))
        # Not with a key, to which a list that is being sorted must look empty.
        if is_plain and key_of is None and type(items) is list:
            keys = items
    elif is_plain:
        source, items = spread(line, items), []
        items.extend(source)  # `list` would ask for the length once more
        keys = items
        if key_of is not None:
            keys = [key_of(item) for item in items]
    else:
        items = spread(line, items)

    def counted_key(item: Any) -> _Key:
        return _wrapped(line, item if key_of is None else key_of(item), tally)

    keyed: Run = counted_key
    if keys is not None:
        wrapped = (_wrapped(line, key, tally) for key in keys)
        ready = _ticking(keys, tally) if _can_tick(keys) else [*wrapped]
        keyed = MethodType(next, iter(ready))  # a sort asks for its keys in order
    result = run(items, **options | {"key": keyed})
    line.add_steps(max(sys.maxsize - operator.length_hint(tally), least))
    return result
