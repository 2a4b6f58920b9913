"""What each builtin function, and each constructor of a builtin type, is charged.

These rules call back into the dispatcher, so importing this module fills the dispatcher's table.
"""

import bisect
import builtins
import collections
import functools
import heapq
import itertools
import math
import operator
import sys
import threading
import time
import types
import warnings
import weakref
from array import array
from collections.abc import Callable
from typing import Any

from graphcost.measure.counting.dispatch import FUNCTIONS, resolve
from graphcost.measure.counting.meter import METER
from graphcost.measure.counting.methods import METHODS
from graphcost.measure.counting.natives import note_iteration
from graphcost.measure.counting.rules import (
    Rule,
    Run,
    before,
    by_largest,
    by_result,
    consuming,
    free,
    pulled,
    spread,
    spread_mapping,
    table,
)
from graphcost.measure.counting.sizes import are_words, cells, compare_cells, hash_cells


class CountedKey:
    """A sort key that charges for each comparison, so that sorted input costs only n."""

    __slots__ = ("key",)

    def __init__(self, key: Any) -> None:
        self.key = key

    def __lt__(self, other: "CountedKey") -> Any:
        METER.steps += 1
        a, b = self.key, other.key
        if type(a) is not int:
            METER.bulk += compare_cells(a, b, ordering=True)
        return a < b


def _sort(run: Run, items: Any, /, *, key: Any = None, **options: Any) -> Any:
    key_of = resolve(key)
    counted = CountedKey if key is None else lambda item: CountedKey(key_of(item))
    return run(spread(items), key=counted, **options)


def _calling(position: int | None, rule: Rule = free, keyword: str = "key") -> Rule:
    """Extend `rule` to a builtin that calls one of its arguments, which may hide work too."""

    def calling(run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if position is not None and position < len(args):
            args = (*args[:position], resolve(args[position]), *args[position + 1 :])
        if keyword in kwargs:
            kwargs[keyword] = resolve(kwargs[keyword])
        return rule(run, *args, **kwargs)

    return calling


def _extreme(run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if "key" in kwargs:
        kwargs["key"] = resolve(kwargs["key"])
    elif len(args) == 2 and are_words(*args):
        return run(*args, **kwargs)
    if len(args) == 1:
        return run(spread(args[0]), **kwargs)
    if args and "key" not in kwargs:
        METER.bulk += sum(compare_cells(args[0], other, ordering=True) for other in args[1:])
    return run(*args, **kwargs)


def _sum(run: Run, items: Any, /, start: Any = 0) -> Any:
    if not isinstance(start, int | float | str | bytes | bytearray):
        return functools.reduce(resolve(operator.add), spread(items), start)
    counted = METER.total()
    result = run(spread(items), start)
    METER.bulk += (METER.total() - counted) * cells(result)  # long integers, or arrays
    return result


def _iter(run: Run, source: Any, /, *sentinel: Any) -> Any:
    return run(resolve(source), *sentinel) if sentinel else run(note_iteration(source))


def _chain_from_iterable(run: Run, _kind: type, parts: Any, /) -> Any:
    return run(_kind, map(note_iteration, pulled(parts)))


def _accumulate(run: Run, /, iterable: Any, func: Any = None, **options: Any) -> Any:
    return run(pulled(iterable), resolve(func or operator.add), **options)


def _freeze(kind: Run, /, *source: Any) -> Any:
    """`tuple` of a tuple is that tuple, not a copy."""
    return kind(*source) if source and type(source[0]) is kind else kind(*map(spread, source))


def _print(run: Run, /, *values: Any, **options: Any) -> Any:
    METER.bulk += sum(map(cells, values))
    return run(*values, **options)


def _heap_push(run: Run, heap: Any, item: Any, /) -> None:
    run(heap, item)
    position = cells(heap) - 1
    while position > 0 and heap[position] is not item:
        position = (position - 1) // 2
        METER.bulk += 1


def _halvings(items: Any, item: Any = None, lo: Any = 0, hi: Any = None, *rest: Any) -> int:
    start = lo if type(lo) is int else 0
    return max((hi if type(hi) is int else len(items)) - start, 0).bit_length()


def _insort(find: Run) -> Rule:
    def rule(_run: Run, /, a: Any, x: Any, lo: int = 0, hi: Any = None, *, key: Any = None) -> None:
        at = resolve(find)(a, x if key is None else key(x), lo, hi, key=key)
        resolve(a.insert)(at, x)

    return rule


def _combinatorial(run: Run, /, *args: Any, **kwargs: Any) -> Any:
    """Each tuple is as long as the pool, unless a length is given."""
    pool = tuple(spread(args[0]))
    tuples = run(pool, *args[1:], **kwargs)
    return map(functools.partial(by_result, tuple), tuples)


def _of(module: object, *groups: tuple[Rule, str]) -> dict[Callable[..., Any], Rule]:
    named = table(*groups).items()
    return {getattr(module, name): rule for name, rule in named if hasattr(module, name)}


_lazy = consuming(0, through=pulled)
_lazy_first = consuming(0, 1, through=pulled)
_lazy_mapped = _calling(0, consuming(1, through=pulled))

_RULES: dict[Callable[..., Any], Rule] = {
    **_of(
        builtins,
        (free, "len isinstance issubclass getattr setattr hasattr delattr id callable chr ord"),
        (free, "range slice type super object bool next vars locals globals property complex"),
        (free, "classmethod staticmethod __build_class__ reversed"),
        (by_largest, "int float str repr ascii format bin hex oct abs round bytes bytearray"),
        (before(hash_cells), "hash"),
        (consuming(0), "list set"),
        (_freeze, "tuple frozenset"),
        (consuming(0, through=spread_mapping), "dict"),
        (consuming(0, 1, through=note_iteration), "enumerate"),
        (_lazy, "any all zip"),
        (_lazy_mapped, "map filter"),
        (_extreme, "min max"),
        (_sum, "sum"),
        (_sort, "sorted"),
        (_iter, "iter"),
        (_print, "print"),
        (METHODS[int]["__pow__"], "pow"),
        (METHODS[int]["__divmod__"], "divmod"),
    ),
    **_of(
        itertools,
        (free, "count repeat"),
        (_lazy, "chain compress zip_longest"),
        (_lazy_first, "islice cycle pairwise tee batched"),
        (_lazy_mapped, "starmap filterfalse takewhile dropwhile"),
        (_calling(1, _lazy_first), "groupby"),
        (_accumulate, "accumulate"),
        (consuming(0), "product"),
        (_combinatorial, "permutations combinations combinations_with_replacement"),
    ),
    **_of(
        heapq,
        (_heap_push, "heappush"),
        (before(lambda heap, *_: cells(heap).bit_length()), "heappop heapreplace heappushpop"),
        (before(lambda heap, *_: cells(heap).bit_length()), "_heappop_max _heapreplace_max"),
        (before(cells), "heapify _heapify_max"),
    ),
    **_of(bisect, (_calling(None, before(_halvings)), "bisect_left bisect_right")),
    bisect.insort_left: _insort(bisect.bisect_left),
    bisect.insort_right: _insort(bisect.bisect_right),
    **_of(
        math,
        (free, "ceil floor trunc sqrt log log2 log10 log1p exp pow fabs fmod hypot copysign"),
        (free, "isnan isinf isfinite isclose sin cos tan asin acos atan atan2 radians degrees"),
        (by_largest, "isqrt"),
        (before(lambda *numbers: min(numbers).bit_length()), "gcd lcm"),
        (consuming(0, 1), "fsum prod"),
    ),
    **_of(
        collections,
        (consuming(0, 1), "deque"),
        (consuming(0, through=spread_mapping), "OrderedDict"),
        (_calling(0, consuming(1, through=spread_mapping)), "defaultdict"),
        (consuming(1), "_count_elements"),
    ),
    **_of(
        functools,
        (_calling(0, consuming(1, 2)), "reduce"),
        (free, "partial"),
        (_calling(0), "cmp_to_key"),
    ),
    **_of(operator, (free, "itemgetter attrgetter methodcaller index not_ truth is_ is_not")),
    **_of(operator, (free, "length_hint"), (_lazy_first, "countOf indexOf")),
    **_of(sys, (free, "getrecursionlimit setrecursionlimit exc_info intern _getframe")),
    **_of(time, (free, "time perf_counter monotonic process_time")),
    **_of(types, (free, "SimpleNamespace MappingProxyType MethodType")),
    **_of(sys.modules["_abc"], (free, "_abc_instancecheck _abc_subclasscheck")),
    **_of(threading, (free, "Lock get_ident")),
    **_of(warnings, (free, "warn")),
    **_of(weakref, (free, "ref")),
    array: by_result,
}
FUNCTIONS.update(_RULES)
METHODS[list] = METHODS[list] | {"sort": _sort}
METHODS[itertools.chain] = {"from_iterable": _chain_from_iterable}
