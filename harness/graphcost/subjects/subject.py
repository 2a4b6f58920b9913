"""The code under test, behind one face whatever its language."""

import importlib
import importlib.util
import inspect
import itertools
import sys
from collections.abc import Callable, Iterable
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any, Protocol

from graphcost.counting.tally import USUAL
from graphcost.errors import InputError
from graphcost.workloads.graphs import Instance, Series
from graphcost.workloads.operations import Call, Interface, Operation, Stage


class Heap(Protocol):
    """Reads the memory of code that does not keep it in Python's objects."""

    def stored_cells(self, root: Any) -> int: ...

    def snapshot(self, root: Any) -> object: ...

    def peak_bytes(self, calls: Iterable[Call]) -> list[int]: ...


class Subject:
    """A Python class, measured as it is. Every other kind of subject derives from this."""

    storage_unit = "cells"
    heap: Heap | None = None
    takes_opposite_arcs = False  # which are one edge twice, if its graphs are undirected
    may_remember = False  # whether it can keep answers where a fresh graph does not clear them

    def __init__(self, kind: Callable[..., Any]) -> None:
        self.kind = self.timed_kind = kind
        self.setting = USUAL

    def stage(self, interface: Interface, instance: Instance, is_timed: bool = False) -> Stage:
        return Stage(self.timed_kind if is_timed else self.kind, interface, instance)

    def arranged(self, instance: Instance) -> Instance:
        """One of the usual shapes, as it is given to this subject."""
        return instance.for_insertion()

    def is_guessed(self, op: Operation) -> bool:
        """If so, an error in it may be graphcost's misreading, and is not held against the code."""
        return False

    def takes_weights(self, interface: Interface) -> bool:
        return takes_arguments(getattr(self.kind, interface.insert.call, None), 4)

    def activity(self, op: Operation, series: Series, at: Instance) -> str:
        return f"{op.name} on the {series.shape} graph with v = {at.v}, e = {at.e}"


def takes_arguments(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except (TypeError, ValueError):
        return False
    return True


def import_file(path: Path) -> ModuleType:
    """Import a file as a module, so that its `__main__` block stays quiet and its helpers load."""
    sys.path.insert(0, str(path.parent))
    package = list(itertools.takewhile(lambda f: (f / "__init__.py").is_file(), path.parents))
    names = [*(folder.name for folder in reversed(package)), path.stem]
    if package and all(map(str.isidentifier, names)) and names[0] not in sys.modules:
        sys.path.insert(0, str(package[-1].parent))  # it may import its siblings by relative name
        return importlib.import_module(".".join(names))
    # A file named like a module that is already loaded must not replace that module.
    name = path.stem if path.stem not in sys.modules else f"{path.stem}_under_test"
    spec = importlib.util.spec_from_file_location(
        name, path, loader=SourceFileLoader(name, str(path))
    )
    if spec is None or spec.loader is None or not path.is_file():
        raise InputError(f"cannot read {path}: no such Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def load_class(target: str) -> Subject:
    place, _, name = target.rpartition(":")
    try:
        module = (
            import_file(Path(place)) if place.endswith(".py") else importlib.import_module(place)
        )
    except ModuleNotFoundError as error:
        raise InputError(f"cannot load {target}: {error}") from None
    if not isinstance(kind := getattr(module, name, None), type):
        raise InputError(f"{place} has no class {name}")
    return Subject(kind)
