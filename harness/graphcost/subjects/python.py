"""A user's Python file, driven as the survey of it found."""

import functools
from collections.abc import Iterator
from statistics import fmean
from types import FunctionType
from typing import Any

from graphcost.counting.adoption import ADOPTION
from graphcost.counting.meter import BULK_PER_STEP
from graphcost.counting.tally import Setting, own_function
from graphcost.errors import is_a_clean_exit
from graphcost.subjects.calls import Call
from graphcost.subjects.contract import SPELLINGS
from graphcost.subjects.function import Finishing
from graphcost.subjects.guessing import plans
from graphcost.subjects.guessing.plans import CallPlan, ClassPlan, Driving
from graphcost.subjects.guessing.probes import Probe, probes_for
from graphcost.subjects.helpers import Helper
from graphcost.subjects.importing import Imported
from graphcost.subjects.submission import CURSOR, LoneStage, Submission
from graphcost.workloads import operations
from graphcost.workloads.forms import FORMS, Given
from graphcost.workloads.graphs import Instance
from graphcost.workloads.operations import OWN, Interface, Operation, Stage
from graphcost_impls.adapter import Adapter, WeightedAdapter

NOT_IN_PYTHON = ("graph_free", "graph_size", "graph_free_neighbors")
ITEM_EFFORT = 2  # of putting a vertex or an edge into a form, in steps


class PythonSubmission(Submission):
    def __init__(self, imported: Imported, driving: Driving) -> None:
        self.imported, self.graph, self.calls = imported, driving.graph, driving.calls
        self.preparer = functools.cache(functools.partial(plans.preparer, imported))
        self.behind: dict[object, FunctionType | None] = {}
        self.absent = dict.fromkeys(NOT_IN_PYTHON, "not part of the Python contract")
        super().__init__(self._adapted(self.graph) if self.graph else object)
        self.setting = Setting(focus=self.measured_function)
        self.takes_opposite_arcs = not self.graph or self.graph.is_directed

    def is_guessed(self, op: Operation) -> bool:
        return op.on in OWN or not (self.graph and self.graph.is_lecture)

    def _adapted(self, plan: ClassPlan) -> type:
        plain = functools.reduce(getattr, plan.name.split("."), self.imported.module)
        roles = {"adding": plan.adding, "testing": plan.testing, "listing": plan.listing}
        self.methods = {role: method.name for role, method in roles.items() if method}
        kind: Any
        if plan.is_lecture:
            members = {"__slots__": (), "plain": plain, **self.methods}
            kind = type("Adapted", (WeightedAdapter if plan.is_weighted else Adapter,), members)
        else:
            kind = plans.adapted(self.imported, plan)
        names = ("__init__", *(method and method.name for method in roles.values()))
        ours = (kind.__init__, kind.add_edge, kind.has_edge, kind.get_neighbors)
        self.behind = {
            a: own_function(getattr(plain, b)) for a, b in zip(ours, names, strict=True) if b
        }
        for role, functions in (("testing", ["graph_hasedge"]), ("listing", CURSOR)):
            if role not in self.methods:
                self.absent |= dict.fromkeys(functions, f"{SPELLINGS[role][0]} is missing")
        return kind  # type: ignore[no-any-return]

    def measured_function(self, callee: Any) -> FunctionType | None:
        """The user's own method, where the call goes through the adapter."""
        function = own_function(callee)
        return self.behind.get(function, function)

    def takes_weights(self, interface: Interface) -> bool:
        if all(op.on in OWN for op in interface.operations.values()):
            return True
        return bool(self.graph and self.graph.is_weighted)

    def stage(self, interface: Interface, instance: Instance, is_timed: bool = False) -> Stage:
        return _Stage(self, interface, instance)

    def spelt(self, call: Call) -> str:
        arguments = ", ".join(map(str, call.args))
        if call.name == "graph_new":
            return f"{call.graph} = {self.graph and self.graph.name}({arguments})"
        role = {"graph_addedge": "adding", "graph_hasedge": "testing"}.get(call.name, "listing")
        return f"{call.graph}.{self.methods[role]}({arguments})"


def _is_for_its_caller(raised: BaseException) -> bool:
    """A helper's caller has been seen to run to its end, so it deals with what is raised."""
    return not isinstance(raised, MemoryError | RecursionError)


class _Stage(LoneStage):
    def __init__(self, subject: PythonSubmission, interface: Interface, at: Instance) -> None:
        super().__init__(subject, interface, at, is_timed=False)
        has_settings = any(e.settings for p in subject.calls.values() for e in (p, *p.also))
        self.file, self.is_alone = subject, bool(subject.imported.leftovers) or has_settings
        self.dearest: dict[str, tuple[tuple[CallPlan, Probe], int]] = {}  # by helper
        self.doubles_edges = subject.takes_opposite_arcs and not at.is_directed

    def clear(self) -> None:
        if self.file.calls or not (self.file.graph and self.file.graph.is_lecture):
            self.file.imported.clear()
        self.file.latest = None

    def fresh(self) -> Any:
        self.builds += 1
        return super().fresh()

    def calls(self, op: Operation) -> Iterator[operations.Call]:
        if op.on not in OWN:
            return super().calls(op)
        plan = self.file.calls[op.name]
        if plan.helper:
            return self._helper_calls(op, plan)
        given = plans.given_as(self.instance, plan)
        return (self._own_call(op, plan, given, probe) for probe in self._probes(plan))

    def _probes(self, plan: CallPlan) -> list[Probe]:
        at = self.instance
        return probes_for(plan.probes, at) if at.e or not plan.needs_edges else []

    def _own_call(
        self, op: Operation, plan: CallPlan, given: Given, probe: Probe
    ) -> operations.Call:
        ADOPTION.clear_caches()
        if not op.is_query:
            self.clear()
        graph = plan.uses_class and (self.shared() if op.is_query else self.fresh())
        callee, arguments = self.file.preparer(plan)(given, graph, *probe)
        return Finishing(callee, is_a_clean_exit), arguments

    def _helper_calls(self, op: Operation, plan: CallPlan) -> Iterator[operations.Call]:
        """It is found at once, since no count can be made in the middle of another."""
        helper = Helper(self.file.imported.module, plan.helper)

        def caller(each: CallPlan, probe: Probe) -> operations.Call:
            return self._own_call(op, each, plans.given_as(self.instance, each), probe)

        if op.name not in self.dearest:
            ways = [(each, probe) for each in (plan, *plan.also) for probe in self._probes(each)]
            found = {}
            for each in ways:
                found[each] = helper.calls_in(caller(*each), self.most_effort)
                if found[each].is_stopped:
                    self.is_cut_short = True
                    break
            self.scouting += sum(each.effort for each in found.values())
            made = [each.steps for each in found.values() if each.steps]
            way = max(found, key=lambda way: max(found[way].steps, default=0), default=None)
            if not way or (place := found[way].dearest) is None:
                return iter(())
            self.dearest[op.name] = way, place
            self.spreads[op.name] = round(max(map(fmean, made)), 3), min(map(min, made))
        way, place = self.dearest[op.name]
        call = helper.call_in(caller(*way), place)
        return iter([(Finishing(call[0], _is_for_its_caller), call[1])] if call else [])

    def set_up_effort(self, op: Operation) -> float:
        if op.on not in OWN:
            return 0
        plan, at = self.file.calls[op.name], self.instance
        cells = sum(at.v**2 for form in plan.forms if FORMS[form].is_square)
        return ITEM_EFFORT * (at.v + at.e) * len(plan.forms) + cells / BULK_PER_STEP
