"""Rewrites each operator to go through the cost model.

Words, floats and flat containers are recognised inline and left to Python, which keeps counting
quick. Everything else goes to a helper in `runtime`.
"""

import ast
from dataclasses import replace
from typing import Any

from graphcost.counting.rewriting.calls import Calls
from graphcost.counting.rewriting.facts import WORD
from graphcost.counting.rewriting.nodes import (
    LOAD,
    STORE,
    call,
    choice,
    copy_charges,
    counter,
    either,
    every,
    has_type,
    method_call,
    placed,
    step_clauses,
)
from graphcost.counting.rewriting.operands import Operand, is_constant, is_folded
from graphcost.counting.rewriting.scopes import scope_of

OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.MatMult: "matmul", ast.Pow: "pow"},
    **{ast.Div: "truediv", ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift"},
    **{ast.RShift: "rshift", ast.BitOr: "or", ast.BitXor: "xor", ast.BitAnd: "and"},
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
}
SUBSCRIPTS = {ast.Load: "__getitem__", ast.Store: "__setitem__", ast.Del: "__delitem__"}


class Expressions(Calls):
    def __init__(self) -> None:
        super().__init__()
        self.in_iterable = False  # of a comprehension, where not even a lambda may bind a name

    def pair(self, at: Any, op: Any, left: ast.expr, right: ast.expr, prefix: str = "") -> ast.expr:
        name = prefix + OPERATORS[type(op)]
        may_grow = isinstance(op, ast.Pow | ast.LShift | ast.MatMult)
        operands = None if may_grow else self.held(left, right)
        if operands is None:
            return call(name, counter(at), self.visit(left), self.visit(right))
        a, b = (each.again for each in operands)
        if isinstance(op, ast.cmpop):
            plain, tests = ast.Compare(a, [op], [b]), self.comparison_tests(*operands)
        else:
            plain, tests = ast.BinOp(a, op, b), self.number_tests(*operands)  # type: ignore[assignment]
        test = self.once_evaluated(operands, every(*tests))
        return choice(test, plain, call(name, counter(at), a, b))

    def comparison_tests(self, left: Operand, right: Operand) -> list[ast.expr]:
        """A comparison costs no more than the shorter of its sides."""
        for known, other in ((left, right), (right, left)):
            if is_constant(known.source, str):
                return [has_type(other.again, "str")]
            if self.is_known_number(known):
                return [] if self.is_known_number(other) else [self.is_number(other.again)]
        return [*self.number_tests(left), self.is_number(right.again)]

    def is_number(self, value: ast.expr) -> ast.expr:
        known = self.facts.kept(value, WORD)
        return either(*filter(None, [known]), has_type(value, "int", "float"))

    def is_sized_by_result(self, node: ast.expr) -> bool:
        return isinstance(node, ast.BinOp) and (
            isinstance(node.op, ast.Add | ast.LShift)
            or (isinstance(node.op, ast.Sub) and self.scope.is_word(node.right))
        )

    def uncharged(self, node: Any) -> Any:
        """A sum that feeds another, or a subscript, which pays as much for it."""
        if not self.is_sized_by_result(node) or isinstance(node.op, ast.LShift):
            return self.visit(node)
        left, right = self.uncharged(node.left), self.uncharged(node.right)
        return ast.copy_location(ast.BinOp(left, node.op, right), node)

    def by_result(self, at: Any, value: ast.expr) -> ast.expr:
        if not self.scope.may_bind:
            return call("computed", counter(at), value)
        name = self.temporary()
        result = Operand(value, ast.NamedExpr(ast.Name(name, STORE), value), ast.Name(name, LOAD))
        test = self.once_evaluated([result], self.is_word_or(result.again, "float"))
        return choice(test, result.again, call("computed", counter(at), result.again))

    def visit_BinOp(self, node: ast.BinOp) -> Any:
        if is_folded(node):
            return node
        if self.scope.is_word(node):
            return self.visit_parts(node)
        if not self.is_sized_by_result(node):
            return self.pair(node, node.op, node.left, node.right)
        is_shift = isinstance(node.op, ast.LShift)
        return self.by_result(node, self.visit_parts(node) if is_shift else self.uncharged(node))

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Any:
        is_free = is_folded(node) or self.scope.is_word(node) or isinstance(node.op, ast.Not)
        self.visit_parts(node)
        return node if is_free else self.by_result(node, node)

    def visit_Compare(self, node: ast.Compare) -> Any:
        if len(node.ops) == 1:
            return self.comparison(node, node.ops[0], node.left, node.comparators[0])
        *middles, last = node.comparators
        if (
            all(self.is_repeatable(each, only_steady=True) for each in middles)
            or self.scope.may_bind
        ):
            links, left = [], node.left
            for op, middle in zip(node.ops, middles, strict=False):
                again = middle
                if not self.is_repeatable(middle, only_steady=True):
                    again = ast.Name(self.temporary(), LOAD)
                    middle = ast.NamedExpr(ast.Name(again.id, STORE), middle)
                    again, middle = placed(again, node), placed(middle, node)
                links.append(self.comparison(node, op, left, middle))
                left = again
            return every(*links, self.comparison(node, node.ops[-1], left, last))
        node.left, *node.comparators = (
            call("chained", counter(node), self.visit(each)) for each in (node.left, *middles, last)
        )
        return node

    def comparison(self, at: Any, op: ast.cmpop, left: ast.expr, right: ast.expr) -> ast.expr:
        is_literal = isinstance(right, ast.Tuple | ast.List | ast.Set) and all(
            map(is_folded, right.elts)
        )
        is_search = isinstance(op, ast.In | ast.NotIn)
        are_words = self.scope.is_word(left) and self.scope.is_word(right)
        if isinstance(op, ast.Is | ast.IsNot) or are_words or (is_search and is_literal):
            return ast.Compare(self.visit(left), [op], [self.visit(right)])
        if not is_search:
            return self.pair(at, op, left, right)
        if (operands := self.held(left, right)) is None:
            found = call("is_in", counter(at), self.visit(left), self.visit(right))
        else:
            item, container = (each.again for each in operands)
            is_table = self.facts.test(container, "set dict")
            test = every(is_table, *self.hash_charge(at, left, item))
            found = choice(
                self.once_evaluated(operands, test),
                ast.Compare(item, [ast.In()], [container]),
                call("is_in", counter(at), item, container),
            )
        return found if isinstance(op, ast.In) else ast.UnaryOp(ast.Not(), found)

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        is_slice = isinstance(node.slice, ast.Slice)
        if isinstance(node.slice, ast.Slice) and isinstance(node.ctx, ast.Load):
            return call("sliced", counter(node), self.visit(node.value), *self.ends(node.slice))
        operands = None if is_slice else self.held(node.value, node.slice, visit=self.uncharged)
        if operands is None:
            container, key = self.visit(node.value), self.uncharged(node.slice)
            if isinstance(node.ctx, ast.Load):
                return call("getitem", counter(node), container, key)
            return ast.Subscript(call("Target", counter(node), container), key, node.ctx)
        container, key = (each.again for each in operands)
        is_table = self.facts.test(container, "dict")
        sequences = "list tuple str" if self.scope.is_word(node.slice) else "list"
        if self.loop_depth:
            is_table = either(is_table, self.facts.makes_cheap_defaults(container))
            sequences += " bytearray"
        test = every(is_table, *self.hash_charge(node, node.slice, key))
        if isinstance(node.ctx, ast.Del) or isinstance(node.slice, ast.Tuple):
            pass
        elif self.scope.is_word(node.slice):
            test = either(self.facts.test(container, sequences), test)
        elif not isinstance(node.slice, ast.Constant):
            test = either(every(self.facts.test(container, sequences), self.is_integer(key)), test)
        method = ast.Constant(SUBSCRIPTS[type(node.ctx)])
        charged = call("keyed", counter(node), container, key, method)
        return ast.Subscript(
            choice(self.once_evaluated(operands, test), container, charged), key, node.ctx
        )

    def visit_Slice(self, node: ast.Slice) -> ast.expr:
        return call("slice", *self.ends(node))

    def ends(self, node: ast.Slice) -> list[ast.expr]:
        ends = (node.lower, node.upper, node.step)
        return [self.uncharged(end) if end else ast.Constant(None) for end in ends]

    def visit_keyword(self, node: ast.keyword) -> ast.keyword:
        self.visit_parts(node)
        if node.arg is None:
            node.value = self.through("spread_mapping", node.value)
        return node

    def through(self, name: str, value: Any) -> ast.expr:
        """A rewritten expression, handed to a helper that returns it."""
        return placed(call(name, counter(value), value), value)

    def visit_Starred(self, node: ast.Starred) -> ast.expr:
        self.visit_parts(node)
        if isinstance(node.ctx, ast.Load):
            node.value = self.through("spread", node.value)
        return node

    def hashed(self, key: ast.expr) -> Any:
        if is_folded(key) or self.scope.is_word(key) or isinstance(key, ast.Starred):
            return self.visit(key)
        return self.through("hashed", self.visit(key))

    def visit_Dict(self, node: ast.Dict) -> ast.expr:
        node.values = [
            self.visit(value) if key else self.through("spread_mapping", self.visit(value))
            for key, value in zip(node.keys, node.values, strict=True)
        ]
        node.keys = [key and self.hashed(key) for key in node.keys]
        return node

    def visit_Set(self, node: ast.Set) -> ast.expr:
        node.elts = [*map(self.hashed, node.elts)]
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.expr:
        return self.through("text", self.visit_parts(node))

    def visit_YieldFrom(self, node: ast.YieldFrom) -> ast.expr:
        node.value = self.through("delegate", self.visit(node.value))
        return node

    def visit_arguments(self, node: ast.arguments) -> Any:
        return self.visit_parts(node, ("defaults", "kw_defaults"))  # annotations stay as written

    def visit_Lambda(self, node: ast.Lambda) -> ast.expr:
        scope = scope_of(node, self.scope.builtins, may_bind=not self.in_iterable)
        node.args, used = self.visit(node.args), self.temporaries
        body = self.apart(scope, lambda: self.visit(node.body))
        self.temporaries = used
        node.body = either(method_call(counter(node), "step"), body)
        return node

    def iterated(self, source: ast.expr) -> Any:
        is_display = isinstance(source, ast.List | ast.Tuple | ast.Set | ast.Constant)
        is_plain = is_display or self.scope.calls(source, "range")
        if is_plain:
            return self.visit(source)
        if not self.loop_depth or (operands := self.held(source)) is None:
            return self.through("iterated", self.visit(source))
        items = operands[0].again
        test = self.once_evaluated(operands, has_type(items, "list"))
        return placed(choice(test, items, call("iterated", counter(source), items)), source)

    def comprehension(self, node: Any) -> Any:
        # A generator's temporaries would be shared with every other that this frame has made.
        may_bind = self.scope.may_bind and not isinstance(node, ast.GeneratorExp)
        scope = replace(self.scope, may_bind=may_bind)
        return self.apart(scope, lambda: self.clauses(node), loop_depth=1)

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = comprehension

    def clauses(self, node: Any) -> Any:
        clauses, unbinding = [], replace(self.scope, may_bind=False)
        for clause in node.generators:
            was_in_iterable, self.in_iterable = self.in_iterable, True
            source, target = self.within(
                unbinding,
                lambda c=clause: (self.iterated(c.iter), self.visit(c.target)),  # type: ignore[misc]
            )
            self.in_iterable = was_in_iterable
            copies = copy_charges(clause.target)
            tests = [ast.Tuple(copies, LOAD)] * bool(copies) + [*map(self.visit, clause.ifs)]
            clauses.append(ast.comprehension(target, source, [], clause.is_async))
            clauses += step_clauses(clause.target, tests)
        if isinstance(node, ast.DictComp):
            return ast.DictComp(self.hashed(node.key), self.visit(node.value), clauses)
        item = self.hashed(node.elt) if isinstance(node, ast.SetComp) else self.visit(node.elt)
        return type(node)(item, clauses)
