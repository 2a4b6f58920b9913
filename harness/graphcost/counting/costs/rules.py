"""The general ways in which a builtin is charged.

A rule is called as `rule(line, run, *args, **kwargs)`. It must give what `run(*args, **kwargs)`
gives, errors included, and charge the line for the work hidden in it. For a method, the first
argument is the object.
"""

import operator
from collections.abc import Callable
from itertools import islice, repeat
from types import GeneratorType
from typing import Any

from graphcost.counting.costs.iteration import can_drain, drained, pulled, spread, spread_pairs
from graphcost.counting.costs.natives import member_of, native_owner, note_unseen
from graphcost.counting.costs.sizes import (
    WORD_BITS,
    cells,
    cells_up_to,
    compare_cells,
    hash_cells,
    is_a,
    is_light,
)
from graphcost.counting.meter import METER, Line
from graphcost.counting.unpatched import __builtins__

Run = Callable[..., Any]
Rule = Callable[..., Any]
Cost = Callable[..., int]


def free(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    return run(*args, **kwargs)


def unseen(label: str) -> Rule:
    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        note_unseen(label)
        return run(*args, **kwargs)

    return rule


def _note_unpriced(run: Run) -> None:
    note_unseen(f"{getattr(run, '__qualname__', 'a builtin')} (with unusual arguments)")


def before(cost: Cost, add: Callable[[Line, int], None] = Line.add) -> Rule:
    """A rule whose charge follows from the arguments as they are before the call."""

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        METER.slow_down()
        try:
            charge = cost(*args, *kwargs.values()) if kwargs else cost(*args)
        except Exception:
            charge = None
        if charge:
            add(line, charge)
        result = run(*args, **kwargs)  # with bad arguments, it raises what the caller expects
        if charge is None:
            _note_unpriced(run)
        return result

    return rule


def after(cost: Cost) -> Rule:
    """A rule whose charge follows from the result, and then the arguments."""

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        result = run(*args, **kwargs)
        METER.slow_down()
        try:
            line.add(cost(result, *args, *kwargs.values()))
        except Exception:
            _note_unpriced(run)
        return result

    return rule


def consuming(start: int, stop: int | None = None, through: Run = spread) -> Rule:
    """A rule for a builtin that reads the iterables in positions `start` to `stop`."""

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if len(args) == start + 1 == 1 and through in (spread, pulled):  # most often
            # `list` would also ask for a length.
            if can_drain(args[0]) and (run is not list or type(args[0]) is GeneratorType):
                return drained(line, run, args[0], **kwargs)
            return run(through(line, args[0]), **kwargs)
        if kwargs and through is not spread_pairs:  # to which keywords are data
            for name in kwargs.keys() & {"iterable", "data", "selectors"}:
                kwargs[name] = through(line, kwargs[name])
        given = [*args]
        given[start:stop] = map(through, repeat(line), args[start:stop])
        return run(*given, **kwargs)

    return rule


def whole(index: Any) -> int:
    """An index as an integer, if that takes no Python of its own."""
    if is_a(index, int) or native_owner(type(index), "__index__"):
        return operator.index(index)
    raise TypeError


def span(part: slice, size: int) -> range:
    ends = (end if end is None else whole(end) for end in (part.start, part.stop, part.step))
    return range(*slice(*ends).indices(size))


def _new_cells(result: Any, *args: Any) -> int:
    """A whole slice of a string, or a copy of a tuple, is that very object."""
    return 0 if any(map(operator.is_, args, repeat(result))) else cells(result)


by_result = after(_new_cells)
by_largest = after(lambda *values: max(map(cells, values)))  # one pass over arguments and result
by_first = before(lambda first, *rest: cells(first))
by_equality = before(compare_cells)
by_ordering = before(lambda a, b: compare_cells(a, b, ordering=True))


def by_key(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if len(args) > 1 and (type(key := args[1]) is not int or key.bit_length() > WORD_BITS):
        line.add(hash_cells(key))
    return run(*args, **kwargs)


def by_growth(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    size = cells(args[0]) if args else 0
    result = run(*args, **kwargs)
    line.add(abs(cells(args[0]) - size))
    return result


def _is_small(item: Any) -> bool:
    """Whether it compares in constant time, as an edge does that is a list or a named tuple."""
    kind = list if is_a(item, list) else tuple
    is_record = is_a(item, kind) and cells(item) <= 3
    return is_light((*kind.__iter__(item),) if is_record else item)


def scan_cells(sequence: Any, item: Any, start: int, stop: int) -> int:
    """The cost of comparing `item` with each of a sequence's items from `start` to `stop`."""
    is_small = _is_small(item)
    if stop <= start or is_small or not is_a(sequence, (list, tuple)):
        return max(stop - start, 0) * (1 if is_small else 1 + cells(item))
    walk = list.__iter__ if is_a(sequence, list) else tuple.__iter__
    if type(item) is set:  # an edge among edges, most often: a short cut, with the same result
        sets = [*islice(walk(sequence), start, stop)]
        if {*map(type, sets)} == {set}:
            alike = [*map(len, sets)].count(len(item)) - sum(map(operator.is_, sets, repeat(item)))
            return stop - start + alike * len(item)
    others = (other for other in islice(walk(sequence), start, stop) if other is not item)
    is_sized = cells(item) or hash_cells(item)
    return stop - start + (sum(map(compare_cells, others, repeat(item))) if is_sized else 0)


def membership(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    """`item in sequence`, charged up to the place where it is found."""
    if len(args) != 2 or kwargs or not native_owner(type(args[0]), "__iter__"):
        return by_first(line, run, *args, **kwargs)
    sequence, item = args
    remaining = member_of(type(sequence), "__iter__")[1](sequence)
    found = item in remaining
    cost = scan_cells(sequence, item, 0, cells(sequence) - operator.length_hint(remaining))
    is_priced_one_by_one = cells(item) and not _is_small(item)  # which takes a step's time for each
    (line.add_steps if is_priced_one_by_one else line.add)(cost)
    return found


def searching(is_backward: bool) -> Rule:
    """`index` and `find`: charged from one end to the match, or over all that was searched."""

    def cost(found: Any, haystack: Any, needle: Any, *limits: Any) -> int:
        size = str.__len__(haystack) if is_a(haystack, str) else cells(haystack)
        searched = span(slice(*(*limits, None, None)[:2]), size)
        start, stop = searched.start, searched.stop
        if found is not None and found >= 0:
            start, stop = (found, stop) if is_backward else (start, found + 1)
        if is_a(haystack, (str, bytes, bytearray)):
            return cells_up_to(haystack, max(stop - start, 0)) + cells(needle)
        return scan_cells(haystack, needle, start, stop)

    on_success = after(cost)

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        try:
            return on_success(line, run, *args, **kwargs)
        except ValueError:
            on_success(line, lambda *_: None, *args)
            raise

    return rule


def table(*groups: tuple[Rule, str], prefix: str = "") -> dict[str, Rule]:
    """Rules by name, from pairs of a rule and the space-separated names that it serves."""
    return {prefix + name: rule for rule, names in groups for name in names.split()}
