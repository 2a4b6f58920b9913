"""C that has names of its own. Only one graph lives at a time, and all is wiped before the next."""

import ctypes
import itertools
import mmap
from array import array
from collections.abc import Iterator
from ctypes import c_size_t, c_uint, c_void_p
from functools import partial
from pathlib import Path
from typing import Any

from graphcost.counting.meter import BULK_PER_STEP, METER
from graphcost.subjects import c_build
from graphcost.subjects.c_guessing.arguments import MOST_ARRAYS
from graphcost.subjects.c_library import Entry
from graphcost.subjects.c_sources import ROOM_FOR_EDGES
from graphcost.subjects.c_submission import CPlan, CSubmission
from graphcost.subjects.guessing.probes import probes_for
from graphcost.subjects.submission import LoneStage, edges_to_add
from graphcost.workloads.graphs import Instance
from graphcost.workloads.operations import OWN, Call, Interface, Operation, Stage

MOST_STEPS = 2**62


class _Globals:
    """The variables of one library, with what they held when it was loaded."""

    def __init__(self, library: ctypes.CDLL, path: Path, plan: CPlan) -> None:
        rows = [line.split() for line in c_build.run_tool("nm", "-S", path).stdout.splitlines()]
        first = ctypes.c_int.in_dll(library, "graphcost_first")
        base = ctypes.addressof(first) - next(
            int(r[0], 16) for r in rows if r[-1] == "graphcost_first"
        )
        first.value = plan.first
        ctypes.c_int.in_dll(library, "graphcost_registers").value = plan.registers
        self.places = [
            (base + int(row[0], 16), int(row[1], 16))
            for row in rows
            if len(row) == 4 and row[2] in "bBdD" and row[3].partition(".")[0] in plan.variables
        ]
        self.initial = self.read()

    def read(self) -> list[bytes]:
        return [ctypes.string_at(*place) for place in self.places]

    def restore(self) -> None:
        for (address, size), data in zip(self.places, self.initial, strict=True):
            ctypes.memmove(address, data, size)


class GuessedC(CSubmission):
    def __init__(self, folder: Path, plan: CPlan) -> None:
        super().__init__(folder, plan)
        self.takes_opposite_arcs = plan.is_directed
        self.globals = _Globals(self.library, self.path, plan)
        self.timed_globals = _Globals(self.optimised, folder / plan.build / c_build.OPTIMISED, plan)

    def is_guessed(self, op: Operation) -> bool:
        return True

    def stage(self, interface: Interface, instance: Instance, is_timed: bool = False) -> Stage:
        return _Stage(self, interface, instance, is_timed)

    def clear(self, is_timed: bool = False) -> None:
        self.latest = None
        self.library.graphcost_release_all()
        (self.timed_globals if is_timed else self.globals).restore()

    def memory(self) -> dict[int, bytes]:
        """With the globals."""
        return super().memory() | {-1 - at: data for at, data in enumerate(self.globals.read())}

    def take_sites(self) -> frozenset[tuple[int, int]]:
        """The steps at each place in the code, since they were last taken."""
        meter = self.meter
        counts = {site: meter.counts[site] for site in meter.touched[: meter.touched_count]}
        for site in counts:
            meter.counts[site] = 0
        meter.touched_count = 0
        return frozenset(counts.items())

    def _capped(self, call: Entry, *arguments: object) -> None:
        """It can be stopped in the middle, since what it leaves behind will be wiped."""
        self.meter.most_steps = max(int(min(METER.room * BULK_PER_STEP, MOST_STEPS)), 1)
        try:
            call(*arguments)
            is_stopped = not self.meter.most_steps
        finally:
            self.meter.most_steps = self.meter.fault = 0
        if is_stopped:
            METER.stop()

    def own_call(
        self, name: str, graph: Any, probe: tuple[int, int], is_timed: bool = False
    ) -> Call:
        entry: Entry = (self.optimised if is_timed else self.library)[f"graphcost_own_{name}"]
        entry.restype, entry.argtypes = None, (c_void_p, c_uint, c_uint, c_void_p, c_size_t)  # type: ignore[attr-defined]
        stride = 8 * (graph.count + ROOM_FOR_EDGES)  # it may fill as many cells as there are edges
        pages = mmap.mmap(
            -1, stride * MOST_ARRAYS, mmap.MAP_PRIVATE
        )  # zeroed only as they are used
        spare = ctypes.byref(ctypes.c_char.from_buffer(pages))
        return entry if is_timed else partial(self._capped, self.metered(entry)), (
            graph.handle,
            *probe,
            spare,
            stride,
        )


class _Stage(LoneStage):
    def __init__(
        self, subject: GuessedC, interface: Interface, at: Instance, is_timed: bool
    ) -> None:
        super().__init__(subject, interface, at, is_timed)
        self.c, self.is_timed = subject, is_timed
        self.doubles_edges = subject.plan.is_directed and not at.is_directed

    def clear(self) -> None:
        self.c.clear(self.is_timed)

    def made(self) -> Any:
        return self.kind(self.instance.v, self.instance.e * (1 + self.doubles_edges))

    def calls(self, op: Operation) -> Iterator[Call]:
        return self._own_calls(op.name) if op.on in OWN else super().calls(op)

    def set_up_effort(self, op: Operation) -> float:
        return self.instance.e * (1 + self.doubles_edges) * (op.on in OWN)

    def _own_calls(self, name: str) -> Iterator[Call]:
        """Each graph is built off the meter, which is several times quicker."""
        add = (self.c.optimised if self.is_timed else self.c.library).graphcost_addedges
        add.restype, add.argtypes = None, (c_void_p, c_void_p, c_size_t)
        arcs = edges_to_add(self.instance, self.doubles_edges)
        numbers = array("I", itertools.chain.from_iterable(arcs))
        for probe in probes_for(self.c.plan.probes[name], self.instance):
            graph = self.empty()
            add(graph.handle, numbers.buffer_info()[0], len(arcs))
            yield self.c.own_call(name, graph, probe, self.is_timed)
