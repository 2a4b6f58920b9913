"""Small edits to the copy of a C file, so that its functions can be asked things and watched."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from graphcost.subjects.c_objects import Function
from graphcost.subjects.c_text import Loop, body_at, code_of, loops_of, loops_up_to, span_of
from graphcost.subjects.guessing.names import Role, role_of

ANSWERS, TURNS_TAKEN = "graphcost_answers", "graphcost_turns"
TURNS = ("on", "back", DEEPER := "deeper")  # that a search may take
DECLARATIONS = f"extern int {ANSWERS}[3], {TURNS_TAKEN}[{len(TURNS)}];"
_PROMPT = re.compile(r'\bscanf\s*\(\s*"(?:\s*%[diu])+\s*"((?:\s*,\s*&\s*\w+)+)\s*\)')
_NEXT_FREE = r"(?<=\[)(?:\+\+\w+|\w+\+\+)(?=\]\s*=)"


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def _calls_to(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![.>\w]){name}(?=\s*\()")


def _stores(function: Function, text: str) -> bool:
    """Whether it puts a number at the end of a queue or a stack, whatever its name."""
    body, given = body_at(text, function.line), "|".join(function.parameters)
    stores = given and re.search(
        rf"\[[^]]*(?i:rear|tail|top|back|end|last|\br\b)[^]]*\]\s*=\s*({given})\s*;", body
    )
    return bool(stores) and not loops_of(body)


class Edits:
    def __init__(
        self, functions: Mapping[str, tuple[Function, Path]], texts: Mapping[Path, str]
    ) -> None:
        """Each function comes with the file that defines it."""
        self.asked: dict[str, list[str]] = {}  # by function, the variables that it reads in
        self.turns = defaultdict[str, dict[str, int]](dict)  # by function, a line for each
        storing = (n for n, (each, file) in functions.items() if _stores(each, texts[file]))
        names = "|".join([r"(?i:\w*(?:enq|push)\w*)", *storing])
        self.feeder = re.compile(rf"(?<![.>\w])(?:{names})(?=\s*\()|{_NEXT_FREE}")
        self.results = {
            file: self._edited(text, [each for each, own in functions.values() if own == file])
            for file, text in texts.items()
        }

    def _edited(self, text: str, functions: Iterable[Function]) -> str:
        self.text, self.code, edits = text, code_of(text), list[Edit]()
        for function in functions:
            name, span = function.name, span_of(text, function.line)
            loops = [loop for loop in loops_of(text) if loop.head.start in span]
            edits += (*self._answers(name, span, loops), *self._marks(name, loops))
            edits += (*self._undoings(name, loops), *self._descents(name, span, loops))
        for start, end, new in sorted(edits, reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def _answers(self, name: str, span: range, loops: list[Loop]) -> Iterator[Edit]:
        """A function that asks only for a vertex, or for one edge, is given the answer."""
        body = self.code[span.start : span.stop]
        prompts = [
            each
            for each in _PROMPT.finditer(self.text, span.start, span.stop)
            if self.code.startswith("scanf", each.start())
            and not any(loop.head.start < each.start() < loop.body.stop for loop in loops)
        ]
        asked = [variable for each in prompts for variable in re.findall(r"\w+", each[1])]
        is_plain = all(
            role_of(each) in (Role.VERTEX, Role.UNKNOWN)
            and not loops_up_to(self.code, each)
            and not re.search(rf"switch\s*\(\s*{each}\b|\b{each}\s*==\s*[1-9]", body)
            for each in asked[:2]
        )
        if 0 < len(asked) <= 3 and is_plain and len(prompts) == body.count("scanf"):
            self.asked[name] = asked
            for each in prompts:
                own = re.findall(r"\w+", each[1])
                stores = "".join(f"{n} = {ANSWERS}[{asked.index(n)}], " for n in own)
                yield Edit(*each.span(), f"({stores}{len(own)})" + "\n" * each[0].count("\n"))

    def _marks(self, name: str, loops: list[Loop]) -> Iterator[Edit]:
        """A search goes on where a loop calls its own function, or an inner loop feeds a queue."""
        again = _calls_to(name)
        inner = (a for a in loops for b in loops if b.is_while and a.head.start in b.body)
        places = [*((again, loop) for loop in loops), *((self.feeder, loop) for loop in inner)]
        found = {
            each.span(): each[0]
            for pattern, loop in places
            for each in pattern.finditer(self.code, loop.body.start, loop.body.stop)
            if not re.search(rf"#\s*define\s+{re.escape(each[0])}\b", self.code)
        }
        for (start, end), text in found.items():
            yield Edit(start, end, f"({self._taking(name, 'on', start)}, {text})")

    def _descents(self, name: str, span: range, loops: list[Loop]) -> Iterator[Edit]:
        """Its other calls to itself, as where it follows the parents that a search has left."""
        again = _calls_to(name)
        calls = [*again.finditer(self.code, self.code.find("{", span.start), span.stop)]
        if not any(each.start() in loop.body for each in calls for loop in loops):
            for each in calls:
                yield Edit(*each.span(), f"({self._taking(name, DEEPER, each.start())}, {name})")

    def _undoings(self, name: str, loops: list[Loop]) -> Iterator[Edit]:
        """A search goes back where it takes back a choice, once its call to itself has failed."""
        returning = r"(?:\{[^{}]*\breturn\b[^;]*;\s*\}|return\b[^;]*;)"
        failed = re.compile(rf"\bif\s*\(\s*{name}\s*\([^;{{]*\)\s*{returning}\s*(?=\w+\s*\[)")
        found = (failed.finditer(self.code, loop.body.start, loop.body.stop) for loop in loops)
        for end in {each.end() for every in found for each in every}:
            yield Edit(end, end, f"{self._taking(name, 'back', end)}, ")

    def _taking(self, name: str, turn: str, offset: int) -> str:
        self.turns[name].setdefault(turn, self.code.count("\n", 0, offset) + 1)
        return f"{TURNS_TAKEN}[{TURNS.index(turn)}] = 1"
