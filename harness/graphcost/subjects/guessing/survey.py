"""Goes through a Python file: its graph class, that class's other methods, and its functions."""

import ast
import contextlib
import inspect
import math
import re
from collections.abc import Collection, Iterator
from types import FunctionType

from graphcost.claims.stated import stated_bounds
from graphcost.errors import InputError, unknown_name
from graphcost.paths import is_users
from graphcost.readings import Place
from graphcost.subjects.contract import contract_of, is_template, keeps_to_contract
from graphcost.subjects.drawing import draws
from graphcost.subjects.findings import Findings, Own, Request
from graphcost.subjects.guessing import names, sentences
from graphcost.subjects.guessing.arguments import Options
from graphcost.subjects.guessing.callers import Callers
from graphcost.subjects.guessing.classes import ClassGuess
from graphcost.subjects.guessing.makers import getter_of
from graphcost.subjects.guessing.methods import edge_adders, ranked
from graphcost.subjects.guessing.parts import Parts, classes_in, is_theirs
from graphcost.subjects.guessing.plans import LETTERS, CallPlan, ClassPlan, Driving, parameters_of
from graphcost.subjects.guessing.slots import Target
from graphcost.subjects.guessing.watching import definition_of
from graphcost.subjects.importing import Imported
from graphcost.subjects.listings import Definition, definitions_in
from graphcost.subjects.prelude import JUDGES_NODE
from graphcost.subjects.remarks import remarks_on
from graphcost.subjects.subject import takes_arguments
from graphcost.subjects.submission import LECTURE_OPERATIONS
from graphcost.workers import worker
from graphcost.workloads.inputs import Capacity
from graphcost.workloads.kinds import DIRECTED, WEIGHTED
from graphcost.workloads.operations import INPUT, METHOD

_WANTS_TEXT = re.compile(r"TypeError: .*(\bstr\b.*\bint\b|\bint\b.*\bstr\b|'int' object is not it)")


def _function_behind(member: object) -> FunctionType | None:
    found = getter_of(member) or getattr(member, "__func__", member)
    found = inspect.unwrap(found) if callable(found) else None
    is_written = isinstance(found, FunctionType) and is_users(found.__code__.co_filename)
    return found if is_written else None


def _place_of(function: FunctionType) -> Place | None:
    node = definition_of(function)
    return (function.__code__.co_filename, node.lineno) if node else None


def _is_scaffolding(target: Target, options: Options) -> bool:
    name = target.name
    is_the_work = name in ("main", "test_case") and options.is_handed_a_graph(target)
    return names.is_scaffolding(name) and not is_the_work


def _is_for_show(target: Target) -> bool:
    node = definition_of(target.function)
    is_named_so = re.search("(?i)show|display|view|print|image|fig|picture", target.name)
    return names.does_input_or_output(target.name) or bool(
        is_named_so and node and draws(ast.unparse(node))
    )


def _may_run(target: Target, options: Options) -> bool:
    """Though nobody has asked for it."""
    return not (_is_scaffolding(target, options) or _is_for_show(target))


def survey_python(imported: Imported, request: Request) -> Findings:
    """A class may take any label, and yet have methods that join its labels as text."""
    first = Survey(imported, request, by_letters=False)
    wants_text = any(_WANTS_TEXT.search(why) for why in first.findings.left_out.values())
    if wants_text and first.graph and first.graph.labels not in LETTERS:
        with contextlib.suppress(InputError):
            second = Survey(imported, request, by_letters=True)
            if second.graph and second.findings.aliases == first.findings.aliases:
                return (second if second.calls.keys() > first.calls.keys() else first).findings
    return first.findings


class Survey:
    def __init__(self, imported: Imported, request: Request, by_letters: bool) -> None:
        self.by_letters = by_letters
        self.imported, self.request, self.findings = imported, request, Findings()
        self.classes, self.failures = classes_in(imported), list[str]()
        self.parts = Parts(imported)
        self.graph: ClassPlan | None = None
        self.calls: dict[str, CallPlan] = {}
        self.findings.warnings += (f"the demo failed: {each}" for each in imported.failures[:1])
        if supplied := ", ".join(imported.supplied):
            self.findings.assumed.append(f"it does not import {supplied}, so Python's own are used")
        self.findings.assumed += (
            f"{name} is as {'online judges have' if text == JUDGES_NODE else 'the file quotes'} it"
            for name, text in imported.quoted.items()
        )
        if draws(imported.source):
            self.findings.assumed.append("calls that draw do nothing, and cost nothing")
        self._find_graph()
        self._find_calls()
        self._note_nested()
        self.findings.driving = Driving(self.graph, self.calls, frozenset(imported.endless))
        if not (self.graph or self.calls or self.findings.explains(request)):
            raise InputError(sentences.refusal(imported, self.failures, self.findings.left_out))
        if not self.graph:
            self.findings.warnings += (f"no graph was built: {each}" for each in self.failures)

    def _candidates(self) -> list[str]:
        """The classes that can add an edge, likeliest first."""
        picked, module = self.request.picked, self.imported.module
        if picked and picked not in self.classes and not _function_behind(vars(module).get(picked)):
            choices = [*self.classes, *(target.path for target in self._functions())]
            raise unknown_name(f"class or function in {self.imported.path.name}", picked, choices)

        def rank(name: str) -> tuple[object, ...]:
            kind = self.classes[name]
            return (
                kind.__module__ == module.__name__,
                len(contract_of(kind)) if keeps_to_contract(kind) else 0,
                not is_template(kind),
                not name.startswith("_"),
                sum(hasattr(kind, each) for each in self.request.names),
            )

        is_builder = picked in self.classes and edge_adders(self.classes[picked])
        every = [picked] if is_builder else self.classes
        able = [n for n in every if edge_adders(self.classes[n])]
        able = [
            n
            for n in able
            if n == picked or (is_theirs(self.classes[n]) and not self._is_only_a_part(n))
        ]
        able.sort(key=rank, reverse=True)
        tied = [name for name in able if rank(name) == rank(able[0])]
        if tied[1:] and self.request.names and keeps_to_contract(self.classes[able[0]]):
            raise InputError(
                f"{self.imported.path.name} has several graph classes ({', '.join(tied)}); "
                f"pick one, as in {self.imported.path.name}:{tied[0]}"
            )
        return able

    def _is_only_a_part(self, name: str) -> bool:
        """A vertex or a heap may take pairs too."""
        adders = edge_adders(self.classes[name])
        if names.is_a_vertex(name):
            return True
        return names.is_a_container(name) and {*map(names.plain, adders)} <= {"add", "insert"}

    def _find_graph(self) -> None:
        worker.doing("the experiments on its class")
        for name in (candidates := self._candidates()):
            kind = self.classes[name]
            is_directed = DIRECTED in self.request.kinds or self._is_made_directed(name)
            guess = ClassGuess(self.parts, name, kind, is_directed, self.by_letters)
            if plan := self._settled(guess):
                self.graph = plan
                self._describe_graph(plan, guess, [n for n in candidates if n != name])
                return
            if ranked(kind, names.as_edge_adder):
                self.failures.append(guess.failure or f"{name} has no method that takes an edge")

    def _is_made_directed(self, name: str) -> bool:
        """Whether the demo always asks for that."""
        calls = (each for each in ast.walk(self.imported.tree) if isinstance(each, ast.Call))
        made = [ast.unparse(each) for each in calls if ast.unparse(each.func) == name]
        is_asked = all(re.search(r"\b(is_?)?directed=True", each) for each in made)
        return bool(made) and is_asked and not self.request.is_undirected

    def _settled(self, guess: ClassGuess) -> ClassPlan | None:
        """A class that reads like the contract is held to it, unless another reading works."""
        plan, kind = guess.plan, guess.kind
        if not keeps_to_contract(kind):
            return plan
        lecture = guess.as_lecture(WEIGHTED in self.request.kinds)
        if not plan:
            return None if ranked(kind, names.as_vertex_adder) else lecture
        is_read_alike = (plan.labels, plan.registering, plan.objects) == (lecture.labels, "", "")
        is_read_alike &= plan.neighbor == "x" and bool(
            re.search(r"\w\((\w+=)?v[,)](?!])", plan.making)
        )
        said = names.says_directed(self.imported.source)
        may_be_one_way = said or (said is None and not self.request.is_undirected)
        is_one_way = plan.is_directed and (plan.testing or plan.listing)
        if is_one_way and may_be_one_way and DIRECTED not in self.request.kinds:
            return plan
        is_unclear = guess.queries.unreadable & {*contract_of(kind).values()}
        is_held = is_read_alike and not is_unclear and not plan.most_vertices
        return lecture._replace(is_directed=plan.is_directed) if is_held else plan

    def _describe_graph(self, plan: ClassPlan, guess: ClassGuess, others: list[str]) -> None:
        found = self.findings
        roles = {"graph_addedge": plan.adding, "graph_hasedge": plan.testing}
        roles["graph_get_neighbors"] = plan.listing
        found.aliases |= {method.name: op for op, method in roles.items() if method}
        found.aliases |= dict.fromkeys(("__init__", plan.name), "graph_new")
        found.has_graph, found.is_lecture = True, plan.is_lecture
        if not plan.is_lecture:
            found.kinds, found.capacity = plan.kinds, Capacity(plan.most_vertices or math.inf)
            found.assumed += sentences.of_class(plan, self.imported.path.name, others)
            found.left_out |= {
                name: f"its answers did not match the edges that were added: {why}"
                for name, why in guess.queries.disagreements.items()
                if name in contract_of(guess.kind).values() and name not in guess.queries.unreadable
            }
        for name in ranked(guess.kind, names.as_edge_test) if not plan.testing else ():
            takes_ends = takes_arguments(getattr(guess.kind, name), 3)
            if takes_ends and (why := guess.queries.disagreements.get(name)):
                found.doubted.add("graph_hasedge")
                found.left_out["graph_hasedge"] = (
                    f"the answers of {name} did not match the edges that were added: {why}"
                )
        for name, op in found.aliases.items():
            if function := _function_behind(getattr(guess.kind, name, None)):
                self._note_source(op, function)

    def _note_source(self, op: str, function: FunctionType) -> None:
        if place := _place_of(function):
            self.findings.places[op] = place

    def _functions(self) -> Iterator[Target]:
        module = self.imported.module
        for name, member in [*vars(module).items()]:
            function = None if isinstance(member, type) else _function_behind(member)
            if function and function.__globals__ is vars(module) and name == function.__name__:
                yield Target(name, function)

    def _is_the_graph(self, name: str) -> bool:
        return bool(self.graph and self.graph.name == name)

    def _methods(self, name: str) -> Iterator[Target]:
        kind, is_graph = self.classes[name], self._is_the_graph(name)
        for base in kind.__mro__:
            for each, member in [*vars(base).items()]:
                is_live = each.isidentifier() and inspect.getattr_static(kind, each) is member
                if is_live and (function := _function_behind(member)):
                    if each != "__init__":
                        yield Target(f"{name}.{each}", function, kind, is_graph)
                    elif not (is_graph or self.parts.is_a_vertex(kind)) and parameters_of(kind):
                        yield Target(name, function)  # some algorithms do all their work there

    def _targets(self, options: Options, picked: str) -> Iterator[Target]:
        yield from (each for each in self._functions() if picked in ("", each.path))
        if self.graph and picked in ("", self.graph.name):
            yield from self._methods(self.graph.name)
        for name, kind in self.classes.items():
            is_local = kind.__module__ == self.imported.module.__name__ and picked in ("", name)
            is_a_part = bool(self.graph) and names.is_a_vertex(name) and name != picked
            # If none of these worked, it may be given a graph.
            adds_edges = ranked(kind, names.as_edge_adder) or self._is_the_graph(name)
            if is_local and not is_a_part and not (adds_edges and self.graph):
                # As an online judge's `Solution` is.
                is_bare = not (self.graph or adds_edges) and takes_arguments(kind, 0)
                yield from (t for t in self._methods(name) if is_bare or options.names_a_graph(t))

    def _wanted_methods(self) -> Iterator[Target]:
        """Those of any class, such as a heap, that are named or state a bound."""
        for name, kind in self.classes.items():
            is_local = kind.__module__ == self.imported.module.__name__
            if is_local and not self._is_the_graph(name) and self.request.picked in ("", name):
                for each in (each for each in self._methods(name) if each.holder):
                    is_named = self.request.names & each.spellings
                    if is_named or self._states_a_bound(_place_of(each.function)):
                        yield each

    def _note_nested(self) -> None:
        """A function inside another can be neither called nor caught."""
        file = str(self.imported.path)
        for outer in definitions_in(file):
            for inner in (n for n in ast.walk(outer) if isinstance(n, Definition) and n != outer):
                is_wanted = inner.name in self.request.names
                is_wanted |= self._states_a_bound((file, inner.lineno))
                if is_wanted and inner.name not in (*self.findings.places, *self.findings.aliases):
                    self.findings.places[inner.name] = file, inner.lineno
                    self.findings.left_out[inner.name] = (
                        f"it is inside {outer.name}, and is measured only as part of that"
                    )

    def _reported_as(self, target: Target, taken: Collection[str]) -> str:
        name = target.name
        is_ours = self.findings.is_lecture and name in LECTURE_OPERATIONS
        is_free = name not in taken and name not in self.findings.aliases and not is_ours
        return name if is_free else target.path if "." in target.path else f"{name}()"

    def _own(self, name: str, plan: CallPlan) -> Own:
        """What is kept outside the graph must be made anew just before each call."""
        changes = plan.changes or bool(self.imported.leftovers or plan.settings)
        assumed = sentences.of_call(name, plan, self.graph)
        uses_class = any(each.uses_class for each in (plan, *plan.also))
        return Own(plan.kinds, METHOD if uses_class else INPUT, changes, assumed)

    def _states_a_bound(self, place: Place | None) -> bool:
        return bool(self.request.wants_stated and place and stated_bounds(remarks_on(place)))

    def _find_calls(self) -> None:
        found, wanted = self.findings, self.request.names
        options = Options(self.parts, self.graph, self.request.form)
        runnable = [each for each in self._targets(options, "") if _may_run(each, options)]
        callers = Callers(options, runnable, self.request)
        targets = [*self._targets(options, self.request.picked)]
        for target in (*targets, *(each for each in self._wanted_methods() if each not in targets)):
            short = target.name
            if target.is_on_class and (short in found.aliases or short in found.left_out):
                continue
            name = self._reported_as(target, found.places)
            self._note_source(name, target.function)
            found.aliases |= dict.fromkeys(target.spellings - {short, name}, name)
            is_named = bool(wanted & {name, *target.spellings - {short}})
            is_named |= target.path == self.request.picked
            is_stated = self._states_a_bound(found.places.get(name))
            is_skipped = _is_scaffolding(target, options) and not is_stated
            if not is_named and (not self.request.is_survey or is_skipped):
                continue
            if not is_named and _is_for_show(target):
                found.left_out[name] = "it seems to read, write or draw; name it to have it run"
                continue
            plan, failure = callers.way_to(target, is_named or is_stated)
            if plan:
                self.calls[name] = plan
                found.own[name] = self._own(name, plan)
            else:
                found.left_out[name] = failure
