"""Goes through a C file: builds it, and confirms by experiment any guess at how to drive it."""

import copy
import ctypes
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from graphcost.errors import InputError, SubjectError
from graphcost.subjects import c_build
from graphcost.subjects.c_build import Builder
from graphcost.subjects.c_guessing.adders import readings_of
from graphcost.subjects.c_guessing.arguments import Arguments, Spelt, Unfit, shown
from graphcost.subjects.c_guessing.edits import DEEPER, Edits
from graphcost.subjects.c_guessing.experiments import Expected, Experiments
from graphcost.subjects.c_guessing.glue import glue_for
from graphcost.subjects.c_guessing.places import Texts
from graphcost.subjects.c_objects import Function
from graphcost.subjects.c_sources import CONSOLE_HEADERS, Sources
from graphcost.subjects.c_submission import CPlan, known_functions
from graphcost.subjects.c_text import body_at, is_stub, loops_of, loops_up_to, parents_followed
from graphcost.subjects.findings import Findings, Own, Request
from graphcost.subjects.guessing import names
from graphcost.workers import worker
from graphcost.workloads.kinds import DIRECTED, WEIGHTED
from graphcost.workloads.operations import INPUT

ADAPTER = """Check a file beside it that fills in this adapter:
        #include "{}"
        void *graph_new(unsigned n) {{ … }}
        void graph_addedge(void *g, unsigned a, unsigned b) {{ … }}
        int graph_hasedge(void *g, unsigned a, unsigned b) {{ … }}"""
SUPPLIED = ("xmalloc", "xcalloc", "xrealloc", "_GLOBAL_OFFSET_TABLE_", "__stack_chk_fail")


def survey_c(path: Path, folder: Path, request: Request) -> Findings:
    worker.doing("compilation")
    folder.mkdir()
    sources = Sources(path, folder, request.includes)
    found, builder = Findings(has_graph=True), Builder(sources)
    lacks_header = any(Path(name).name == "graph.h" for name in sources.missing)
    if lacks_header and not sources.mention("graph_addedge"):
        raise SubjectError("it includes graph.h, which is not near it; name its folder with -I")
    main = builder.probe(path)
    found.is_lecture = {"graph_new", "graph_addedge"} <= main.compiled.named("FUNC")
    if lacks_header:
        found.assumed.append("no graph.h is near it, so the lecture's is used; -I names another")
    console = (name for name in dict.fromkeys(sources.missing) if name.lower() in CONSOLE_HEADERS)
    found.assumed += (f"{name} is a stand-in, whose calls do nothing" for name in console)
    found.assumed += (
        f"{name} is {header}"
        for (includer, name), header in sources.found.items()
        if header != (includer.parent / name).resolve()
    )
    if re.search(r"\bassert\s*\(", sources.texts[path]):
        found.warnings.append("assert is off while measuring, as with -DNDEBUG")
    if found.is_lecture:
        helpers, defined = builder.helpers(main), main.compiled.named("FUNC")
        flags = (f"#define HAS_{name}\n" for name in defined if re.fullmatch(r"graph_\w+", name))
        entries = "".join(flags) + (c_build.OURS / "entries.c").read_text()
        builder.build(main, helpers, entries)
        found.driving = CPlan(tuple(sources.texts), frozenset(defined))
        found.places = {
            n: (str(sources.file_of(f)), f.line)
            for n, f in main.compiled.functions.items()
            if n.startswith("graph_")
        }
        return found
    own = {name: each for name, each in main.compiled.functions.items() if name != c_build.MAIN}
    sources.make_room(_code_of(sources, own.values()))
    edits = Edits({n: (f, sources.file_of(f)) for n, f in own.items()}, sources.texts)
    sources.edited = edits.results
    if not builder.compiles(main):  # an edit met a macro, or a call to what is never declared
        edits, sources.edited = Edits({}, {}), {}
    return _Survey(builder, builder.probe(path), request, edits).findings(found)


def _code_of(sources: Sources, functions: Iterable[Function]) -> str:
    return "\n".join(body_at(sources.texts[sources.file_of(f)], f.line) for f in functions)


class _Survey:
    def __init__(
        self, builder: Builder, main: c_build.Unit, request: Request, edits: Edits
    ) -> None:
        self.builder, self.main, self.edits = builder, main, edits
        self.sources, self.request = builder.sources, request
        self.helpers, self.functions = builder.helpers(main), main.compiled.functions
        every = [main.compiled, *(each.compiled for each in self.helpers)]
        self.references = {name: used for each in every for name, used in each.references.items()}
        objects = {name for each in every for name in each.named("OBJECT")}
        self.variables = frozenset(name.partition(".")[0] for name in objects)
        defined = objects | {name for each in every for name in each.named("FUNC")}
        undefined = {name for each in every for name in each.undefined}
        self.foreign = {name for name in undefined - defined if not name.startswith("graphcost_")}
        self.foreign -= {*known_functions(), *SUPPLIED}
        self.functions.pop(c_build.MAIN, None)

    def findings(self, known: Findings) -> Findings:
        """Under the first reading that works. If none does, the likeliest says why."""
        safe = {name: each for name, each in self.functions.items() if not self._foreign_to(name)}
        texts = Texts(self.sources.code, {n: _code_of(self.sources, [f]) for n, f in safe.items()})
        asked = {n: max(len(self.edits.asked.get(r, ())) for r in self._reached(n)) for n in safe}
        try:
            arguments = Arguments(texts, self.main.compiled.variables, safe, asked, None)
            readings = readings_of(arguments)
        except Unfit as reason:
            raise self._refusal(f"no function adds an edge: {reason}") from None
        failures = []
        for at, entries in enumerate(readings):
            self.entries, self.found = entries, copy.deepcopy(known)
            try:
                return self._tried(f"reading-{at}")
            except (InputError, SubjectError) as error:
                failures.append(error)
        raise failures[0]

    def _tried(self, build: str) -> Findings:
        entries, sources = self.entries, self.sources
        sources.counts, sources.edge_counts = [], []
        sources.columns = entries.layout.columns if entries.layout else ()
        if not (entries.arguments.global_count or entries.held_count):
            sources.follow_the_count(entries.texts.called)
        if entries.layout and entries.layout.is_edge_list and not entries.layout.edge_count:
            sources.follow_the_edges(entries.texts.called, entries.layout.name)
        if (sources.counts or sources.edge_counts) and not self.builder.compiles(self.main):
            sources.counts, sources.edge_counts = [], []  # one is a constant somewhere
        own = dict(self._own())
        self.builder.build(self.main, self.helpers, glue_for(entries, own), build)
        plan = CPlan(tuple(sources.texts), frozenset(), True, variables=self.variables, build=build)
        self._confirm(Experiments(sources, entries, plan), own)
        return self.found

    def _refusal(self, cause: str) -> InputError:
        name, unsafe = self.sources.main.name, map(self._unsafe, self.functions)
        listed = [f"{n}: {why}" for n, why in zip(self.functions, unsafe, strict=True) if why]
        has = f"it defines {', '.join(self.functions) or 'no function'}"
        return InputError(
            "\n    ".join([f"in {name}, {cause}", has, *listed[:4], ADAPTER.format(name)])
        )

    def _reached(self, name: str) -> list[str]:
        reached = [name]
        for each in reached:
            reached += sorted(self.references.get(each, set()) - {*reached})
        return reached

    def _foreign_to(self, name: str) -> list[str]:
        return [
            re.sub(r"^__isoc\d+_", "", each) for each in self._reached(name) if each in self.foreign
        ]

    def _unsafe(self, name: str) -> str:
        foreign = self._foreign_to(name)
        if foreign and not hasattr(ctypes.CDLL(None), foreign[0]):
            return f"it calls {foreign[0]}, which none of its files defines"
        return f"it calls {foreign[0]}, so it is not run on a guess" if foreign else ""

    def _text_of(self, name: str) -> str:
        """Its source, and that of the functions which it calls."""
        reached = (self.functions[n] for n in self._reached(name) if n in self.functions)
        return _code_of(self.sources, reached)

    def _fixed_loop(self, name: str) -> str:
        for size in self.sources.sizes():
            varied = (*self.sources.counts, *self.sources.edge_counts, *self.sources.sides)
            if size not in varied and loops_up_to(self._text_of(name), size):
                return f"it loops up to the constant {size}, so no sweep can show its growth"
        return ""

    @property
    def roles(self) -> dict[str, str]:
        """The lecture's name for each function that has one."""
        entries = self.entries
        spelt = {
            "graph_addedge": entries.adding,
            "graph_hasedge": entries.testing,
            "graph_free": entries.freeing,
        }
        named = {e.name: op for op, e in spelt.items() if e and e.name in self.functions}
        return named | ({entries.constructor.name: "graph_new"} if entries.constructor else {})

    def _own(self) -> Iterator[tuple[str, Spelt]]:
        found, request = self.found, self.request
        shared = self.entries.variables.keys() & self._reached(self.entries.adding.name)
        shared |= {self.entries.arguments.home}
        for name, function in self.functions.items():
            found.places[self.roles.get(name, name)] = (
                str(self.sources.file_of(function)),
                function.line,
            )
            if reason := self._fixed_loop(name):
                found.left_out[self.roles.get(name, name)] = reason
            if name in self.roles or reason or not (request.is_survey or name in request.names):
                continue
            text = self._text_of(name)
            try:
                if why_unsafe := self._unsafe(name):
                    raise Unfit(why_unsafe)
                if is_stub(text):
                    raise Unfit("it does nothing")
                if names.as_vertex_adder(name) is not None or (
                    names.as_constructor(name) is not None and not names.derives(name)
                ):
                    raise Unfit("by its name, it makes a graph or some other object")
                is_global = not self.entries.record or self.entries.arguments.reads_home(name)
                if is_global and not shared & {*self._reached(name)}:
                    raise Unfit("it takes no graph")
                if not self.entries.is_about_the_graph(text):
                    raise Unfit("it reads nothing that was filled in")
                if table := self.entries.unfilled_table(self._reached(name), text):
                    raise Unfit(f"it reads {table}, which was not filled in")
                if parents := parents_followed(text):
                    raise Unfit(f"it follows {parents}, which only a search would have set")
                if search := self._search_served_by(name):
                    raise Unfit(f"its cost depends on the choices that {search} has made")
                yield name, self.entries.arguments.spelt(function)
            except Unfit as why:
                found.left_out[name] = str(why)

    def _search_served_by(self, name: str) -> str | None:
        """A function that backtracks, and hands its depth to this one, whose loops are nested."""
        bodies = self.entries.texts.bodies
        loops = loops_of(bodies[name])
        if any(inner.head.start in outer.body for inner in loops for outer in loops):
            for caller in (each for each in bodies if each != name):
                call = rf"\b{caller}\s*\([^;]*?(\w+)\s*\+\s*1\b"
                for depth in re.findall(call, bodies[caller]):
                    if re.search(rf"\b{name}\s*\([^;]*\b{depth}\b", bodies[caller]):
                        return caller
        return None

    def _expected(self, name: str) -> Expected:
        text, cell = self._text_of(name), self.entries.layout and self.entries.layout.cell
        turns = (self.edits.turns[each].items() for each in self._reached(name)[::-1])
        return Expected(
            bool(re.search(r"\b(for|while)\s*\(", text)),
            bool(cell and re.search(rf"\bif\s*\((?:[^;{{)]|\)\s*[&|])*{cell}", text)),
            {turn: line for each in turns for turn, line in each if turn != DEEPER}
            | self.edits.turns[name],
        )

    def _confirm(self, experiments: Experiments, own: dict[str, Spelt]) -> None:
        found, entries = self.found, self.entries
        worker.doing("the experiments on its functions")
        if failure := experiments.settle():
            raise self._refusal(f"no graph could be built with {entries.adding.name}: {failure}")
        plan = experiments.plan
        found.kinds = (DIRECTED,) * plan.is_directed + (WEIGHTED,) * plan.is_weighted
        found.aliases, found.capacity = self.roles, experiments.capacity()
        found.left_out |= experiments.doubts
        if entries.capacity():
            found.left_out["space"] = "its arrays have a fixed size, whatever the graph"
        if entries.layout:
            ours = ("space", "graph_new", "graph_addedge")
            found.left_out |= dict.fromkeys(ours, "it has no function that adds an edge")
        elif not entries.constructor:
            found.left_out["graph_new"] = "it has no function that makes an empty graph"
        probes = {}
        for name, spelt in own.items():
            expected = self._expected(name)
            result = experiments.on_function(spelt, found.kinds, self.request.kinds, expected)
            if isinstance(result, str):
                found.left_out[name] = result
            else:
                probes[name], kinds = result
                words = ["undirected"] * (DIRECTED not in kinds) + [*kinds]
                is_said = kinds == found.kinds and not entries.layout
                narrowed = "" if is_said else f", on {', '.join(words)} graphs"
                assumed = [f"{name} is {spelt.words}{narrowed}"]
                found.own[name] = Own(kinds, INPUT, False, assumed)
        if entries.layout and not (probes or found.explains(self.request)):
            unfit = [n for n in found.left_out if n in entries.functions and n not in own]
            unfit = [n for n in unfit if found.left_out[n] != "it takes no graph"]
            failures = (f"{name}: {found.left_out[name]}" for name in (*own, *unfit))
            cause = f"nothing could be run with {entries.layout.name} as {entries.layout.words}"
            raise self._refusal("\n    ".join([cause, *failures]))
        found.driving = plan._replace(defined=frozenset(self.roles.values()), probes=probes)
        found.assumed[:0] = self._sentences(plan)

    def _sentences(self, plan: CPlan) -> Iterator[str]:
        entries, sources, guard = self.entries, self.sources, "if (!graphcost_registers) "
        making = [each for each in entries.making if not (plan.registers and guard in each)]
        if plan.registers and entries.registering:
            making.append(f"for each vertex a: {entries.registering.call}")
        if entries.layout:
            yield f"{entries.layout.name} is filled in as {entries.layout.words}"
            yield from (
                f"{name} is v"
                for name in (entries.arguments.global_count, entries.held_count)
                if name
            )
        else:
            steps = shown("; ".join(making).replace(guard, ""))
            yield f"graph_new is {steps or 'the globals, as they start'}"
            yield f"graph_addedge is {entries.adding.words}"
        if entries.testing and "graph_hasedge" not in self.found.left_out:
            yield f"graph_hasedge is {entries.testing.words}"
        if not entries.layout:
            yield names.direction_in_words(entries.adding.name, plan.is_directed)
        for name, (_, value) in entries.arguments.fills.items():
            cells = "0, 1, 2, …" if value == "gc_i" else f"all {value}"
            yield f"{name} starts as {cells}, as in main"
        yield from (f"{each.words}, as the file starts it" for each in entries.openings)
        yield from (f"{store}, as in main" for store in entries.seeds)
        yield from (f"{name} starts as 1, since it marks vertices" for name in entries.labels)
        yield from (f"{name} is {names.FEW_COLOURS}" for name in entries.colours)
        if plan.first:
            yield f"vertices are numbered from {repr(chr(plan.first)) if plan.first > 1 else 1}"
        yield from (f"{name} is v, except as the length of an array" for name in sources.counts)
        yield from (
            f"{name} is e, except as the length of an array" for name in sources.edge_counts
        )
        sides = (side for side in sources.sides if side not in sources.counts)
        yield from (f"a loop up to {side} runs up to v" for side in sides)
        sizes = sources.sizes()
        for name, size in sources.raised.items():
            yield f"{name} is raised from {sizes[name]} to {size}, to leave room for a sweep"
        yield from (f"tables of width {width} are made narrower" for width in sources.vast)
        if lengths := " or ".join(map(str, sources.lengths)):
            yield f"arrays of length {lengths} are made longer, to leave room for a sweep"
