"""How many cells it takes to copy, hash or compare a value."""

import sys
from array import array
from collections import OrderedDict, deque
from typing import Any

WORD_BITS = 64
# A string costs a step for each this many characters, so that a number's digits cost nothing.
SHORT_TEXT = 32
# Nor does a pair or a small record used as a key.
SHORT_TUPLE = 8

SCALARS = frozenset({float, bool, complex, type(None)})
DICT_VIEWS: tuple[Any, ...] = (type({}.keys()), type({}.values()), type({}.items()))
CONTAINERS: tuple[Any, ...] = (
    *(list, tuple, bytearray, bytes, set, frozenset, OrderedDict, dict, deque, array),
    *DICT_VIEWS,
)


def is_ndarray(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def are_words(a: Any, b: Any) -> bool:
    return type(a) is type(b) is int and a.bit_length() <= WORD_BITS >= b.bit_length()


def cells(value: Any) -> int:
    """The cells that a shallow copy touches: none for anything that fits in a word."""
    kind = type(value)
    if kind is list:
        return len(value)
    if kind in SCALARS:
        return 0
    if issubclass(kind, int):
        bits: int = value.bit_length()
        return bits // WORD_BITS if bits > WORD_BITS else 0
    if issubclass(kind, str):
        return str.__len__(value) // SHORT_TEXT
    for container in CONTAINERS:
        if issubclass(kind, container):
            # The builtin's own length, since a subclass's __len__ is code under test.
            return int(container.__len__(value))
    return int(value.size) if is_ndarray(value) else 0


def cells_up_to(sequence: Any, count: int) -> int:
    """The cells that hold this many of a sequence's items."""
    return count // SHORT_TEXT if isinstance(sequence, str) else count


def hash_cells(key: Any) -> int:
    """Strings and frozen sets remember their hash; tuples and long integers do not."""
    if type(key) is tuple and len(key) == 2 and are_words(*key):  # an edge, most often
        return 0
    if isinstance(key, tuple):
        length = cells(key)
        inner = sum(map(hash_cells, tuple.__iter__(key)))
        return inner + (length if length > SHORT_TUPLE else 0)
    return cells(key) if isinstance(key, int) else 0


def compare_cells(a: Any, b: Any, ordering: bool = False) -> int:
    """The cells read in comparing two values, found without running their own methods."""
    return _compare(a, b, ordering, depth=0)[0]


def _compare(a: Any, b: Any, ordering: bool, depth: int) -> tuple[int, bool]:
    """The cost, and whether the values are known to differ."""
    if a is b or depth > 50:
        return 0, False
    kind = type(a)
    if kind in SCALARS or kind is int:
        comparable = type(b) in SCALARS or type(b) is int
        return (cells(a) if cells(a) == cells(b) else 0), comparable and a != b
    if isinstance(a, str | bytes | bytearray) and isinstance(b, str | bytes | bytearray):
        plain = kind is type(b) and kind in (str, bytes, bytearray)
        if len(a) != len(b) and not ordering:
            return 0, True
        longest = min(cells(a), cells(b))
        if not plain or a == b:
            return longest, False
        pairs = enumerate(zip(a, b, strict=False)) if longest else ()
        return next((cells_up_to(a, at) for at, (x, y) in pairs if x != y), longest), True
    for sequence in (list, tuple, deque, array):
        if isinstance(a, sequence) and isinstance(b, sequence):
            if cells(a) != cells(b) and not ordering and sequence is not tuple:
                return 0, True
            each = int(sequence is not tuple or cells(a) > SHORT_TUPLE)
            cost = 0
            walk: Any = sequence.__iter__
            for x, y in zip(walk(a), walk(b), strict=False):
                inner, differ = _compare(x, y, ordering, depth + 1)
                cost += each + inner
                if differ:
                    return cost, True
            return cost, cells(a) != cells(b)
    if is_ndarray(a) or is_ndarray(b):
        return max(cells(a), cells(b)), False
    if isinstance(a, dict) and isinstance(b, dict) and cells(a) == cells(b):
        return cells(a) + sum(map(cells, dict.values(a))), False
    return (min(cells(a), cells(b)) if ordering or cells(a) == cells(b) else 0), False
