"""Edges as a file lists them, and the simple undirected graph that they describe."""

import itertools
import re
import unicodedata
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcost.errors import InputError

MOST_VERTICES = MOST_EDGES = 5_000_000
QUOTED_NAME = re.compile(r'\s*"\W+\w[^"]*"[\s,;|]+[^\s,;|]')  # such as "#tag",other
SAMPLED_LINES = 200  # from which a layout is told
BLANKS = ' \t\xa0\x0b\x0c,;"'
Line = tuple[int, str]  # with its number


class GraphFile(NamedTuple):
    format: str
    v: int
    edges: NDArray[np.int32]  # a row (a, b) with a < b for each, in the file's order
    self_loops: int
    repeated: int
    reversed: int
    notes: list[str]

    def degrees(self) -> NDArray[np.intp]:
        return np.bincount(self.edges.ravel(), minlength=self.v)

    @property
    def density(self) -> float:
        return len(self.edges) / max(self.v * (self.v - 1) // 2, 1)


def content_lines(text: str, comments: tuple[str, ...] = ("#", "%", "//")) -> Iterator[Line]:
    """Lines that are neither blank nor comments. A line of delimiters alone is blank."""
    start, number = 0, 0
    while start < len(text):  # in pieces, so that looking at the first lines is cheap
        end = text.find("\n", start + 2**16) % (len(text) + 1)
        for line in text[start:end].split("\n"):
            number += 1
            bare = line.strip(BLANKS)
            if bare and (not bare.startswith(comments) or QUOTED_NAME.match(line)):
                yield number, line
        start = end + 1


def first_lines(text: str, count: int) -> list[Line]:
    return list(itertools.islice(content_lines(text), count))


def fault(line: int, cause: str) -> InputError:
    return InputError(f"line {line}: {cause}")


def quoted(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def whole_number(text: str) -> int | None:
    """Also `7.0` and `7e0`, as data frames and NumPy write them, while a float is exact."""
    try:
        return int(text) if "_" not in text else None
    except ValueError:
        try:
            value = float(text)
        except ValueError:
            return None
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def declared(line: int, text: str, noun: str) -> int:
    """A count from a header, refused at once if it is past the limit."""
    limit = MOST_VERTICES if noun == "vertices" else MOST_EDGES
    count = limit + 1 if text.isdecimal() and len(text) > 30 else whole_number(text)
    if count is None or count < 0:
        raise fault(line, f"{quoted(text)} is not a number of {noun}")
    if count > limit:
        raise fault(line, f"it declares {text[:30]} {noun}, and the limit is {limit:,}")
    return count


@dataclass
class Listing:
    """Vertices are indexed as they are first seen, until the format says what they mean."""

    format: str
    notes: list[str] = field(default_factory=list)
    index: dict[str, int] = field(default_factory=dict)
    ends: "array[int]" = field(default_factory=lambda: array("i"))
    lines: "array[int]" = field(default_factory=lambda: array("i"))

    def add(self, line: int, a: str, b: str) -> None:
        index = self.index
        self.ends.extend((index.setdefault(a, len(index)), index.setdefault(b, len(index))))
        self.lines.append(line)
        if len(self.lines) > MOST_EDGES or len(index) > MOST_VERTICES:
            noun, limit = "edges", MOST_EDGES
            if len(index) > MOST_VERTICES:
                noun, limit = "vertices", MOST_VERTICES
            raise fault(line, f"it passes the limit of {limit:,} {noun}")

    def add_vertex(self, line: int, name: str) -> None:
        if self.index.setdefault(name, len(self.index)) >= MOST_VERTICES:
            raise fault(line, f"it passes the limit of {MOST_VERTICES:,} vertices")

    def add_words(self, line: int, words: list[str]) -> None:
        if len(words) < 2:
            raise fault(line, f"an edge needs two vertices, and it has {quoted(' '.join(words))}")
        self.add(line, words[0], words[1])

    def line_of(self, vertex: int) -> int:
        return self.lines[self.ends.index(vertex) // 2]

    def expect_edges(self, count: int | None) -> None:
        if count is not None and count != len(self.lines):
            cut = "; it may be cut short" if count > len(self.lines) else ""
            self.notes.append(
                f"the header declares {count:,} edges, and the file lists {len(self.lines):,}{cut}"
            )

    def numbers(self, remedy: str = "") -> list[int]:
        numbers = []
        for name, vertex in self.index.items():
            if (number := whole_number(name)) is None:
                raise fault(self.line_of(vertex), f"{quoted(name)} is not a vertex number{remedy}")
            numbers.append(number)
        return numbers

    def named(self) -> GraphFile:
        """Each distinct name is a vertex."""
        return self._simplified(len(self.index), [*range(len(self.index))])

    def typed(self) -> GraphFile:
        """For names that people typed, which may differ only in what cannot be seen."""
        plain: dict[str, int] = {}
        spellings = (unicodedata.normalize("NFC", " ".join(name.split())) for name in self.index)
        vertices = [plain.setdefault(each, len(plain)) for each in spellings]
        if merged := len(vertices) - len(plain):
            self.notes.append(
                f"names that differ only in spaces or encoding were merged: {merged:,}"
            )
        return self._simplified(len(plain), vertices)

    def renumbered(self, numbers: list[int]) -> GraphFile:
        """Each distinct number is a vertex, whatever the gaps between them."""
        ranks = {number: rank for rank, number in enumerate(sorted(set(numbers)))}
        return self._simplified(len(ranks), [ranks[number] for number in numbers])

    def counted(self, v: int, first: int) -> GraphFile:
        """A header declares `v` vertices, which this format numbers from `first`."""
        numbers = self.numbers()
        if numbers and (min(numbers), max(numbers))[1 - first] == (0 if first else v):
            other = 1 - first
            if other <= min(numbers) and max(numbers) < v + other:
                first = other
                self.notes.append(f"the vertices are numbered from {first}, against the format")
        for vertex, number in enumerate(numbers):
            if not first <= number < v + first:
                cause = f"the header declares {v:,} vertices, numbered from {first}"
                raise fault(self.line_of(vertex), f"there is no vertex {number}: {cause}")
        return self._simplified(v, [number - first for number in numbers])

    def _simplified(self, v: int, vertices: list[int]) -> GraphFile:
        if v == 0:
            raise InputError("it has no vertices")
        pairs = np.array(vertices, dtype=np.int64)[np.asarray(self.ends)].reshape(-1, 2)
        arcs = pairs[pairs[:, 0] != pairs[:, 1]]
        distinct = int(np.count_nonzero(np.diff(np.sort(arcs @ (v, 1)), prepend=-1)))
        arcs.sort(axis=1)
        edges = arcs[np.sort(np.unique(arcs @ (v, 1), return_index=True)[1])].astype(np.int32)
        dropped = len(pairs) - len(arcs), len(arcs) - distinct, distinct - len(edges)
        return GraphFile(self.format, v, edges, *dropped, self.notes)
