"""Calls a built C library as if it were one of the Python representations."""

import ctypes
from collections.abc import Callable
from ctypes import c_int64, c_uint, c_uint64, c_void_p
from pathlib import Path
from types import SimpleNamespace
from typing import Any, ClassVar

from graphcost_impls.interface import Graph, Neighbors

SITES = 1 << 15
# Each entry point's result and arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "new": (c_void_p, c_uint, c_uint),
    "free": (None, c_void_p),
    "size": (c_uint, c_void_p),
    "hasedge": (c_uint, c_void_p, c_uint, c_uint),
    "addedge": (None, c_void_p, c_uint, c_uint, c_uint),
    "get_neighbors": (c_void_p, c_void_p, c_uint),
    "hasmore_neighbors": (c_uint, c_void_p),
    "next_neighbor": (c_uint, c_void_p),
    "free_neighbors": (None, c_void_p),
}
Entry = Callable[..., Any]


class CMeter(ctypes.Structure):
    """As laid out in meter.c."""

    _fields_ = (
        *((name, c_int64) for name in ("steps", "live_bytes", "peak_bytes", "live_blocks")),
        *((name, c_int64) for name in ("fault", "is_strict", "most_steps", "touched_count")),
        *((name, c_int64 * SITES) for name in ("touched", "counts")),
        *((name, c_uint64 * SITES) for name in ("addresses", "tops")),
    )


def entries_of(path: Path) -> tuple[ctypes.CDLL, dict[str, Entry]]:
    library, entries = ctypes.PyDLL(str(path)), dict[str, Entry]()
    for name, (result, *arguments) in SIGNATURES.items():
        if entry := getattr(library, f"graphcost_{name}", None):
            entry.restype, entry.argtypes = result, arguments
            entries[name] = entry
    return library, entries


class CCursor(Neighbors):
    __slots__ = ("graph", "handle", "is_open")

    def __init__(self, graph: "CGraph", a: int) -> None:
        self.is_open = False
        self.graph, self.handle = graph, graph.c.get_neighbors(graph.handle, a)
        self.is_open = True

    def has_more(self) -> bool:
        return bool(self.graph.c.hasmore_neighbors(self.handle))

    def next(self) -> int:
        return int(self.graph.c.next_neighbor(self.handle))

    def free(self) -> None:
        self.is_open = False
        self.graph.c.free_neighbors(self.handle)

    def __del__(self) -> None:
        if self.is_open:
            self.graph.unmetered.free_neighbors(self.handle)


class CGraph(Graph):
    """One that the harness lets go of is freed off the meter."""

    __slots__ = ("count", "handle", "is_open", "stored")
    c: ClassVar[SimpleNamespace]
    unmetered: ClassVar[SimpleNamespace]
    meter: ClassVar[CMeter]

    def __init__(self, size: int, edges: int = 0) -> None:
        self.is_open, before = False, self.meter.live_bytes
        self.count, self.handle = size, self.c.new(size, edges)
        self.is_open, self.stored = True, self.meter.live_bytes - before

    def free(self) -> None:
        self.is_open = False
        self.c.free(self.handle)

    def size(self) -> int:
        return int(self.c.size(self.handle)) if self.c.size else self.count

    def has_edge(self, a: int, b: int) -> bool:
        return bool(self.c.hasedge(self.handle, a, b))

    def add_edge(self, a: int, b: int, weight: int = 1) -> None:
        before = self.meter.live_bytes
        self.c.addedge(self.handle, a, b, weight)
        self.stored += self.meter.live_bytes - before

    def get_neighbors(self, a: int) -> Neighbors:
        return CCursor(self, a)

    def __del__(self) -> None:
        if self.is_open:
            self.unmetered.free(self.handle)


def graph_class(
    entries: dict[str, Entry], meter: CMeter, metered: Callable[[Entry], Entry], frees: bool = True
) -> type:
    stand_ins = {"size": None, "free": id, "free_neighbors": id}
    members = {
        "__slots__": (),
        "c": SimpleNamespace(**stand_ins | {name: metered(f) for name, f in entries.items()}),
        "unmetered": SimpleNamespace(**stand_ins | (entries if frees else {})),
        "meter": meter,
    }
    return type("CGraph", (CGraph,), members)
