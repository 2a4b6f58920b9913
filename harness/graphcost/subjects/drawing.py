"""Makes the libraries that draw do nothing, since they write files and take seconds a call."""

import importlib
import re
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from types import ModuleType

LIBRARIES = ("matplotlib", "pylab", "seaborn", "graphviz", "pydot", "pygraphviz", "pyvis")
_IN_NETWORKX = r"draw\w*|\w+_layout"
_DRAWING = re.compile(
    rf"\b(plt|pyplot|sns|{'|'.join(LIBRARIES)})\.[\w.]+\(|\b(nx|networkx)\.({_IN_NETWORKX})\("
)


def draws(code: str) -> bool:
    return bool(_DRAWING.search(code))


class _Nothing(ModuleType):
    """It is each of those modules, all that is in them, and all that they return."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *arguments: object, **named: object) -> object:
        return self

    __getitem__ = __setitem__ = __enter__ = __call__
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __call__

    def __exit__(self, *error: object) -> None:
        pass

    def __iter__(self) -> Iterator[object]:
        return iter((self, self))  # as in `figure, axes = subplots()`

    def __mro_entries__(self, bases: object) -> tuple[()]:
        return ()


class _Finder:
    def find_spec(self, name: str, *rest: object) -> ModuleSpec | None:
        is_ours = name.partition(".")[0] in LIBRARIES
        return ModuleSpec(name, self, is_package=True) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Nothing(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        pass


def switch_off(source: str) -> None:
    for name in [name for name in sys.modules if name.partition(".")[0] in LIBRARIES]:
        del sys.modules[name]
    sys.meta_path.insert(0, _Finder())
    if "networkx" in source and re.search(_IN_NETWORKX, source):
        scope = vars(importlib.import_module("networkx"))
        scope |= {name: _Nothing(name) for name in scope if re.fullmatch(_IN_NETWORKX, name)}
