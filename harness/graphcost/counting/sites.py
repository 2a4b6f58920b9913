"""Remembers what each call in a loop last called, so that it need not be resolved again."""

from functools import partial
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType
from typing import Any

from graphcost.counting.adoption import ADOPTION, SETTLED
from graphcost.counting.costs.natives import is_immutable
from graphcost.counting.dispatch import EVERYDAY, has_fixed_rule, resolve
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__

_NOTHING = object()


class Site:
    """It holds only what outlives any count: a twin's code, a builtin, and a builtin's method."""

    __slots__ = ("charged", "code", "line", "method", "native")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.code: CodeType | None = None  # a function that runs this needs no adopting
        self.native = self.charged = _NOTHING  # set once, so that threads see a matching pair
        self.method: tuple[object, str, Any] = (None, "", None)  # a class, a name and its charge

    def resolve(self, callee: Any) -> Any:
        kind = type(callee)
        if kind is BuiltinFunctionType:
            owner, name, charged = self.method
            if type(callee.__self__) is owner and callee.__name__ == name:
                return MethodType(charged, callee.__self__) if charged else callee
        function = callee.__func__ if kind is MethodType else callee
        if type(function) is FunctionType:
            code = function.__code__
            if id(code) in SETTLED:
                if id(code) not in ADOPTION.harmless:  # which holds for one measurement only
                    self.code = code
                return callee
        resolved = resolve(self.line, callee)
        if kind is BuiltinFunctionType and id(owner := type(callee.__self__)) in EVERYDAY:
            unbound = None if resolved is callee else partial(resolved.func, *resolved.args[:-1])
            self.method = owner, callee.__name__, unbound
        if self.native is _NOTHING and (
            has_fixed_rule(callee)
            if kind is BuiltinFunctionType
            else kind is type and is_immutable(callee)
        ):
            self.charged, self.native = resolved, callee
        return resolved
