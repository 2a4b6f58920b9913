"""What a function does with a variable, which tells what it holds where its name does not."""

import ast
import re
from collections.abc import Collection, Iterator, Mapping

from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.listings import Definition

_BY_METHOD = {
    **dict.fromkeys(("append", "appendleft", "insert", "extend"), Role.GATHERED),
    **{"add": Role.MARKS, "index": Role.VERTICES},
}
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
# Where a variable is used in two ways, the earlier says more.
_TELLING = (
    *(Role.CALLBACK, Role.EDGES, Role.GRAPH, Role.GATHERED, Role.MARKS, Role.VERTICES),
    *(Role.VERTEX, Role.COUNT, Role.AMOUNT, Role.PAIR),
)


def _takes_apart(body: ast.AST, item: ast.expr) -> bool:
    """Whether the item of a loop is read as a few parts, as an edge is."""
    for node in ast.walk(body) if isinstance(item, ast.Name) else ():
        match node:
            case ast.Subscript(whole, ast.Constant(int())) | ast.Assign([ast.Tuple()], whole):
                if ast.unparse(whole) == ast.unparse(item):
                    return True
    return isinstance(item, ast.Tuple | ast.List)


def _is_walked(name: str, body: ast.AST) -> bool:
    """As a path is: it is gone through by position, and never stored in."""
    code = ast.unparse(body)
    return f"len({name})" in code and not re.search(rf"\b{name}\[[^=\n]*\] [-+*|]?= ", code)


def _role_in(node: ast.AST, name: str, body: ast.AST) -> Role | None:
    def has(*parts: ast.AST) -> bool:
        return any(isinstance(part, ast.Name) and part.id == name for part in parts)

    match node:
        case ast.For(item, over) | ast.comprehension(item, over):
            match over:
                case ast.Subscript(rows, key) | ast.Call(ast.Attribute(ast.Subscript(rows, key))):
                    return Role.GRAPH if has(rows) and not isinstance(key, ast.Slice) else None
                case ast.Call(callee, [_]) if has(callee):
                    return Role.GRAPH
            if has(over):
                return Role.EDGES if _takes_apart(body, item) else Role.VERTICES
        case ast.Subscript(ast.Subscript(rows, row), column) if has(rows):
            if isinstance(row, ast.Slice) or isinstance(column, ast.Slice):
                return None
            return Role.EDGES if isinstance(column, ast.Constant) else Role.GRAPH
        case ast.Subscript(_, ast.Subscript(whole, ast.Name() | ast.BinOp())) if has(whole):
            return Role.VERTICES if _is_walked(name, body) else None
        case ast.Subscript(whole, ast.BinOp(_, ast.Add())) if has(whole) and _is_walked(name, body):
            return Role.VERTICES
        case ast.Subscript(whole, ast.Slice()) if has(whole):
            return Role.VERTICES
        case ast.Subscript(whole, key) if has(whole) and not isinstance(key, ast.Constant):
            return Role.MARKS
        case ast.Subscript(_, ast.BinOp(key, ast.Sub(), ast.Constant(1))) if has(key):
            return None if role_of(name) is Role.COUNT else Role.VERTEX
        case ast.Subscript(_, key) if has(key):
            return Role.VERTEX
        case ast.Call(ast.Attribute(whole, method)) if has(whole):
            return _BY_METHOD.get(method)
        case ast.Assign([ast.Tuple([_, second])], whole) if has(whole):
            return Role.PAIR if role_of(ast.unparse(second)) in (Role.EDGES, Role.EDGE) else None
        case ast.Assign([ast.Name(other)], value) if has(value):
            return Role.COUNT if role_of(other) is Role.COUNT else None
        case ast.Call(callee) if has(callee):
            return Role.CALLBACK
        case ast.Call(ast.Name("set" | "list" | "sorted" | "frozenset"), [whole]) if has(whole):
            # A `start` that is a letter is a collection too, and some code counts on that.
            return Role.VERTICES if len(name) == 1 or role_of(name) is Role.UNKNOWN else None
        case ast.Call(ast.Name("range"), [size]) if has(size):
            return Role.COUNT
        case ast.Compare(_, [ast.In() | ast.NotIn()], [whole]) if has(whole):
            return Role.MARKS
        case ast.Compare(left, signs, others) if isinstance(signs[0], _ORDERINGS):
            return Role.AMOUNT if has(left, *others) else None
        case ast.BinOp(left, _, right) | ast.AugAssign(left, _, right) if has(left, right):
            return Role.AMOUNT
    return None


def _roles(
    node: Definition, name: str, defined: Mapping[str, Definition], seen: set[tuple[str, str]]
) -> Iterator[Role | None]:
    seen.add((node.name, name))
    for each in ast.walk(node):
        yield _role_in(each, name, node)
        path = ast.unparse(each.func) if isinstance(each, ast.Call) else ""
        if isinstance(each, ast.Call) and (callee := defined.get(path.removeprefix("self."))):
            parameters = callee.args.args[path.startswith("self.") :]
            for given, parameter in zip(each.args, parameters, strict=False):
                if ast.unparse(given) == name and (callee.name, parameter.arg) not in seen:
                    yield from _roles(callee, parameter.arg, defined, seen)


def roles_by_use(
    node: Definition | None, name: str, defined: Mapping[str, Definition]
) -> list[Role]:
    """Most telling first. It is followed into those of `defined` that it is handed to."""
    found = {*_roles(node, name, defined, set())} if node else set()
    if Role.VERTICES in found and node and _is_walked(name, node):
        found -= {Role.MARKS}
    return [role for role in _TELLING if role in found]


def holds_numbers(code: str, name: str) -> bool:
    """Whether its items are compared by size. Rows would be too, and with no error."""
    item = rf"\b{name}\[\w+\]"
    return bool(re.search(rf"{item} [<>]|[<>]=? {item}(?![\[.])", code))


def reached_from(node: Definition | None, defined: Mapping[str, Definition]) -> list[Definition]:
    """It, and the functions and methods whose names it leads to."""
    reached = [node] if node else []
    for each in reached:
        callees = (n.func for n in ast.walk(each) if isinstance(n, ast.Call))
        called = (defined.get(getattr(n, "id", getattr(n, "attr", ""))) for n in callees)
        reached += [new for new in dict.fromkeys(called) if new and new not in reached]
    return reached


def roles_of_global(
    node: Definition | None, name: str, defined: Mapping[str, Definition]
) -> set[Role]:
    """By its use there, and in the functions that are called from there."""
    reached = reached_from(node, defined)
    return {role for each in reached for role in roles_by_use(each, name, defined)}


def fields_of(node: Definition | None, holders: Collection[str]) -> set[str]:
    """The attributes that it reads of these variables, other than methods."""
    every = [*ast.walk(node)] if node else []
    callees = {id(n.func) for n in every if isinstance(n, ast.Call)}
    fields = (n for n in every if isinstance(n, ast.Attribute) and id(n) not in callees)
    return {field.attr for field in fields if ast.unparse(field.value) in holders}


def _items_of(node: Definition | None) -> set[str]:
    """The variables of its loops."""
    every = ast.walk(node) if node else ()
    loops = (each for each in every if isinstance(each, ast.For | ast.comprehension))
    return {ast.unparse(loop.target) for loop in loops}


def fields_of_items(node: Definition | None) -> set[str]:
    return fields_of(node, _items_of(node))


def keys_of_items(node: Definition) -> set[str]:
    """The words by which it looks things up in the items of its loops."""
    items, found = _items_of(node), set()
    for each in ast.walk(node):
        match each:
            case ast.Subscript(ast.Name(item), ast.Constant(str(key))) if item in items:
                found.add(key)
    return found


def followed_fields(tree: ast.AST) -> set[str]:
    """Those that a search loops over, as in `for b in a.needs` in a `while` or a recursion."""
    searches = (
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.While)
        or (
            isinstance(node, Definition)
            and len(re.findall(rf"\b{node.name}\(", ast.unparse(node))) > 1
        )
    )
    loops = (n for s in searches for n in ast.walk(s) if isinstance(n, ast.For | ast.comprehension))
    row = r"(?:sorted\()?(?!self\.\w+\b(?!\[))\S+?\.(\w+)(?:\.items\(\)|\.keys\(\))?\)?"
    return {found[1] for loop in loops if (found := re.fullmatch(row, ast.unparse(loop.iter)))}
