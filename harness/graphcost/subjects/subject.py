"""The code under test, behind one face whatever its language."""

import importlib
import importlib.util
import itertools
import sys
from collections.abc import Iterable
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType

from graphcost.counting.tally import USUAL
from graphcost.errors import InputError
from graphcost.measure import space
from graphcost.workloads.operations import Call


class Subject:
    """A Python class, measured as it is."""

    storage_unit = "cells"

    def __init__(self, kind: type) -> None:
        self.kind = kind
        self.timed_kind = kind
        self.setting = USUAL

    def storage(self, graph: object) -> int:
        return space.stored_cells(graph)

    def snapshot(self, graph: object) -> object:
        return space.snapshot(graph)

    def peak_bytes(self, calls: Iterable[Call]) -> list[int]:
        return space.peak_bytes(calls)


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
