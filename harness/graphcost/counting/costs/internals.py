"""Costs that depend on state which CPython shows to no Python code. It is read, never written."""

import ctypes
import sys
from typing import Any

from graphcost.counting.costs.sizes import cells
from graphcost.counting.unpatched import __builtins__

_IS_CPYTHON = sys.implementation.name == "cpython"
_HEADER, _WORD = object.__basicsize__, ctypes.sizeof(ctypes.c_ssize_t)
# Memory as an array of words, shifted so that an object's address gives its first field.
_words = ctypes.cast(_HEADER, ctypes.POINTER(ctypes.c_ssize_t))
# The places of fields after an object's header, the same from Python 3.6 on.
_ITERATOR_POSITION, _SET_SLOTS_EVER_USED, _STRING_HASH = 2, 0, 1
SMALL_TABLE = 400  # bytes: room for ten entries, so there is little to pass over


def _field(thing: object, place: int) -> int:
    return _words[id(thing) // _WORD + place]  # type: ignore[no-any-return]


def _passed_for_first(iterator: Any) -> int:
    position = id(iterator) // _WORD + _ITERATOR_POSITION
    start = _words[position]
    next(iterator, None)
    moved: int = abs(_words[position] - start)
    return moved and moved - 1


def dead_entries(table: Any, walk: Any) -> int:
    """The deleted entries that `walk(table)` passes before the first item of a dict or its view.

    A dict closes such gaps only when it next grows.
    """
    return _passed_for_first(walk(table)) if _IS_CPYTHON else 0


def dead_slots(members: Any) -> int:
    """As `dead_entries`, for a set. Slots that were never used are a constant share."""
    deleted = _field(members, _SET_SLOTS_EVER_USED) - cells(members) if _IS_CPYTHON else 0
    return deleted and min(_passed_for_first(set.__iter__(members)), deleted)


def is_hashed(text: str) -> bool:
    """CPython will not extend a string in place once it has taken its hash."""
    return not _IS_CPYTHON or _field(text, _STRING_HASH) != -1
