"""What each method and operator of the builtin types is charged."""

import io
import operator
import random
import threading
import types
from array import array
from collections import OrderedDict, defaultdict, deque
from typing import Any

from graphcost.measure.counting.meter import METER
from graphcost.measure.counting.rules import (
    Rule,
    Run,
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
    pulled,
    search,
    spread,
    spread_mapping,
    table,
)
from graphcost.measure.counting.sizes import DICT_VIEWS, SHORT_TEXT, cells, cells_up_to, hash_cells

KARATSUBA = 0.585  # CPython multiplies two n-word integers in n^1.585 steps
DEQUE_BLOCK = 64  # a deque is a linked list of blocks of this many items


def _read(run: Run, sequence: Any, index: Any, /) -> Any:
    return by_result(run, sequence, index) if type(index) is slice else run(sequence, index)


def _write(run: Run, sequence: Any, index: Any, value: Any, /) -> None:
    size = cells(sequence)
    if type(index) is not slice:
        run(sequence, index, value)
        return
    run(sequence, index, spread(value))
    if cells(sequence) != size:
        METER.bulk += size - min(index.indices(size)[:2])


def _shifted(sequence: Any, index: Any = -1, *rest: Any) -> int:
    """The items from `index` on, which an insertion or removal there must move."""
    size = cells(sequence)
    if type(index) is slice:
        removed = range(*index.indices(size))
        return size - min(removed[0], removed[-1]) if removed else 0
    return size - slice(operator.index(index), None).indices(size)[0]


def _from_nearer_end(items: Any, index: Any, *rest: Any) -> int:
    behind = _shifted(items, index)
    return min(behind, cells(items) - behind)


def _deque_remove(run: Run, items: Any, item: Any, /) -> None:
    membership(operator.contains, items, item)
    run(items, item)


def _text_contains(run: Run, text: Any, part: Any, /) -> Any:
    found = run(text, part)
    METER.bulk += cells_up_to(text, text.find(part) + 1) if found else cells(text)
    return found


def _join(run: Run, separator: Any, parts: Any, /) -> Any:
    # Parts are words unless long, so joining v numbers costs v, not v log v.
    parts = list(spread(parts)) if hasattr(parts, "__iter__") else parts
    result = run(separator, parts)
    METER.bulk += sum(map(cells, parts)) + cells(separator) * len(parts)
    return result


def _extend(run: Run, target: Any, source: Any, /) -> Any:
    # `items += array` may hand over to the other operand, so that must not be wrapped.
    if hasattr(type(source), "__radd__"):
        return by_largest(run, target, source)
    return by_growth(run, target, source)


def _multiply(run: Run, a: Any, b: Any, /) -> Any:
    result = run(a, b)
    if isinstance(result, int):
        small, large = sorted((cells(a), cells(b)))
        METER.bulk += round(large * max(small, 1) ** KARATSUBA)
    else:
        METER.bulk += cells(result)
    return result


def _divide(a: Any, b: Any) -> int:
    return max(cells(a) - cells(b), 1) * max(cells(b), 1) if cells(a) else 0


def _bit_and(a: Any, b: Any) -> int:
    if isinstance(a, int) and isinstance(b, int) and a >= 0 and b >= 0:
        return min(cells(a), cells(b))
    return max(cells(a), cells(b))


def _power(run: Run, base: Any, exponent: Any, /, *modulus: Any) -> Any:
    result = run(base, exponent, *modulus)
    if modulus and type(exponent) is int:
        METER.bulk += exponent.bit_length() * max(cells(modulus[0]), 1) ** 2
    else:
        METER.bulk += round(cells(result) ** (1 + KARATSUBA))
    return result


def _is_set(value: object) -> bool:
    return isinstance(value, (set, frozenset, DICT_VIEWS[0], DICT_VIEWS[2]))


def _smaller_side(run: Run, members: Any, /, *others: Any) -> Any:
    """Between two sets, the smaller is walked; any other iterable is read through."""
    METER.bulk += sum(min(cells(members), cells(other)) for other in others if _is_set(other))
    return run(members, *(other if _is_set(other) else pulled(other) for other in others))


def _own_side(run: Run, members: Any, /, *others: Any) -> Any:
    METER.bulk += cells(members)
    return run(members, *(other if _is_set(other) else spread(other) for other in others))


def _both_sides(run: Run, members: Any, /, *others: Any) -> Any:
    METER.bulk += cells(members)
    return run(members, *map(spread, others))


def _write_text(run: Run, stream: Any, text: Any, /) -> Any:
    written = run(stream, text)
    METER.bulk += written // SHORT_TEXT
    return written


def _new_immutable(run: Run, kind: type, /, *args: Any, **kwargs: Any) -> Any:
    return by_result(run, kind, *args, **kwargs)


by_other = before(lambda _, other: cells(other))
by_both = before(lambda a, b: cells(a) + cells(b))
by_smaller = before(lambda a, b: min(cells(a), cells(b)))

COMMON = table(
    (free, "__len__ __iter__ __reversed__ __bool__ __class_getitem__ __sizeof__ __new__"),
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
    (search, "index"),
    (by_first, "count remove reverse"),
    (by_result, "__add__ __mul__ __rmul__"),
    (_extend, "__iadd__"),
    (by_growth, "extend __imul__ __init__"),
)
TEXT = SEQUENCE | table(
    (by_largest, "capitalize casefold center decode encode expandtabs format format_map hex"),
    (by_largest, "isalnum isalpha isascii isdecimal isdigit isidentifier islower isnumeric"),
    (by_largest, "isprintable isspace istitle isupper ljust lower lstrip partition replace"),
    (by_largest, "removeprefix removesuffix rfind rindex rjust rpartition rsplit rstrip split"),
    (by_largest, "splitlines strip swapcase title translate upper zfill __mod__ maketrans"),
    (by_largest, "fromhex"),
    (before(lambda _, affix, *rest: cells(affix)), "startswith endswith"),
    (search, "find"),
    (_text_contains, "__contains__"),
    (_join, "join"),
)
IMMUTABLE = table((by_result, "__iadd__ __imul__"), (_new_immutable, "__new__"))
SET = COMMON | table(
    (by_key, "add discard remove __contains__"),
    (free, "pop mapping"),
    (consuming(1), "__init__ update difference_update symmetric_difference_update"),
    (_smaller_side, "intersection isdisjoint issubset issuperset"),
    (_own_side, "difference intersection_update"),
    (_both_sides, "union symmetric_difference"),
    (by_smaller, "__and__"),
    (by_first, "__sub__ __iand__"),
    (by_both, "__or__ __xor__"),
    (by_other, "__ior__ __isub__ __ixor__"),
)
FROZEN_SET = SET | table((by_both, "__ior__ __isub__ __ixor__"), (_new_immutable, "__new__"))
DICT = COMMON | table(
    (by_key, "get pop setdefault move_to_end __getitem__ __setitem__ __delitem__ __contains__"),
    (free, "keys values items popitem __missing__"),
    (consuming(1, through=spread_mapping), "__init__ update __ior__"),
    (consuming(1, 2), "fromkeys"),
    (by_both, "__or__"),
)
INTEGER = COMMON | table(
    (free, "bit_length __index__ __int__ __pos__ conjugate"),
    (by_largest, "__add__ __sub__ __or__ __xor__ __neg__ __invert__ __abs__ __truediv__"),
    (by_largest, "bit_count to_bytes from_bytes __float__ __round__ __new__"),
    (by_result, "__lshift__ __rshift__"),
    (before(_bit_and), "__and__"),
    (_multiply, "__mul__"),
    (before(_divide), "__floordiv__ __mod__ __divmod__"),
    (_power, "__pow__"),
)
STREAM = table((_write_text, "write"), (free, "flush __init__ __new__"))
_ordered = OrderedDict[int, int]()

METHODS: dict[type, dict[str, Rule]] = {
    object: COMMON | table((free, "__init__ __reduce_ex__ __reduce__ __getstate__")),
    list: SEQUENCE,
    tuple: SEQUENCE | IMMUTABLE,
    array: SEQUENCE | table((by_largest, "tolist tobytes __new__"), (by_growth, "fromlist")),
    str: TEXT | IMMUTABLE,
    bytes: TEXT | IMMUTABLE,
    bytearray: TEXT,
    deque: SEQUENCE
    | table(
        (free, "appendleft pop popleft"),
        (consuming(1, 2), "extend extendleft __iadd__ __init__"),
        (before(_from_nearer_end), "insert __delitem__"),
        (before(lambda *args: _from_nearer_end(*args) // DEQUE_BLOCK), "__getitem__ __setitem__"),
        (before(lambda items, by=1: _from_nearer_end(items, by % (cells(items) or 1))), "rotate"),
        (_deque_remove, "remove"),
    ),
    range: COMMON
    | table(
        (free, "__getitem__ __eq__ __ne__"),
        (before(lambda span, x: 0 if type(x) is int else len(span)), "__contains__ index count"),
    ),
    set: SET,
    frozenset: FROZEN_SET,
    dict: DICT,
    OrderedDict: DICT,
    defaultdict: DICT | table((consuming(2, through=spread_mapping), "__init__")),
    types.MappingProxyType: DICT | table((by_result, "copy")),
    **dict.fromkeys(
        (DICT_VIEWS[0], DICT_VIEWS[2], type(_ordered.keys()), type(_ordered.items())),
        FROZEN_SET | table((by_both, "__sub__")),
    ),
    int: INTEGER,
    bool: INTEGER,
    io.StringIO: STREAM | table((by_result, "getvalue")),
    io.TextIOWrapper: STREAM,
    random.Random.__base__ or object: COMMON
    | table((free, "random seed __init__"), (by_result, "getrandbits")),
}
# Every operation on these takes constant time, or runs Python that counts itself.
CONSTANT_TYPES = frozenset(
    {
        *(float, complex, type(None), slice, type, property, super, types.FunctionType),
        *(types.GeneratorType, types.SimpleNamespace, types.GenericAlias, types.UnionType),
        *(types.MemberDescriptorType, types.GetSetDescriptorType, types.MethodType),
        *(classmethod, staticmethod, type(threading.Lock()), type(threading.RLock())),
    }
)
