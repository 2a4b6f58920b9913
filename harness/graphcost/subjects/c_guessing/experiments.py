"""Tries guessed C on tiny graphs, each time in a copy of the process, since it may crash."""

import ctypes
import itertools
import math
import os
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from graphcost.counting.meter import BULK_PER_STEP, METER
from graphcost.errors import SubjectError
from graphcost.subjects.c_guessing.arguments import Spelt
from graphcost.subjects.c_guessing.edits import TURNS, TURNS_TAKEN
from graphcost.subjects.c_guessing.entries import Entries
from graphcost.subjects.c_guessing.guessed import GuessedC
from graphcost.subjects.c_sources import ROOM_FOR_VERTICES, Sources
from graphcost.subjects.c_submission import FAULTS, CPlan
from graphcost.subjects.c_text import code_of, counts_from_one, counts_in_chars
from graphcost.subjects.findings import failed_guess
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.probes import (
    LEAST_V,
    SAMPLE,
    V,
    direction_of,
    in_parts,
    kinds_to_try,
    likely_probes,
    probes_for,
    tiny_graphs,
)
from graphcost.subjects.guessing.watching import ENDLESS
from graphcost.subjects.submission import filled
from graphcost.workers.worker import apart, limit_stack
from graphcost.workloads.graphs import Instance
from graphcost.workloads.inputs import Capacity
from graphcost.workloads.kinds import DIRECTED, WEIGHTED, Kinds, allows_isolated
from graphcost.workloads.shapes import Edge, hubs

PATIENCE, LEAST_PATIENCE = 2.0, 0.5  # seconds of CPU time for one experiment, and after a hang
STACK_BYTES = 16 * 2**20  # so that an endless recursion soon ends
MOST_STEPS = 24_000_000  # for one call on a tiny graph
SIZES = tuple(8 << k for k in range(11))  # in the search for a capacity
LARGER_V, LARGEST_V, LAST_CHAR = 40, 1024, 127


MOST_STRAIGHT = 1000  # steps; code that takes more has a loop, if only in a macro


class Trial(NamedTuple):
    """What a function did on the tiny graphs of one kind."""

    steps: set[int]  # of each call
    changes: bool
    turns: set[str]  # that a search took
    is_swayed: bool  # whether the edges ever changed its way through the code


class Expected(NamedTuple):
    """What a function's text says that it should be seen to do."""

    has_loop: bool
    tests_cells: bool
    turns: Mapping[str, int]  # each with a line

    def missed_in(self, trial: Trial) -> str:
        if (self.has_loop or max(trial.steps, default=0) > MOST_STRAIGHT) and len(trial.steps) == 1:
            return "it has a loop, yet took the same steps on every graph"
        for turn in (turn for turn in TURNS if turn in self.turns.keys() - trial.turns):
            return f"no input took its search {turn}, at line {self.turns[turn]}"
        is_blind = self.tests_cells and not trial.is_swayed
        return "it tests the matrix's cells, yet went the same way on every graph" * is_blind


class Experiments:
    def __init__(self, sources: Sources, entries: Entries, plan: CPlan) -> None:
        self.sources, self.entries, self.doubts = sources, entries, dict[str, str]()
        self.plan = plan._replace(
            is_weighted="gc_weight" in entries.adding.call or entries.adding.asked == 3
        )
        self.c, self.patience = GuessedC(sources.folder, self.plan), PATIENCE

    def _run(self, experiment: Callable[[], Any]) -> Any:
        """A text is what went wrong."""

        def watched() -> Any:
            limit_stack(STACK_BYTES)
            self.c.watch_memory()
            result = experiment()
            self.c.memory()  # which looks at the fence of each block
            return FAULTS.get(self.c.meter.fault, result)

        try:
            return apart(watched, self.patience)
        except SubjectError as error:
            self.patience = LEAST_PATIENCE if str(error) == ENDLESS else self.patience
            return str(error)

    def _built(self, at: Instance, doubles_edges: bool = False) -> Any:
        self.c.clear()
        return filled(self.c.kind(at.v, at.e * (1 + doubles_edges)), at, doubles_edges)

    def _ignores(self, v: int, earlier: Sequence[Edge], edges: Sequence[Edge]) -> str:
        self.c.clear()
        graph = filled(self.c.kind(v, len(earlier) + len(edges)), Instance(v, [*earlier]), False)
        for edge in edges:
            before = self.c.memory()
            graph.add_edge(*edge, 7)
            if self.c.memory() == before:
                return "an edge was ignored"
        return ""

    def _footprint(self, edge: Edge) -> set[tuple[int, int]]:
        """The words of an empty graph that an edge changes."""
        self.c.clear()
        graph = self.c.kind(SAMPLE.v, 1)
        before = self.c.memory()
        graph.add_edge(*edge, 7)
        after = self.c.memory()
        return {
            (block, at // 8)
            for block, old in before.items()
            if old != (new := after.get(block, b""))
            for at in range(min(len(old), len(new)))
            if old[at] != new[at]
        }

    def _is_one_way(self) -> bool:
        """An array of edges changes in one place whatever the ends, and may list each just once."""
        if (changed := self._footprint((1, 4))) != self._footprint((4, 1)):
            return True
        if changed != self._footprint((3, 5)):
            return False
        end, memory = 3 + self.plan.first, self.c.memory()
        words = (memory[block][8 * at : 8 * at + 8] for block, at in changed if block in memory)
        return sum(w[k : k + 4] == bytes(ctypes.c_int(end)) for w in words for k in (0, 4)) == 1

    def _answers(self) -> list[Edge]:
        graph = self._built(SAMPLE)
        return [
            pair for pair in itertools.permutations(range(SAMPLE.v), 2) if graph.has_edge(*pair)
        ]

    def settle(self) -> str:
        """Finds how vertices are numbered and added, and the direction, or says why it cannot."""
        text, failures = self.sources.text, []
        adder = self.entries.texts.bodies.get(self.entries.adding.name, "")
        is_shifted = bool(re.search(r"\[\s*\w+\s*-\s*1\s*\]\s*(\[|=|;|\.)", adder))
        is_shifted &= "++" not in adder
        if self.entries.layout and self.entries.layout.is_edge_list:
            ends = r"\.\s*(u|v|src|dest|from|to)\s*-\s*1\b"
            is_shifted = bool(re.search(ends, self.entries.texts.called))
        has_zero = re.search(rf"\b{self.entries.adding.name}\s*\((\s*&?\w+\s*,)?\s*0\s*,", text)
        firsts = (
            (1, 0) if is_shifted or (counts_from_one(code_of(text)) and not has_zero) else (0, 1)
        )
        has_letters = not self.entries.layout and re.search(r"-\s*'([Aa])'", text)
        is_counted = any(
            "gc_v" in each and "graphcost_registers" not in each for each in self.entries.making
        )
        ways = (False, True)[:: 1 if is_counted else -1] if self.entries.registering else (False,)
        for first, registers in itertools.product(
            [ord(has_letters[1])] if has_letters else firsts, ways
        ):
            self.plan = self.plan._replace(first=first, registers=registers)
            self.c = GuessedC(self.sources.folder, self.plan)
            if not (problem := self._run(lambda: self._ignores(SAMPLE.v, (), SAMPLE.edges))):
                self._find_direction()
                return ""
            failures.append(problem)
        return "; or ".join(dict.fromkeys(failures))

    def _find_direction(self) -> None:
        is_directed = direction_of(self._run(self._answers)) if self.entries.testing else None
        if self.entries.layout and self.entries.layout.is_edge_list:  # it lists an edge once
            text = self.sources.text
            wants_arcs = any(map(names.needs_arcs, self.entries.functions))
            is_directed = wants_arcs or bool(names.says_directed(text))
        elif is_directed is None:
            if self.entries.testing:
                self.doubts["graph_hasedge"] = (
                    "no reading of its answers gave the edges that were added"
                )
            is_directed = self._run(self._is_one_way)
        self.plan = self.plan._replace(is_directed=is_directed is not False)
        if self.entries.freeing and (failure := self._run(lambda: self._built(SAMPLE).free())):
            self.doubts["graph_free"] = failure

    def capacity(self) -> Capacity:
        """The largest of the sizes tried at which the last edges still go in."""
        fixed = self.entries.capacity() or math.inf
        for name in (n for n, size in self.sources.raised.items() if size == ROOM_FOR_VERTICES):
            # Through a pointer, running off the end of a local array would pass unseen.
            if re.search(
                rf"\b(?!char\b)\w+\s+\w+\s*\[\s*{name}\s*\]\s*;", self.entries.texts.called
            ):
                fixed = min(fixed, ROOM_FOR_VERTICES - 1)
        adder = self.entries.functions.get(self.entries.adding.name)
        letters = [k for k in adder.parameters.values() if k.name == "char"] if adder else []
        has_chars = len(letters) > 1 or counts_in_chars(self.entries.texts.called)
        if self.plan.first > 1 or has_chars:  # past which two vertices would be one
            fixed = min(fixed, LAST_CHAR - self.plan.first)
        vertices = edges = math.inf
        for v in (v for v in SIZES if v <= min(fixed, LARGEST_V)):
            if self._run(lambda v=v: self._ignores(v, (), [(v - 2, v - 1), (v - 1, 0)])):  # type: ignore[misc]
                vertices = v // 2
                break
        v = int(min(vertices, fixed, 130))
        for e in (e for e in SIZES if e <= v * (v - 1) // 2):
            *earlier, last = hubs(v, e)
            if self._run(lambda a=earlier, b=last: self._ignores(v, a, [b])):  # type: ignore[misc]
                edges = e // 4  # it may be given each both ways
                break
        return Capacity(min(vertices, fixed), edges)

    def _steps(self, name: str, probes: str, kinds: Kinds, v: int = V) -> Trial:
        steps, changes, ways = set(), False, defaultdict(set)
        most = min(self.entries.capacity() or LARGER_V, LARGER_V)
        larger = Instance(most, hubs(most, most - 1), is_directed=DIRECTED in kinds)
        bare = [Instance(SAMPLE.v, [], is_directed=DIRECTED in kinds)] * allows_isolated(kinds)
        most_steps = MOST_STEPS * (self.patience / PATIENCE) ** 2
        taken = (ctypes.c_int * len(TURNS)).in_dll(self.c.library, TURNS_TAKEN)
        for at in (*tiny_graphs(kinds, v), larger, *bare):
            for probe in probes_for(probes, at):
                graph = self._built(at, self.plan.is_directed and not at.is_directed)
                function, arguments = self.c.own_call(name, graph, probe)
                before = self.c.memory()
                METER.room = most_steps / BULK_PER_STEP
                self.c.take_sites()
                function(*arguments)
                ways[at.v, probe].add(self.c.take_sites())
                may_explode = at is larger and any(taken)  # a search that ended on the tiny ones
                if self.c.last_steps >= most_steps and not may_explode:
                    if v > LEAST_V and any(taken):  # it may be only very slow
                        return self._steps(name, probes, kinds, LEAST_V)
                    raise SubjectError(ENDLESS)
                steps.add(self.c.last_steps)
                changes |= self.c.memory() != before
        turns = {*itertools.compress(TURNS, taken)}
        return Trial(steps, changes, turns, any(len(each) > 1 for each in ways.values()))

    def on_function(
        self, spelt: Spelt, own: Kinds, asked: Kinds, expected: Expected
    ) -> tuple[str, Kinds] | str:
        """Its probes, and the widest kind of graph on which it works; or why it does not."""
        self.patience, deadline = PATIENCE, os.times().children_user + 2 * PATIENCE
        failure, weighted = "", [kind for kind in own if kind == WEIGHTED]
        directions = [(DIRECTED,), ()] if DIRECTED in own else [()]
        layout, text = self.entries.layout, self.sources.text
        wants_arcs = DIRECTED in asked or names.needs_arcs(spelt.name) or names.says_directed(text)
        if layout and not layout.is_edge_list and not wants_arcs:  # the direction is ours to give
            directions.reverse()
        for probes, direction in itertools.product(
            likely_probes(spelt.name, spelt.vertices), directions
        ):
            for kinds in kinds_to_try(spelt.name, (*asked, *direction, *weighted)):
                if os.times().children_user > deadline:
                    return failure
                if problem := self._problem_of(spelt, expected, probes, kinds):
                    failure = failure or problem
                    continue
                wider = in_parts(kinds, asked)
                works = wider and not self._problem_of(spelt, expected, probes, wider)
                return probes, wider if wider and works else kinds
        return failure

    def _problem_of(self, spelt: Spelt, expected: Expected, probes: str, kinds: Kinds) -> str:
        result = self._run(lambda: self._steps(spelt.name, probes, kinds))
        if isinstance(result, str):
            return failed_guess(spelt.words, result)
        is_idle = names.removes(spelt.name) and not result.changes
        return expected.missed_in(result) or "it left the graph as it was" * is_idle
