"""What a sweep counted, as JSON: each source line is listed once, and tallies go by its index."""

from pathlib import Path
from typing import Any

from graphcost.readings import ByLine, Counted, Place, Reading, Tally


def portable(counted: Counted) -> Counted:
    """With each file known by its bare name, which says nothing of the machine."""
    names: dict[str, str] = {}
    for file in dict.fromkeys(file for file, _ in sorted(counted.texts)):
        name = Path(file).name
        names[file] = name if name not in names.values() else f"{name} ({len(names)})"
    saved = encode(counted)
    return decode(saved | {"lines": [[names[file], *rest] for file, *rest in saved["lines"]]})


def encode(counted: Counted) -> dict[str, Any]:
    index = {place: at for at, place in enumerate(counted.texts)}

    def flat(lines: ByLine) -> list[int]:
        return [number for place, pair in lines.items() for number in (index[place], *pair)]

    return {
        "lines": [[*place, text] for place, text in counted.texts.items()],
        "readings": [
            [*r[:-1], r.tally and [*map(flat, r.tally[:3]), *r.tally[3:]]] for r in counted.readings
        ],
        "unseen": {op: sorted(names) for op, names in counted.unseen.items()},
        "remembering": sorted(counted.remembering),
    }


def decode(saved: dict[str, Any]) -> Counted:
    places: list[Place] = [(file, line) for file, line, _ in saved["lines"]]

    def by_line(flat: list[int]) -> ByLine:
        return {places[flat[at]]: flat[at + 1 : at + 3] for at in range(0, len(flat), 3)}

    def reading(row: list[Any]) -> Reading:
        tally = row[-1] and Tally._make([*map(by_line, row[-1][:3]), *row[-1][3:]])
        return Reading._make([*row[:-1], tally])

    counted = Counted.of(map(reading, saved["readings"]))
    counted.texts = {(file, line): text for file, line, text in saved["lines"]}
    counted.unseen = {op: set(names) for op, names in saved["unseen"].items()}
    counted.remembering = set(saved["remembering"])
    return counted
