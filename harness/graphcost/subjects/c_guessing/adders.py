"""Finds the ways to get an edge into a C file's graph: by its own function, or by filling in."""

import re
from collections.abc import Iterator

from graphcost.subjects.c_guessing.arguments import (
    Arguments,
    Spelt,
    Unfit,
)
from graphcost.subjects.c_guessing.edges import is_edge
from graphcost.subjects.c_guessing.entries import Entries, best_named
from graphcost.subjects.c_guessing.layouts import find_layouts
from graphcost.subjects.c_guessing.parameters import call_up_to
from graphcost.subjects.c_guessing.places import Texts
from graphcost.subjects.c_objects import NUMBER, Function, Type
from graphcost.subjects.c_text import (
    handed_edges,
    loops_of,
)
from graphcost.subjects.guessing import names

MOST_ADDERS, MOST_LAYOUTS = 2, 2  # that are tried, since each must be built


def _adds_edges(function: Function, texts: Texts) -> bool:
    """Whether it is handed the edges as they come, and does little but store something."""
    body, given = texts.bodies[function.name], "|".join(function.parameters)
    stores = re.search(rf"alloc\s*\(|\[\s*({given})\s*\]\s*\[[^]]*\]\s*(=[^=]|\+\+)", body)
    is_short = len(loops_of(body)) <= 1 and body.count(f"{function.name}(") <= 1
    return bool(stores) and is_short and handed_edges(texts.whole, function.name)


def _reaches_out(function: Function, known: Arguments) -> bool:
    """Whether it uses a global or another function, as one that only makes an edge does not."""
    words = {*re.findall(r"\w+", known.texts.bodies[function.name])}
    words -= {function.name, *function.parameters}
    return not words.isdisjoint({*known.variables, *known.functions})


def _is_a_container(handle: Type) -> bool:
    """As a heap or the sets of a union-find are, which take pairs too."""
    words = re.findall(r"\w+", f"{handle.name} {handle.target.name}")
    return any(map(names.is_a_container, words))


def _home_of(adder: Function, handle: Type | None, known: Arguments) -> str:
    """The global that it is first handed, if that holds the graph or points to it."""
    for name in (name for name, kind in adder.parameters.items() if kind is handle):
        found = re.search(rf"{call_up_to(adder, name)}&?\s*(\w+)\s*[,)]", known.texts.whole)
        if found and handle and (kind := known.variables.get(found[1])):
            return found[1] * kind.target.is_like(handle.target)
    return ""


def _in_degree_counts(known: Arguments) -> Iterator[str]:
    """What the code that reads the edges in would have counted."""
    for name, kind in known.variables.items():
        counting = rf"\b{name}\s*\[[^;]*\]\s*\+[+=]|\+\+\s*{name}\b"
        is_ours = re.search(counting, known.texts.whole) and not re.search(
            counting, known.texts.called
        )
        if names.holds_in_degrees(name) and len(kind.lengths) == 1 and is_ours:
            yield f"{name}[gc_b]++"


def readings_of(known: Arguments) -> list[Entries]:
    """Likeliest first: by a function that adds an edge, or else by filling the graph in."""
    functions, reasons = known.functions, []

    def adding(candidates: list[Function]) -> Iterator[Entries]:
        for function in candidates:
            kinds = function.parameters.items()
            others = (k for n, k in kinds if k.kind != NUMBER and not is_edge(n, k))
            handle = next(others, None)
            arguments = known._replace(handle=handle, home=_home_of(function, handle, known))
            try:
                if not (handle or _reaches_out(function, known)):
                    reasons.append(f"{function.name} has no graph to put an edge in")
                elif handle and _is_a_container(handle):
                    reasons.append(f"{function.name} adds to a {handle.target.name}, and no graph")
                elif (spelt := arguments.spelt(function, is_adder=True)).vertices == 2:
                    yield Entries(arguments, spelt)
                else:
                    reasons.append(f"{function.name} does not take two vertices")
            except Unfit as reason:
                reasons.append(f"{function.name}: {reason}")

    named = best_named(functions, names.as_edge_adder)
    unnamed = [f for f in functions.values() if f not in named and _adds_edges(f, known.texts)]
    found = [*adding([*named, *unnamed])][:MOST_ADDERS]
    for layout in find_layouts(known.variables, functions, known.texts)[:MOST_LAYOUTS]:
        arguments = known._replace(handle=layout.handle, layout=layout)
        adding_too = "; ".join([layout.adding, *_in_degree_counts(known)])
        found.append(Entries(arguments, Spelt(layout.name, adding_too, 2)))
    if not found:
        cause = "; ".join(reasons) or "none is named like addEdge or insert_edge"
        raise Unfit(f"{cause}, and no matrix, lists or array of edges was found to fill in")
    return found
