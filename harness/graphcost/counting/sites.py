"""Remembers what each call in a loop last called, so that it need not be resolved again."""

from types import BuiltinFunctionType, CodeType, FunctionType, MethodType
from typing import Any

from graphcost.counting.adoption import ADOPTION, SETTLED
from graphcost.counting.costs.natives import is_immutable
from graphcost.counting.dispatch import has_fixed_rule, resolve
from graphcost.counting.meter import Line
from graphcost.counting.unpatched import __builtins__

_NOTHING = object()


class Site:
    """It holds only what outlives any count: a twin's code, and a builtin."""

    __slots__ = ("charged", "code", "line", "native")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.code: CodeType | None = None  # a function that runs this needs no adopting
        self.native = self.charged = _NOTHING  # set once, so that threads see a matching pair

    def resolve(self, callee: Any) -> Any:
        kind = type(callee)
        function = callee.__func__ if kind is MethodType else callee
        if type(function) is FunctionType:
            code = function.__code__
            if id(code) in SETTLED:
                if id(code) not in ADOPTION.harmless:  # which holds for one measurement only
                    self.code = code
                return callee
        resolved = resolve(self.line, callee)
        is_fixed = (
            has_fixed_rule(callee)
            if kind is BuiltinFunctionType
            else kind is type and is_immutable(callee)
        )
        if is_fixed and self.native is _NOTHING:
            self.charged, self.native = resolved, callee
        return resolved
