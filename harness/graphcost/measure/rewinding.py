"""Undoes a call that changed a little of a large structure, so that it can be timed again.

Building the structure afresh would leave the caches colder the larger it is.
"""

import operator
import sys
import types
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import compress, count, islice
from typing import Any

from graphcost.counting.costs.natives import native_modules
from graphcost.measure.space import layers
from graphcost.workloads.operations import Call

MOST_CHANGES = 64  # past which the call does about as much as a fresh build would
_FIXED = (tuple, frozenset, str, bytes, int, range, types.MethodType)
_CONTAINERS = (list, bytearray, dict, defaultdict, set)
_ABSENT = object()


class _Opaque(Exception):
    """An object has state that cannot be read, such as a generator's."""


def _fields(kind: type) -> list[str]:
    if kind is types.CellType:
        return ["cell_contents"]
    if any(native_modules(each) - {"builtins"} for each in kind.__mro__) or not all(
        each is object or each.__flags__ & (1 << 9)
        for each in kind.__mro__  # made by `class`
    ):
        raise _Opaque
    members = (item for each in kind.__mro__ for item in vars(each).items())
    return [name for name, value in members if isinstance(value, types.MemberDescriptorType)]


def _differing(old: Any, new: Any) -> Iterator[int]:
    return compress(count(), map(operator.is_not, old, new))


def _differing_bytes(old: bytearray, new: bytearray, start: int = 0) -> Iterator[int]:
    if len(old) < 256:
        yield from (start + at for at in _differing(old, new))
    elif old != new:
        half = len(old) // 2
        yield from _differing_bytes(old[:half], new[:half], start)
        yield from _differing_bytes(old[half:], new[half:], start + half)


def _repairs(now: Any, old: Any) -> Iterator[Call]:
    """The calls that make a container as it was."""
    if isinstance(now, set):
        yield from ((now.discard, (item,)) for item in now - old)
        yield from ((now.add, (item,)) for item in old - now)
    elif isinstance(now, dict):
        yield from ((now.pop, (key,)) for key in now.keys() - old.keys())
        lost = (item for item in old.items() if now.get(item[0], _ABSENT) is not item[1])
        yield from ((now.__setitem__, item) for item in lost)
    elif len(now) != len(old):
        start = next(_differing(old, now), min(len(old), len(now)))
        yield now.__setitem__, (slice(start, None), old[start:])
    else:
        places = _differing(old, now) if type(now) is list else _differing_bytes(old, now)
        yield from ((now.__setitem__, (at, old[at])) for at in places)


class _State:
    """A shallow copy of everything that a call can reach."""

    def __init__(self, call: Call) -> None:
        by_kind = defaultdict(list)
        for objects, _ in layers(call):
            for each in objects:
                by_kind[type(each)].append(each)
        containers = [each for kind in _CONTAINERS for each in by_kind.pop(kind, ())]
        self.fields = []
        for kind, objects in by_kind.items():
            if not issubclass(kind, _FIXED):
                for name in _fields(kind):
                    self.fields.append((objects, name, [*map(operator.attrgetter(name), objects)]))
                containers += map(vars, objects) if kind.__dictoffset__ else ()
        self.containers = [(each, each.copy()) for each in {id(x): x for x in containers}.values()]

    def repairs(self) -> Iterator[Call]:
        for objects, name, old in self.fields:
            for at in _differing(old, map(operator.attrgetter(name), objects)):
                yield object.__setattr__, (objects[at], name, old[at])
        for now, old in self.containers:
            yield from _repairs(now, old)


def make_and_undo(call: Call) -> Callable[[], None] | None:
    """Make the call, and give what undoes it. None if only a fresh target will do."""
    function, args = call
    try:
        state = _State(call)
    except (_Opaque, AttributeError, ValueError):  # the last two, for a slot or a cell not yet set
        return None
    function(*args)
    try:
        repairs = [*islice(state.repairs(), MOST_CHANGES + 1)]
    except (AttributeError, ValueError):
        return None
    # What is kept for the undoing is never freed, and freeing a large block is work.
    if len(repairs) > MOST_CHANGES or any(_is_large(each[-1]) for _, each in repairs):
        return None

    def undo() -> None:
        for repair, arguments in repairs:
            repair(*arguments)

    return undo


def _is_large(value: object) -> bool:
    return isinstance(value, _CONTAINERS) and sys.getsizeof(value) > 8 * MOST_CHANGES
