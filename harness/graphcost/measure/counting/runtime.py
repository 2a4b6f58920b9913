"""The helpers that rewritten code calls. Each does what the syntax it replaces does."""

import functools
import operator
from collections import deque
from collections.abc import Callable
from types import GeneratorType
from typing import Any

from graphcost.measure.counting.adoption import ADOPTION
from graphcost.measure.counting.dispatch import operate, operate_on_pair, resolve
from graphcost.measure.counting.meter import METER, tick
from graphcost.measure.counting.natives import note_iteration
from graphcost.measure.counting.rules import spread, spread_mapping
from graphcost.measure.counting.sizes import SHORT_TEXT, WORD_BITS, are_words, cells, hash_cells

ARITHMETIC = "add sub mul matmul truediv floordiv mod pow lshift rshift or xor and"
COMPARISONS = "eq ne lt le gt ge"
# Containers whose look-up by a one-word integer is constant, mapped to that key type.
INDEXED_BY = dict.fromkeys((list, tuple, bytearray, bytes, str, dict), int)


def _pair(name: str) -> Callable[[Any, Any], Any]:
    method = f"__{name}__"
    run = getattr(operator, method)
    if name.endswith(("pow", "lshift")):  # small operands can give a long result
        return functools.partial(operate_on_pair, method, run)

    def apply(a: Any, b: Any) -> Any:
        if are_words(a, b):
            return run(a, b)
        if b is None and (a is None or type(a) in ADOPTION.plain_classes):  # as in `node != None`
            return run(a, b)
        return operate_on_pair(method, run, a, b)

    return apply


def _special(method: str) -> Callable[..., Any]:
    return functools.partial(operate, method, getattr(operator, method))


PAIRS = {
    name: _pair(name)
    for name in (*COMPARISONS.split(), *(i + op for op in ARITHMETIC.split() for i in ("", "i")))
}
_getitem, _setitem, _delitem = map(_special, ("__getitem__", "__setitem__", "__delitem__"))
_contains = _special("__contains__")


def _is_word(key: Any) -> bool:
    return type(key) is int and key.bit_length() <= WORD_BITS


def getitem(container: Any, key: Any) -> Any:
    if type(container) in INDEXED_BY and _is_word(key):
        return container[key]
    return _getitem(container, key)


def setitem(value: Any, container: Any, key: Any) -> None:
    """The value comes first because Python evaluates it first."""
    if type(container) in INDEXED_BY and type(key) is int and key.bit_length() <= WORD_BITS:
        container[key] = value
    else:
        _setitem(container, key, value)


def is_in(item: Any, container: Any) -> Any:
    kind, is_word = type(container), _is_word(item)
    if kind is set or kind is dict:
        return (item if is_word else hashed(item)) in container
    if is_word and (kind is list or kind is tuple):  # a short cut: the general path gives the same
        remaining = iter(container)
        found = item in remaining
        METER.bulk += len(container) - remaining.__length_hint__()
        return found
    return _contains(container, item)


class Target:
    """Stands in for the container where `container[key]` is unpacked into or deleted."""

    __slots__ = ("container",)

    def __init__(self, container: Any) -> None:
        self.container = container

    def __setitem__(self, key: Any, value: Any) -> None:
        setitem(value, self.container, key)

    def __delitem__(self, key: Any) -> None:
        _delitem(self.container, key)


class Link:
    """An operand of a chain such as `a < b < c`, which must be evaluated only once."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value

    def __contains__(self, item: Any) -> Any:
        return is_in(_unlinked(item), self.value)


def _unlinked(operand: Any) -> Any:
    return operand.value if type(operand) is Link else operand


def _link_comparison(name: str) -> Callable[[Link, Any], Any]:
    return lambda self, other: PAIRS[name](self.value, _unlinked(other))


for _name in COMPARISONS.split():
    setattr(Link, f"__{_name}__", _link_comparison(_name))


def link(operand: Any) -> Any:
    return operand if _is_word(operand) else Link(operand)


class Delegate:
    """Charges each item that passes through a `yield from`, as CPython pays for each level."""

    __slots__ = ("close", "send", "throw")

    def __init__(self, generator: "GeneratorType[Any, Any, Any]") -> None:
        self.send, self.throw, self.close = generator.send, generator.throw, generator.close

    def __iter__(self) -> "Delegate":
        return self

    def __next__(self) -> Any:
        METER.steps += 1
        return self.send(None)


def delegate(source: Any) -> Any:
    return Delegate(source) if type(source) is GeneratorType else note_iteration(source)


def made(value: Any) -> Any:
    METER.bulk += cells(value)
    return value


def text(value: str) -> str:
    METER.bulk += len(value) // SHORT_TEXT
    return value


def hashed(key: Any) -> Any:
    METER.bulk += hash_cells(key)
    return key


def uncounted(what: str) -> None:
    METER.unseen.add(what)


HELPERS: dict[str, object] = {
    **PAIRS,
    **{name: _special(f"__{name}__") for name in ("neg", "invert")},
    **{
        helper.__name__: helper
        for helper in (
            *(tick, resolve, getitem, setitem, is_in, Target, link, delegate, made, text, hashed),
            *(spread, spread_mapping, note_iteration, uncounted, type, int, slice, len, range),
        )
    },
    "meter": METER,
    "flat": frozenset(INDEXED_BY),
    "queues": frozenset({list, deque}),
    "key_type": INDEXED_BY.get,
}
