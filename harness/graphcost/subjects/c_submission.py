"""A user's C, once built: its steps, its heap and its source lines."""

import ctypes
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from graphcost.counting.meter import BULK_PER_STEP, METER
from graphcost.counting.tally import Setting
from graphcost.errors import Overrun, SubjectError
from graphcost.subjects import c_build
from graphcost.subjects.c_library import (
    SIGNATURES,
    CMeter,
    Entry,
    entries_of,
    graph_class,
)
from graphcost.subjects.c_lines import SourceLines
from graphcost.subjects.c_sources import remember_source
from graphcost.subjects.calls import Call
from graphcost.subjects.submission import CURSOR, Submission
from graphcost.workloads import operations
from graphcost.workloads.operations import Interface
from graphcost.workloads.shapes import hubs

# Library functions that take constant time, end the program, or work through counted callbacks.
HARMLESS = (
    "tsearch tfind tdelete twalk _setjmp _longjmp "
    "qsort bsearch abort exit _exit __assert_fail __errno_location "
    "vsprintf vsnprintf "  # through which the meter charges sprintf
    "printf fprintf puts fputs putchar putc fputc fwrite fflush perror stdout stderr "
    "abs labs llabs rand srand random srandom time ffs ffsl ffsll "
    "ceil floor round sqrt pow log log2 exp fabs fmin fmax fmod"
)
OVERRAN_ARRAY = 3
FAULTS = {
    1: "it freed a block twice",
    2: "a block had been written past its end",
    OVERRAN_ARRAY: "it ran off the end of an array",
}
OFF_THE_METER = -1
MOST_WATCHED_BYTES = 100_000
_VISITOR = ctypes.PYFUNCTYPE(None, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_size_t)
LEAK_GRAPH = 8, hubs(8, 10)


class CPlan(NamedTuple):
    sources: tuple[Path, ...]
    defined: frozenset[str]  # the lecture's functions that it has, under whatever names
    # The rest is for C that has names of its own:
    is_guess: bool = False
    first: int = 0  # the number of the first vertex
    registers: bool = False  # whether each vertex must be added
    is_weighted: bool = False
    is_directed: bool = False
    variables: frozenset[str] = frozenset()  # globals, and statics inside functions
    probes: Mapping[str, str] = {}  # by function, a key of PROBES
    build: str = ""  # the subfolder of its libraries, since a path is only ever loaded once


def known_functions() -> set[str]:
    return {*HARMLESS.split(), *c_build.wrapped_functions()}


class CSubmission(Submission):
    storage_unit = "heap bytes"
    last_steps = 0

    def __init__(self, folder: Path, plan: CPlan) -> None:
        self.plan = plan
        for path in plan.sources:
            remember_source(path)
        self.path = folder / plan.build / c_build.COUNTED
        self.library, entries = entries_of(self.path)
        self.meter = CMeter.in_dll(self.library, "graphcost_meter")
        self.meter.steps = OFF_THE_METER
        self.unseen = c_build.symbols(self.path, "U", "-D") - known_functions()
        super().__init__(graph_class(entries, self.meter, self.metered, not plan.is_guess))
        self.heap = self
        self.setting = Setting(settle=SourceLines(self.path, self.meter).settle)
        self.optimised, entries = entries_of(folder / plan.build / c_build.OPTIMISED)
        self.timed_kind = graph_class(entries, CMeter(), lambda entry: entry, not plan.is_guess)
        names = (f"graph_{name}" for name in SIGNATURES)
        self.absent = {name: f"{name} is missing" for name in names if name not in plan.defined}

    def takes_weights(self, interface: Interface) -> bool:
        return self.plan.is_weighted

    def metered(self, entry: Entry) -> Entry:
        meter, unseen = memoryview(self.meter).cast("B").cast("q"), self.unseen  # quicker so
        spent, fault = (field.offset // 8 for field in (CMeter.steps, CMeter.fault))

        def call(*args: Any) -> Any:
            meter[spent] = 0
            result = entry(*args)
            self.last_steps = steps = meter[spent]
            meter[spent] = OFF_THE_METER
            METER.at.within += steps  # `SourceLines` gives them to their own lines later
            METER.room -= steps // BULK_PER_STEP
            METER.at.step()
            if unseen:
                METER.unseen |= unseen
            if meter[fault]:
                error = Overrun if meter[fault] == OVERRAN_ARRAY else SubjectError
                raise error(FAULTS[meter[fault]])
            return result

        return call

    def spelt(self, call: Call) -> str:
        if call.name == "graph_new":
            return f"{call.graph} = graph_new({call.args[0]})"
        text = f"{call.name}({', '.join(map(str, (call.graph, *call.args)))})"
        return f"{text}, read to its end and freed," if call.name in CURSOR else text

    def watch_memory(self) -> None:
        self.meter.is_strict = True

    def stored_cells(self, root: Any) -> int:
        METER.unseen |= self.unseen
        return max(int(root.stored), 1)

    def memory(self) -> dict[int, bytes]:
        """Each live block, by the order in which it was allocated."""
        blocks: dict[int, bytes] = {}
        visitor = _VISITOR(lambda serial, *place: blocks.update({serial: ctypes.string_at(*place)}))
        self.library.graphcost_visit_blocks(visitor)
        return blocks

    def snapshot(self, root: object) -> object:
        """Past a point it is too dear to read, and the query is taken to have changed the graph."""
        return self.memory() if self.meter.live_bytes < MOST_WATCHED_BYTES else object()

    def peak_bytes(self, calls: Iterable[operations.Call]) -> list[int]:
        peaks = []
        for function, args in calls:
            start = self.meter.peak_bytes = self.meter.live_bytes
            function(*args)
            peaks.append(max(self.meter.peak_bytes - start, 1))
        return peaks

    def _left_behind(self, with_cursors: bool) -> tuple[int, int]:
        before = self.meter.live_bytes, self.meter.live_blocks
        v, edges = LEAK_GRAPH
        graph = self.kind(v)
        for edge in edges:
            graph.add_edge(*edge)
        for a in range(v if with_cursors else 0):
            graph.get_neighbors(a).free()
            cursor = graph.get_neighbors(a)
            while cursor.has_more():
                cursor.next()
            cursor.free()
        graph.free()
        return self.meter.live_bytes - before[0], self.meter.live_blocks - before[1]

    def leaks(self) -> dict[str, str]:
        leaks, (v, edges) = {}, LEAK_GRAPH
        explained = 0, 0
        for op, with_cursors in (("graph_free", False), ("graph_free_neighbors", True)):
            if with_cursors and self.obstacle(op):
                break
            self._left_behind(with_cursors)  # what is allocated once and kept is not a leak
            left = self._left_behind(with_cursors)
            size, blocks = left[0] - explained[0], left[1] - explained[1]
            explained = left
            if size > 0 and not self.obstacle(op):
                leaks[op] = (
                    f"memory leak: {size:,} bytes in {blocks} block(s) are still allocated after "
                    f"{op}, on a graph with v = {v}, e = {len(edges)}"
                )
        return leaks
