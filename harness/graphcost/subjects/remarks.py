"""The docstring and comments that speak of a whole function, in Python or C."""

import ast
import itertools
import linecache
import re

from graphcost.readings import Place
from graphcost.subjects.listings import defined_at

# A comment further down is about its own line, unless it says otherwise.
_ABOUT_THE_WHOLE = re.compile(
    r"^\W*((overall|total) )?((time|space) complexity|runs in)|overall", re.I
)


def _above(file: str, line: int) -> list[str]:
    lines = [each.strip() for each in linecache.getlines(file)[: line - 1]]
    while lines and (not lines[-1] or lines[-1].startswith("@")):
        lines.pop()
    if lines and lines[-1].endswith("*/"):
        return lines[max(at for at, each in enumerate(lines) if "/*" in each or not at) :]
    marks = ("//",) if file.lower().endswith(".c") else ("#",)
    return [*itertools.takewhile(lambda each: each.startswith(marks), lines[::-1])][::-1]


def remarks_on(place: Place) -> str:
    file, first = place
    found, node = _above(file, first), defined_at(place)
    if node is None:
        return "\n".join(found)
    docstring = ast.get_docstring(node)
    start = next((each.lineno for each in node.body[bool(docstring) :]), first + 1)
    found.append(docstring or "")
    for line in range(first, (node.end_lineno or first) + 1):
        code, _, comment = linecache.getline(file, line).rstrip().partition("#")
        if line < start or (not code.strip() and _ABOUT_THE_WHOLE.search(comment)):
            found.append(comment)
    return "\n".join(found)


def remarks_on_module(file: str) -> str:
    try:
        return ast.get_docstring(ast.parse("".join(linecache.getlines(file)))) or ""
    except (SyntaxError, ValueError):  # such as C
        return ""
