"""Finds the graph class in a user's Python file."""

import inspect
from collections.abc import Mapping
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from graphcost.counting.tally import Setting, own_function
from graphcost.errors import InputError, unknown_name
from graphcost.subjects.calls import Call
from graphcost.subjects.subject import import_file, takes_arguments
from graphcost.subjects.submission import CURSOR, Submission
from graphcost.workers import worker
from graphcost.workloads.kinds import WEIGHTED, Kinds
from graphcost_impls.adapter import Adapter, WeightedAdapter

SPELLINGS = {
    "adding": ("add_edge", "addedge", "addEdge"),
    "testing": ("has_edge", "hasedge", "hasEdge"),
    "listing": ("neighbors", "get_neighbors", "neighbours", "get_neighbours", "getNeighbors"),
}
NOT_IN_PYTHON = ("graph_free", "graph_size", "graph_free_neighbors")
CONTRACT = "__init__(self, n), add_edge(self, v, w), has_edge(self, v, w) and neighbors(self, v)"


def _methods(kind: type) -> dict[str, str]:
    found = {}
    for role, names in SPELLINGS.items():
        for name in reversed(names):
            if inspect.isroutine(getattr(kind, name, None)):
                found[role] = name
    return found


def _is_template(kind: type) -> bool:
    """A base class or protocol that only lays out the methods."""
    codes = (getattr(getattr(kind, name), "__code__", None) for name in _methods(kind).values())
    is_unwritten = any(code and "NotImplementedError" in code.co_names for code in codes)
    return inspect.isabstract(kind) or getattr(kind, "_is_protocol", False) or is_unwritten


def _graph_class(module: ModuleType, path: Path, wanted: str) -> type:
    classes = {name: kind for name, kind in vars(module).items() if isinstance(kind, type)}
    if wanted and wanted not in classes:
        raise unknown_name(f"class in {path.name}", wanted, classes or ["(it has none)"])
    ranks = {
        kind: (kind.__module__ == module.__name__, len(methods), not _is_template(kind))
        for kind in ([classes[wanted]] if wanted else classes.values())
        if "adding" in (methods := _methods(kind)) and len(methods) > 1
    }
    if not ranks:
        subject = f"{wanted} is not a" if wanted else f"{path.name} has no"
        raise InputError(f"{subject} class with {CONTRACT}")
    first, *others = (kind for kind, rank in ranks.items() if rank == max(ranks.values()))
    if others:
        names = ", ".join(kind.__name__ for kind in (first, *others))
        raise InputError(
            f"{path.name} has several graph classes ({names}); "
            f"pick one, as in {path.name}:{first.__name__}"
        )
    return first


class PythonSubmission(Submission):
    def __init__(self, path: Path, class_name: str, kinds: Kinds) -> None:
        worker.doing(f"the import of {path.name}")
        self.plain = _graph_class(import_file(path), path, class_name)
        self.methods: Mapping[str, str] = _methods(self.plain)
        members = {"__slots__": (), "plain": self.plain, **self.methods}
        is_weighted = WEIGHTED in kinds and takes_arguments(
            getattr(self.plain, self.methods["adding"]), 4
        )
        super().__init__(type("Adapted", (WeightedAdapter if is_weighted else Adapter,), members))
        self.setting = Setting(focus=self.measured_function)
        absent = dict.fromkeys(NOT_IN_PYTHON, "not part of the Python contract")
        for role, functions in (("testing", ["graph_hasedge"]), ("listing", CURSOR)):
            if role not in self.methods:
                absent |= dict.fromkeys(functions, f"{SPELLINGS[role][0]} is missing")
        self.absent = absent

    def measured_function(self, callee: Any) -> FunctionType | None:
        """The user's own method, where the call goes through the adapter."""
        function, roles = own_function(callee), self.methods
        behind: dict[object, str | None] = {
            Adapter.__init__: "__init__",
            Adapter.add_edge: roles["adding"],
            WeightedAdapter.add_edge: roles["adding"],
            Adapter.has_edge: roles.get("testing"),
            Adapter.get_neighbors: roles.get("listing"),
        }
        name = behind.get(function)
        return own_function(getattr(self.plain, name)) if name else function

    def spelt(self, call: Call) -> str:
        arguments = ", ".join(map(str, call.args))
        if call.name == "graph_new":
            return f"{call.graph} = {self.plain.__name__}({arguments})"
        role = {"graph_addedge": "adding", "graph_hasedge": "testing"}.get(call.name, "listing")
        return f"{call.graph}.{self.methods[role]}({arguments})"
