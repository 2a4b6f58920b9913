"""Reads the tally: which lines are to blame."""

from collections.abc import Mapping

from graphcost.paths import is_library
from graphcost.readings import HotLine, Place, Tally


def hot_lines(tally: Tally, is_mean: bool, texts: Mapping[Place, str]) -> list[HotLine]:
    """Where most of the steps are a library's, they go to the line that called it."""
    own = {place: steps[not is_mean] for place, steps in tally.own.items()}
    total = sum(own.values())
    lines = {place: steps for place, steps in own.items() if not is_library(place[0])}
    if 2 * sum(lines.values()) < total:
        lines = {place: steps[not is_mean] for place, steps in tally.within.items()}
    return [
        HotLine(*place, texts[place].strip(), steps / total)
        for place, steps in sorted(lines.items(), key=lambda item: -item[1])[:3]
        if place[0] and steps >= 0.05 * total
    ]
