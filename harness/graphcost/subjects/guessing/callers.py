"""Chooses between calling a function directly and leaving that to one of its callers."""

import functools
import inspect
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.subjects.findings import Request
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.arguments import Options
from graphcost.subjects.guessing.functions import CallGuess
from graphcost.subjects.guessing.names import Role
from graphcost.subjects.guessing.plans import CallPlan
from graphcost.subjects.guessing.probes import narrowings
from graphcost.subjects.guessing.slots import Target
from graphcost.subjects.guessing.watching import definition_of
from graphcost.subjects.guessing.work import deep_lines, work_missed
from graphcost.workers import worker
from graphcost.workloads.kinds import DIRECTED, WEIGHTED, parse_kinds

_MADE_UP = {Role.MARKS, Role.GATHERED, Role.PARENT, Role.STATE, Role.AMOUNT, Role.UNKNOWN}


class Way(NamedTuple):
    plan: CallPlan | None
    failure: str = ""


class Callers:
    def __init__(self, options: Options, targets: Sequence[Target], request: Request) -> None:
        """`targets` are those that may be run for another's sake."""
        self.options, self.request, self.targets = options, request, targets
        self._guess, self._callees = functools.cache(self._guessed), functools.cache(self._reached)

    def is_named(self, target: Target) -> bool:
        return bool(self.request.names & target.spellings) or target.path == self.request.picked

    def _guessed(self, target: Target) -> CallGuess:
        lead = self._lead(target)
        worker.doing(f"the experiments on {target.path}")
        with self.options.imported.keeping_globals():
            return CallGuess(self.options, target, self.request.kinds, self.is_named(target), lead)

    def _lead(self, target: Target) -> CallPlan | None:
        """Of those that share a graph, the one with most code asks most of its form."""
        home = self.options.home_of_graph(target)
        sharing = (t for t in self.targets if home and self.options.home_of_graph(t) == home)
        leader = max(
            sharing, key=lambda each: len(self.options.code(each.function)), default=target
        )
        return None if leader == target else self._guess(leader).plan

    def _reached(self, target: Target) -> set[str]:
        return {each.name for each in self.options.reached(target.function)}

    def _leads_to(self, caller: Target, callee: Target) -> bool:
        return caller != callee and callee.function.__name__ in self._callees(caller)

    def _steps_under(self, caller: Target, helper: Target) -> int:
        """The lines of its own that ran in its caller's trials, if it did its work there."""
        guess, node = self._guess(caller), definition_of(helper.function)
        runs = guess.trials[guess.plan].runs if guess.plan else ()
        if not node or work_missed(helper.function, runs, ()):
            return 0
        file, last = helper.function.__code__.co_filename, node.end_lineno or 0
        own = [(file, line) for line in range(node.lineno, last + 1)]
        return sum(run.lines[place] for run in runs for place in own)

    def _within_callers(self, helper: Target) -> CallPlan | None:
        """The outermost ones, which no other would have to set anything up for."""
        function = helper.function
        if function.__name__ == "__init__" or inspect.isgeneratorfunction(function):
            return None
        every = (each for each in self.targets if self._leads_to(each, helper))
        able = {each: steps for each in every if (steps := self._steps_under(each, helper))}

        def is_inner(caller: Target) -> bool:
            return self._needs_set_up(caller) and any(self._leads_to(c, caller) for c in able)

        outer = [each for each in able if not is_inner(each)] or [*able]
        outer.sort(key=able.__getitem__, reverse=True)
        plans = [plan for each in outer if (plan := self._guess(each).plan)]
        if not plans:
            return None
        first = min(plans, key=lambda plan: narrowings(plan.kinds))
        others = [plan for plan in plans if plan is not first]
        also = tuple(plan for plan in others if {*plan.kinds} ^ {*first.kinds} <= {WEIGHTED})
        return first._replace(
            helper=helper.path,
            changes=True,
            kinds=parse_kinds([kind for plan in (first, *also) for kind in plan.kinds]),
            also=also,
            unrun=tuple(plan.function for plan in others if plan not in also),
        )

    def _needs_set_up(self, target: Target) -> bool:
        return (
            any(slot.roles[0] in _MADE_UP for slot in self.options.slots(target))
            or not self.options.names_a_graph(target)
            or names.is_a_helper(target.function.__name__)
        )

    def _does_more_within(self, target: Target) -> bool:
        """Whether a caller takes it into a loop or a recursion that its own trials did not."""

        def lines(each: Target) -> set[int]:
            guess = self._guess(each)
            runs = guess.trials[guess.plan].runs if guess.plan else ()
            return {line for run in runs for _, line in (*run.lines, *run.recursed)}

        deep = {line for node in self.options.reached(target.function) for line in deep_lines(node)}
        missed = deep - lines(target)
        callers = (each for each in self.targets if self._leads_to(each, target))
        return any(lines(each) & missed for each in callers)

    def way_to(self, target: Target, is_wanted: bool) -> Way:
        """A survey passes over the helpers that could not be run alone, which are most of them."""
        guess, within = self._guess(target), self._within_callers(target)
        if within and not (guess.plan or is_wanted):
            return Way(None, f"only {within.function} can call it; --op measures it there")
        if within and guess.plan and not self._needs_set_up(target):
            is_alike = (
                guess.plan.forms == within.forms and guess.plan.uses_class == within.uses_class
            )
            is_narrower = narrowings(within.kinds) > narrowings(guess.plan.kinds)
            is_turned = (DIRECTED in within.kinds) != (DIRECTED in guess.plan.kinds)
            is_turned &= not (within.uses_class or is_narrower)
            if is_alike and not (is_turned or self._does_more_within(target)):
                within = None
        return Way(within or guess.plan, guess.failure)
