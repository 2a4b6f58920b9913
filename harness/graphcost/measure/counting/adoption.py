"""Swaps counting code into live functions as they are met, and swaps it out again."""

import builtins
import gc
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any

from graphcost.measure.counting.arrays import is_numpy
from graphcost.measure.counting.meter import COUNTED_CODE, METER, restore_profiler
from graphcost.measure.counting.natives import forget_classes, note_unseen
from graphcost.measure.counting.sources import counting_twin, only_forwards, read_source

# With the separator, since graphcost_impls is its neighbour once installed.
_HARNESS = f"{Path(__file__).parents[2]}{os.sep}"
# What dataclasses and named tuples generate does a fixed amount of work per field.
_GENERATED = frozenset(
    f"__{name}__"
    for name in ["init", "new", "eq", "lt", "le", "gt", "ge", "hash", "repr", "setattr", "delattr"]
) | {"<lambda>"}


class Adoption:
    def __init__(self) -> None:
        self.is_open = False
        self.is_busy = False
        self.swaps: list[tuple[FunctionType, CodeType, CodeType]] = []
        self.sources: dict[str, str] = {}
        self.classes: set[type] = set()
        self.plain_classes: set[type] = set()  # adopted, and with no native constructor
        self.harmless: set[int] = set()
        self.live: dict[str, list[FunctionType]] = {}
        self.memos: set[Any] = set()  # the `functools` caches that were called, outside libraries

    def close(self) -> None:
        """Leave every function as it was found, and hold on to nothing."""
        self.use_plain_code()
        forget_classes()
        self.__init__()  # type: ignore[misc]

    def use_plain_code(self) -> None:
        for function, plain, counting in self.swaps:
            if function.__code__ is counting:  # networkx replaces some code on first use
                function.__code__ = plain
        self.is_open = False

    def use_counting_code(self) -> None:
        for function, plain, counting in self.swaps:
            if function.__code__ is plain:
                function.__code__ = counting
        self.is_open = True

    @contextmanager
    def _off_the_meter(self) -> Iterator[None]:
        """Compiling runs standard modules, which may themselves have been adopted."""
        reading = METER.steps, METER.bulk, set(METER.unseen)
        self.is_busy, profiler = True, sys.getprofile()
        sys.setprofile(None)  # a rehearsal's would make compiling several times slower
        try:
            yield
        finally:
            restore_profiler(profiler)
            self.is_busy = False
            METER.steps, METER.bulk, METER.unseen = reading

    def adopt_class(self, kind: type) -> None:
        if kind in self.classes or self.is_busy or not self.is_open:
            return
        self.classes.add(kind)
        with self._off_the_meter():
            for base in kind.__mro__:
                for member in list(vars(base).values()):
                    function = getattr(member, "__func__", member)
                    if type(function) is FunctionType and base.__module__ not in ("typing", "abc"):
                        self._swap(function)

    def adopt_function(self, function: FunctionType) -> None:
        if self.is_busy or not self.is_open or id(function.__code__) in self.harmless:
            return
        with self._off_the_meter():
            is_counted = self._swap(function) or self._is_harmless(function)
        if not is_counted:
            note_unseen(function, "(no source)")

    def _is_harmless(self, function: FunctionType) -> bool:
        """Whether a function without source can be left uncounted."""
        code = function.__code__
        owner = function.__globals__.get("__name__", "")
        is_record_method = function.__name__ in _GENERATED and (
            code.co_qualname.startswith("__create_fn__") or str(owner).startswith("namedtuple_")
        )
        if not is_record_method and not code.co_filename.startswith(_HARNESS):
            if not only_forwards(code) or code.co_freevars:
                return False
            scope = vars(builtins) | function.__globals__
            for callee in (scope[name] for name in code.co_names if name in scope):
                target = callee if type(callee) is FunctionType else type(callee).__call__
                if callable(callee) and not (
                    type(target) is FunctionType
                    and target is not function
                    and (self._swap(target) or self._is_harmless(target))
                ):
                    return False
        self.harmless.add(id(code))
        return True

    def _swap(self, function: FunctionType) -> bool:
        code = function.__code__
        if id(code) in COUNTED_CODE:
            return True
        filename = code.co_filename
        if filename.startswith(_HARNESS):
            return False
        if filename not in self.sources:
            # Its whole module comes too, since properties and operators call without a trace.
            self.sources[filename] = read_source(filename)
            for sibling in self._functions_in(filename) if self.sources[filename] else ():
                self._swap(sibling)
            return self._swap(function)
        twin = counting_twin(code, self.sources[filename])
        if twin is not None:
            self.swaps.append((function, code, twin))
            function.__code__ = twin
        return twin is not None

    def _functions_in(self, filename: str) -> list[FunctionType]:
        if filename not in self.live:
            self.live = defaultdict(list)
            for thing in gc.get_objects():
                if type(thing) is FunctionType:
                    self.live[thing.__code__.co_filename].append(thing)
        return self.live[filename]

    def rehearse(self, action: Callable[[], object]) -> None:
        """Run `action` under a profiler, to adopt Python that is entered with no call in sight."""
        entered: dict[int, CodeType] = {}
        importing = 0

        def watch(frame: FrameType, event: str, _: Any) -> None:
            nonlocal importing
            code = frame.f_code
            if code.co_name == "_find_and_load":
                importing += {"call": 1, "return": -1}.get(event, 0)
            elif event == "call" and not (importing or self.is_busy) and _runs_for_subject(frame):
                entered[id(code)] = code

        outer = sys.getprofile()
        sys.setprofile(watch)
        try:
            action()
        finally:
            restore_profiler(outer)
        for code in entered.values():
            for function in self._functions_in(code.co_filename):
                if function.__code__ is code and not is_numpy(function):  # charged by rule
                    self.adopt_function(function)


def _runs_for_subject(frame: FrameType) -> bool:
    """Whether uncounted code was entered on behalf of counted code, and not of the harness."""
    if id(frame.f_code) in COUNTED_CODE or frame.f_code.co_filename.startswith(_HARNESS):
        return False
    caller = frame.f_back
    while caller is not None and id(caller.f_code) not in COUNTED_CODE:
        if caller.f_code.co_filename == __file__:
            return False
        caller = caller.f_back
    return caller is not None


ADOPTION = Adoption()


@contextmanager
def counting() -> Iterator[None]:
    """Count within the block. What was adopted is remembered for the next block."""
    ADOPTION.use_counting_code()
    try:
        yield
    finally:
        ADOPTION.use_plain_code()


@contextmanager
def not_counting() -> Iterator[None]:
    """Set-up that must adopt nothing, even inside `counting`."""
    was_open = ADOPTION.is_open
    ADOPTION.use_plain_code()
    try:
        yield
    finally:
        if was_open:
            ADOPTION.use_counting_code()
