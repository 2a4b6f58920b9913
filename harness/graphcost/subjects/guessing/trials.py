"""Runs one reading of a function on tiny graphs, and says whether it did its work."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.subjects.guessing import marked, names
from graphcost.subjects.guessing.arguments import DISTINCT, SCRATCH, Options
from graphcost.subjects.guessing.marked import Uses
from graphcost.subjects.guessing.plans import (
    CallPlan,
    Preparer,
    adapted,
    given_as,
)
from graphcost.subjects.guessing.probes import LEAST_V, V, probes_for, tiny_graphs
from graphcost.subjects.guessing.slots import Target
from graphcost.subjects.guessing.watching import ENDLESS, MOST_LINES, Watched, state_of, watch
from graphcost.subjects.guessing.work import is_straight, work_missed
from graphcost.subjects.submission import filled
from graphcost.workloads.forms import EDGES, FORMS
from graphcost.workloads.graphs import Instance
from graphcost.workloads.kinds import Kinds

EDGES_UNREAD = "it does not read the edges"
LINES_PER_RUN = 300  # which take as long as setting one up


class Trial(NamedTuple):
    """What one reading did on the tiny graphs of one kind."""

    problem: str
    steps: int = 0
    changes: bool = False
    adds_weights: bool = False
    reads_items: bool = False
    lines: int = 0  # that ran
    takes_zeros_for_weights: bool = False
    runs: Sequence[Watched] = ()  # or the one that failed

    @property
    def is_idle(self) -> bool:
        """Whether it ran without an error, yet did not do its work."""
        return bool(self.problem and self.lines)

    @property
    def reach(self) -> tuple[int, int]:
        """How far it got."""
        return self.steps, len({line for run in self.runs for line in run.lines})

    def outdoes(self, other: "Trial", factor: int) -> bool:
        """Whether it ran more lines, or took so many times the steps."""
        return (self.lines, self.steps) > (other.lines, factor * other.steps)


class Bench:
    """Where one function is tried."""

    def __init__(self, options: Options, target: Target, is_named: bool, is_led: bool) -> None:
        """`is_led` says that another function has settled the form of its graph."""
        self.options, self.target, self.is_named, self.is_led = options, target, is_named, is_led
        self.imported, self.graph = options.imported, options.graph
        self.kind = self.graph and adapted(self.imported, self.graph)
        self.runs = 0

    def run(
        self,
        plan: CallPlan,
        prepare: Preparer,
        at: Instance,
        probe: tuple[int, int],
        uses: Uses | None = None,
    ) -> tuple[Watched, bool]:
        """Also whether it changed what it was given. With `uses`, the numbers are marked."""
        given, noted = given_as(at, plan), Uses(set(), set())

        self.imported.clear()
        ready = self._built(at) if plan.uses_class else None
        graph = ready and ready.result
        if not (ready and ready.error):
            given = marked.marked(given, noted) if uses else given
            ready = watch(lambda: prepare(given, graph, *probe))
        if ready.error:
            self.runs += 1
            return ready, False
        callee, arguments = ready.result
        held = graph, arguments, [getattr(self.imported.module, name) for name, _ in plan.settings]
        before = None if uses else state_of(held)
        for each in noted:
            each.clear()  # of the uses that building the input made
        watched = watch(lambda: callee(*arguments))
        self.runs += 1 + watched.steps // LINES_PER_RUN
        for kept, new in zip(uses or (), noted, strict=False):
            kept |= new
        return watched, not uses and state_of(held) != before

    def _built(self, at: Instance) -> Watched:
        """With the file's class. Only its first build of each graph might not end."""
        key, ended = (at.v, at.is_directed, *at.edges), self.options.built
        is_two_way = bool(self.graph and self.graph.is_directed and not at.is_directed)
        most_lines = math.inf if key in ended else MOST_LINES
        watched = watch(lambda: self.kind and filled(self.kind(at.v), at, is_two_way), most_lines)
        if not watched.error:
            ended.add(key)
        return watched

    def _runs(self, plan: CallPlan, prepare: Preparer, at: Instance) -> list[tuple[Watched, bool]]:
        """With each probe, up to the first that fails."""
        made = []
        for probe in probes_for(plan.probes, at):
            made.append(self.run(plan, prepare, at, probe))
            if made[-1][0].error:
                break
        return made

    def trial(
        self, plan: CallPlan, prepare: Preparer, kinds: Kinds, has_weights: bool = True
    ) -> Trial:
        function, runs, changes = self.target.function, list[Watched](), False
        uses = Uses(set(), set())
        sizes = (tiny_graphs(kinds, v, has_weights) for v in (V, LEAST_V))
        for usual, least in zip(*sizes, strict=True):
            at, steps = usual, sum(run.steps for run in runs)
            made = self._runs(plan, prepare, at)
            if made and made[-1][0].error == ENDLESS and _may_be_slow(at, runs):
                made = self._runs(plan, prepare, at := least)
            if made and made[-1][0].error:
                return Trial(made[-1][0].error, steps, runs=[made[-1][0]])
            runs += (run for run, _ in made)
            changes |= any(has_changed for _, has_changed in made)
            if plan.forms and (probes := probes_for(plan.probes, at)):
                # A neighbour that is compared with the vertex 0 or 1 would pass for a cell.
                self.run(plan, prepare, at, max(probes, key=min), uses)
        lines = {line for run in runs for line in run.lines}
        graphs = [slot.name for slot in self.options.graph_slots(self.target)]
        problem = marked.misreading(uses) or work_missed(function, runs, graphs)
        is_mutator = names.removes(function.__name__) or names.adds(function.__name__)
        makes_anew = any(isinstance(run.result, self.target.holder or ()) for run in runs)
        if is_mutator and self.target.is_on_class and not (changes or makes_anew):
            problem = problem or "it left the graph as it was"
        is_plain = is_straight(function) and self.options.names_a_graph(self.target)
        is_plain |= self.is_led and not plan.arguments  # so nothing at all is made up
        reads_edges = plan.uses_class or any(uses) or _differ(runs) or is_plain
        is_made_up = has_scratch(plan) or DISTINCT in plan.arguments
        if is_made_up and not any(uses):  # its cost may lie in what it is handed there
            ends = (self.run(plan, prepare, at, (0, V - 1))[0] for at in tiny_graphs(kinds))
            reads_edges = _differ([*ends]) and not is_on_edges(plan)
        if not reads_edges:
            problem = problem or EDGES_UNREAD
        is_meant = self.is_named or self.is_led or plan.links_objects or bool(self.options.form)
        is_meant |= plan.uses_class and not plan.forms
        if not (
            is_meant
            or marked.is_read_as_a_graph(uses)
            or self.options.is_said_to_take_a_graph(self.target)
        ):
            problem = problem or "nothing shows that it takes a graph; name it to have it run"
        adds_weights = bool(uses.of_weights & {marked.SUMMED, marked.ORDERED})
        steps, takes_zeros = sum(run.steps for run in runs), marked.takes_zeros_for_weights(uses)
        seen = any(uses), len(lines), takes_zeros, runs
        return Trial(problem, steps, changes, adds_weights, *seen)


def _may_be_slow(at: Instance, earlier: Sequence[Watched]) -> bool:
    """Code that was quick on the other graphs is stuck, if it does not end on a sparser one."""
    most = max((run.steps for run in earlier), default=MOST_LINES)
    return at.e >= at.v - 1 or most > MOST_LINES / 50


def is_on_edges(plan: CallPlan) -> bool:
    return any(FORMS[form].layout == EDGES for form in plan.forms)


def has_scratch(plan: CallPlan) -> bool:
    return not SCRATCH.isdisjoint(plan.arguments)


def _differ(runs: Sequence[Watched]) -> bool:
    return len({(repr(state_of(run.result)), run.printed, run.steps) for run in runs}) > 1
