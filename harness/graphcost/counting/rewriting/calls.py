"""Rewrites each call to go through the cost model, unless a test inline finds no need."""

import ast
from typing import Any

from graphcost.counting.rewriting.nodes import (
    LOAD,
    call,
    choice,
    counter,
    every,
    has_type,
    helper,
    placed,
    same,
    site,
)
from graphcost.counting.rewriting.operands import Operand, Walker

# Their rule is found once, when the twin is made.
COMMON_BUILTINS = frozenset(
    {"len", "range", "min", "max", "abs", "sum", "next", "iter", "isinstance", "enumerate", "zip"}
)
# Methods that are free on these types, by name and number of arguments.
FREE_METHODS = {
    ("append", 1): ("list", "deque"),
    ("pop", 0): ("list", "deque", "set"),
    ("popleft", 0): ("deque",),
    ("appendleft", 1): ("deque",),
    **{(view, 0): ("dict",) for view in ("items", "keys", "values")},
}
# Methods that cost only the hash of their first argument.
KEYED_METHODS = {"add": "set", "discard": "set", "get": "dict", "setdefault": "dict"}
EXTREMES: dict[str, type[ast.cmpop]] = {"min": ast.Lt, "max": ast.Gt}
# Code that holds one of these is never written out twice: it would double at each level.
_NESTING = (ast.Call, ast.Lambda, ast.comprehension)
# Constants, though spelt as calls, that are often met in an innermost loop.
_INFINITIES = {f"float('{sign}{word}')" for sign in ("", "+", "-") for word in ("inf", "infinity")}


class Calls(Walker):
    def visit_Call(self, node: ast.Call) -> ast.expr:
        if extreme := self.extreme(node):
            return extreme
        callee = node.func
        if getattr(callee, "id", "") == "float" and ast.unparse(node).lower() in _INFINITIES:
            return node
        are_repeatable = all(map(self.is_repeatable, node.args)) and not node.keywords
        test = None
        if (
            isinstance(callee, ast.Name)
            and callee.id in COMMON_BUILTINS
            and not self.scope.is_class
        ):
            test, quick = same(callee, helper(callee.id)), helper(callee.id, node.lineno)
        elif isinstance(callee, ast.Attribute) and not node.keywords:
            test, quick = self.quick_method(callee, node.args, are_repeatable)
            callee = quick if test else callee
        if test is None:
            operands = self.held(callee) if self.loop_depth else None
            node.func = (
                self.remembered(node, operands[0])
                if operands
                else call("resolve", counter(node), self.visit(callee))
            )
            return self.visit_parts(node, ("args", "keywords"))  # type: ignore[no-any-return]
        is_forked = are_repeatable or (self.loop_depth and self.has_flat_arguments(node))
        resolved = call("resolve", counter(node), callee)
        self.visit_parts(node, ("args", "keywords"))
        if is_forked:  # a method that is called at once is never bound
            return choice(test, ast.Call(quick, node.args, []), ast.Call(resolved, node.args, []))
        node.func = choice(test, quick, resolved)
        return node

    def has_flat_arguments(self, node: ast.Call) -> bool:
        parts = (part for argument in node.args for part in ast.walk(argument))
        return not node.keywords and not any(isinstance(part, _NESTING) for part in parts)

    def remembered(self, node: ast.Call, operand: Operand) -> ast.expr:
        """The callee, resolved only if it is not what this call has met before."""
        callee, here = operand.again, site(node)

        def field(name: str) -> ast.expr:
            return ast.Attribute(here, name, LOAD)

        is_method = isinstance(node.func, ast.Attribute)
        function = ast.Attribute(callee, "__func__", LOAD) if is_method else callee
        is_twin = every(
            *[has_type(callee, "method")] * is_method,
            has_type(function, "function"),
            same(ast.Attribute(function, "__code__", LOAD), field("code")),
        )
        resolved = ast.Call(field("resolve"), [callee], [])
        other = choice(same(callee, field("native")), field("charged"), resolved)
        return choice(self.once_evaluated([operand], is_twin), callee, other)

    def extreme(self, node: ast.Call) -> ast.expr | None:
        """`min(a, b)` and the like, which on numbers is a matter of comparing them."""
        name, args = getattr(node.func, "id", ""), node.args
        is_plain = not node.keywords and not any(isinstance(each, ast.Starred) for each in args)
        if name not in EXTREMES or not is_plain or len(args) not in (2, 3) or self.scope.is_class:
            return None
        if (operands := self.held(*args)) is None:
            return None
        values = [each.again for each in operands]

        def best(first: ast.expr, second: ast.expr, *rest: ast.expr) -> ast.expr:
            a, b = (best(each, *rest) if rest else each for each in (first, second))
            return ast.IfExp(ast.Compare(second, [EXTREMES[name]()], [first]), b, a)

        test = every(same(node.func, helper(name)), *self.number_tests(*operands))
        charged = ast.Call(call("resolve", counter(node), node.func), values, [])
        return choice(self.once_evaluated(operands, test), best(*values), charged)

    def quick_method(self, callee: Any, args: list[ast.expr], are_repeatable: bool) -> Any:
        """A test that the method is free, and the method; None if it is not a common one."""
        kinds, tests = FREE_METHODS.get((callee.attr, len(args))), []
        if callee.attr in KEYED_METHODS and args and are_repeatable:
            kinds, tests = (KEYED_METHODS[callee.attr],), self.hash_charge(callee, args[0], args[0])
        is_starred = any(isinstance(each, ast.Starred) for each in args)
        if not kinds or is_starred or (operands := self.held(callee.value)) is None:
            return None, None
        subject = operands[0].again
        has_kind = self.facts.test(subject, " ".join(kinds))
        test = self.once_evaluated(operands, every(has_kind, *tests))
        return test, placed(ast.Attribute(subject, callee.attr, LOAD), callee)
