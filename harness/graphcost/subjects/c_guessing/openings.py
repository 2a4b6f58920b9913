"""What code that is never run, such as `main`, stores in the globals before it calls the rest."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from graphcost.subjects.c_guessing.places import EACH_VERTEX, Texts, is_defined
from graphcost.subjects.c_objects import NUMBER, Type
from graphcost.subjects.c_text import loops_of


class Opening(NamedTuple):
    name: str
    code: str
    words: str


def openings_in(texts: Texts, variables: Mapping[str, Type], count: str | None) -> list[Opening]:
    """The first store into each place, where it does not depend on the input."""
    unrun = texts.whole
    for body in texts.bodies.values():
        unrun = unrun.replace(body, "")
    every = (*_for_each_vertex(unrun, texts, variables), *_from_count(unrun, variables, count))
    firsts = {each.code.rpartition(" = ")[0]: each for each in reversed(every)}
    used = {*re.findall(r"\w+", texts.called)}
    return [o for o in reversed(firsts.values()) if o.name in used and not o.code.endswith(" 0")]


def _for_each_vertex(code: str, texts: Texts, variables: Mapping[str, Type]) -> Iterator[Opening]:
    """As in `state[i] = unseen`, or `info[i][0] = 5000`, before a loop does anything else."""
    for loop in loops_of(code):
        counter = re.search(r";\s*(\w+)\s*<", code[loop.head.start : loop.head.stop])
        store = (
            rf"\s*(\w+)\s*\[\s*{counter and counter[1]}\s*\]\s*(\[\d\]|\.\w+)?\s*=\s*(-?\w+)\s*;"
        )
        body = code[loop.body.start : loop.body.stop].lstrip("{ \t\n")
        while found := re.match(store, body):
            name, column, value = found.groups("")
            kind, body = variables.get(name), body[found.end() :]
            is_fixed = value.lstrip("-").isdigit() or (
                is_defined(value, texts) and value not in variables
            )
            if kind and is_fixed and len(kind.lengths) == 1 + column.startswith("["):
                storing = f"{EACH_VERTEX} {name}[gc_i]{column} = {value}"
                yield Opening(name, storing, f"each {name}[a]{column} starts as {value}")


def _from_count(code: str, variables: Mapping[str, Type], count: str | None) -> Iterator[Opening]:
    """As in `last = n - 1`."""
    stores = re.findall(rf"[;{{}}]\s*(\w+)\s*=\s*{count}\s*([-+]\s*\d\s*)?(?=;)", code)
    for name, offset in stores:
        if name != count and name in variables and variables[name].kind == NUMBER:
            words = f"{name} starts as v {offset}".strip()
            yield Opening(name, f"{name} = (int)gc_v {offset}".strip(), words)
