"""Edges written as `New York -> Oslo`, where only the arrow parts the names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.readers.graphs.labels import masked, overlap
from graphcost.readers.graphs.listing import Line, fault, quoted
from graphcost.readers.numbers import is_number

POINTED = re.compile(r"<?(?:-{1,3}|={1,2})>|<--?|[→←↔⟶⇒]")
DASH = re.compile(r"(?<=\s)(?:--?|[–—])(?=\s+\S)")  # without spaces, it is part of a name
# Where a weight or a remark may start after the second name, from the least cut to the most.
_ALWAYS = r"\t|;\s*$| [#{]| \[\w+="
_NUMBERS = r"(?>(?:[ ,;:|]{1,9}+[-+]?\.?\d[\d.,e+-]{0,40}+){1,9})\s*$"
TAILS = [
    re.compile(tail)
    for tail in (
        _ALWAYS,
        rf"{_ALWAYS}|(?<=\d){_NUMBERS}",  # for names that end in a digit, as `Gate 5` does
        rf"{_ALWAYS}|(?<=\S){_NUMBERS}",
        rf"{_ALWAYS}|[;:|]| [(\[]",
        rf"{_ALWAYS}|[,;:|]| [(\[]",
        r"[\s,;:|]",
    )
]
LIKELY = 0.25  # the overlap of the ends at which an arrow outweighs a delimiter


class Arrow(NamedTuple):
    sign: re.Pattern[str]
    tail: re.Pattern[str] = TAILS[0]

    def split(self, line: Line) -> list[str]:
        """A name, the arrow, a name, and whatever follows."""
        number, text = line
        if not (sign := self.sign.search(masked(text))):
            return [text.strip()]
        first, rest = text[: sign.start()].strip(), text[sign.end() :].strip()
        if again := self.sign.search(masked(rest).partition(" #")[0]):
            if is_number(first) or not is_number(rest[again.end() :].strip()):  # else a weight
                raise fault(number, f"{quoted(text)} has several arrows; give each edge a line")
            rest = f"{rest[: again.start()]}\t{rest[again.end() :]}"
        tail = self.tail.search(masked(rest))
        second, extra = (rest[: tail.start()], rest[tail.start() :]) if tail else (rest, "")
        cells = [first.strip('"'), sign[0], second.strip().strip('"')]
        return [*cells, extra] if (extra := extra.strip(" \t,;:|")) else cells


def _first_steps(sign: re.Pattern[str], sample: Sequence[Line]) -> list[Line]:
    """The lines that have an arrow, up to any second one."""
    lines = []
    for number, text in sample:
        if starts := [each.start() for each in sign.finditer(masked(text).partition(" #")[0])]:
            lines.append((number, text[: starts[1]] if starts[1:] else text))
    return lines


def _overlap(rows: Sequence[list[str]]) -> float:
    return overlap((row[0] for row in rows), (row[2] for row in rows))


def _best_tail(sign: re.Pattern[str], lines: Sequence[Line]) -> tuple[Arrow, list[list[str]]]:
    """The cut after which most second names are also first names."""
    arrows = [Arrow(sign, tail) for tail in TAILS]
    readings = [(arrow, [*map(arrow.split, lines)]) for arrow in arrows]
    # In a tie, numbers that end every line are weights, but for those that first names have too.
    weighted = 1 if all(row[0][-1:].isdigit() for row in readings[0][1]) else 2
    if all(len(row) > 3 for row in readings[weighted][1]):
        readings.insert(0, readings.pop(weighted))
    return max(
        readings, key=lambda reading: len({r[0] for r in reading[1]} & {r[2] for r in reading[1]})
    )


def find_arrow(sample: Sequence[Line], rows: Sequence[list[str]], delimiter: str) -> Arrow | None:
    """`rows` are the lines split at `delimiter`, which is right if the arrow is only in a label."""
    for sign in (POINTED, DASH):
        if 2 * len(lines := _first_steps(sign, sample)) < len(sample):
            continue
        arrow, own = _best_tail(sign, lines)
        pairs = [row[:2] for row in rows if len(row) > 1]
        rival = overlap((a for a, _ in pairs), (b for _, b in pairs))
        if delimiter == " ":
            is_table = all(is_number(a) and is_number(b) for a, b in pairs[1:] or [["", ""]])
        else:
            is_table = sign is DASH or all(delimiter in row[0] for row in own)
        if _overlap(own) >= max(rival, LIKELY * is_table):
            _refuse_lists(lines, own)
            return arrow
    return None


def _refuse_lists(lines: Sequence[Line], rows: Sequence[list[str]]) -> None:
    """In `a -> b, c`, the c is no weight."""
    names = {name for row in rows for name in row[:3:2] if not is_number(name)}
    extras = [re.split(r"\s*[,;]\s*", row[3]) if row[3:] else [] for row in rows]
    is_ragged = len({*map(len, extras)}) > 2
    for (number, text), extra in zip(lines, extras, strict=True):
        if names & {*extra} or (is_ragged and len(extra) > 1 and all(map(is_number, extra))):
            cause = "looks like a list of neighbours; pass --format adjacency if it is"
            raise fault(number, f"{quoted(text)} {cause}, or else keep only the two ends")
