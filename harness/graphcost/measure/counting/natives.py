"""Tells native code, which must be charged by rule, from Python, which counts itself."""

import types
from typing import Any

from graphcost.measure.counting.meter import METER

NATIVE_CALLABLES = (
    types.BuiltinFunctionType,
    types.ClassMethodDescriptorType,
    types.MethodDescriptorType,
    types.WrapperDescriptorType,
)
# Iterators from these modules yield in constant time, or are charged where they are made.
CHEAP_ITERATION = frozenset(
    {"builtins", "collections", "_collections", "itertools", "array", "numpy", "enum"}
)

_owners: dict[tuple[type, str], type | None] = {}
_modules: dict[type, set[str]] = {}


def native_owner(value: object, method: str) -> type | None:
    """The class whose native code runs for `value.method`; None if it is Python, or absent."""
    return class_owner(type(value), method)


def class_owner(kind: type, method: str) -> type | None:
    try:
        return _owners[kind, method]
    except KeyError:
        owner = next((base for base in kind.__mro__ if method in vars(base)), None)
        found = vars(owner)[method] if owner else None
        if isinstance(found, classmethod | staticmethod):
            found = found.__func__
        if isinstance(found, NATIVE_CALLABLES):
            # A Python class may borrow a native method: `__getitem__ = dict.get`.
            owner = getattr(found, "__objclass__", owner)
        elif found is None or isinstance(found, types.FunctionType):
            owner = None
        _owners[kind, method] = owner
        return owner


def native_modules(kind: type) -> set[str]:
    """The modules whose native code is part of this class."""
    if kind not in _modules:
        owners = (
            getattr(member, "__objclass__", None) or member.__self__  # type: ignore[union-attr]
            for base in kind.__mro__
            for member in vars(base).values()
            if isinstance(member, NATIVE_CALLABLES)
        )
        _modules[kind] = {owner.__module__ for owner in owners if isinstance(owner, type)}
    return _modules[kind]


def forget_classes() -> None:
    _owners.clear()
    _modules.clear()


def note_unseen(owner: object, name: str = "") -> None:
    module = getattr(owner, "__module__", None) or ""
    label = getattr(owner, "__qualname__", None) or type(owner).__qualname__
    METER.unseen.add(".".join(part for part in (module, label, name) if part))


def note_iteration(iterable: Any) -> Any:
    """Return `iterable`, noting it as unseen if foreign native code produces its items."""
    owner = native_owner(iterable, "__iter__")
    if owner is not None and owner.__module__ not in CHEAP_ITERATION:
        note_unseen(owner, "__iter__")
    return iterable
