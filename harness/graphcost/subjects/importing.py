"""Imports a user's file as it is: inside a package, or with a demo at its top level."""

import ast
import builtins
import contextlib
import importlib.util
import io
import itertools
import linecache
import os
import random
import re
import signal
import sys
import threading
from collections import deque
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from queue import Queue
from types import FunctionType, ModuleType
from typing import Any, NoReturn

from graphcost.counting.dispatch import LRU_CACHE
from graphcost.errors import SubjectError, is_a_clean_exit
from graphcost.paths import is_users
from graphcost.subjects import drawing, prelude
from graphcost.workers import worker

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
FOLDERS_ABOVE = 5  # in which a module that is not installed is looked for
DEMO_SECONDS = 2  # of CPU time, for one statement
_GUARD = """
try:
    if __graphcost__.begins({line}, {is_demo}):
        pass
except BaseException as __graphcost_error__:
    __graphcost__.failed(__graphcost_error__, {line}, {is_needed})
__graphcost__.look({calls!r})
"""
_PYTHON_2 = re.compile(r"^\s*(print\s+[^\s(=]|except\s+\w+\s*,\s*\w+\s*:|raise\s+\w+\s*,)", re.M)


class NoInput(BaseException):
    """Not an Exception, so that a menu does not ask again for ever."""


class _Endless(BaseException):
    pass


def _give_up(*_: object) -> NoReturn:
    raise _Endless


def _no_input(*prompt: object) -> NoReturn:
    raise NoInput("there is no input to read")


class _Sink(io.TextIOWrapper):
    def close(self) -> None:
        """A function may write to it long after the script has closed it."""


def _open_to_read(file: Any, mode: str = "r", *rest: Any, **options: Any) -> Any:
    """A demo must not wipe the results of its last real run."""
    if isinstance(file, int) or {*mode}.isdisjoint("wax"):
        return open(file, mode, *rest, **options)
    nowhere = open(os.devnull, "w+b")  # noqa: SIM115  (the demo closes it)
    return nowhere if "b" in mode else _Sink(nowhere, "utf-8", "replace")


def _refuse_endless_waits() -> None:
    """With no thread to fill it, an empty queue would block for ever."""
    wait, ours = threading.Condition.wait, threading.active_count()

    def waiting(condition: threading.Condition, timeout: float | None = None) -> bool:
        if timeout is None and threading.active_count() <= ours:
            raise RuntimeError("it would wait for ever")
        return wait(condition, timeout)

    threading.Condition.wait = waiting  # type: ignore[method-assign, assignment]


def _seed(source: str) -> None:
    """So that code which draws lots gets the same verdict on every run."""
    random.seed(0)
    if re.search(r"(np|numpy)\.random|from numpy import.*random", source):
        import numpy as np

        np.random.seed(0)


class Imported:
    """A statement of a demo may fail. The definitions, and what they import, may not."""

    def __init__(self, path: Path, endless: Collection[int] | None = None) -> None:
        """`endless` holds the lines to pass over, once a first import has found them."""
        self.path, self.failures = path, list[str]()
        self.endless, self.is_first = {*(endless or ())}, endless is None
        # Containers that began empty, and would carry one graph or call over into the next.
        self.leftovers: dict[int, Any] = {}
        self.filled: set[int] = set()  # those of them that a demo has used
        self.source, self.tree = _parsed(path)
        known = {*sys.modules}
        self.module = _new_module(path)
        _add_roots(path, self.tree)
        guarded = ast.Module([*itertools.chain(*map(_guarded, _top_level(self.tree)))], [])
        scope, limit = vars(self.module), sys.getrecursionlimit()
        builtins.input = _no_input
        library = prelude.from_the_library(self.tree)
        scope |= (
            prelude.stand_ins(self.tree) | library | {"__graphcost__": self, "open": _open_to_read}
        )
        self.quoted = dict(self._define(prelude.quoted_classes(self.tree, self.source)))
        _refuse_endless_waits()
        _seed(self.source)
        drawing.switch_off(self.source)
        signal.signal(signal.SIGVTALRM, _give_up)
        exec(compile(guarded, str(path), "exec", dont_inherit=True), scope)
        del scope["__graphcost__"]
        if scope.get("open") is _open_to_read:
            del scope["open"]
        sys.setrecursionlimit(limit)
        for name in sys.modules.keys() - known:
            file = str(getattr(sys.modules[name], "__dict__", {}).get("__file__"))
            if file.endswith(".py") and is_users(file) and os.path.isfile(file):
                _source_of(file)
        scope |= {name: kind for name, kind in _fellows(scope) if name not in scope}
        self.caches: list[Any] = [
            each for each in _held(scope, self.module.__name__) if type(each) is LRU_CACHE
        ]
        self.locks = [q.mutex for q in _held(scope, self.module.__name__) if isinstance(q, Queue)]
        has_star = any(getattr(node, "name", "") == "*" for node in ast.walk(self.tree))
        self.supplied = [] if has_star else [*library]

    def _define(self, classes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        for name, source in classes.items():
            file = f"{self.path} ({name})"
            linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
            with contextlib.suppress(Exception):  # it is only a quotation
                exec(compile(source, file, "exec", dont_inherit=True), vars(self.module))
                yield name, source

    def begins(self, line: int, is_demo: bool) -> bool:
        signal.setitimer(signal.ITIMER_VIRTUAL, DEMO_SECONDS * (is_demo and self.is_first))
        return line not in self.endless

    def failed(self, error: BaseException, line: int, is_needed: bool) -> None:
        if isinstance(error, _Endless):
            self.endless.add(line)
            self.failures.append(f"line {line} was stopped after {DEMO_SECONDS} s")
            return
        if isinstance(error, ModuleNotFoundError):
            raise SubjectError(
                f"line {line} needs {error.name}, which is not installed, nor beside the file"
            ) from None
        if is_a_clean_exit(error) and not is_needed:
            return
        text = worker.describe(error).removeprefix("NoInput: ")
        if re.search(r"(module|from) 'collections'", text):
            text += "; it may be written for a Python before 3.10"
        if is_needed:
            raise SubjectError("; ".join([text, *(f"before that, {f}" for f in self.failures[:1])]))
        self.failures.append(text)

    def look(self, calls: list[str]) -> None:
        """After a statement that calls these. What it filled by itself is a table, and stays."""
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        called = (vars(self.module).get(name) for name in calls)
        kinds = (each if callable(each) else type(each) for each in called)
        if all(getattr(kind, "__module__", "") != self.module.__name__ for kind in kinds):
            self.leftovers = {
                key: thing
                for key, thing in self.leftovers.items()
                if not thing or key in self.filled
            }
        self.filled = {key for key, thing in self.leftovers.items() if thing}
        for thing in _held(vars(self.module), self.module.__name__):
            thing = thing.queue if isinstance(thing, Queue) else thing
            if isinstance(thing, list | dict | set | deque) and not thing:
                self.leftovers[id(thing)] = thing

    @contextlib.contextmanager
    def keeping_globals(self) -> Iterator[None]:
        """So that one function never seems to work on the graph that was set for another."""
        before = dict(scope := vars(self.module))
        yield
        scope.clear()
        scope |= before

    def clear(self) -> None:
        for container in self.leftovers.values():
            container.clear()
        for lock in (lock for lock in self.locks if lock.locked()):  # by a call that was cut off
            lock.release()
        for cache in self.caches:
            cache.cache_clear()


def _held(scope: Any, module: str, depth: int = 2) -> Iterator[object]:
    """Globals, the attributes of classes, and the default arguments of functions."""
    for name, thing in [*scope.items()]:
        if isinstance(thing, FunctionType) and thing.__module__ == module:
            yield from thing.__defaults__ or ()
        elif isinstance(thing, type) and thing.__module__ == module and depth:
            yield from _held(vars(thing), module, depth - 1)
        elif not name.startswith("__"):
            yield thing


def _fellows(scope: Mapping[str, object]) -> Iterator[tuple[str, type]]:
    """The classes beside those that it imports, such as the Edge that their Graph takes."""
    for kind in [each for each in scope.values() if isinstance(each, type)]:
        members = getattr(sys.modules.get(kind.__module__), "__dict__", {})
        if is_users(str(members.get("__file__", ""))):
            fellows = ((n, k) for n, k in members.items() if isinstance(k, type))
            yield from (each for each in fellows if re.search("(?i)vert|node|edge|arc", each[0]))


def _parsed(path: Path) -> tuple[str, ast.Module]:
    data = path.read_bytes()
    try:
        tree = ast.parse(data, str(path))
    except (SyntaxError, ValueError) as error:
        text = f"{type(error).__name__}: {error}"
        if _PYTHON_2.search(data.decode("latin-1")):
            text = f"it is Python 2, and graphcost runs Python 3 ({text})"
        else:  # it may be written for a later one
            text += f", as Python {sys.version_info.major}.{sys.version_info.minor} reads it"
        raise SubjectError(text) from None
    return _source_of(str(path)), tree


def _source_of(file: str) -> str:
    """Python passes over stray bytes in a comment, but `linecache` then gives no line at all."""
    if not linecache.getlines(file):
        lines = [*io.TextIOWrapper(io.BytesIO(Path(file).read_bytes()), "utf-8-sig", "replace")]
        linecache.cache[file] = 0, None, lines, file
    return "".join(linecache.getlines(file))


def _add_roots(path: Path, tree: ast.Module) -> None:
    """A project's files often import one another as if they were run from its top folder."""
    nodes = [*ast.walk(tree)]
    wanted = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    wanted += (n.module or "" for n in nodes if isinstance(n, ast.ImportFrom) and not n.level)
    for name in dict.fromkeys(each.partition(".")[0] for each in wanted):
        if name not in sys.modules and not importlib.util.find_spec(name):
            above = path.parents[:FOLDERS_ABOVE]
            roots = (f for f in above if (f / name).is_dir() or (f / f"{name}.py").is_file())
            sys.path += map(str, itertools.islice(roots, 1))
    for top, *inner in (each.split(".") for each in wanted if "." in each):
        # A folder with no `__init__.py` would give way to a file or a folder of its name inside it.
        for folder in (each for each in path.parents[:FOLDERS_ABOVE] if each.name == top):
            has_it = (folder / inner[0]).is_dir() or (folder / f"{inner[0]}.py").is_file()
            if has_it and top not in sys.modules:
                sys.modules[top] = _lazy_package(top, folder)


def _top_level(tree: ast.Module) -> Iterator[ast.stmt]:
    """With the functions and classes that it defines only when it is run as a script."""
    for statement in tree.body:
        yield statement
        if isinstance(statement, ast.If) and "__name__ ==" in ast.unparse(statement.test):
            taken = {getattr(each, "name", "") for each in tree.body}
            new = [s for s in statement.body if getattr(s, "name", "") not in {"", *taken}]
            imports = [s for s in statement.body if isinstance(s, ast.Import | ast.ImportFrom)]
            for each in (*imports, *new) if new else ():  # under an `if`, it may fail
                yield ast.copy_location(
                    ast.If(ast.copy_location(ast.Constant(True), each), [each], []), each
                )


def _guarded(statement: ast.stmt) -> list[ast.stmt]:
    is_text = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    if is_text or getattr(statement, "module", "") == "__future__":
        return [statement]
    callees = (node.func for node in ast.walk(statement) if isinstance(node, ast.Call))
    calls = [ast.unparse(callee).partition(".")[0].partition("(")[0] for callee in callees]
    is_needed = isinstance(statement, _DEFINITIONS)
    is_demo = not any(isinstance(node, _DEFINITIONS) for node in ast.walk(statement))
    text = _GUARD.format(line=statement.lineno, is_needed=is_needed, is_demo=is_demo, calls=calls)
    guard: Any = ast.parse(text).body
    for node in itertools.chain(*map(ast.walk, guard)):
        ast.copy_location(node, statement)
    guard[0].body[0].body = [statement]
    return [*guard]


def _lazy_package(name: str, folder: Path) -> ModuleType:
    """Its `__init__.py` runs only if something that it defines is asked for."""
    package, start = ModuleType(name), folder / "__init__.py"
    package.__path__, package.__package__, package.__file__ = [str(folder)], name, str(start)

    def missing(wanted: str) -> object:
        is_module = (folder / wanted).is_dir() or (folder / f"{wanted}.py").is_file()
        if is_module or (wanted.startswith("__") and wanted != "__all__") or not start.is_file():
            raise AttributeError(wanted)
        del package.__getattr__
        exec(compile(start.read_bytes(), str(start), "exec", dont_inherit=True), vars(package))
        return getattr(package, wanted)

    vars(package)["__getattr__"] = missing
    return package


def _new_module(path: Path) -> ModuleType:
    folders = [*itertools.takewhile(lambda f: (f / "__init__.py").is_file(), path.parents)]
    folders = folders or [path.parent]  # it may import its siblings by relative name all the same
    sys.path.insert(0, str(path.parent))
    sys.path.append(str(folders[-1].parent))
    package = ""
    for folder in reversed(folders):
        is_real = (folder / "__init__.py").is_file() and folder.name.isidentifier()
        name = f"{package}.{folder.name}" if package else folder.name
        # A folder or a file that is named like another module must not replace it.
        is_taken = name in sys.modules or (path.parent / f"{name}.py").is_file()
        package = name if package or (is_real and not is_taken) else "package_under_test"
        sys.modules[package] = _lazy_package(package, folder)
    module = ModuleType(f"{package}.{path.stem}")
    module.__file__, module.__package__ = str(path), package
    sys.modules[module.__name__] = module
    if path.stem not in sys.modules and path.stem not in sys.stdlib_module_names:
        sys.modules[path.stem] = module  # for a sibling that imports it back
    return module
