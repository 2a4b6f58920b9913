"""Space: the cells that a structure holds, and the bytes that a call needs at its peak."""

import functools
import gc
import itertools
import operator
import sys
import tracemalloc
import types
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from graphcost.counting.adoption import restore_profiler
from graphcost.counting.costs.natives import class_label, native_modules, note_unseen
from graphcost.counting.costs.sizes import SCALARS, WORD_BITS, cells, is_ndarray
from graphcost.workloads.operations import Call

_SHARED = (type, types.ModuleType, types.CodeType, types.BuiltinFunctionType)
_TRANSPARENT = frozenset(
    {"builtins", "collections", "array", "itertools", "functools", "operator", "types", "numpy"}
    | {"weakref", "_random", "_thread"}
)
_is_something = functools.partial(operator.is_not, None)
_FLAT = (str, bytes, bytearray, array, int)
FULL_COLLECTIONS = 32  # one in so many looks for old garbage too
_collections = itertools.count(1)


_modules: Callable[[type], set[str]] = functools.lru_cache(maxsize=256)(native_modules)


def _held_by(array: Any) -> list[object]:
    """What a NumPy array refers to, which it does not show to the garbage collector."""
    return [array.base, *(array.ravel().tolist() if array.dtype.hasobject else ())]


def layers(root: object) -> Iterator[tuple[list[Any], list[Any]]]:
    """Breadth-first: the objects first met at each depth, and the references that they hold."""
    seen: set[int] = set()
    references: list[Any] = [root]
    while references:
        references = [*filter(_is_something, references)]  # a matrix is mostly None
        kinds = set(map(type, references))
        wanted = {kind for kind in kinds - {*SCALARS} if not issubclass(kind, _SHARED)}
        if int in wanted:
            integers = references if len(kinds) == 1 else [x for x in references if type(x) is int]
            if max(max(integers), -min(integers)).bit_length() <= WORD_BITS:
                wanted.remove(int)
        new = {id(x): x for x in references if type(x) in wanted} if wanted else {}
        objects = [x for key, x in new.items() if key not in seen]
        seen.update(new)
        references = []
        if types.FunctionType in wanted:  # a function holds its closure, but not its module
            references = [x.__closure__ for x in objects if type(x) is types.FunctionType]
            objects = [x for x in objects if type(x) is not types.FunctionType]
        for kind in wanted:
            if not _modules(kind) <= _TRANSPARENT:
                note_unseen(class_label(kind))
            elif "numpy" in _modules(kind):
                arrays = (x for x in objects if type(x) is kind and is_ndarray(x))
                references += [each for array in arrays for each in _held_by(array)]
        references += gc.get_referents(*objects)
        yield objects, references


def stored_cells(root: object) -> int:
    """One cell for each object, each reference, and each flag, character or word of data."""
    total = 0
    for objects, references in layers(root):
        total += len(objects) + len(references)
        if any(
            issubclass(kind, _FLAT) or kind.__module__ == "numpy" for kind in {*map(type, objects)}
        ):
            total += sum(cells(x) for x in objects if isinstance(x, _FLAT) or is_ndarray(x))
    return total


def stored_bytes(root: object) -> int:
    """What the objects occupy in this interpreter. Vertex numbers are taken as shared."""
    return sum(sum(map(sys.getsizeof, objects)) for objects, _ in layers(root))


def snapshot(root: object) -> list[object]:
    """Enough of a structure's state to tell whether a call changed it."""
    plain = {*SCALARS, int, str}
    return [
        x if type(x) in plain else bytes(x) if type(x) is bytearray else type(x)
        for _, references in layers(root)
        for x in references
    ]


def _empty_free_lists() -> None:
    """The tracer would not see their reuse. Only a full collection empties them, and it is slow."""
    if next(_collections) % FULL_COLLECTIONS == 0 or gc.get_freeze_count():
        gc.collect()
        return
    gc.collect(1)
    gc.freeze()  # which leaves it nothing to look through
    gc.collect()
    gc.unfreeze()


def peak_bytes(calls: Iterable[Call]) -> list[int]:
    """For each call, the most that it holds at once beyond what it started with."""
    peaks: list[int] = []
    was_tracing, was_collecting = tracemalloc.is_tracing(), gc.isenabled()
    profiler = sys.getprofile()
    gc.disable()
    tracemalloc.start()
    try:
        for function, args in calls:
            if not peaks:
                _empty_free_lists()
            # A profiler makes Python allocate its frames, so that recursion counts as space.
            sys.setprofile(_ignore)
            start = tracemalloc.get_traced_memory()[0]
            tracemalloc.reset_peak()
            function(*args)
            peak = tracemalloc.get_traced_memory()[1]
            restore_profiler(profiler)
            peaks.append(max(peak - start, 1))
    finally:
        restore_profiler(profiler)
        if not was_tracing:
            tracemalloc.stop()
        if was_collecting:
            gc.enable()
    return peaks


def _ignore(*event: object) -> None:
    pass
