"""Tests a variable's type where it is bound, so that a loop only has to read the answer."""

import ast
from collections import Counter
from typing import Any

from graphcost.counting.rewriting.nodes import (
    LOAD,
    STORE,
    call,
    either,
    every,
    has_type,
    helper,
    is_word,
    placed,
    same,
)
from graphcost.counting.rewriting.scopes import SCOPES, Scope

WORD, FACTORY = "word", "factory"  # any other fact is the names of types, one of which it has
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_TESTERS = (ast.BinOp, ast.Compare, ast.Subscript, ast.Attribute, ast.Call)
_OWN_SCOPES = (*SCOPES, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def plainly_bound(node: Any) -> list[ast.Name]:
    """The names that a statement binds, if no error can come between binding one and the next."""
    if isinstance(node, ast.Assign) and len(node.targets) == 1:
        target = node.targets[0]
    elif isinstance(node, ast.For | ast.AugAssign | ast.AnnAssign):
        target = node.target
    else:
        return []
    names: Any = target.elts if isinstance(target, ast.Tuple) else [target]
    is_bound = not isinstance(node, ast.AnnAssign) or node.value
    return names if is_bound and all(isinstance(each, ast.Name) for each in names) else []


def _worth_watching(function: Any) -> dict[str, bool]:
    """The variables that are always bound plainly, and that loops test more than once a binding.

    With each, whether it lasts through a loop that tests it.
    """
    plain, others, tests = set[int](), set[str](), Counter[str]()
    deepest_store, deepest_test = Counter[str](), Counter[str]()
    pending: list[tuple[Any, Any, int]] = [(each, function, 0) for each in function.body]
    for node, parent, depth in pending:
        if not isinstance(node, ast.Name):
            plain.update(map(id, plainly_bound(node)))
            names = (getattr(node, field, None) for field in ("name", "asname", "rest"))
            others.update(name.partition(".")[0] for name in names if isinstance(name, str))
            for child in () if isinstance(node, _OWN_SCOPES) else ast.iter_child_nodes(node):
                is_repeated = isinstance(node, _LOOPS) and child is not getattr(node, "iter", None)
                pending.append((child, node, depth + is_repeated))
        elif id(node) in plain:
            deepest_store[node.id] = max(deepest_store[node.id], depth)
        elif not isinstance(node.ctx, ast.Load):
            others.add(node.id)
        elif depth and isinstance(parent, _TESTERS):
            deepest_test[node.id] = max(deepest_test[node.id], depth)
            tests[node.id] += 1
    return {
        name: deepest_test[name] > deepest_store[name]
        for name in sorted(tests.keys() - others)
        if (deepest_test[name], tests[name]) > (deepest_store[name], 1)
    }


def _test(value: ast.expr, fact: str) -> ast.expr:
    if fact == FACTORY:
        return every(has_type(value, "defaultdict"), call("cheap_factory", value))
    return is_word(value) if fact == WORD else has_type(value, *fact.split())


class Facts:
    """Those of one function. Each is kept in a variable that no source can spell."""

    def __init__(self, function: Any = None, scope: Scope | None = None) -> None:
        self.wanted: dict[str, dict[str, None]] = {}  # by variable, in a steady order
        self.lasts: dict[str, bool] = {}
        self.updates: list[tuple[Any, list[str]]] = []
        if scope and scope.may_bind and scope.has_loop:
            self.lasts, unknown = _worth_watching(function), scope.steady - scope.words
            self.wanted = {name: {} for name in self.lasts if name in unknown}

    def kept(self, value: ast.expr, fact: str) -> ast.expr | None:
        if not isinstance(value, ast.Name) or value.id not in self.wanted:
            return None
        if fact != WORD and not self.lasts[value.id]:  # inline, most such tests are never reached
            return None
        self.wanted[value.id][fact] = None
        return ast.Name(f"@{value.id} {fact}", LOAD)

    def test(self, value: ast.expr, fact: str) -> ast.expr:
        return self.kept(value, fact) or _test(value, fact)

    def makes_cheap_defaults(self, table: ast.expr) -> ast.expr:
        """That it is a `defaultdict` of empty things. Its factory may be changed at any time."""
        factory = ast.Attribute(table, "default_factory", LOAD)
        if known := self.kept(table, FACTORY):
            return every(known, same(factory, known))
        is_cheap = either(*(same(factory, helper(kind)) for kind in ("list", "int", "set")))
        return every(has_type(table, "defaultdict"), is_cheap)

    def update(self, names: list[str]) -> list[ast.stmt]:
        """A statement to follow their binding, which `finish` fills in."""
        if not (watched := [name for name in names if name in self.wanted]):
            return []
        statement = ast.If(ast.Constant(True), [ast.Pass()], [])
        self.updates.append((statement, watched))
        return [statement]

    def finish(self, parameters: list[str]) -> list[ast.stmt]:
        """Call once all the tests are known. Gives the statements that open the function."""
        for statement, names in self.updates:
            statement.body += [placed(each, statement) for each in self._set(names, names)]
        return self._set([*self.wanted], parameters)

    def _set(self, names: list[str], bound: list[str]) -> list[ast.stmt]:
        return [
            ast.Assign(
                [ast.Name(f"@{name} {fact}", STORE)],
                _test(ast.Name(name, LOAD), fact) if name in bound else ast.Constant(False),
            )
            for name in names
            for fact in self.wanted[name]
        ]


NO_FACTS = Facts()
