"""Decides, for whatever is called or operated on, how its work gets counted.

Python is adopted and counts itself. A builtin gets its rule. Anything else runs as it is and is
noted as unseen, which makes the count a lower bound.
"""

import functools
import operator
import sys
from collections import defaultdict, deque, namedtuple
from functools import partial
from io import TextIOWrapper
from types import (
    BuiltinFunctionType,
    ClassMethodDescriptorType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    MethodWrapperType,
    ModuleType,
    WrapperDescriptorType,
)
from typing import Any

from graphcost.counting.adoption import ADOPTION, SETTLED, is_numpy
from graphcost.counting.costs import arrays, functions, libraries, methods
from graphcost.counting.costs.callbacks import Callbacks
from graphcost.counting.costs.iteration import pulled
from graphcost.counting.costs.natives import (
    bases_of,
    class_label,
    facts_of,
    member_of,
    members_of,
    native_owner,
    note_unseen,
)
from graphcost.counting.costs.rules import Rule, Run, by_largest, by_result, free, unseen
from graphcost.counting.costs.sizes import hash_cells, record_fields
from graphcost.counting.meter import METER, Line
from graphcost.counting.unpatched import __builtins__
from graphcost.paths import is_library

EVERYDAY = frozenset(map(id, (list, dict, set, str, deque, TextIOWrapper)))
LRU_CACHE = type(functools.cache(len))
_OPERATOR_NAMES = {"concat": "add", "iconcat": "iadd", "inv": "invert"}
_COMPARISONS = {"__lt__": "__gt__", "__le__": "__ge__", "__eq__": "__eq__", "__ne__": "__ne__"}
_REFLECTIONS = _COMPARISONS | {b: a for a, b in _COMPARISONS.items()}
# In `_rules`: calling the class, and the prefixes of a bound method and of a right operand.
_NEW, _BOUND, _RIGHT = "()", ".", "~"
_rules: dict[int, dict[str, Rule]] = {}  # by class, then by method
CACHE_EFFORT = 16  # of resolving a call through a cache, and pricing its key
_namedtuples: dict[str, Any] = {}
_builtin_rules: dict[Any, Rule] = {}


def forget_rules() -> None:
    _rules.clear()


def rule_for(owner: str, method: str) -> Rule:
    if rule := METHODS.get(owner, {}).get(method):
        return rule
    is_iterator = owner.startswith(("builtins.", "itertools.", "collections.", "_collections."))
    if owner in CONSTANT_TYPES or (is_iterator and method in ("__next__", "__iter__")):
        return free
    return unseen(f"{owner}.{method}")


def _remembered(kind: type, key: str, rule: Rule) -> Rule:
    if ADOPTION.is_open:  # or the Python behind it was not adopted
        facts_of(_rules, kind)[key] = rule
    return rule


def special_rule(kind: type, method: str) -> Rule:
    """The rule for an operator on an instance of `kind`. If that is Python, it is adopted."""
    try:
        return _rules[id(kind)][method]
    except KeyError:
        pass
    used, found = method, member_of(kind, method)[1]
    if found is None and method.startswith("__i") and method != "__invert__":
        used = "__" + method[3:]  # an immutable value: `a += b` is `a + b`
        found = member_of(kind, used)[1]
    ADOPTION.adopt_class(kind, used)
    if used == "__getitem__" and issubclass(kind, defaultdict) and native_owner(kind, used):
        rule: Rule = _CALLBACKS.default_lookup
    elif owner := native_owner(kind, used):
        rule = rule_for(owner, used)
    elif used == "__contains__" and not any(used in members_of(base) for base in bases_of(kind)):
        rule = _scan
    else:
        is_generated = type(found) is FunctionType and found.__code__.co_filename.startswith("<")
        rule = partial(_on_records, used) if is_generated and used in _REFLECTIONS else free
    return _remembered(kind, method, rule)


def _scan(line: Line, run: Run, items: Any, item: Any) -> Any:
    return run(pulled(line, items), item)


def _on_records(method: str, line: Line, run: Run, a: Any, b: Any) -> Any:
    fields = record_fields(a, method), record_fields(b, method)
    rule_for("builtins.tuple", method)(line, lambda *_: None, *fields)
    return run(a, b)


def operate(method: str, run: Run, line: Line, subject: Any, /, *others: Any) -> Any:
    """Apply an operator, charging as the special `method` of `subject` would."""
    rule = special_rule(type(subject), method)
    if rule is free:
        return run(subject, *others)
    METER.slow_down()
    return rule(line, run, subject, *others)


def operate_on_pair(method: str, run: Run, line: Line, a: Any, b: Any, /) -> Any:
    """As `operate`, for arithmetic and comparison, where the right operand may do the work."""
    rule, kind = special_rule(type(a), method), type(b)
    if kind is not type(a) and kind is not int and kind is not float and b is not None:
        try:
            other = _rules[id(kind)][_RIGHT + method]
        except KeyError:
            other = _rule_on_the_right(kind, method)
        rule = rule if other is free else other
    if rule is free:
        return run(a, b)
    METER.slow_down()
    return rule(line, run, a, b)


def _rule_on_the_right(kind: type, method: str) -> Rule:
    """`free` leaves the charge to the left operand."""
    name = method.removeprefix("__i") if method.startswith("__i") else method[2:]
    reflected = _REFLECTIONS.get(method, f"__r{name}")
    owner = native_owner(kind, reflected)
    if not owner:
        ADOPTION.adopt_class(kind, reflected)
    elif owner not in METHODS and owner not in CONSTANT_TYPES:
        note_unseen(f"{owner}.{reflected}")
        return free  # and is not remembered, so that each count notes it
    return _remembered(kind, _RIGHT + method, by_largest if owner == "numpy.ndarray" else free)


def resolve(line: Line, function: Any) -> Any:
    """Something to call in place of `function`, that does the same and is counted."""
    kind = type(function)
    if kind is MethodType:
        inner = function.__func__
        if type(inner) is FunctionType and id(inner.__code__) in SETTLED:
            return function
        resolved = resolve(line, inner)
        return function if resolved is inner else MethodType(resolved, function.__self__)
    if kind is FunctionType:
        if id(function.__code__) in SETTLED:
            return function
        if function is namedtuple:
            return _remembered_namedtuple
        if is_numpy(function):
            return _charged(line, function, _numpy_rule(function))
        ADOPTION.adopt_function(function)
        return function
    if kind is LRU_CACHE:
        return _resolve_cache(line, function)
    if kind is BuiltinFunctionType or kind is MethodWrapperType:
        return _resolve_builtin(line, function)
    if issubclass(kind, type):
        try:
            rule = _rules[id(function)][_NEW]
        except KeyError:
            rule = _remembered(function, _NEW, _class_rule(function))
        return function if rule is free else partial(rule, line, function)
    return _resolve_object(line, function)


def _remembered_namedtuple(*args: Any, **kwargs: Any) -> Any:
    """Making one compiles code, which no counter sees, though it takes constant time."""
    key = repr((args, kwargs))
    if key not in _namedtuples:
        _namedtuples[key] = namedtuple(*args, **kwargs)
    return _namedtuples[key]


def _charged(line: Line, function: Any, rule: Rule) -> Any:
    return function if rule is free else partial(rule, line, function)


def _numpy_rule(function: Any) -> Rule:
    return arrays.function_rule(function) or unseen(f"numpy.{function.__name__}")


def _resolve_builtin(line: Line, function: Any) -> Any:
    subject = function.__self__
    kind = type(subject)
    if kind is ModuleType or subject is None:
        if (rule := _builtin_rules.get(function)) is None:
            rule = _function_rule(function)
            if kind is ModuleType and dict.get(sys.modules, subject.__name__) is subject:
                _builtin_rules[function] = rule
        if rule is None:  # unseen, and run from the caller's own frame, as `eval` must be
            note_unseen(_label_of(function))
            return function
        return function if rule is free else partial(rule, line, function)
    name = function.__name__
    if issubclass(kind, type):  # a static method, a class method, or a method of `type`
        owner = _first_native(subject, name) or _first_native(kind, name) or class_label(subject)
        rule = rule_for(owner, name)
        if name == "__new__":  # the class to make comes as an argument
            return _charged(line, function, rule)
    else:
        try:
            rule = _rules[id(kind)][_BOUND + name]
        except KeyError:
            rule = rule_for(_first_native(kind, name) or class_label(kind), name)
            _remembered(kind, _BOUND + name, rule)
        if rule is not free and id(kind) in EVERYDAY:
            return partial(rule, line, getattr(kind, name), subject)
    return function if rule is free else partial(rule, line, partial(_on_bound, function), subject)


def has_fixed_rule(function: Any) -> bool:
    """Whether it is a builtin function that has been met, and is always charged the same way."""
    return type(function.__self__) is ModuleType and _builtin_rules.get(function) is not None


def _on_bound(method: Any, _subject: Any, /, *args: Any, **kwargs: Any) -> Any:
    return method(*args, **kwargs)


def _first_native(kind: type, name: str) -> str:
    """The class behind a bound native method, which `super()` may have reached past Python."""
    return next(filter(None, (native_owner(base, name) for base in bases_of(kind))), "")


def _label_of(function: Any) -> str:
    return ".".join(filter(None, (function.__module__, function.__qualname__)))


def _function_rule(function: Any) -> Any:
    label = _label_of(function)
    if label in FUNCTIONS:
        return FUNCTIONS[label]
    if label.startswith("_operator."):
        name = function.__name__.rstrip("_")
        return partial(_operator_function, f"__{_OPERATOR_NAMES.get(name, name)}__")
    if label.startswith("numpy."):
        return arrays.function_rule(function)
    owner, _, name = label.rpartition(".")  # a static method, such as `str.maketrans`
    return METHODS.get(f"builtins.{owner}", {}).get(name)


def _operator_function(method: str, line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if method == "__call__" and args:
        return resolve(line, args[0])(*args[1:], **kwargs)
    if kwargs or not args:
        return run(*args, **kwargs)
    is_pair = len(args) == 2 and not method.endswith(("item__", "contains__"))
    return (operate_on_pair if is_pair else operate)(method, run, line, *args)


def _class_rule(kind: type) -> Rule:
    if native_owner(kind, "__new__") == (label := class_label(kind)) or label == (
        native_owner(kind, "__init__")
    ):
        if label in FUNCTIONS:
            return FUNCTIONS[label]
        if label.startswith("numpy.") and label not in CONSTANT_TYPES:
            return _numpy_rule(kind)
    ADOPTION.adopt_class(kind, "__new__", "__init__", "__post_init__")
    ADOPTION.adopt_class(type(kind), "__call__")
    for hook in ("__init__", "__new__"):
        if (owner := native_owner(kind, hook)) and owner != "builtins.object":
            if owner in METHODS and rule_for(owner, hook) is not free:
                # A subclass that leaves construction to its builtin base costs what that does.
                return by_largest if owner in libraries.METHODS else by_result
            if rule_for(owner, hook) is not free and FUNCTIONS.get(owner) is not free:
                return unseen(label)
    return free


def _resolve_object(line: Line, function: Any) -> Any:
    METER.slow_down()
    kind = type(function)
    if issubclass(kind, (MethodDescriptorType, WrapperDescriptorType, ClassMethodDescriptorType)):
        rule = rule_for(class_label(function.__objclass__), function.__name__)
        return _charged(line, function, rule)
    if issubclass(kind, BuiltinFunctionType):  # as the methods of `re.Pattern` are
        return _resolve_builtin(line, function)
    if kind is partial:
        inner = resolve(line, function.func)
        return (
            function
            if inner is function.func
            else partial(inner, *function.args, **function.keywords)
        )
    if kind is operator.itemgetter:
        return partial(_get_items, line, function)
    if kind is operator.methodcaller:
        return partial(_call_method, line, function)
    if arrays.is_numpy_callable(function):
        return _charged(line, function, _numpy_rule(function))
    if kind is staticmethod:
        return resolve(line, function.__func__)
    if "cython" in class_label(kind):  # whose one class would name every such function alike
        return _charged(line, function, unseen(_label_of(function)))
    rule = special_rule(kind, "__call__")
    return function if rule is free else partial(rule, line, partial(_on_bound, function), function)


def _resolve_cache(line: Line, cache: Any) -> Any:
    inner = cache.__dict__.get("__wrapped__")
    if resolve(line, inner) is not inner:
        note_unseen("a cached builtin")
    elif type(inner) is FunctionType and not is_library(inner.__code__.co_filename):
        ADOPTION.remember_cache(cache)
    return partial(_cached_call, line, cache)


def _cached_call(line: Line, cache: Any, /, *args: Any, **kwargs: Any) -> Any:
    line.step()  # a hit runs no Python, but is a call all the same
    line.add(hash_cells(args))
    METER.slow_down(CACHE_EFFORT)
    return cache(*args, **kwargs)


def _get_items(line: Line, getter: Any, /, *args: Any, **kwargs: Any) -> Any:
    if len(args) != 1 or kwargs:
        return getter(*args, **kwargs)
    keys = getter.__reduce__()[1]
    items = [operate("__getitem__", operator.getitem, line, args[0], key) for key in keys]
    return tuple(items) if len(items) > 1 else items[0]


def _call_method(line: Line, caller: Any, /, *args: Any, **kwargs: Any) -> Any:
    if len(args) != 1 or kwargs:
        return caller(*args, **kwargs)
    make, given = caller.__reduce__()
    name, *rest = make.args + given if type(make) is partial else given
    return resolve(line, getattr(args[0], name))(*rest, **getattr(make, "keywords", {}))


_CALLBACKS = Callbacks(resolve)
FUNCTIONS = functions.FUNCTIONS | libraries.FUNCTIONS | _CALLBACKS.functions()
METHODS = methods.METHODS | libraries.METHODS | {"numpy.ndarray": arrays.RULES}
METHODS |= {owner: METHODS.get(owner, {}) | more for owner, more in _CALLBACKS.methods().items()}
CONSTANT_TYPES = methods.CONSTANT_TYPES | libraries.CONSTANT_TYPES
