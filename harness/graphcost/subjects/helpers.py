"""Takes a helper's call out of a run of its caller, so that it has the state that it was meant to.

The caller runs twice: counted, to find the helper's dearest call, and then plain, up to that call.
"""

import contextlib
import functools
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any, NamedTuple

from graphcost.counting.dispatch import resolve
from graphcost.counting.meter import METER
from graphcost.counting.tally import Setting, count_calls
from graphcost.workloads.operations import Call

CALL_EFFORT = 12  # of reading the meter around one call


class _Reached(BaseException):
    """Not an Exception, so that the caller does not swallow it."""


class Calls(NamedTuple):
    steps: list[int]
    dearest: int | None  # its place; None if there were none, or the caller was stopped first
    effort: int
    is_stopped: bool


class Helper:
    def __init__(self, module: ModuleType, path: str) -> None:
        *holders, self.name = path.split(".")
        holder: Any = functools.reduce(getattr, holders, module)
        self.owner = next(h for h in getattr(holder, "__mro__", [holder]) if self.name in vars(h))
        self.member = vars(self.owner)[self.name]
        is_wrapped = isinstance(self.member, staticmethod | classmethod)
        self.function = self.member.__func__ if is_wrapped else self.member
        self.wrap = type(self.member) if is_wrapped else lambda function: function

    @contextlib.contextmanager
    def _intercepted(self, make: Callable[[Call], object]) -> Iterator[None]:
        """Its calls to itself are part of the outer one, and go straight through."""

        def intercept(*args: object, **kwargs: object) -> object:
            setattr(self.owner, self.name, self.member)
            try:
                return make((functools.partial(self.function, **kwargs), args))
            finally:
                setattr(self.owner, self.name, stand_in)

        setattr(self.owner, self.name, stand_in := self.wrap(intercept))
        try:
            yield
        finally:
            setattr(self.owner, self.name, self.member)

    def calls_in(self, caller: Call, most_effort: float) -> Calls:
        costs: list[int] = []

        def weighed(call: Call) -> object:
            before = METER.steps()
            try:
                return resolve(METER.at, call[0])(*call[1])
            finally:
                costs.append(max(METER.steps() - before, 1))
                METER.room -= CALL_EFFORT

        with self._intercepted(weighed):
            counts = count_calls([caller], Setting(lambda _: None, most_effort=most_effort))
        effort, most = counts.effort + CALL_EFFORT * len(costs), max(costs, default=0)
        is_known = not counts.is_stopped or 2 * most > counts.steps[0]
        dearest = costs.index(most) if costs and is_known else None
        return Calls(costs, dearest, effort, counts.is_stopped)

    def call_in(self, caller: Call, place: int) -> Call | None:
        """None if the caller took another way this time."""
        made, found = 0, []

        def stopping(call: Call) -> object:
            nonlocal made
            if (made := made + 1) > place:
                found.append(call)
                raise _Reached
            return call[0](*call[1])

        with self._intercepted(stopping), contextlib.suppress(_Reached):
            caller[0](*caller[1])
        return found[0] if found else None
