"""The helpers that rewritten code calls. Each does what the syntax it replaces does."""

import operator
import sys
from collections import defaultdict, deque
from collections.abc import Callable
from types import FunctionType, GeneratorType, MethodType
from typing import Any

from graphcost.counting.adoption import SETTLED
from graphcost.counting.costs.internals import is_hashed
from graphcost.counting.costs.iteration import iterated, spread, spread_mapping
from graphcost.counting.costs.methods import SET_OPERATORS
from graphcost.counting.costs.natives import note_unseen
from graphcost.counting.costs.rules import by_key, free
from graphcost.counting.costs.sizes import (
    SHORT_TEXT,
    WORD_BITS,
    are_array_numbers,
    cells,
    goes_by_identity,
    hash_cells,
    is_light,
    picks_a_cell,
)
from graphcost.counting.dispatch import operate, operate_on_pair, resolve, special_rule
from graphcost.counting.meter import METER, Line
from graphcost.counting.rewriting.nodes import SITE
from graphcost.counting.sites import Site
from graphcost.counting.unpatched import BUILTINS, __builtins__

ARITHMETIC = "add sub mul matmul truediv floordiv mod pow lshift rshift or xor and"
COMPARISONS = "eq ne lt le gt ge"
IDENTITY_EFFORT = 2  # of finding out whether two objects compare by identity
_EMPTY_MAKERS = frozenset(map(id, (list, set, dict, int, float, deque)))


def _arithmetic(name: str) -> Callable[[Line, Any, Any], Any]:
    method = f"__{name}__"
    run = getattr(operator, method)
    may_grow = name.endswith(("pow", "lshift"))  # small operands can give a long result
    between_sets = SET_OPERATORS.get(method)

    def apply(line: Line, a: Any, b: Any) -> Any:
        are_words = type(a) is int is type(b) and a.bit_length() <= WORD_BITS >= b.bit_length()
        if (are_words and not may_grow) or type(a) is float is type(b):
            return run(a, b)
        if (type(a) is float and type(b) is int) or (type(b) is float and type(a) is int):
            return run(a, b)
        if between_sets and type(a) is set is type(b):
            line.add(between_sets(len(a), len(b)))
            return run(a, b)
        return run(a, b) if are_array_numbers(a, b) else operate_on_pair(method, run, line, a, b)

    return apply


def _comparison(name: str) -> Callable[[Line, Any, Any], Any]:
    method = f"__{name}__"
    run, is_equality = getattr(operator, method), name in ("eq", "ne")

    def apply(line: Line, a: Any, b: Any) -> Any:
        kind = type(a)
        if (kind is bool or kind is float) and (type(b) is int or is_light(b)):
            return run(a, b)
        if kind is int and (type(b) is bool or type(b) is float or type(b) is str):
            return run(a, b)
        if b is None and (a is None or kind is int or kind is str):
            return run(a, b)
        if kind is type(b) and ((kind is str and len(a) < SHORT_TEXT) or is_light(a)):
            return run(a, b)
        METER.slow_down(IDENTITY_EFFORT)
        if is_equality and (kind is type(b) or b is None) and goes_by_identity(kind):
            return run(a, b)
        return run(a, b) if are_array_numbers(a, b) else operate_on_pair(method, run, line, a, b)

    return apply


def computed(line: Line, result: Any) -> Any:
    """Charge for an operation whose cost is the size of its result, as that of `+` is."""
    kind = type(result)
    if kind is list or kind is tuple:
        line.add(len(result))
    elif kind is int or kind is str:
        line.add(cells(result))
    elif kind is not float and (rule := special_rule(kind, "__add__")) is not free:
        rule(line, lambda: result)
    return result


def _references(text: str) -> int:
    return sys.getrefcount(text)


def _references_to_lone_text() -> int:
    """As `appended` sees them when a local variable holds the only one."""
    text = str(id(METER))
    return (text, _references(text))[1]


_LONE = _references_to_lone_text()


def appended(line: Line, text: str, part: Any, name: str) -> Any:
    """Charge for `text += part`. CPython extends a local string that nothing else holds."""
    if len(text) >= SHORT_TEXT:
        is_lone = sys.getrefcount(text) <= _LONE and not is_hashed(text)
        if not is_lone or name in sys._getframe(1).f_code.co_cellvars:
            line.add(cells(text))
    if type(part) is not str or len(part) >= SHORT_TEXT:
        line.add(cells(part))
    return part


def keyed(line: Line, container: Any, key: Any, method: str) -> Any:
    """What to subscript in place of `container`: itself, if the charge can be made now."""
    kind = type(container)
    if type(key) is int and (
        kind is str
        or kind is tuple
        or (kind is deque and -2 < key < 2)
        or (method != "__delitem__" and (kind is list or kind is bytearray))
    ):
        return container
    is_table = kind is dict or (kind is defaultdict and cheap_factory(container))
    if not is_table and picks_a_cell(container, key):
        METER.slow_down()
        return container
    rule = by_key if is_table else special_rule(kind, method)
    if rule is by_key:
        if type(key) is not int or key.bit_length() > WORD_BITS:
            line.add(hash_cells(key))
    elif rule is not free:
        return Target(line, container)
    return container


def getitem(line: Line, container: Any, key: Any) -> Any:
    if type(container) is list and type(key) is int:
        return container[key]
    return keyed(line, container, key, "__getitem__")[key]


def sliced(line: Line, container: Any, start: Any, stop: Any, step: Any) -> Any:
    if type(container) is not list:
        key = slice(start, stop, step)
        return keyed(line, container, key, "__getitem__")[key]
    items = container[start:stop:step]
    line.add(len(items))
    return items


def cheap_factory(table: "defaultdict[Any, Any]") -> object:
    """Its factory if that makes something empty or counts itself, and else False."""
    factory = table.default_factory
    is_counted = type(factory) is FunctionType and id(factory.__code__) in SETTLED
    return (is_counted or id(factory) in _EMPTY_MAKERS) and factory


class Target:
    """Stands in for a container whose subscript is charged by its key or its result."""

    __slots__ = ("container", "line")

    def __init__(self, line: Line, container: Any) -> None:
        self.line, self.container = line, container

    def __getitem__(self, key: Any) -> Any:
        return operate("__getitem__", operator.getitem, self.line, self.container, key)

    def __setitem__(self, key: Any, value: Any) -> None:
        operate("__setitem__", operator.setitem, self.line, self.container, key, value)

    def __delitem__(self, key: Any) -> None:
        operate("__delitem__", operator.delitem, self.line, self.container, key)


def is_in(line: Line, item: Any, container: Any) -> Any:
    kind = type(container)
    if kind is set or kind is dict or kind is defaultdict:
        if type(item) is not int or item.bit_length() > WORD_BITS:
            line.add(hash_cells(item))
        return item in container
    if (kind is list or kind is tuple) and (
        item.bit_length() <= WORD_BITS if type(item) is int else goes_by_identity(type(item))
    ):
        remaining = iter(container)  # a short cut: the general path gives the same
        found = item in remaining
        line.add(len(container) - remaining.__length_hint__())
        return found
    if kind is str is type(item) and len(container) < SHORT_TEXT:
        return item in container
    return operate("__contains__", operator.contains, line, container, item)


def chained(line: Line, operand: Any) -> Any:
    """An operand of `a < b < c`, where the chain cannot be taken apart."""
    if not is_light(operand) and cells(operand):
        note_unseen("a chain of comparisons between containers")
    return operand


class Delegate:
    """Charges each item that passes through a `yield from`, as CPython pays for each level."""

    __slots__ = ("close", "line", "send", "throw")

    def __init__(self, line: Line, generator: "GeneratorType[Any, Any, Any]") -> None:
        self.line = line
        self.send, self.throw, self.close = generator.send, generator.throw, generator.close

    def __iter__(self) -> "Delegate":
        return self

    def __next__(self) -> Any:
        self.line.step()
        return self.send(None)


def delegate(line: Line, source: Any) -> Any:
    return Delegate(line, source) if type(source) is GeneratorType else iterated(line, source)


def copied(line: Line, value: Any) -> Any:
    line.add(cells(value))
    return value


def text(line: Line, value: str) -> str:
    if len(value) >= SHORT_TEXT:
        line.add(cells(value))
    return value


def charge_hash(line: Line, key: Any) -> bool:
    if type(key) is tuple and len(key) == 2:  # a point or an edge, most often
        a, b = key
        if type(a) is int is type(b) and a.bit_length() <= WORD_BITS >= b.bit_length():
            return True
    if not is_light(key):
        METER.slow_down()
        if not goes_by_identity(type(key)):
            line.add(hash_cells(key))
    return True


def hashed(line: Line, key: Any) -> Any:
    if type(key) is not int or key.bit_length() > WORD_BITS:
        line.add(hash_cells(key))
    return key


_HELPERS: dict[str, object] = {
    **{name: _comparison(name) for name in COMPARISONS.split()},
    **{i + name: _arithmetic(i + name) for name in ARITHMETIC.split() for i in ("", "i")},
    **{
        each.__name__: each
        for each in (
            *(resolve, computed, appended, keyed, getitem, Target, is_in, chained, delegate),
            *(copied, text, hashed, charge_hash, spread, spread_mapping, iterated),
            *(sliced, cheap_factory, deque, defaultdict),
        )
    },
    "meter": METER,
    "function": FunctionType,
    "method": MethodType,
}


def helper(name: str, line: Line | None) -> object:
    """What a placeholder stands for. With a line, it is a call or a builtin on that line."""
    if line is not None:
        return Site(line) if name.startswith(SITE) else resolve(line, BUILTINS[name])
    return _HELPERS[name] if name in _HELPERS else BUILTINS[name]
