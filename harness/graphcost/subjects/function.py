"""A callable and the builder of its input, as `assert_bound` is given them."""

from collections.abc import Callable, Iterator
from types import GeneratorType
from typing import Any

from graphcost.counting.adoption import ADOPTION
from graphcost.counting.dispatch import resolve
from graphcost.counting.meter import METER
from graphcost.counting.tally import Setting, own_function
from graphcost.subjects.subject import Subject
from graphcost.workloads.graphs import PLAIN, Instance, Series
from graphcost.workloads.operations import Call, Interface, Operation, Stage


def interface_of(name: str, family: str) -> Interface:
    """One operation, which gets a fresh input for each call."""
    op = Operation(name, "graph", name, changes=True)
    return Interface(name, family, Operation("the builder", "build", ""), {name: op})


class Finishing:
    """Calls a function, and reads a lazy result to its end, since that is when its work happens."""

    def __init__(
        self, function: Callable[..., Any], is_an_end: Callable[[BaseException], bool] | None = None
    ) -> None:
        """`is_an_end` says which exceptions are only another way to return."""
        self.__wrapped__, self.is_an_end = function, is_an_end

    def __call__(self, *arguments: object) -> object:
        function = resolve(METER.at, self.__wrapped__) if ADOPTION.is_open else self.__wrapped__
        try:
            kind = type(result := function(*arguments))
        except (Exception, SystemExit) as raised:
            if not (self.is_an_end and self.is_an_end(raised)):
                raise
            return None
        if kind in (GeneratorType, map, filter, zip) or kind.__module__ == "itertools":
            for _ in result:
                METER.at.step()
        return result


class Function(Subject):
    may_remember = takes_opposite_arcs = True

    def __init__(self, function: Callable[[Any], Any], build: Callable[..., Any], on_graph: bool):
        super().__init__(build)
        self.run, self.on_graph = Finishing(function), on_graph
        self.setting = Setting(lambda callee: own_function(function) if callee != build else None)

    def stage(self, interface: Interface, instance: Instance, is_timed: bool = False) -> Stage:
        return _Input(self, interface, instance)

    def arranged(self, instance: Instance) -> Instance:
        return instance

    def takes_weights(self, interface: Interface) -> bool:
        return True

    def activity(self, op: Operation, series: Series, at: Instance) -> str:
        if series == PLAIN:
            return f"{op.name} with n = {at.v}"
        return f"{op.name} with v = {at.v}, e = {at.e} ({series.shape})"


class _Input(Stage):
    def __init__(self, subject: Function, interface: Interface, instance: Instance) -> None:
        super().__init__(subject.kind, interface, instance)
        self.subject = subject

    def calls(self, op: Operation) -> Iterator[Call]:
        at = self.instance
        arguments = (at.v, at.weighted()) if self.subject.on_graph else (at.v,)
        if op is self.interface.insert:
            yield self.kind, arguments
        else:
            ADOPTION.clear_caches()
            yield self.subject.run, (self.kind(*arguments),)
