"""Works out how to call a function or a method, and on which kinds of graph it does its work."""

import itertools
from collections.abc import Collection, Iterable

from graphcost.subjects.findings import failed_guess
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.arguments import Options
from graphcost.subjects.guessing.classes import labels_for
from graphcost.subjects.guessing.plans import (
    ALL_VERTICES,
    FROM_ONE,
    FROM_ZERO,
    CallPlan,
    Labels,
    Preparer,
    built,
    preparer,
)
from graphcost.subjects.guessing.probes import V, in_parts, kinds_to_try, narrowings, probes_for
from graphcost.subjects.guessing.sentences import spelt_out
from graphcost.subjects.guessing.slots import Target
from graphcost.subjects.guessing.trials import EDGES_UNREAD, Bench, Trial, has_scratch, is_on_edges
from graphcost.subjects.guessing.work import is_stub, may_stop_early
from graphcost.workloads.forms import EDGE_FORMS, FORMS
from graphcost.workloads.graphs import Instance
from graphcost.workloads.kinds import ACYCLIC, CONNECTED, DIRECTED, WEIGHTED, Kinds, parse_kinds

MOST_TRIES = 60  # for each way of labelling
# Likewise, of a function that nobody asked for by name. Those spent in vain on the file come off.
MOST_RUNS, FEWEST_RUNS = 3000, 750


class CallGuess:
    """`plan` is None if no reading did the work, and `failure` then says why."""

    def __init__(
        self, options: Options, target: Target, kinds: Kinds, is_named: bool, lead: CallPlan | None
    ) -> None:
        """`lead` is how a function that shares its graph is called."""
        self.lead = lead
        self.options, self.target, self.kinds = options, target, kinds
        self.imported, self.graph = options.imported, options.graph
        self.failure = "it does nothing" if is_stub(target.function) else options.obstacle(target)
        self.furthest = -1, 0
        self.bench, self.is_named = Bench(options, target, is_named, bool(lead)), is_named
        self.trials: dict[CallPlan, Trial] = {}  # of the readings that did the work
        self.plan = None if self.failure else self._best()
        self.failure = self.failure or EDGES_UNREAD * (not self.plan)

    def _best(self) -> CallPlan | None:
        own = [each.labels for each in (self.graph, self.lead) if each]
        code = self.options.code(self.target.function)
        others = [] if self.target.is_on_class else labels_for(self.imported.source, code)
        labellings, shown = [*dict.fromkeys([*own, *others])], self.options.shown_forms(self.target)
        working = filter(None, map(self._labelled, labellings))
        first = next(working, None)
        if first and shown and not {*first.forms} <= shown and not self.options.form:
            # The file's own form may have failed only for want of other labels.
            others_too = (
                self._labelled(each, shown) for each in labellings if each != first.labels
            )
            first = next(filter(None, others_too), first)
            layouts = {FORMS[form].layout for form in shown}
            if first.forms and layouts.isdisjoint(FORMS[form].layout for form in first.forms):
                self.failure = f"it does not run on {min(layouts)}, which is what the file gives it"
                return None
        if first and not own and first.labels == others[0] == FROM_ONE:
            # Code that starts from the vertex 0 finds it bare, and may end with no error.
            other = self._labelled(FROM_ZERO)
            by = 2 if other and other.forms == first.forms else 1  # or it fell back on a rarer form
            if other and self.trials[other].outdoes(self.trials[first], by):
                return other
        return first

    def _labelled(self, labels: Labels, forms: Collection[str] = FORMS) -> CallPlan | None:
        self.bench.runs, left = 0, max(MOST_RUNS - self.options.runs_in_vain // 2, FEWEST_RUNS)
        every: Iterable[CallPlan] = itertools.islice(
            self.options.readings(self.target, labels, self.lead.graph if self.lead else ""),
            MOST_TRIES,
        )
        every = (plan for plan in every if {*plan.forms} <= {*forms})
        readings = itertools.takewhile(lambda _: self.is_named or self.bench.runs < left, every)
        is_content = False  # with the keys of its likeliest form, which a list of edges only apes
        for at, plan in enumerate(readings):
            is_edge_list = is_on_edges(plan)
            if not (is_content and is_edge_list) and (found := self._with_kinds(plan)):
                found = self._or_on_a_matrix(self._fullest(found, readings))
                return self._or_on_trees(self._or_on_distances(found))
            is_content |= at == 0 and not is_edge_list and self.failure == EDGES_UNREAD
        self.options.runs_in_vain += self.bench.runs
        return None

    def _fullest(self, first: CallPlan, rest: Iterable[CallPlan]) -> CallPlan:
        """Other arguments beside the same graph may let it take more graphs, or run more lines."""
        if not narrowings(first.kinds) and not has_scratch(first):
            return first
        alike = (p for p in rest if (p.forms, p.probes) == (first.forms, first.probes))
        working = [first, *filter(None, map(self._with_kinds, alike))]
        best = min(working, key=lambda plan: (narrowings(plan.kinds), -self.trials[plan].lines))
        busier = (
            plan
            for plan in working
            if ALL_VERTICES in {*plan.arguments} - {*best.arguments}
            if self.trials[plan].steps > 2 * self.trials[best].steps
        )
        return next(busier, best)

    def _or_on_a_matrix(self, plan: CallPlan) -> CallPlan:
        """Code that only asks whether a cell is set runs on pairs too, and never looks inside."""
        if self.trials[plan].reads_items or len(plan.forms) != 1 or self.options.form:
            return plan
        found = self._with_form(plan, "matrix")
        return found if found and self.trials[found].reads_items else plan

    def _or_on_distances(self, plan: CallPlan) -> CallPlan:
        """To code that has infinity for no edge, a matrix with zeros is a complete graph."""
        is_misread = plan.forms == ["matrix"] and self.trials[plan].takes_zeros_for_weights
        if is_misread and plan.absent == 0 and not self.options.form:
            return self._with_form(plan, "distance-matrix") or plan
        return plan

    def _or_on_trees(self, plan: CallPlan) -> CallPlan:
        """Code for trees runs on any graph without cycles, and may explode there."""
        function, signature = self.target.function, f"{self.target.path} {self.target.parameters}"
        code = self.options.code(function)
        if names.says_it_takes_a_tree(function.__doc__ or "", code) and DIRECTED not in plan.kinds:
            narrowed = plan._replace(kinds=parse_kinds([*plan.kinds, ACYCLIC, CONNECTED]))
            self.trials[narrowed] = self.trials[plan]
            return narrowed
        is_for_trees = names.speaks_only_of_trees(signature, code)
        if is_for_trees and {DIRECTED, ACYCLIC} <= {*plan.kinds} - {*self.kinds} and plan.forms:
            return self._with_kinds(plan._replace(is_rooted=True)) or plan
        return plan

    def _with_form(self, plan: CallPlan, form: str) -> CallPlan | None:
        old, new = built(plan.forms[0]), built(form)
        other = plan._replace(
            callee=plan.callee.replace(old, new),
            arguments=tuple(each.replace(old, new) for each in plan.arguments),
            settings=tuple((name, value.replace(old, new)) for name, value in plan.settings),
        )
        return self._with_kinds(other)

    def _directions(self, plan: CallPlan) -> tuple[list[Kinds], bool]:
        """Best first, and whether that order rests on any evidence."""
        if plan.is_rooted:
            return [(ACYCLIC, CONNECTED)], True
        if DIRECTED in self.kinds:
            return [(DIRECTED,)], True
        if plan.uses_class and self.graph:
            return [(DIRECTED,), ()] if self.graph.is_directed else [()], True
        function, is_edge_list = self.target.function, {*plan.forms} <= {*EDGE_FORMS}
        said = names.says_directed(f"{function.__name__} {function.__doc__}")
        evidence = (
            said,
            names.needs_arcs(f"{function.__name__} {self.target.parameters}") or None,
            None if is_edge_list else self.options.demo_direction(self.target),
            names.says_directed(self.imported.source),
        )
        is_directed = next((each for each in evidence if each is not None), None)
        is_sure = is_directed is not None or is_edge_list  # which takes the same steps either way
        return [(DIRECTED,), ()][:: 1 if is_directed else -1], is_sure

    def _trial(self, plan: CallPlan, prepare: Preparer, kinds: Kinds) -> Trial:
        """A matrix may have to hold only 0 and 1."""
        trial = self.bench.trial(plan, prepare, kinds)
        may_want_ones = trial.is_idle or not (trial.problem or trial.adds_weights)
        if may_want_ones and plan.forms in (["matrix"], ["numpy"], ["dict-of-rows"]):
            plain = self.bench.trial(plan, prepare, kinds, has_weights=False)
            if not (trial.problem and plain.problem):
                return plain._replace(adds_weights=False)
        return trial

    def _with_kinds(self, plan: CallPlan) -> CallPlan | None:
        """The widest kind of graph on which it works."""
        prepare, (directions, is_sure) = preparer(self.imported, plan), self._directions(plan)
        found: list[tuple[Kinds, Trial]] = []
        function = self.target.function
        for direction in directions:
            for kinds in kinds_to_try(function.__name__, (*self.kinds, *direction)):
                if not (trial := self._trial(plan, prepare, kinds)).problem:
                    found.append((kinds, trial))
                    break
                if trial.reach > self.furthest:
                    self.failure, self.furthest = trial.problem, trial.reach
                    if not trial.lines:  # an error, which may be the fault of the guess
                        self.failure = failed_guess(spelt_out(plan), trial.problem)
                # With no steps it failed on a path, which is of every kind.
                if not trial.steps or trial.problem == EDGES_UNREAD:
                    break
            if found and is_sure and not (is_on_edges(plan) and ACYCLIC in found[0][0]):
                break
        if not found:
            return None
        # An undirected graph has twice the arcs, so code that does less on one stops early there.
        reached = self.options.reached(function)
        may_stop = is_on_edges(plan) or any(map(may_stop_early, reached))
        kinds, trial = min(found, key=lambda each: (narrowings(each[0]), -each[1].steps * may_stop))
        wider = in_parts(kinds, (*self.kinds, *[CONNECTED] * plan.is_rooted))
        if wider and not (other := self._trial(plan, prepare, wider)).problem:
            kinds, trial = wider, other
        has_weights = any(FORMS[form].has_weights for form in plan.forms) or trial.adds_weights
        if has_weights or (plan.uses_class and self.graph and self.graph.is_weighted):
            kinds = parse_kinds([*kinds, WEIGHTED])
        empty = Instance(V, [], is_directed=DIRECTED in kinds)
        runs = (
            self.bench.run(plan, prepare, empty, probe)[0]
            for probe in probes_for(plan.probes, empty)
        )
        needs_edges = any(run.error for run in runs)
        plan = plan._replace(kinds=kinds, changes=trial.changes, needs_edges=needs_edges)
        self.trials[plan] = trial
        return plan
