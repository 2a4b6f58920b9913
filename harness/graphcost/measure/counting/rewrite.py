"""Rewrites a module's syntax tree so that its functions count their own steps.

Helpers are reached through placeholder constants, which `bind_helpers` replaces after compiling.
Rewritten code therefore adds no name to any namespace, and keeps working if it outlives the
measurement.
"""

import ast
import copy
from collections.abc import Iterator, Mapping, Set
from contextlib import contextmanager
from types import CodeType
from typing import Any, TypeVar

from graphcost.measure.counting.sizes import WORD_BITS
from graphcost.measure.counting.words import bindings, is_word_constant, word_variables

PLACEHOLDER = "\0graphcost:"
OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.MatMult: "matmul", ast.Pow: "pow"},
    **{ast.Div: "truediv", ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift"},
    **{ast.RShift: "rshift", ast.BitOr: "or", ast.BitXor: "xor", ast.BitAnd: "and"},
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"},
    **{ast.USub: "neg", ast.Invert: "invert"},
}
Located = TypeVar("Located", bound=ast.AST)


def bind_helpers(code: CodeType, helpers: Mapping[str, object]) -> CodeType:
    def bound(constant: object) -> object:
        if isinstance(constant, CodeType):
            return bind_helpers(constant, helpers)
        if isinstance(constant, str) and constant.startswith(PLACEHOLDER):
            return helpers[constant.removeprefix(PLACEHOLDER)]
        return constant

    return code.replace(co_consts=tuple(map(bound, code.co_consts)))


def helper(name: str) -> ast.expr:
    return ast.Constant(PLACEHOLDER + name)


def call(name: str, *args: ast.expr) -> ast.expr:
    return ast.Call(helper(name), list(args), [])


def same(*operands: ast.expr) -> ast.expr:
    return ast.Compare(operands[0], [ast.Is() for _ in operands[1:]], list(operands[1:]))


def fits_word(value: ast.expr) -> ast.expr:
    bits = ast.Call(ast.Attribute(value, "bit_length", ast.Load()), [], [])
    return ast.Compare(bits, [ast.LtE()], [ast.Constant(WORD_BITS)])


def step_counter(context: ast.expr_context) -> ast.Attribute:
    return ast.Attribute(helper("meter"), "steps", context)


def tick(at: ast.AST) -> ast.stmt:
    statement = ast.AugAssign(step_counter(ast.Store()), ast.Add(), ast.Constant(1))
    return at_start_of(at, statement)


def at_start_of(source: Any, node: Located) -> Located:
    """Place `node` on the first line of `source`, which is where its steps are reported."""
    placed: Any = node
    placed.lineno = placed.end_lineno = source.lineno
    placed.col_offset = placed.end_col_offset = source.col_offset
    return node


def starred_names(target: ast.AST) -> list[str]:
    """The names that unpacking or matching binds to a fresh copy of the rest."""
    names = []
    for node in ast.walk(target):
        if isinstance(node, ast.Starred) and isinstance(node.value, ast.Name):
            names.append(node.value.id if isinstance(node.ctx, ast.Store) else None)
        elif isinstance(node, ast.MatchStar):
            names.append(node.name)
        elif isinstance(node, ast.MatchMapping):
            names.append(node.rest)
    return [name for name in names if name]


def charge_copies(target: ast.AST) -> list[ast.expr]:
    return [call("made", ast.Name(name, ast.Load())) for name in starred_names(target)]


def always_true(effects: list[ast.expr]) -> ast.expr:
    return ast.Tuple(effects, ast.Load())


class Expressions(ast.NodeTransformer):
    """Routes each operator and call through the cost model, with inline paths for small integers."""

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
        elif isinstance(callee, ast.Attribute) and callee.attr in ("append", "popleft"):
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


class Rewriter(Expressions):
    """Adds a step to each call and each loop iteration, and rewrites assignments."""

    def __init__(self, module: ast.Module) -> None:
        super().__init__()
        self.trusts_builtins = not bindings(module).keys() & {"len", "range", "*"}

    def function(self, node: Any) -> Any:
        names = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}
        has_docstring = ast.get_docstring(node, clean=False) is not None
        words = word_variables(node) if self.trusts_builtins else set()
        with self.scope(not names & {"locals", "vars", "dir"}, words):
            body = self.generic_visit(ast.Module(node.body, [])).body  # type: ignore[attr-defined]
        body.insert(has_docstring, tick(node))
        node.body = body
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = function

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        with self.scope(may_bind=False):
            return self.generic_visit(node)

    def loop(self, node: Any) -> Any:
        self.generic_visit(node)
        if isinstance(node, ast.For):
            node.iter = ast.copy_location(call("note_iteration", node.iter), node.iter)
        copies = [] if isinstance(node, ast.While) else charge_copies(node.target)
        node.body[:0] = [tick(node), *(at_start_of(node, ast.Expr(each)) for each in copies)]
        return node

    visit_For = visit_AsyncFor = visit_While = loop

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        pattern, node.pattern = node.pattern, ast.MatchAs()
        self.generic_visit(node)
        node.pattern = pattern
        if copies := charge_copies(pattern):
            guard = node.guard or ast.Constant(True)
            node.guard = at_start_of(pattern, ast.BoolOp(ast.And(), [always_true(copies), guard]))
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is not None:
            node.value, node.target = self.visit(node.value), self.visit(node.target)
        return node

    def visit_Assign(self, node: ast.Assign) -> Any:
        target = node.targets[0]
        if len(node.targets) == 1 and isinstance(target, ast.Subscript):
            parts = map(self.visit, (node.value, target.value, target.slice))
            return ast.copy_location(ast.Expr(call("setitem", *parts)), node)
        copies = [each for target in node.targets for each in charge_copies(target)]
        return [self.generic_visit(node), *(at_start_of(node, ast.Expr(each)) for each in copies)]

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        statements: list[ast.stmt] = []
        held: list[ast.expr] = []

        def once(part: ast.expr) -> ast.expr:
            name = self.temporary()
            statements.append(ast.Assign([ast.Name(name, ast.Store())], self.visit(part)))
            held.append(ast.Name(name, ast.Del()))
            return ast.Name(name, ast.Load())

        target = node.target
        if isinstance(target, ast.Subscript):
            container, key = once(target.value), once(target.slice)
            value = self.pair(node.op, self.item(container, key), self.visit(node.value), "i")
            statements.append(ast.Expr(call("setitem", value, container, key)))
        else:
            if isinstance(target, ast.Attribute):
                target.value = once(target.value)
            current = copy.copy(target)
            current.ctx = ast.Load()
            value = self.pair(node.op, current, self.visit(node.value), "i")
            statements.append(ast.Assign([target], value))
        if held:
            statements.append(ast.Delete(held))
        return [ast.copy_location(statement, node) for statement in statements]


def rewritten(source: str, filename: str) -> ast.Module:
    module = ast.parse(source, filename)
    Rewriter(module).visit(module)
    return ast.fix_missing_locations(module)
