"""Rules for the builtins that call other code, which may hide work of its own."""

import bisect
import functools
import operator
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from graphcost.counting.costs.functions import side_by_side
from graphcost.counting.costs.iteration import (
    can_drain,
    drained,
    iterated,
    relayed,
    skipped,
    spread,
)
from graphcost.counting.costs.rules import Rule, Run, before, consuming, free, table, whole
from graphcost.counting.costs.sizes import (
    WORD_BITS,
    cells,
    compare_cells,
    hash_cells,
    is_a,
)
from graphcost.counting.costs.sorting import counted_sort
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__

Resolve = Callable[[Line, Any], Any]
_reading = consuming(0)


class _StandIn(functools.partial[Any]):
    """A charged callback that a lazy builtin keeps. It pickles as the plain one."""

    plain: Any

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, ((self.plain,), 0)


def _halvings(items: Any, item: Any = None, lo: Any = 0, hi: Any = None, *rest: Any) -> int:
    """A sequence written in Python counts its own look-ups."""
    size = cells(items) if type(items) is not range else len(items)
    start = lo if type(lo) is int else 0
    return max((hi if type(hi) is int else size) - start, 0).bit_length()


class Callbacks:
    def __init__(self, resolve: Resolve) -> None:
        self.resolve = resolve

    def charged(self, line: Line, callback: Any) -> Any:
        resolved = self.resolve(line, callback)
        if resolved is callback:
            return callback
        stand_in = _StandIn(resolved)
        stand_in.plain = callback
        return stand_in

    def calling(self, position: int | None, rule: Rule = free) -> Rule:
        """Extend `rule` to a builtin that calls its `key`, or the argument at `position`."""

        def calling(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
            given = [*args]
            if position is not None and position < len(args):
                given[position] = self.charged(line, args[position])
            for name in kwargs.keys() & {"key", "func", "mycmp"}:
                kwargs[name] = self.charged(line, kwargs[name])
            return rule(line, run, *given, **kwargs)

        return calling

    def sort(self, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if len(args) != 1:
            return run(*args, **kwargs)
        return counted_sort(line, run, args[0], self.resolve(line, kwargs.get("key")), kwargs)

    def extreme(self, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        """`min` and `max`."""
        if "key" in kwargs:
            kwargs["key"] = self.resolve(line, kwargs["key"])
        elif len(args) > 1:
            first = args[0]
            if not (
                (type(first) is int and first.bit_length() <= WORD_BITS) or type(first) is float
            ):
                line.add(sum(compare_cells(first, other, ordering=True) for other in args[1:]))
        return _reading(line, run, *args, **kwargs) if len(args) == 1 else run(*args, **kwargs)

    def folding(self, operation: Run) -> Rule:
        """`sum` and `math.prod`, which pay for each operation unless it is on words."""

        def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
            rest = (*args[1:], *kwargs.values())
            if rest or not args:
                run((), *args[1:], **kwargs) if args else run(**kwargs)  # raises on bad arguments
            counted = line.granted - line.left + line.bulk
            if rest and not is_a(rest[0], (int, float)):
                items = spread(line, args[0])
                return functools.reduce(self.resolve(line, operation), iter(items), rest[0])
            if can_drain(args[0]):
                result = drained(line, run, *args, **kwargs)
            else:
                result = run(spread(line, args[0]), *args[1:], **kwargs)
            # Long integers, or arrays.
            line.add((line.granted - line.left + line.bulk - counted) * cells(result))
            return result

        return rule

    def iterate(self, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if len(args) == 2:
            return run(self.charged(line, args[0]), args[1], **kwargs)
        if args:
            iterated(line, args[0])
        return run(*args, **kwargs)

    def accumulate(self, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if len(args) < 2 and kwargs.get("func") is None:
            kwargs["func"] = operator.add
        return self.calling(1, consuming(0, 1, through=relayed))(line, run, *args, **kwargs)

    def inserting(self, find: Run) -> Rule:
        """`insort` is a search and an insertion."""
        search = self.calling(None, before(_halvings))

        def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
            if len(args) < 2 or not kwargs.keys() <= {"lo", "hi", "key"}:
                return before(lambda *values: max(map(cells, values)))(line, run, *args, **kwargs)
            items, item, key = *args[:2], self.resolve(line, kwargs.get("key"))
            sought = item if key is None else key(item)
            at = whole(search(line, find, items, sought, *args[2:], **kwargs))
            self.resolve(line, items.insert)(at, item)
            return None

        return rule

    def default_lookup(self, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        """A `defaultdict` calls its own factory, which is charged for what it makes."""
        table, size = args[0], cells(args[0])
        line.add(hash_cells(args[-1]))
        factory = vars(defaultdict)["default_factory"].__get__(table)
        is_native = self.resolve(line, factory) is not factory
        result = run(*args, **kwargs)
        line.add(cells(result) if is_native and cells(table) > size else 0)
        return result

    def functions(self) -> dict[str, Rule]:
        filtering = self.calling(0, consuming(1, through=skipped))
        return table(
            (self.calling(0, side_by_side(1)), "builtins.map itertools.starmap"),
            (filtering, "builtins.filter itertools.filterfalse"),
            (filtering, "itertools.takewhile itertools.dropwhile"),
            (self.calling(1, consuming(0, 1, through=skipped)), "itertools.groupby"),
            (self.accumulate, "itertools.accumulate"),
            (self.extreme, "builtins.min builtins.max"),
            (self.folding(operator.add), "builtins.sum"),
            (self.folding(operator.mul), "math.prod"),
            (self.sort, "builtins.sorted"),
            (self.iterate, "builtins.iter"),
            (self.calling(None, before(_halvings)), "_bisect.bisect_left _bisect.bisect_right"),
            (self.inserting(bisect.bisect_left), "_bisect.insort_left"),
            (self.inserting(bisect.bisect_right), "_bisect.insort_right"),
            (self.calling(0, consuming(1, 2)), "_functools.reduce"),
            (self.calling(0), "_functools.cmp_to_key"),
        )

    def methods(self) -> dict[str, dict[str, Rule]]:
        return {
            "builtins.list": {"sort": self.sort},
            "itertools.chain": {"from_iterable": consuming(1, through=skipped)},
        }
