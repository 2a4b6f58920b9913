"""Lines that a program printed, such as `n = 1000: 0.003 seconds`."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.errors import InputError
from graphcost.readers.numbers import DURATION, TIME_UNIT, is_duration, is_quantity, unit_of
from graphcost.readers.tables.roles import REPEATS, SIZE_NAMES
from graphcost.readers.tables.sheets import Sheet, content_lines, require_room
from graphcost.readers.tables.units import is_rate

_STAMP = re.compile(r"(^\W{0,2}|\d{4}-\d\d-\d\d[ T]|\b(?!00))\d\d:\d\d:\d\d([.,]\d+)?Z?")
_QUANTITY = re.compile(
    rf"(?<![\w.+^-])(?<![0-9][:,/])(?P<value>{DURATION}|-?[0-9]++(?>(?:[.,_][0-9]++)*)"
    rf"(?:e[-+]?[0-9]+|\^[0-9]+)?(?: ?(?:{TIME_UNIT}|[kmg]?i?b)(?![\w/])|[kmg])?)"
    r"(?!\w|[:/-][0-9])(?: ?(?:±|\+/?-) ?[0-9.,]+)?",
    re.I,
)


class _Entry(NamedTuple):
    line: int
    heading: str  # the last line above it that holds no number
    values: list[str]
    words: list[str]  # before, between and after them


def _entry(number: int, text: str, heading: str) -> _Entry:
    text = _STAMP.sub("", text)
    found = [
        each
        for each in _QUANTITY.finditer(text)
        if is_quantity(each["value"]) or is_duration(each["value"])
    ]
    edges = [0, *(edge for each in found for edge in each.span()), len(text)]
    words = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    return _Entry(number, heading, [each["value"] for each in found], words)


def _name(before: str, after: str) -> str:
    """What the words beside a number call it."""
    following = " ".join(after.lower().split()[:3]).partition(",")[0]
    if re.match(r"\S*(/| per )|hz\b|\wps\b", following) and is_rate(following):
        return following
    if not (named := re.search(r"([^\W\d][\w()/]*) *([=:]?) *$", before[-80:].lower())):
        return ""
    return named[1] if named[2] or named[1] in SIZE_NAMES or REPEATS.fullmatch(named[1]) else ""


def _names(entries: Sequence[_Entry]) -> list[str]:
    timed = [at for at, value in enumerate(entries[0].values) if unit_of(value) == "seconds"]
    wordings, count = {(*entry.words,) for entry in entries}, len(entries[0].values)
    names: list[str] = []
    for at in range(count):
        own = {_name(*words[at : at + 2]) for words in wordings}
        given = "time" if timed == [at] else own.pop() if len(own) == 1 else ""
        is_cost = at in timed or (not timed and at == count - 1)
        choices = (given, "cost" if is_cost else "n", f"column{at + 1}")
        names.append(next(name for name in choices if name and name not in names))
    return names


def read_log(text: str) -> Sheet:
    content, heading, entries = content_lines(text), "", []
    for number, line in content:
        entry = _entry(number, line, heading)
        heading = heading if entry.values else line.strip(" :#=-*")
        # Numbers with only a delimiter between them are a table's, with a header to heed.
        if not line.startswith("#") and re.search(r"[^\W\d]|[:=>]", "".join(entry.words[1:-1])):
            entries.append(entry)
    if len(entries) < 2:
        number, line = content[:2][-1]
        raise InputError(
            f"line {number}: {line.strip()[:40]!r} does not hold a size and a cost, nor does "
            "any other; it needs two columns of numbers, with no units but time or bytes"
        )
    count = Counter(len(entry.values) for entry in entries).most_common(1)[0][0]
    entries = [entry for entry in entries if len(entry.values) == count]
    require_room(len(entries), count + 2)
    labels = {
        "heading": [entry.heading for entry in entries],
        "wording": [" ".join(re.findall(r"[\w/+]+", " ".join(e.words))) for e in entries],
    }
    columns = {name: cells for name, cells in labels.items() if len({*cells}) > 1}
    columns |= {name: [e.values[at] for e in entries] for at, name in enumerate(_names(entries))}
    sheet = Sheet(columns, [entry.line for entry in entries], " ")
    read = {*sheet.lines}
    if skipped := [n for n, line in content if n not in read and re.search("[0-9]", line)]:
        sheet.notes.append(
            f"lines skipped for being unlike the rest: {len(skipped):,}, first line {skipped[0]}"
        )
    return sheet
