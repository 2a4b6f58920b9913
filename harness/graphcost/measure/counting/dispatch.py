"""Decides, for whatever is called or operated on, how its work gets counted.

Python is adopted and counts itself. A builtin gets its rule. Anything else runs as it is and is
noted as unseen, so that no verdict rests on a count that missed it.
"""

import functools
import io
import operator
import types
from collections import deque
from collections.abc import Callable
from typing import Any

from graphcost.measure.counting import arrays
from graphcost.measure.counting.adoption import ADOPTION
from graphcost.measure.counting.meter import COUNTED_CODE, METER, is_library
from graphcost.measure.counting.methods import CONSTANT_TYPES, METHODS
from graphcost.measure.counting.natives import class_owner, native_owner, note_unseen
from graphcost.measure.counting.rules import Rule, Run, by_largest, by_result, free, pulled
from graphcost.measure.counting.sizes import SCALARS, hash_cells

FUNCTIONS: dict[Callable[..., Any], Rule] = {}
_EVERYDAY = frozenset({list, dict, set, deque, io.TextIOWrapper})
_LRU_CACHE = type(functools.cache(len))
# functools.cmp_to_key's result and a weak reference: calling either does no work of its own.
_THIN_WRAPPERS = ("KeyWrapper", "ReferenceType")
_OPERATOR_NAMES = {"concat": "add", "iconcat": "iadd", "inv": "invert"}


def rule_for(owner: type, method: str) -> Rule:
    rule = METHODS[owner].get(method) if owner in METHODS else None
    if rule is not None:
        return rule
    if owner in CONSTANT_TYPES or issubclass(owner, BaseException):
        return free
    if owner.__module__ in ("builtins", "itertools") and method in ("__next__", "__iter__"):
        return free
    if arrays.is_numpy(owner) and (rule := arrays.method_rule(owner, method)):
        return rule
    note_unseen(owner, method)
    return free


def operate(method: str, run: Run, subject: Any, /, *others: Any) -> Any:
    """Apply an operator, charging as the special `method` of `subject` would."""
    owner = native_owner(subject, method)
    if owner is None and method.startswith("__i") and not hasattr(type(subject), method):
        method = "__" + method[3:]  # an immutable value: `a += b` is `a + b`
        owner = native_owner(subject, method)
    if owner is None:
        ADOPTION.adopt_class(type(subject))
        if method == "__contains__" and not hasattr(type(subject), method):
            subject = pulled(subject)
        return run(subject, *others)
    return rule_for(owner, method)(run, subject, *others)


def operate_on_pair(method: str, run: Run, a: Any, b: Any, /) -> Any:
    """As `operate`, for arithmetic and comparison, where the right operand may do the work."""
    kind = type(b)
    if kind in SCALARS and type(a) in SCALARS:
        return run(a, b)
    if kind not in METHODS and kind not in SCALARS:
        ADOPTION.adopt_class(kind)
        owner = class_owner(kind, method)
        if owner is not None and rule_for(owner, method) is by_largest:
            return by_largest(run, a, b)
    return operate(method, run, a, b)


def resolve(function: Any) -> Any:
    """Something to call in place of `function`, that does the same and is counted."""
    kind = type(function)
    if kind is types.FunctionType and id(function.__code__) in COUNTED_CODE:
        return function
    if kind is types.MethodType:
        inner = function.__func__
        if type(inner) is not types.FunctionType:
            return types.MethodType(resolve(inner), function.__self__)
        if (code := id(inner.__code__)) not in COUNTED_CODE and code not in ADOPTION.harmless:
            ADOPTION.adopt_function(inner)
        return function
    if kind is type and function in ADOPTION.plain_classes:
        return function
    if kind is types.FunctionType:
        if arrays.is_numpy(function):
            return _charged(function, arrays.function_rule(function))
        ADOPTION.adopt_function(function)
        return function
    if kind is types.BuiltinFunctionType or kind is types.MethodWrapperType:
        return _resolve_builtin(function)
    if isinstance(function, type):
        return function if function in ADOPTION.plain_classes else _resolve_class(function)
    return _resolve_object(function)


def _charged(function: Any, rule: Rule | None) -> Any:
    if rule is None:
        note_unseen(function)
    return function if rule in (None, free) else functools.partial(rule, function)


def _resolve_builtin(function: Any) -> Any:
    name, subject = function.__name__, function.__self__
    if type(subject) in _EVERYDAY:  # a short cut: the general path below would give the same
        rule = rule_for(type(subject), name)
        unbound = getattr(type(subject), name)
        return function if rule is free else functools.partial(rule, unbound, subject)
    if subject is None or type(subject) is types.ModuleType:
        if function.__module__ == "_operator" and function not in FUNCTIONS:
            name = name.rstrip("_")
            method = f"__{_OPERATOR_NAMES.get(name, name)}__"
            return functools.partial(_operator_function, method, function)
        numpy_rule = arrays.function_rule(function) if arrays.is_numpy(function) else None
        return _charged(function, FUNCTIONS.get(function, numpy_rule))
    if name == "__new__":  # static: the class to make comes as an argument
        return _charged(function, rule_for(subject, name))
    rule = rule_for(_defining_class(subject, name), name)
    if rule is free:
        return function
    return functools.partial(rule, lambda _, *args, **kwargs: function(*args, **kwargs), subject)


def _operator_function(method: str, run: Run, /, *args: Any) -> Any:
    if method == "__call__":
        return resolve(args[0])(*args[1:])
    is_pair = len(args) == 2 and not method.endswith(("item__", "contains__"))
    return (operate_on_pair if is_pair else operate)(method, run, *args)


def _defining_class(subject: Any, name: str) -> type:
    """The class behind a bound native method, which `super()` may have reached past Python."""
    if type(subject) in METHODS:
        return type(subject)
    classes = (*(subject.__mro__ if isinstance(subject, type) else ()), *type(subject).__mro__)
    return next(filter(None, (class_owner(base, name) for base in classes)), type(subject))


def _resolve_class(kind: type) -> Any:
    if kind in FUNCTIONS:
        return _charged(kind, FUNCTIONS[kind])
    if arrays.is_numpy(kind):
        return _charged(kind, arrays.function_rule(kind))
    ADOPTION.adopt_class(kind)
    ADOPTION.adopt_class(type(kind))
    makers = {hook: class_owner(kind, hook) or object for hook in ("__new__", "__init__")}
    for hook, base in makers.items():
        if rule_for(base, hook) is not free:
            # A subclass that leaves construction to its builtin base costs what the base does.
            return _charged(kind, FUNCTIONS.get(base, by_result))
    if set(makers.values()) == {object}:
        ADOPTION.plain_classes.add(kind)
    return kind


def _resolve_object(function: Any) -> Any:
    kind = type(function)
    if kind in (types.MethodDescriptorType, types.WrapperDescriptorType):
        return _charged(function, rule_for(function.__objclass__, function.__name__))
    if kind is functools.partial:
        return functools.partial(resolve(function.func), *function.args, **function.keywords)
    if kind is _LRU_CACHE:
        code = getattr(resolve(function.__wrapped__), "__code__", None)
        if code and not is_library(code.co_filename):
            ADOPTION.memos.add(function)
        return functools.partial(_cached_call, function)
    if kind is operator.itemgetter:
        return functools.partial(_get_items, function.__reduce__()[1])
    if kind is operator.methodcaller:
        make, given = function.__reduce__()
        name, *args = list(getattr(make, "args", ())) + list(given)
        keywords = getattr(make, "keywords", {})
        return lambda subject: resolve(getattr(subject, name))(*args, **keywords)
    if arrays.is_numpy(function):
        return _charged(function, arrays.function_rule(function))
    if kind is staticmethod:
        return resolve(function.__func__)
    if not callable(function) or kind is operator.attrgetter or kind.__name__ in _THIN_WRAPPERS:
        return function
    if native_owner(function, "__call__") is None:
        ADOPTION.adopt_class(kind)
    else:
        note_unseen(function)
    return function


def _cached_call(function: Any, /, *args: Any, **kwargs: Any) -> Any:
    METER.bulk += hash_cells(args)
    return function(*args, **kwargs)


def _get_items(keys: tuple[Any, ...], container: Any) -> Any:
    items = tuple(operate("__getitem__", operator.getitem, container, key) for key in keys)
    return items if len(items) > 1 else items[0]
