"""What only the text of C can tell: where its functions end, and where its loops are."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

_INERT = re.compile(r"""//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""")
_ENDLESS = re.compile(r"for\s*\(\s*;\s*;|while\s*\(\s*(?:[01]|true|TRUE)\s*\)")
# What these take out of a queue was paid for as it went in.
_EMPTYING = re.compile(
    r"(?i)(queue|stack)_?(clear|destroy|free)|(clear|destroy|free)_?(queue|stack)"
)
_OPENING = re.compile(r"\s*(?:(\{)|(if|for|while|switch)\s*\(|(do)\b)?")


class Loop(NamedTuple):
    """Its parts, as offsets into the text."""

    head: range
    body: range
    is_while: bool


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


def is_stub(function: str) -> bool:
    """Whether its body is yet to be written, so that it would pass any claim."""
    return bool(re.fullmatch(r"[^{]*\{[\s;]*(return[-\s\d]*;\s*)?\}\s*", function))


def span_of(text: str, line: int) -> range:
    """The offsets of the function that is declared at this line."""
    lines, every = function_at(text, line), text.split("\n")
    return range(*(sum(len(s) + 1 for s in every[: n - 1]) for n in (lines.start, lines.stop)))


def _past_closing(code: str, opening: int) -> int:
    depth = 0
    for found in re.compile("[(){}]").finditer(code, opening):
        depth += 1 if found[0] in "({" else -1
        if not depth:
            return found.end()
    return len(code)


def _past_statement(code: str, start: int) -> int:
    found = _OPENING.match(code, start)
    assert found
    if found[1]:
        return _past_closing(code, found.end() - 1)
    if found[2]:
        end = _past_statement(code, _past_closing(code, found.end() - 1))
        other = re.compile(r"\s*else\b").match(code, end) if found[2] == "if" else None
        return _past_statement(code, other.end()) if other else end
    return code.find(";", _past_statement(code, found.end()) if found[3] else start) + 1 or len(
        code
    )


@functools.lru_cache(16)
def loops_of(text: str) -> list[Loop]:
    code, found = code_of(text), []
    for opening in re.finditer(r"\b(?:(for|while)\s*\(|do\b)", code):
        end = _past_closing(code, opening.end() - 1) if opening[1] else opening.end()
        body = range(end, _past_statement(code, end))
        found.append(Loop(range(opening.start(), end), body, opening[1] != "for"))
    return found


def idle_loops(text: str, stepped: set[int]) -> Iterator[int]:
    """The lines of the loops that never went round, in what ran or a loop would have called."""
    code = code_of(text)

    def line(offset: int) -> int:
        return code.count("\n", 0, offset) + 1

    def name_at(within: int) -> str:
        opening = code.find("{", span_of(text, within).start)
        found = re.search(r"(\w+)\s*\([^()]*\)\s*$", code[:opening])
        return found[1] if found else ""

    def is_called_in_a_loop(within: int) -> bool:
        name = name_at(within)
        ran = (code[b.start : b.stop] for h, b, _ in loops_of(text) if line(h.start) in stepped)
        return any(name and re.search(rf"\b{name}\s*\(", each) for each in ran)

    do_ends = {body.stop for head, body, _ in loops_of(text) if code.startswith("do", head.start)}
    for head, body, _ in loops_of(text):
        at = line(head.start)
        if len(code[: head.start].rstrip()) in do_ends or _EMPTYING.search(name_at(at)):
            continue
        if stepped.isdisjoint(function_at(text, at)) and not is_called_in_a_loop(at):
            continue
        first = line(body.stop - len(code[body.start : body.stop].lstrip("{ \t\n")))
        # Steps go to the line at which a block starts, so a body on the head's line cannot be told.
        is_apart = first > line(head.stop) and re.search(r"\w", code[body.start : body.stop])
        lines = range(first if is_apart else line(head.start), line(body.stop - 1) + 1)
        has_block = is_apart or not _ENDLESS.match(code, head.start)
        if has_block and not code.startswith("do", head.start) and stepped.isdisjoint(lines):
            yield line(head.start)


def loops_up_to(code: str, bound: str) -> int:
    """How many loops run up to this name, or to a field of that name."""
    opening = r"(?:for\s*\([^;]*;[^;]*|while\s*\([^)]*)"
    return len(re.findall(rf"{opening}<=?[\s(]*(?:\w+\)?(?:->|\.))?{bound}\b", code))


def counts_from_one(code: str) -> bool:
    """Whether a loop from 1 up to and with some count uses its counter as an index."""
    head = re.compile(r"for\s*\([^;]*?(\w+)\s*=\s*1\s*;[^;]*<=(?![^;]*-\s*1\b)")
    return any(
        re.search(
            rf"\[\s*{found[1]}\s*\]|\w\s*\(\s*{found[1]}\s*\)",
            code[loop.body.start : loop.body.stop],
        )
        for loop in loops_of(code)
        if (found := head.match(code, loop.head.start))
    )


def counts_in_chars(code: str) -> bool:
    declared = " ".join(re.findall(r"\b(?:char|int8_t)\s+([^;()*[]*)[;)]", code))
    counters = re.findall(r"for\s*\([^;]*;\s*(\w+)\s*<", code)
    return any(re.search(rf"\b{each}\b", declared) for each in counters)


def loops_over(code: str, array: str, bound: str) -> bool:
    """Whether a loop up to this name soon uses its counter as an index of the array."""
    on = r"(?:(?!for\s*\([^;]*\b\1\b)[^{}])*?"  # up to a brace, or a new loop with that counter
    loop = rf"for\s*\([^;]*;\s*(\w+)\s*<=?\s*(?:\w+(?:->|\.))?{bound}\b{on}\{{?{on}"
    return bool(re.search(rf"{loop}\b{array}\s*\[\s*\1\s*\]", code))


def stores_in(array: str, code: str) -> int:
    """How many statements set a cell of the array, or read one in."""
    cell = rf"\b{array}(?:\s*\[(?:[^][]|\[[^]]*\])*\])+(?:\.\w+)?"
    return len(re.findall(rf"{cell}\s*(?:[-+|]?=[^=]|\+\+|--)|scanf[^;]*{cell}", code))


def handed_edges(code: str, name: str) -> bool:
    """Whether it is called with two numbers that were just read in, or often with two written."""
    arguments = rf"\b{name}\s*\((?:[^(),;]*,)?"
    read = (
        rf"scanf\s*\([^;]*&\s*(\w+)\s*,\s*&\s*(\w+)[^@]{{0,600}}?{arguments}\s*\1\s*,\s*\2\s*[,)]"
    )
    written = re.findall(rf"{arguments}\s*\d+\s*,\s*\d+\s*[,)]", code)
    return len({*written}) >= 4 or bool(re.search(read, code))


def main_of(code: str) -> str:
    start = re.search(r"\bmain\s*\([^)]*\)\s*\{", code)
    return body_at(code, code.count("\n", 0, start.start()) + 1) if start else ""


def fills_in_main(code: str) -> dict[str, str]:
    """The arrays that `main` sets to one value throughout, or each cell to its index."""
    body, value = main_of(code), r"-\s*\d+|\d+|true|[A-Z][A-Z_]+"
    loops = re.findall(r"for\s*\([^;]*;\s*(\w+)\s*<[^)]*\)\s*(\{[^{}]*\}|[^;{]*;)", body)
    found = {
        name: "gc_i" if each == counter else each
        for counter, inside in loops
        if not re.search(r"\bif\b", inside)
        for name, each in re.findall(
            rf"\b(\w+)\s*\[\s*{counter}\s*\]\s*=\s*({value}|{counter})\s*;", inside
        )
    }
    same = r"\b(\w+)\s*\[\w*\]\s*=\s*\{\s*(-?\w+)(?:\s*,\s*\2){3,}\s*\}"
    found |= {name: each for name, each in re.findall(same, body) if re.fullmatch(value, each)}
    found |= dict.fromkeys(re.findall(r"memset\s*\(\s*(\w+)\s*,\s*-1\b", body), "-1")
    return {name: each for name, each in found.items() if each != "0"}


def seeds_in_main(code: str) -> dict[str, tuple[int, int]]:
    """The arrays of which `main` sets just one cell, each with that cell's index and its value."""
    stores = re.findall(r"[;{}]\s*(\w+)\s*\[\s*(\d)\s*\]\s*=\s*(\d)\s*(?=;)", main_of(code))
    arrays = [name for name, _, _ in stores]
    return {name: (int(at), int(value)) for name, at, value in stores if arrays.count(name) == 1}


def parents_followed(code: str) -> str | None:
    """An array that a function only reads, to call itself on what it finds, outside any loop."""
    for start in re.finditer(r"^[^\s(;]+[^(;]*?\b(\w+)\s*\([^;{]*\{", code, re.M):
        body = code[start.end() : _past_closing(code, start.end() - 1)]
        call = re.search(rf"\b{start[1]}\s*\([^;]*?\b(\w+)\s*\[", body)
        if call and not loops_of(body) and not stores_in(call[1], code):
            return call[1]
    return None
