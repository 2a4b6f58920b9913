"""Finds the lines that take a call's steps."""

import linecache

from graphcost.counting.tally import Counts
from graphcost.paths import is_library
from graphcost.readings import HotLine


def hot_lines(counts: Counts, is_mean: bool) -> list[HotLine]:
    """Where most of the steps are a library's, they go to the line that called it."""
    own = {place: steps[not is_mean] for place, steps in counts.own.items()}
    total = sum(own.values())
    lines = {place: steps for place, steps in own.items() if not is_library(place[0])}
    if 2 * sum(lines.values()) < total:
        lines = {place: steps[not is_mean] for place, steps in counts.within.items()}
    return [
        HotLine(file, number, linecache.getline(file, number).strip(), steps / total)
        for (file, number), steps in sorted(lines.items(), key=lambda item: -item[1])[:3]
        if file and steps >= 0.05 * total
    ]
