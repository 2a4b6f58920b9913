"""Rewrites each operator and call to go through the cost model."""

import ast
from collections.abc import Iterator, Set
from contextlib import contextmanager
from typing import Any

from graphcost.measure.counting.nodes import (
    always_true,
    call,
    charge_copies,
    fits_word,
    helper,
    same,
    step_counter,
)
from graphcost.measure.counting.words import is_word_constant

OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.MatMult: "matmul", ast.Pow: "pow"},
    **{ast.Div: "truediv", ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift"},
    **{ast.RShift: "rshift", ast.BitOr: "or", ast.BitXor: "xor", ast.BitAnd: "and"},
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
    **{ast.USub: "neg", ast.Invert: "invert"},
}
QUEUE_CALLS = (("append", 1), ("pop", 0), ("popleft", 0))  # by name and number of arguments


class Expressions(ast.NodeTransformer):
    """Small integers and flat containers get inline paths, which keep counting quick."""

    def __init__(self) -> None:
        self.may_bind = False  # whether this scope allows a temporary variable
        self.words: Set[str] = frozenset()
        self.temporaries = 0

    @contextmanager
    def scope(self, may_bind: bool, words: Set[str] = frozenset()) -> Iterator[None]:
        outer = self.may_bind, self.words
        self.may_bind, self.words = may_bind, words
        yield
        self.may_bind, self.words = outer

    def is_word(self, node: ast.expr) -> bool:
        """Whether a rewritten expression is certain to give an integer of a word or two."""
        if isinstance(node, ast.BinOp):  # left plain only where both operands are words
            return not isinstance(node.op, ast.Div)
        return is_word_constant(node) or (isinstance(node, ast.Name) and node.id in self.words)

    def visit(self, node: ast.AST) -> Any:
        result = super().visit(node)
        is_new = isinstance(result, ast.expr) and not hasattr(result, "lineno")
        return ast.copy_location(result, node) if is_new else result

    def temporary(self) -> str:
        self.temporaries += 1
        return f"__graphcost_{self.temporaries}__"

    def reusable(self, *operands: ast.expr) -> list[tuple[ast.expr, ast.expr]] | None:
        """For each operand, an expression that evaluates it and one that reads it again."""
        if all(isinstance(operand, ast.Name | ast.Constant) for operand in operands):
            return [(operand, operand) for operand in operands]
        if not self.may_bind:
            return None
        pairs: list[tuple[ast.expr, ast.expr]] = []
        for operand in operands:
            # A name is read again only if nothing that runs after it could rebind it.
            is_stable = isinstance(operand, ast.Name) and not any(
                isinstance(node, ast.Call | ast.NamedExpr | ast.Yield | ast.Await)
                for later in operands[operands.index(operand) + 1 :]
                for node in ast.walk(later)
            )
            if is_stable or isinstance(operand, ast.Constant):
                pairs.append((operand, operand))
            else:
                name = self.temporary()
                first = ast.NamedExpr(ast.Name(name, ast.Store()), operand)
                pairs.append((first, ast.Name(name, ast.Load())))
        return pairs

    def pair(self, op: ast.AST, left: ast.expr, right: ast.expr, prefix: str = "") -> ast.expr:
        name = prefix + OPERATORS[type(op)]
        compares = isinstance(op, ast.cmpop)

        def plain(a: ast.expr, b: ast.expr, op: Any = op) -> ast.expr:
            return ast.Compare(a, [op], [b]) if compares else ast.BinOp(a, op, b)

        if isinstance(op, ast.Pow | ast.LShift):  # small operands can give a long result
            return call(name, left, right)
        if self.is_word(left) and self.is_word(right):
            return plain(left, right)
        pairs = self.reusable(left, right)
        if pairs is None:
            return call(name, left, right)
        (_, a), (_, b) = pairs
        unknown = [(first, again) for first, again in pairs if not self.is_word(first)]
        # The chain compares its first two types before it can stop, so both operands are run.
        test = same(*(call("type", first) for first, _ in unknown), helper("int"))
        # Comparing two integers costs no more than the shorter of them.
        lengths = [fits_word(again) for _, again in unknown[compares:]]
        test = ast.BoolOp(ast.And(), [test, *lengths]) if lengths else test
        return ast.IfExp(test, plain(a, b), call(name, a, b))

    def item(self, container: ast.expr, key: ast.expr) -> ast.expr:
        pairs = self.reusable(container, key)
        if pairs is None:
            return call("getitem", container, key)
        (first_container, container), (first_key, key) = pairs
        kind = call("type", first_container)
        if first_key is key and self.is_word(key):
            test: ast.expr = ast.Compare(kind, [ast.In()], [helper("flat")])
        else:
            is_flat = same(call("key_type", kind), call("type", first_key))
            test = ast.BoolOp(ast.And(), [is_flat, fits_word(key)])
        plain = ast.Subscript(container, key, ast.Load())
        return ast.IfExp(test, plain, call("getitem", container, key))

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        return self.pair(node.op, self.visit(node.left), self.visit(node.right))

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.USub) and is_word_constant(node.operand):
            return ast.Constant(ast.literal_eval(node))
        return call(OPERATORS[type(node.op)], node.operand) if type(node.op) in OPERATORS else node

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        identities = [isinstance(op, ast.Is | ast.IsNot) for op in node.ops]
        if all(identities):
            return node
        if any(identities):
            return ast.BoolOp(ast.Or(), [call("uncounted", ast.Constant("a mixed chain")), node])
        if len(node.ops) > 1:
            links = [call("link", operand) for operand in (node.left, *node.comparators)]
            return ast.Compare(links[0], node.ops, links[1:])
        op, right = node.ops[0], node.comparators[0]
        if isinstance(op, ast.In | ast.NotIn):
            found = call("is_in", node.left, right)
            return found if isinstance(op, ast.In) else ast.UnaryOp(ast.Not(), found)
        return self.pair(op, node.left, right)

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Load):
            return self.item(node.value, node.slice)
        return ast.Subscript(call("Target", node.value), node.slice, node.ctx)

    def visit_Slice(self, node: ast.Slice) -> ast.expr:
        self.generic_visit(node)
        return call(
            "slice", *(x or ast.Constant(None) for x in (node.lower, node.upper, node.step))
        )

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        callee = node.func
        node.func = ast.copy_location(call("resolve", callee), callee)
        if isinstance(callee, ast.Name) and callee.id in ("len", "range"):
            node.func = ast.IfExp(same(callee, helper(callee.id)), callee, node.func)
        elif isinstance(callee, ast.Attribute) and (callee.attr, len(node.args)) in QUEUE_CALLS:
            for first, again in self.reusable(callee.value) or ():
                method = ast.copy_location(ast.Attribute(again, callee.attr, ast.Load()), callee)
                is_constant = ast.Compare(call("type", first), [ast.In()], [helper("queues")])
                node.func = ast.IfExp(is_constant, method, call("resolve", method))
        for keyword in node.keywords:
            if keyword.arg is None:
                keyword.value = call("spread_mapping", keyword.value)
        return node

    def visit_Starred(self, node: ast.Starred) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Load):
            node.value = call("spread", node.value)
        return node

    def visit_Dict(self, node: ast.Dict) -> ast.expr:
        self.generic_visit(node)
        for index, key in enumerate(node.keys):
            if key is None:
                node.values[index] = call("spread_mapping", node.values[index])
            elif not isinstance(key, ast.Constant):
                node.keys[index] = call("hashed", key)
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.expr:
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                part.value = self.visit(part.value)
        return call("text", node)

    def visit_YieldFrom(self, node: ast.YieldFrom) -> ast.expr:
        return ast.YieldFrom(call("delegate", self.visit(node.value)))

    def visit_Lambda(self, node: ast.Lambda) -> ast.expr:
        with self.scope(may_bind=False):
            self.generic_visit(node)
        node.body = ast.BoolOp(ast.Or(), [call("tick"), node.body])
        return node

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return node  # annotations are left as they were written

    def comprehension(self, node: Any) -> Any:
        with self.scope(may_bind=False):
            self.generic_visit(node)
        clauses = []
        for clause in node.generators:
            # `for meter.steps in [meter.steps + 1]` compiles to a plain assignment.
            one_more = ast.BinOp(step_counter(ast.Load()), ast.Add(), ast.Constant(1))
            copies = charge_copies(clause.target)
            tests = [always_true(copies), *clause.ifs] if copies else clause.ifs
            source = clause.iter if clause.is_async else call("note_iteration", clause.iter)
            clauses += [
                ast.comprehension(clause.target, source, [], clause.is_async),
                ast.comprehension(
                    step_counter(ast.Store()), ast.List([one_more], ast.Load()), tests, 0
                ),
            ]
        node.generators = clauses
        if isinstance(node, ast.SetComp):
            node.elt = call("hashed", node.elt)
        elif isinstance(node, ast.DictComp):
            node.key = call("hashed", node.key)
        return node

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = comprehension
