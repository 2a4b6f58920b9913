"""Where a vertex's label ends, and whether two columns hold the same labels."""

import re
from collections.abc import Iterable

# A bracket with a space or a delimiter after it is a name of its own, as in a graph of tokens.
BRACKETED = r"[(\[](?![\s,;|])[^()\[\]\n]*+[)\]]"
for _ in range(3):  # levels of nesting, such as a product of graphs has
    BRACKETED = rf"[(\[](?![\s,;|])(?>(?:[^()\[\]\n]++|{BRACKETED})*)[)\]]"
ENCLOSED = re.compile(rf'"[^"]*"|{BRACKETED}')


def masked(text: str) -> str:
    """Of the same length, with nothing to split at inside quotes or brackets."""
    return ENCLOSED.sub(lambda part: part[0][0] + "_" * (len(part[0]) - 2) + part[0][-1], text)


def overlap(first: Iterable[str], second: Iterable[str]) -> float:
    """The share of the labels that are in both. The two ends of edges draw on one stock."""
    a, b = {*first}, {*second}
    return len(a & b) / max(len(a | b), 1)
