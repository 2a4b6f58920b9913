"""Swaps counting twins into live functions as they are met, and swaps them out again.

This runs in the middle of the user's code, and must neither be counted nor keep anything alive.
"""

import builtins
import gc
import os
import sys
import warnings
from _thread import RLock
from collections.abc import Callable, Iterable
from functools import cached_property
from inspect import CO_GENERATOR
from types import CodeType, FunctionType
from typing import Any, NamedTuple, TypeVar
from weakref import ref

from graphcost.counting.costs.natives import bases_of, member_of, members_of, note_unseen
from graphcost.counting.rewriting.sourceless import is_record_method, only_forwards
from graphcost.counting.rewriting.twins import Helper, Twin, make_twin, nested_code
from graphcost.counting.unpatched import __builtins__
from graphcost.paths import STANDARD_LIBRARY, is_library

Result = TypeVar("Result")
# With the separator, since graphcost_impls is its neighbour once installed.
NEVER_COUNTED = (os.path.dirname(os.path.dirname(__file__)) + os.sep, "<frozen importlib")
# Python calls these with no call in sight. Of a user's class, every special method is adopted.
PROTOCOL = (
    *("__len__", "__iter__", "__next__", "__bool__", "__hash__", "__eq__", "__lt__"),
    *("__missing__", "__getattr__", "__enter__", "__exit__"),
)
REWRITING_DEPTH = 2000  # frames allowed beyond the user's own limit
# The ids of code that can be called as it is: twins, and code with no work to count.
SETTLED: set[int] = set()
_IGNORE_WARNINGS = ("ignore", None, Warning, None, 0)
_twins: dict[tuple[str, str, CodeType, bool], Twin | None] = {}
_plain_code: dict[int, CodeType] = {}  # by the id of its twin


class _Swap(NamedTuple):
    function: "ref[FunctionType]"
    plain: CodeType
    twin: CodeType


def _exchange(swaps: Iterable[_Swap], to_twins: bool) -> None:
    for reference, plain, twin in swaps:
        old, new = (plain, twin) if to_twins else (twin, plain)
        # networkx replaces some code on first use.
        if (function := reference()) is not None and function.__code__ is old:
            function.__code__ = new


def restore_profiler(profiler: Any) -> None:
    """For cProfile, `sys.getprofile` gives an object that `sys.setprofile` cannot use."""
    if profiler is None or callable(profiler):
        sys.setprofile(profiler)
    else:
        profiler.enable()


def is_numpy(function: FunctionType) -> bool:
    """NumPy is charged by rule, its Python included."""
    module = dict.get(function.__globals__, "__name__")
    return type(module) is str and (module == "numpy" or module.startswith("numpy."))


def _functions_behind(member: Any) -> list[FunctionType]:
    kind = type(member)
    if issubclass(kind, property):
        parts = [vars(property)[name].__get__(member) for name in ("fget", "fset", "fdel")]
    else:
        parts = [member.func if kind is cached_property else member]
    return [part for part in parts if type(part) is FunctionType]


class Adoption:
    def __init__(self) -> None:
        self.helper: Helper | None = None
        self.is_open = False
        self.lock = RLock()
        self.swaps: dict[int, _Swap] = {}
        self.shared: dict[int, _Swap] = {}  # the standard library's, which rewriting runs too
        self.harmless: dict[int, CodeType] = {}
        self.unannounced: dict[int, CodeType] = {}  # code that was entered with no call in sight
        self.user_files: set[str] = set()
        self.caches: dict[int, ref[Any]] = {}  # the user's `functools` caches that were called

    def resume(self, helper: Helper) -> None:
        self.helper, self.is_open = helper, True
        self.swaps = {key: swap for key, swap in self.swaps.items() if swap.function() is not None}
        _exchange(self.swaps.values(), to_twins=True)
        if self.unannounced:  # a builder may have made new functions of such code
            self._adopt_unannounced(gc.get_objects(0))

    def pause(self) -> None:
        self.is_open = False
        _exchange([*self.swaps.values()], to_twins=False)

    def close(self) -> None:
        """Leave every function as it was found."""
        self.pause()
        SETTLED.difference_update(self.harmless)
        self.__init__()  # type: ignore[misc]

    def remember_cache(self, cache: Any) -> None:
        if id(cache) not in self.caches or self.caches[id(cache)]() is not cache:
            self.caches[id(cache)] = ref(cache)

    def clear_caches(self) -> None:
        for reference in self.caches.values():
            if (cache := reference()) is not None:
                cache.cache_clear()

    def adopt_function(self, function: FunctionType) -> None:
        if self.is_open and not self._adopt(function):
            note_unseen(f"{function.__qualname__} (no source)")

    def adopt_class(self, kind: type, *methods: str) -> None:
        """Adopt the named methods, and those that Python may call unannounced."""
        if not self.is_open:
            return
        members = [member_of(kind, name)[1] for name in (*methods, *PROTOCOL)]
        functions = [each for member in members for each in _functions_behind(member)]
        for base in bases_of(kind):
            for name, member in [*members_of(base).items()]:
                if type(member) is not FunctionType or (type(name) is str and name.endswith("__")):
                    found = _functions_behind(member)
                    functions += (f for f in found if not is_library(f.__code__.co_filename))
        for function in functions:
            if not is_numpy(function):
                self._adopt(function)

    def adopt_entered(self, entered: Iterable[CodeType]) -> bool:
        """Adopt the functions of code that was seen to run plain. Say whether any was new."""
        new = {id(code): code for code in entered if id(code) not in self.unannounced}
        self.unannounced |= new
        if not new:
            return False
        settled, was_frozen = len(SETTLED) + len(self.swaps), gc.get_freeze_count()
        gc.unfreeze()
        functions = [thing for thing in gc.get_objects() if type(thing) is FunctionType]
        self._adopt_unannounced(functions)
        self._adopt_makers(new, functions)
        if was_frozen:
            gc.freeze()
        return len(SETTLED) + len(self.swaps) > settled

    def _adopt_makers(self, made: dict[int, CodeType], functions: list[FunctionType]) -> None:
        """A generator keeps the code that it started with, so its maker must give it a twin."""
        files = {code.co_filename for code in made.values() if code.co_flags & CO_GENERATOR}
        for function in functions:
            is_near = function.__code__.co_filename in files
            if is_near and any(id(code) in made for code in nested_code(function.__code__)):
                self._adopt(function)

    def _adopt_unannounced(self, things: Iterable[object]) -> None:
        for thing in things:
            if type(thing) is FunctionType and id(thing.__code__) in self.unannounced:
                self._adopt(thing)

    def measured_twin(self, function: FunctionType) -> Twin | None:
        """The twin that also keeps each line's steps with callees."""
        code = _plain_code.get(id(function.__code__), function.__code__)
        is_counted = id(code) not in SETTLED and not code.co_filename.startswith(NEVER_COUNTED)
        return self._twin(code, function, True) if is_counted and not is_numpy(function) else None

    def _adopt(self, function: FunctionType) -> bool:
        code = function.__code__
        if id(code) in SETTLED:
            return True
        module = dict.get(function.__globals__, "__name__")
        if not code.co_filename.startswith(NEVER_COUNTED) and not is_record_method(code, module):
            if twin := self._twin(code, function, is_measured=False):
                self._swap(function, twin.code)
                return True
            if not self._forwards_to_counted_code(function):
                return False
        self.harmless[id(code)] = code
        SETTLED.add(id(code))
        return True

    def _swap(self, function: FunctionType, twin: CodeType) -> None:
        filename = twin.co_filename
        swap = self.swaps[id(function)] = _Swap(ref(function), function.__code__, twin)
        function.__code__ = twin
        if filename.startswith((STANDARD_LIBRARY, "<frozen")) and "-packages" not in filename:
            self.shared[id(function)] = swap
        if not is_library(filename) and filename not in self.user_files:
            self.user_files.add(filename)
            for thing in [*dict.values(function.__globals__)]:
                if issubclass(type(thing), type) and _is_defined_in(thing, filename):
                    self.adopt_class(thing)

    def _forwards_to_counted_code(self, function: FunctionType) -> bool:
        code = function.__code__
        if not self._apart(lambda: only_forwards(code)):
            return False
        scope = vars(builtins) | function.__globals__
        callees = [scope[name] for name in code.co_names if callable(scope.get(name))]
        SETTLED.add(id(code))  # for now, in case it is its own callee
        targets = (
            c if type(c) is FunctionType else member_of(type(c), "__call__")[1] for c in callees
        )
        is_counted = all(type(each) is FunctionType and self._adopt(each) for each in targets)
        SETTLED.discard(id(code))
        return is_counted

    def _twin(self, code: CodeType, function: FunctionType, is_measured: bool) -> Twin | None:
        """Code is known by what it holds, so it is rewritten once however often it is made."""
        key, helper = (code.co_filename, code.co_qualname, code, is_measured), self.helper
        try:
            return _twins[key]
        except KeyError:
            pass
        except TypeError:  # code put together by hand
            return None
        assert helper is not None
        twin = self._apart(lambda: make_twin(code, function.__globals__, helper, is_measured))
        if (twin := _twins.setdefault(key, twin)) is not None:
            _plain_code[id(twin.code)] = code
            SETTLED.update(map(id, nested_code(twin.code)))
        return twin

    def _apart(self, action: Callable[[], Result]) -> Result:
        """Run the machinery on plain code, unwatched, and leave no trace of it."""
        with self.lock:
            profiler, limit, filters = sys.getprofile(), sys.getrecursionlimit(), warnings.filters
            was_open, was_collecting = self.is_open, gc.isenabled()
            sys.setprofile(None)
            sys.setrecursionlimit(min(limit + REWRITING_DEPTH, 2**31 - 1))
            gc.disable()
            filters.insert(0, _IGNORE_WARNINGS)  # type: ignore[attr-defined]
            self.is_open = False
            _exchange([*self.shared.values()], to_twins=False)
            try:
                return action()
            finally:
                _exchange([*self.shared.values()], to_twins=was_open)
                self.is_open = was_open
                filters.remove(_IGNORE_WARNINGS)  # type: ignore[attr-defined]
                if was_collecting:
                    gc.enable()
                sys.setrecursionlimit(limit)
                restore_profiler(profiler)


def _is_defined_in(kind: type, filename: str) -> bool:
    members = [*members_of(kind).values()]
    return any(f.__code__.co_filename == filename for m in members for f in _functions_behind(m))


ADOPTION = Adoption()
