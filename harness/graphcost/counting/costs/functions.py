"""What each builtin function, and each constructor of a builtin type, is charged."""

from typing import Any

from graphcost.counting.costs import heaps
from graphcost.counting.costs.iteration import (
    pulled,
    relayed,
    skipped,
    spread,
    spread_pairs,
    started,
)
from graphcost.counting.costs.methods import by_digits, divided, raised
from graphcost.counting.costs.rules import (
    Rule,
    Run,
    after,
    before,
    by_largest,
    by_result,
    consuming,
    free,
    table,
)
from graphcost.counting.costs.sizes import cells, hash_cells, is_a, shown_cells
from graphcost.counting.meter import METER, Line
from graphcost.counting.unpatched import __builtins__

PRINT_EFFORT = 8  # of a call, however little it writes
FEW_ITERABLES = 3  # side by side, they add no more than a constant to each item


def _freeze(line: Line, kind: Run, /, *args: Any, **kwargs: Any) -> Any:
    """`tuple` of a tuple is that tuple, not a copy."""
    is_same = len(args) != 1 or type(args[0]) is kind
    return kind(*args, **kwargs) if is_same else kind(spread(line, args[0]), **kwargs)


def _text(line: Line, kind: Run, /, *args: Any, **kwargs: Any) -> Any:
    is_same = len(args) == 1 and type(args[0]) is kind
    return (free if is_same else by_digits)(line, kind, *args, **kwargs)


def _reversed(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if args:
        started(line, args[0], "__reversed__")
    return run(*args, **kwargs)


def _printed(*values: Any) -> int:
    METER.slow_down(PRINT_EFFORT)
    return shown_cells(*values)


def side_by_side(first: int) -> Rule:
    """`zip(*matrix)` reads a whole column for each item that it gives."""
    few, many = (consuming(first, through=through) for through in (relayed, skipped))

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        return (many if len(args) - first > FEW_ITERABLES else few)(line, run, *args, **kwargs)

    return rule


def _shortest(*numbers: Any) -> int:
    """Euclid's algorithm takes a step for each bit of the smallest number."""
    return min((int.bit_length(x) for x in numbers if is_a(x, int)), default=0)


def _product(result: Any, n: int, k: int | None = None) -> int:
    return int.bit_length(n) + raised(result, n, k)


FUNCTIONS: dict[str, Rule] = {
    **table(
        (free, "len isinstance issubclass getattr setattr hasattr delattr id callable chr ord"),
        (free, "range slice type super object bool next vars locals globals property complex"),
        (free, "classmethod staticmethod __build_class__ memoryview method mappingproxy"),
        (free, "aiter anext"),
        (by_largest, "float ascii format bin hex oct abs round bytearray"),
        (by_digits, "repr"),
        (_text, "int str bytes"),
        (before(hash_cells), "hash"),
        (consuming(0), "list set"),
        (_freeze, "tuple frozenset"),
        (consuming(0, through=spread_pairs), "dict"),
        (consuming(0, 1, through=relayed), "enumerate"),
        (_reversed, "reversed"),
        (consuming(0, through=pulled), "any all"),
        (side_by_side(0), "zip"),
        (before(_printed, Line.add_steps), "print"),  # a cell takes as long as a step
        (after(raised), "pow"),
        (before(divided), "divmod"),
        prefix="builtins.",
    ),
    **table(
        (free, "count repeat tee"),
        (consuming(0, through=relayed), "chain cycle pairwise"),
        (side_by_side(0), "zip_longest"),
        (consuming(0, through=skipped), "compress"),
        (consuming(0, 1, through=skipped), "islice batched"),
        (consuming(0), "product"),
        (consuming(0, 1), "permutations combinations combinations_with_replacement"),
        prefix="itertools.",
    ),
    **table(
        (heaps.push, "heappush"),
        (heaps.pop, "heappop"),
        (heaps.any_pop, "heapreplace heappushpop _heappop_max _heapreplace_max"),
        (before(cells), "heapify _heapify_max"),
        prefix="_heapq.",
    ),
    **table(
        (free, "ceil floor trunc sqrt cbrt log log2 log10 log1p exp exp2 expm1 pow fabs fmod"),
        (free, "isnan isinf isfinite isclose sin cos tan asin acos atan atan2 radians degrees"),
        (free, "sinh cosh tanh asinh acosh atanh erf erfc gamma lgamma hypot copysign fma"),
        (free, "frexp ldexp modf remainder nextafter ulp"),
        (before(lambda n: cells(n) ** 2), "isqrt"),
        (before(_shortest), "gcd lcm"),
        (after(_product), "factorial comb perm"),
        (consuming(0, 1), "fsum"),
        (consuming(0, 2), "dist sumprod"),
        prefix="math.",
    ),
    **table(
        (consuming(0, 1), "collections.deque"),
        (consuming(0, through=spread_pairs), "collections.OrderedDict"),
        (consuming(1, through=spread_pairs), "collections.defaultdict"),
        (consuming(1), "_collections._count_elements"),
        (free, "_collections._tuplegetter collections._tuplegetter"),
        (free, "functools.partial functools._lru_cache_wrapper"),
        (free, "operator.itemgetter operator.attrgetter operator.methodcaller"),
        (free, "_operator.index _operator.not_ _operator.truth _operator.is_ _operator.is_not"),
        (free, "_operator.length_hint"),
        (consuming(0, 1, through=pulled), "_operator.countOf _operator.indexOf"),
        (by_result, "array.array"),
    ),
}
