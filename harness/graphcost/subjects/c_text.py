"""What only the text of C can tell: where its functions end, and where its loops are."""

import functools
import re
from collections.abc import Iterator

_INERT = re.compile(r"""//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""")
_LOOP = re.compile(r"\b(?:for\s*\((?!\s*;\s*;)|while\s*\((?!\s*(?:[01]|true|TRUE)\s*\)))")


@functools.lru_cache(16)
def code_of(text: str) -> str:
    """With comments and strings blanked out, so that every line keeps its number."""
    return _INERT.sub(lambda found: re.sub(".", " ", found[0]), text)


def _blocks(code: str) -> Iterator[range]:
    """The lines of each outermost pair of braces."""
    depth = first = 0
    for number, line in enumerate(code.split("\n"), start=1):
        for brace in re.findall("[{}]", line):
            first = first if depth else number
            depth = max(depth + (1 if brace == "{" else -1), 0)
            if not depth:
                yield range(first, number + 1)


@functools.lru_cache(4096)
def function_at(text: str, line: int) -> range:
    """The lines of the function that is declared at this one, or holds it."""
    block = next((each for each in _blocks(code_of(text)) if line < each.stop), range(line, line))
    return range(min(line, block.start), block.stop)


def body_at(text: str, line: int) -> str:
    lines = function_at(text, line)
    return "\n".join(code_of(text).split("\n")[lines.start - 1 : lines.stop - 1])


def loops_in(text: str, lines: range) -> list[int]:
    """The lines at which a loop tests its condition."""
    every = code_of(text).split("\n")
    return [number for number in lines if _LOOP.search(every[number - 1])]


def loops_up_to(code: str, bound: str) -> int:
    """How many loops run up to this name, or to a field of that name."""
    opening = r"(?:for\s*\([^;]*;[^;]*|while\s*\([^)]*)"
    return len(re.findall(rf"{opening}<=?[\s(]*(?:\w+\)?(?:->|\.))?{bound}\b", code))


def loops_over(code: str, array: str, bound: str) -> bool:
    """Whether a loop up to this name soon uses its counter as an index of the array."""
    loop = rf"for\s*\([^;]*;\s*(\w+)\s*<=?\s*(?:\w+(?:->|\.))?{bound}\b[^{{}}]*\{{?[^{{}}]*?"
    return bool(re.search(rf"{loop}\b{array}\s*\[\s*\1\s*\]", code))


def fills_in_main(code: str) -> dict[str, str]:
    """The arrays that `main` sets to one value throughout, each with that value."""
    start = re.search(r"\bmain\s*\([^)]*\)\s*\{", code)
    body = body_at(code, code.count("\n", 0, start.start()) + 1) if start else ""
    value = r"(-\s*\d+|\d+|true|[A-Z][A-Z_]+)"
    loops = re.findall(r"for\s*\([^;]*;\s*(\w+)\s*<[^)]*\)\s*(\{[^{}]*\}|[^;{]*;)", body)
    found = {
        name: each
        for counter, inside in loops
        if not re.search(r"\bif\b", inside)
        for name, each in re.findall(rf"\b(\w+)\s*\[\s*{counter}\s*\]\s*=\s*{value}\s*;", inside)
    }
    found |= dict.fromkeys(re.findall(r"memset\s*\(\s*(\w+)\s*,\s*-1\b", body), "-1")
    return {name: each for name, each in found.items() if each != "0"}
