"""How many cells it takes to copy, hash or compare a value.

None of this runs a value's own Python, which would be a side effect. So it asks `type` and never
`isinstance`, and takes a length from the builtin class.
"""

import itertools
import operator
import re
import sys
from array import array
from collections import OrderedDict, deque
from typing import Any

from graphcost.counting.meter import METER
from graphcost.counting.unpatched import __builtins__

WORD_BITS = 64
# A string costs a step for each this many characters, so that a number's digits cost nothing.
SHORT_TEXT = 32
LONGEST_NUMBER = 7  # on average, in a longer text whose digits cost nothing either
_DIGIT, _NO_DIGITS = re.compile("[0-9]"), bytes({*range(256)} - {*b"0123456789"})
# A pair or a small record costs nothing as a key.
SHORT_TUPLE, RECORD_DEPTH = 8, 2
SEQUENCE_EFFORT = 10  # working out what two sequences cost takes as long as this many steps
DEEPEST_COMPARISON = 50  # a container may hold itself, unless it is a tuple

_BY_IDENTITY: object = object.__eq__, object.__ne__, object.__hash__
SCALARS = (float, bool, complex, type(None))
DICT_VIEWS: tuple[Any, ...] = (type({}.keys()), type({}.values()), type({}.items()))
CONTAINERS: tuple[Any, ...] = (
    *(list, tuple, set, frozenset, OrderedDict, dict, deque, bytearray, bytes, array),
    *DICT_VIEWS,
)
_SEQUENCES: tuple[Any, ...] = (list, tuple, deque)
_HOLDERS: tuple[Any, ...] = (*_SEQUENCES, set, frozenset, dict, *DICT_VIEWS)
_TEXTS: tuple[Any, ...] = (str, bytes, bytearray)
_NUMBERS = frozenset(map(id, (int, float)))
# NumPy's classes, for the short cuts. They are noted when its first array is met.
_ARRAY: list[Any] = [None]
_ARRAY_NUMBERS: set[int] = set()


def is_a(value: object, kinds: Any) -> bool:
    return issubclass(type(value), kinds)


def is_ndarray(value: object) -> bool:
    numpy: Any = sys.modules.get("numpy")
    is_one = is_a(value, getattr(numpy, "ndarray", ()))
    if is_one and _ARRAY[0] is None:
        _ARRAY[0] = numpy.ndarray
        _ARRAY_NUMBERS.update(map(id, (numpy.int32, numpy.int64, numpy.float64)))
    return is_one


def are_array_numbers(a: object, b: object) -> bool:
    """A short cut for a number out of a NumPy array, beside any other number."""
    kind = id(type(b))
    return id(type(a)) in _ARRAY_NUMBERS and (kind in _ARRAY_NUMBERS or kind in _NUMBERS)


def picks_a_cell(values: Any, index: Any) -> bool:
    """A short cut for one item of a plain NumPy array."""
    if type(values) is not _ARRAY[0]:
        return False
    if type(index) is not tuple:
        return type(index) is int and values.ndim == 1
    for part in index:
        if type(part) is not int:
            return False
    return bool(len(index) == values.ndim)


def is_light(value: Any) -> bool:
    """A short cut for the usual values, which cost nothing to hash or compare."""
    is_record = type(value) is tuple and len(value) <= SHORT_TUPLE
    for item in value if is_record else (value,):
        kind = type(item)
        if kind is int:
            if item.bit_length() > WORD_BITS:
                return False
        elif kind is str:
            if len(item) >= SHORT_TEXT:
                return False
        elif not (kind is bool or kind is float or item is None):
            return False
    return True


def goes_by_identity(kind: Any) -> bool:
    """A short cut for a plain class, such as a vertex's, which costs nothing to hash or compare."""
    return type(kind) is type and (kind.__eq__, kind.__ne__, kind.__hash__) == _BY_IDENTITY


def _characters(text: str) -> int:
    """Without the digits of a run of numbers, or printing a graph would gain a logarithm."""
    length = str.__len__(text)
    if length < SHORT_TEXT or not _DIGIT.search(text, 0, 2 * SHORT_TEXT):
        return length
    digits = str.encode(text, "utf-8", "surrogatepass").translate(None, _NO_DIGITS)
    rest = length - len(digits)
    return rest if length - rest <= LONGEST_NUMBER * rest else length


def cells(value: Any) -> int:
    """The cells that a shallow copy touches: none for anything that fits in a word."""
    kind = type(value)
    if kind is list or kind is set or kind is dict or kind is tuple:
        return len(value)
    if kind is float or value is None:
        return 0
    if issubclass(kind, int):
        bits = int.bit_length(value)
        return bits // WORD_BITS if bits > WORD_BITS else 0
    if issubclass(kind, str):
        return _characters(value) // SHORT_TEXT
    if issubclass(kind, SCALARS):
        return 0
    for container in CONTAINERS:
        if issubclass(kind, container):
            return container.__len__(value)  # type: ignore[no-any-return]
    if kind is memoryview:
        return value.nbytes  # type: ignore[no-any-return]
    return sys.modules["numpy"].ndarray.size.__get__(value) if is_ndarray(value) else 0


def cells_up_to(sequence: Any, count: int) -> int:
    """The cells that hold this many of a sequence's items."""
    return count // SHORT_TEXT if is_a(sequence, str) else count


def record_fields(value: Any, method: str) -> Any:
    """The tuple that a dataclass's generated `method` works on. Any other value is itself."""
    if type(type(value)) is not type or "__dataclass_fields__" not in type(value).__dict__:
        return value
    members = type(value).__dict__
    if not getattr(getattr(members.get(method), "__code__", None), "co_filename", "").startswith(
        "<"
    ):
        return value
    names = (name for name, field in members["__dataclass_fields__"].items() if field.compare)
    try:
        return tuple(object.__getattribute__(value, name) for name in names)
    except AttributeError:
        return value


def hash_cells(key: Any) -> int:
    """Strings and frozen sets remember their hash; tuples and long integers do not."""
    if type(key) is str or (type(key) is tuple and is_light(key)):
        return 0
    total, pending = 0, [key]
    for item in pending:
        kind = type(item)
        if kind is int:
            if item.bit_length() > WORD_BITS:
                total += cells(item)
        elif issubclass(kind, tuple):
            length = tuple.__len__(item)
            total += length if length > SHORT_TUPLE or len(pending) > SHORT_TUPLE else 0
            pending += tuple.__iter__(item)
        elif kind is not str and (fields := record_fields(item, "__hash__")) is not item:
            pending.append(fields)
    return total


def compare_cells(a: Any, b: Any, ordering: bool = False) -> int:
    """The cells read in comparing two values."""
    try:
        return _compare(a, b, ordering, depth=0)[0]
    except RecursionError:  # the comparison itself may still succeed, with fewer frames
        return sys.getrecursionlimit()


def _compare(a: Any, b: Any, ordering: bool, depth: int) -> tuple[int, bool]:
    """The cost, and whether the values are known to differ."""
    kind = type(a)
    is_too_deep = depth > DEEPEST_COMPARISON and kind is not tuple
    if (a is b and (depth or not issubclass(kind, CONTAINERS))) or is_too_deep:
        return 0, False
    if (kind is int or kind is float) and (type(b) is int or type(b) is float):
        return (cells(a) if cells(a) == cells(b) else 0), a != b
    if are_array_numbers(a, b):
        return 0, False
    if kind is type(b) and goes_by_identity(kind):
        return 0, True
    for text in _TEXTS:
        if issubclass(kind, text) and is_a(b, text):
            return _compare_texts(text, a, b, ordering)
    for sequence in _SEQUENCES:
        if issubclass(kind, sequence) and is_a(b, sequence):
            return _compare_sequences(sequence, a, b, ordering, depth)
    if is_ndarray(a) or is_ndarray(b):
        return max(cells(a), cells(b)), False
    if issubclass(kind, dict) and is_a(b, dict) and cells(a) == cells(b):
        return cells(a) + sum(map(cells, dict.values(a))), False
    if kind is type(b) and (fields := record_fields(a, "__eq__")) is not a:
        return _compare(fields, record_fields(b, "__eq__"), ordering, depth + 1)
    return (min(cells(a), cells(b)) if ordering or cells(a) == cells(b) else 0), False


def _compare_texts(kind: Any, a: Any, b: Any, ordering: bool) -> tuple[int, bool]:
    if kind.__len__(a) != kind.__len__(b) and not ordering:
        return 0, True
    longest, differ = min(cells(a), cells(b)), kind.__ne__(a, b)
    if not differ or not longest:
        return longest, differ
    unequal = map(operator.ne, kind.__iter__(a), kind.__iter__(b))
    first = next(itertools.compress(itertools.count(), unequal), None)
    return longest if first is None else cells_up_to(a, first), True


def _compare_sequences(kind: Any, a: Any, b: Any, ordering: bool, depth: int) -> tuple[int, bool]:
    if cells(a) != cells(b) and not ordering and kind is not tuple:
        return 0, True
    METER.slow_down(SEQUENCE_EFFORT)
    each, inside = int(kind is not tuple or cells(a) > SHORT_TUPLE or depth > RECORD_DEPTH), 0
    pairs = enumerate(zip(kind.__iter__(a), kind.__iter__(b), strict=False), 1)
    distinct = map(operator.is_not, kind.__iter__(a), kind.__iter__(b))
    for read, (x, y) in itertools.compress(pairs, distinct):
        cost, differ = _compare(x, y, ordering, depth + 1)
        inside += cost
        if differ:
            return each * read + inside, True
    return each * min(cells(a), cells(b)) + inside, cells(a) != cells(b)


def _is_abridged(value: Any) -> bool:
    """NumPy writes only the corners of a large matrix, unless it is told to write more."""
    if type(value) is int or not is_ndarray(value):
        return False
    return bool(value.ndim > 1 and sys.modules["numpy"].get_printoptions()["threshold"] <= 1000)


def shown_cells(*values: Any) -> int:
    """The cells that it takes to write these out, with all that their containers hold."""
    total, pending, seen = 0, [*values], set[int]()
    for value in pending:
        total += 0 if _is_abridged(value) else cells(value)
        is_plain = type(value) is int or type(value) is str
        if not is_plain and is_a(value, _HOLDERS) and id(value) not in seen:
            seen.add(id(value))
            kind = next(each for each in _HOLDERS if is_a(value, each))
            items = [*kind.__iter__(value), *(dict.values(value) if kind is dict else ())]
            pending += () if {*map(type, items)} <= {int, *SCALARS} else items
    return total
