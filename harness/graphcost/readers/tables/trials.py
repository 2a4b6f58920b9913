"""Repeats that stand side by side, as `Trial 1`, `Trial 2` and `Trial 3` do."""

import re
from collections import defaultdict
from collections.abc import Iterable

from graphcost.readers.tables.sheets import Sheet, require_room

REPEAT = "run|rep|repeat|repetition|trial|seed|sample|round"
_WORD = rf"(?P<word>{REPEAT}|try|attempt|measurement)"
_FORMS = [
    re.compile(rf"(?<![a-z]){_WORD}[ _.#-]{{0,2}}[0-9]+(?![0-9])"),
    re.compile(rf"(?<![a-z0-9])[0-9]+(?:st|nd|rd|th|\.)[ _]{_WORD}(?![a-z])"),
]


def trial_columns(names: Iterable[str]) -> dict[str, list[str]]:
    """The columns that differ only in a trial's number, by a name for them all."""
    families = defaultdict(list)
    for name in names:
        if form := next((form for form in _FORMS if form.search(name)), None):
            families[form.sub(r"\g<word>s", name, count=1)].append(name)
    return {name: own for name, own in families.items() if len(own) > 1}


def stack(sheet: Sheet, families: dict[str, list[str]]) -> None:
    """Give each trial a row of its own, as repeats have."""
    count, height = max(map(len, families.values())), len(sheet.lines)
    family_of = {name: family for family, names in families.items() for name in names}
    require_room(count * height, len(sheet.columns) - len(family_of) + len(families))
    columns: dict[str, list[str]] = {}
    for name, cells in sheet.columns.items():
        if name in family_of:
            columns.setdefault(family_of[name], []).extend(cell or "-" for cell in cells)
        else:
            columns[name] = cells * count
    sheet.columns = {name: c + ["-"] * (count * height - len(c)) for name, c in columns.items()}
    sheet.lines *= count
    sheet.keep(sorted(range(count * height), key=sheet.lines.__getitem__))
    sheet.notes += [f"{own[0]} to {own[-1]} were read as repeats" for own in families.values()]
