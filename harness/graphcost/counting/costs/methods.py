"""What each method and operator of the builtin types is charged."""

from collections import deque
from functools import partial
from itertools import takewhile
from typing import Any

from graphcost.counting.costs.iteration import pulled, spread, spread_pairs, started
from graphcost.counting.costs.rules import (
    Cost,
    Rule,
    Run,
    after,
    before,
    by_equality,
    by_first,
    by_growth,
    by_key,
    by_largest,
    by_ordering,
    by_result,
    consuming,
    free,
    membership,
    scan_cells,
    searching,
    span,
    table,
    whole,
)
from graphcost.counting.costs.sizes import (
    DICT_VIEWS,
    cells,
    cells_up_to,
    hash_cells,
    is_a,
    is_light,
)
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__

KARATSUBA = 0.585  # CPython multiplies two n-word integers in n^1.585 steps
DEQUE_BLOCK = 64  # a deque is a linked list of blocks of this many items
_SETS = (set, frozenset, DICT_VIEWS[0], DICT_VIEWS[2])


def _read(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    return (by_result if args and type(args[-1]) is slice else free)(line, run, *args, **kwargs)


def _write(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if len(args) != 3 or type(args[1]) is not slice:
        return run(*args, **kwargs)
    sequence, part, value = args
    size = cells(sequence)

    def moved(*_: object) -> int:
        return _shifted_from(size, part) if cells(sequence) != size else 0

    # Only a list takes any iterable. The rest tell by its type what to do with it.
    if is_a(sequence, list):
        value = spread(line, value)
    else:
        line.add(cells(value))
    return after(moved)(line, run, sequence, part, value, **kwargs)


def _shifted_from(size: int, index: Any) -> int:
    """The items from `index` on, which an insertion or removal there must move."""
    places = span(index if type(index) is slice else slice(index, None), size)
    return size - (min(places[0], places[-1]) if places else max(places.start, 0))


def _shifted(sequence: Any, index: Any = -1, *rest: Any) -> int:
    is_empty = type(index) is slice and not span(index, cells(sequence))
    return 0 if is_empty else _shifted_from(cells(sequence), index)


def _trimmed(data: Any, index: Any) -> int:
    """A bytearray drops its first bytes by moving its start."""
    places = span(index, cells(data)) if type(index) is slice else range(whole(index), 1)
    return 0 if places.start == 0 and places.step == 1 else _shifted(data, index)


def _from_nearer_end(items: Any, index: Any, *rest: Any) -> int:
    behind = _shifted(items, index)
    return min(behind, cells(items) - behind)


def _up_to_item(items: Any, item: Any) -> int:
    """How far a deque's `remove` scans. Items with an `__eq__` of their own count themselves."""
    others = takewhile(
        lambda x: x is not item and not (is_light(x) and is_light(item) and x == item),
        deque.__iter__(items),
    )
    return min(sum(1 for _ in others) + 1, cells(items))


def _text_contains(found: bool, text: Any, part: Any) -> int:
    find: Any = next(kind for kind in (str, bytes, bytearray) if is_a(text, kind)).find
    is_plain = type(part) is int or is_a(part, (str, bytes, bytearray))
    return cells_up_to(text, find(text, part) + 1) if found and is_plain else cells(text)


def _join(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if len(args) != 2 or kwargs:
        return run(*args, **kwargs)
    if is_a(args[0], bytearray):  # which is locked while the parts are read
        return by_result(line, run, args[0], spread(line, args[1]))
    if (parts := spread(line, args[1])) is not args[1]:
        parts = list(parts)  # as `join` itself does first
    result = run(args[0], parts)
    # Parts are words unless long, so joining v numbers costs v, not v log v.
    is_listed = type(parts) is list or type(parts) is tuple
    line.add(sum(map(cells, parts)) + cells(args[0]) * len(parts) if is_listed else cells(result))
    return result


def _stripped(result: Any, text: Any, *rest: Any) -> int:
    return 0 if result is text else cells(text)


def _extend(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    # `items += array` may hand over to the other operand, so that is never wrapped.
    size = cells(args[0]) if args else 0
    result = run(*args, **kwargs)
    line.add(cells(result) - (size if result is args[0] else 0))
    return result


def multiplied(result: Any, a: Any, b: Any) -> int:
    if not is_a(result, int):
        return 0 if result is a or result is b else cells(result)
    small, large = sorted((cells(a), cells(b)))
    return round(large * max(small, 1) ** KARATSUBA)  # type: ignore[no-any-return]


def divided(a: Any, b: Any) -> int:
    return max(cells(a) - cells(b), 1) * max(cells(b), 1) if cells(a) else 0


def _bit_and(a: Any, b: Any) -> int:
    are_positive = all(is_a(x, int) and int.__ge__(x, 0) for x in (a, b))
    return (min if are_positive else max)(cells(a), cells(b))


def raised(result: Any, base: Any, exponent: Any, modulus: Any = None) -> int:
    if modulus is not None and type(exponent) is int:
        return exponent.bit_length() * max(cells(modulus), 1) ** 2
    return round(cells(result) ** (1 + KARATSUBA))  # type: ignore[no-any-return]


def _set_operation(between_sets: Any, own: bool, through: Run) -> Rule:
    """Against another set it costs `between_sets` of their sizes; else it reads the iterable."""

    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        given, size = [*args], cells(args[0]) if args else 0
        line.add(size * own)
        for at, other in enumerate(args[1:], 1):
            if is_a(other, _SETS[:2]) or (is_a(other, _SETS) and is_a(args[0], _SETS[2:])):
                line.add(between_sets(size, cells(other)))
            else:
                given[at] = through(line, other)
        return run(*given, **kwargs)

    return rule


def _difference(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    """It looks its own items up in a first dict, as it would in a set."""
    if len(args) > 1 and type(args[1]) is dict:
        run, args = partial(_with_second, run, args[1]), (args[0], *args[2:])
    return _by_own_size(line, run, *args, **kwargs)


def _with_second(run: Run, second: Any, first: Any, /, *rest: Any, **kwargs: Any) -> Any:
    return run(first, second, *rest, **kwargs)


_by_own_size = _set_operation(lambda *sizes: 0, True, spread)


def _walk(method: str) -> Rule:
    def rule(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
        if args:
            started(line, args[0], method)
        return run(*args, **kwargs)

    return rule


def _by_sizes(cost: Cost) -> Rule:
    return before(lambda a, b: cost(cells(a), cells(b)))


by_other = before(lambda _, other: cells(other))
by_both = before(lambda a, b: cells(a) + cells(b))
# Conversions between binary and decimal are quadratic.
by_digits = after(lambda result, x=0, *rest: max(cells(result), cells(x)) * _long_words(result, x))


def _long_words(*values: Any) -> int:
    is_conversion = any(is_a(value, (str, bytes)) for value in values)
    return max((cells(x) for x in values if is_a(x, int) and is_conversion), default=0) or 1


COMMON = table(
    (free, "__len__ __iter__ __next__ __reversed__ __bool__ __class_getitem__ __sizeof__ __new__"),
    (free, "__getattribute__ __setattr__ __delattr__ __init_subclass__ __subclasshook__"),
    (by_equality, "__eq__ __ne__"),
    (by_ordering, "__lt__ __le__ __gt__ __ge__"),
    (before(hash_cells), "__hash__"),
    (by_largest, "__repr__ __str__ __format__"),
    (by_first, "copy __copy__ clear __reduce__ __reduce_ex__ __getnewargs__ __getstate__"),
)
SEQUENCE = COMMON | table(
    (free, "append"),
    (_read, "__getitem__"),
    (_write, "__setitem__"),
    (before(_shifted), "insert __delitem__"),
    (before(lambda *args: max(_shifted(*args) - 1, 0)), "pop"),
    (membership, "__contains__"),
    (searching(is_backward=False), "index"),
    (before(lambda items, item: scan_cells(items, item, 0, cells(items))), "count remove"),
    (by_first, "reverse"),
    (by_result, "__add__ __mul__ __rmul__"),
    (_extend, "__iadd__"),
    (by_growth, "extend __imul__ __init__"),
)
TEXT = SEQUENCE | table(
    (free, "isascii"),
    (by_largest, "capitalize casefold center decode encode expandtabs format format_map hex count"),
    (by_largest, "isalnum isalpha isdecimal isdigit isidentifier islower isnumeric fromhex"),
    (by_largest, "isprintable isspace istitle isupper ljust lower partition replace remove"),
    (by_largest, "rjust rpartition rsplit split splitlines swapcase title translate upper zfill"),
    (by_largest, "__mod__ maketrans"),
    (after(_stripped), "strip lstrip rstrip removeprefix removesuffix"),
    (before(lambda _, affix, *rest: cells(affix)), "startswith endswith"),
    (searching(is_backward=False), "find"),
    (searching(is_backward=True), "rfind rindex"),
    (after(_text_contains), "__contains__"),
    (_join, "join"),
)
IMMUTABLE = table((by_result, "__iadd__ __imul__ __new__ copy"))
# From the sizes of the two sides.
SET_OPERATORS: dict[str, Cost] = table(
    (min, "__and__ __isub__"),
    (lambda left, right: left, "__sub__ __iand__"),
    (lambda left, right: left + right, "__or__ __xor__"),
    (lambda left, right: right, "__ior__ __ixor__"),
)
SET = COMMON | table(
    (by_key, "add discard remove __contains__"),
    (free, "pop mapping"),
    (_walk("__iter__"), "__iter__"),
    (consuming(1), "__init__ update symmetric_difference_update"),
    (_set_operation(min, False, pulled), "intersection isdisjoint issubset issuperset"),
    (_set_operation(min, False, spread), "difference_update"),
    (_difference, "difference"),
    (_by_own_size, "intersection_update"),
    (_set_operation(lambda _, other: other, True, spread), "union symmetric_difference"),
    *((_by_sizes(cost), name) for name, cost in SET_OPERATORS.items()),
)
FROZEN_SET = SET | table((by_both, "__ior__ __isub__ __ixor__"), (by_result, "__new__ copy"))
VIEW = FROZEN_SET | table((by_both, "__sub__"), (_walk("__reversed__"), "__reversed__"))
DICT = COMMON | table(
    (by_key, "get pop setdefault move_to_end __getitem__ __setitem__ __delitem__ __contains__"),
    (free, "keys values items popitem __missing__"),
    (_walk("__iter__"), "__iter__"),
    (_walk("__reversed__"), "__reversed__"),
    (consuming(1, through=spread_pairs), "__init__ update"),
    (by_other, "__ior__"),
    (consuming(1, 2), "fromkeys"),
    (by_both, "__or__"),
)
INTEGER = COMMON | table(
    (free, "bit_length __index__ __int__ __pos__ conjugate is_integer as_integer_ratio"),
    (by_largest, "__add__ __sub__ __or__ __xor__ __neg__ __invert__ __abs__ __truediv__"),
    (by_largest, "bit_count to_bytes from_bytes __float__ __round__"),
    (by_digits, "__new__ __repr__"),
    (by_result, "__lshift__ __rshift__"),
    (before(_bit_and), "__and__"),
    (after(multiplied), "__mul__"),
    (before(divided), "__floordiv__ __mod__ __divmod__"),
    (after(raised), "__pow__"),
)

METHODS: dict[str, dict[str, Rule]] = {
    "builtins.object": COMMON | table((free, "__init__ __reduce_ex__ __reduce__ __getstate__")),
    "builtins.list": SEQUENCE,
    "builtins.tuple": SEQUENCE | IMMUTABLE,
    "builtins.str": TEXT | IMMUTABLE,
    "builtins.bytes": TEXT | IMMUTABLE,
    "builtins.bytearray": TEXT | table((before(_trimmed), "__delitem__")),
    "builtins.memoryview": COMMON
    | table(
        (free, "__getitem__ cast release toreadonly __enter__ __exit__"),
        (before(lambda view, at, value: cells(value)), "__setitem__"),
        (by_first, "tobytes tolist hex"),
    ),
    "collections.deque": SEQUENCE
    | table(
        (free, "appendleft pop popleft"),
        (consuming(1, 2), "extend extendleft __init__"),
        (before(_from_nearer_end), "insert __delitem__"),
        (before(lambda *args: _from_nearer_end(*args) // DEQUE_BLOCK), "__getitem__ __setitem__"),
        (before(lambda q, by=1: _from_nearer_end(q, whole(by) % (cells(q) or 1))), "rotate"),
        (before(_up_to_item), "remove"),
    ),
    "builtins.range": COMMON
    | table(
        (free, "__getitem__ __eq__ __ne__"),
        (before(lambda all, x: 0 if is_a(x, int) else len(all)), "__contains__ index count"),
    ),
    "builtins.set": SET,
    "builtins.frozenset": FROZEN_SET,
    "builtins.dict": DICT,
    "collections.OrderedDict": DICT,
    "collections.defaultdict": DICT | table((consuming(2, through=spread_pairs), "__init__")),
    "builtins.mappingproxy": DICT | table((by_result, "copy")),
    **{f"builtins.{kind}_{view}": VIEW for kind in ("dict", "odict") for view in ("keys", "items")},
    "builtins.int": INTEGER,
    "builtins.bool": INTEGER,
}
# Every operation on these takes constant time, or runs Python that counts itself.
CONSTANT_TYPES = frozenset(
    f"builtins.{name}"
    for names in (
        "float complex NoneType slice type property super function method module BaseException",
        "generator coroutine async_generator member_descriptor getset_descriptor classmethod",
        "staticmethod builtin_function_or_method ellipsis NotImplementedType",
    )
    for name in names.split()
) | {"types.SimpleNamespace", "types.GenericAlias", "types.UnionType", "functools.partial"}
