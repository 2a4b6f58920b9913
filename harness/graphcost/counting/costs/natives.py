"""Tells native code, which must be charged by rule, from Python, which counts itself.

Classes are read through `type` itself, so that no metaclass is run.
"""

import types
import weakref
from typing import Any, TypeVar

from graphcost.counting.meter import METER
from graphcost.counting.unpatched import __builtins__

Fact = TypeVar("Fact")
NATIVE_CALLABLES = (
    types.BuiltinFunctionType,
    types.ClassMethodDescriptorType,
    types.MethodDescriptorType,
    types.WrapperDescriptorType,
)
_bases_of, members_of, _module_of, _name_of, _flags_of = (
    vars(type)[name].__get__
    for name in ("__mro__", "__dict__", "__module__", "__qualname__", "__flags__")
)
_IMMUTABLE_TYPE = 1 << 8  # never set on a class written in Python
_watched: dict[tuple[int, int], object] = {}
_owners: dict[int, dict[str, str]] = {}
TRAITS: dict[int, dict[str, bool]] = {}  # whatever else is slow to tell of a class


def bases_of(kind: type) -> tuple[type, ...]:
    return _bases_of(kind) or ()  # a native class may be used before it is set up


def is_immutable(kind: type) -> bool:
    return bool(_flags_of(kind) & _IMMUTABLE_TYPE)


def facts_of(table: dict[int, dict[str, Fact]], kind: type) -> dict[str, Fact]:
    """A class's entry in `table`, which neither hashes the class nor keeps it alive."""
    key = id(kind)
    if key not in table:
        table[key], watched = {}, _watched

        def forget(_: object, place: tuple[int, int] = (id(table), key)) -> None:
            table.pop(key, None)
            watched.pop(place, None)

        watched[id(table), key] = weakref.ref(kind, forget)
    return table[key]


def module_of(kind: type) -> str:
    try:
        module = _module_of(kind)
    except AttributeError:
        return ""
    return module if type(module) is str else ""


def class_label(kind: type) -> str:
    """The name that rules go by. Every exception is one class to them, as is every NumPy scalar."""
    if issubclass(kind, BaseException):
        return "builtins.BaseException"
    if module_of(kind) == "numpy" and any(_name_of(base) == "generic" for base in bases_of(kind)):
        return "numpy.generic"
    return f"{module_of(kind)}.{_name_of(kind)}"


def member_of(kind: type, name: str) -> tuple[type, Any]:
    """The class that defines `name`, and what it defines, unwrapped; None if there is nothing."""
    for base in bases_of(kind):
        if name in (members := members_of(base)):
            found = members[name]
            is_wrapped = type(found) is classmethod or type(found) is staticmethod
            return base, found.__func__ if is_wrapped else found
    return object, None


def native_owner(kind: type, method: str) -> str:
    """The label of the class whose native code is `kind.method`; empty if Python, or absent."""
    owners = _owners.get(id(kind)) or facts_of(_owners, kind)
    if method not in owners:
        owner, found = member_of(kind, method)
        if issubclass(type(found), NATIVE_CALLABLES):
            # A Python class may borrow a native method: `__getitem__ = dict.get`.
            owners[method] = class_label(getattr(found, "__objclass__", owner))
        else:
            owners[method] = class_label(owner) if _is_compiled(found) else ""
    return owners[method]


def _is_compiled(member: object) -> bool:
    """Whether a method comes from Cython or the like, and is no descriptor written in Python."""
    kind = type(member)
    if kind is types.FunctionType or member is None or module_of(kind) == "functools":
        return False
    return is_immutable(kind) or not any(
        type(each) is types.FunctionType for each in members_of(kind).values()
    )


def native_modules(kind: type) -> set[str]:
    """The modules whose native code is part of this class."""
    owners = (
        getattr(member, "__objclass__", None) or member.__self__
        for base in bases_of(kind)
        for member in members_of(base).values()
        if issubclass(type(member), NATIVE_CALLABLES)
    )
    return {module_of(owner) for owner in owners if issubclass(type(owner), type)}


def forget_classes() -> None:
    _owners.clear()
    TRAITS.clear()


def note_unseen(label: str) -> None:
    METER.unseen.add(label)
    if METER.stops_at_unseen:
        METER.stop()
