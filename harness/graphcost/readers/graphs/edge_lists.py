"""One edge a line: SNAP, KONECT, CSV, TSV, and Sedgewick's files that start with V and E."""

import itertools
import re

from graphcost.errors import InputError
from graphcost.readers.graphs.labels import BRACKETED
from graphcost.readers.graphs.layout import Layout, Options, find_layout, split
from graphcost.readers.graphs.listing import (
    SAMPLED_LINES,
    GraphFile,
    Line,
    Listing,
    content_lines,
    declared,
    fault,
    first_lines,
    quoted,
    whole_number,
)
from graphcost.readers.quotes import with_whole_rows

KONECT = re.compile(r"\s*%\s*(a?sym|bip)\b.*\n(?:%\s*(\d+)\s+(\d+)[ \t]+(\d+)[ \t]*\n)?", re.I)
SNAP = re.compile(r"^#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)", re.I | re.M)
TUPLE = re.compile(rf"^[ \t]*[(\[]((?>(?:[^()\[\]\n]++|{BRACKETED})*))[)\]],?[ \t]*$", re.M)


def _fill(listing: Listing, text: str, layout: Layout, after: int, prefix: str = "") -> None:
    """Add the edges below line `after`. `prefix` sets the second column's vertices apart."""
    (first, second), delimiter = layout.columns, layout.delimiter
    header = layout.preamble[-1][1] if layout.preamble and layout.is_numeric else None
    for line in content_lines(text):
        if line[0] <= after or line[1] == header:  # joined files repeat their header
            continue
        cells = split(line, delimiter)
        if len(cells) <= max(first, second) or not (cells[first] and cells[second]):
            raise fault(line[0], f"an edge needs two vertices, and it has {quoted(line[1])}")
        listing.add(line[0], cells[first], prefix + cells[second])


def _counts(line: Line) -> list[str]:
    """The line's numbers, if it holds nothing else."""
    words = re.findall(r'[^\s,;"]+', line[1])
    return words if all(word.isdecimal() for word in words) else []


def _read_sedgewick(text: str, heads: list[Line], body: list[Line], options: Options) -> GraphFile:
    listing = Listing("Sedgewick")
    v, *e = (
        declared(line[0], _counts(line)[0], noun)
        for line, noun in zip(heads, ("vertices", "edges"), strict=False)
    )
    if body:
        layout = find_layout(body, options._replace(header=False))
        _fill(listing, text, layout, heads[-1][0])
    if not e:
        listing.notes.append(f"line {heads[0][0]} was read as the number of vertices")
    listing.expect_edges(e[0] if e else None)
    return listing.counted(v, first=0)


def _read_sized(text: str, sample: list[Line], options: Options) -> GraphFile | None:
    """A file whose first line is `V E`, or `V V E`, if the rest bears that out."""
    counts = [int(word[:30]) for word in _counts(sample[0])]
    is_square = len(counts) == 3 and counts[0] == counts[1]
    if len(sample) < 2 or not (is_square or len(counts) == 2):
        return None
    v, e = counts[0], counts[-1]
    rows = [re.findall(r'[^\s,;"]+', line) for _, line in sample[1:]]
    ends = [whole_number(word) for row in rows for word in row[:2]]
    if not all(end is not None and 0 <= end <= v for end in ends) or {0, v} <= {*ends}:
        return None
    is_apart = len(rows) > 1 and {*map(len, rows)} == {5 - len(counts)}
    if not (options.header or is_apart or e == sum(1 for _ in content_lines(text)) - 1):
        return None
    listing, number = Listing("edge list"), sample[0][0]
    declared(number, str(v), "vertices")
    declared(number, str(e), "edges")
    _fill(listing, text, find_layout(sample[1:], options._replace(header=False)), number)
    listing.notes.append(
        f"line {number} was read as the numbers of vertices and edges; "
        "if it is an edge, pass --no-header"
    )
    listing.expect_edges(e)
    return listing.counted(v, first=int(0 not in listing.numbers()))


def _read_konect(text: str, head: re.Match[str], layout: Layout) -> GraphFile:
    listing, is_bipartite = Listing("KONECT"), head[1].lower() == "bip"
    # The two sides of a bipartite graph are each numbered from 1.
    _fill(listing, text, layout, 0, "-" if is_bipartite else "")
    numbers = listing.numbers()
    if is_bipartite:
        listing.notes.append("it is bipartite, so the two columns number different vertices")
        numbers = [
            2 * abs(n) + name.startswith("-")
            for n, name in zip(numbers, listing.index, strict=True)
        ]
    graph = listing.renumbered(numbers)
    if head[2]:
        v = int(head[3]) + int(head[4]) * is_bipartite
        listing.expect_edges(int(head[2]))
        if v < graph.v:
            listing.notes.append(f"the header declares {v:,} vertices, and edges name {graph.v:,}")
        return graph._replace(v=max(v, graph.v))
    return graph


def _declared_in(text: str, match: re.Match[str] | None, nouns: dict[int, str]) -> list[int]:
    return [
        declared(text.count("\n", 0, match.start(group)) + 1, match[group], noun)
        for group, noun in nouns.items()
        if match and match[group]
    ]


def _assumptions(text: str, sample: list[Line], layout: Layout) -> list[str]:
    notes = [f"line {at} was read as a heading: {quoted(line)}" for at, line in layout.preamble]
    width = len(split(sample[len(layout.preamble)], layout.delimiter))
    if width > 2:
        first, second = (at + 1 for at in layout.columns)
        notes.append(f"the edges are in columns {first} and {second}; --columns picks others")
    if layout.may_be_serial:
        first, second = (at + 1 for at in layout.columns)
        notes.append(
            f"column {first} counts up, and was read as vertices; "
            f"if it only numbers the edges, pass --columns {second} {second + 1}"
        )
    if not layout.is_numeric:  # a name may start as a comment does
        hidden = [*re.finditer(r"^[ \t]*(#|%|//)\w.*", text, re.M)]
        bare = ((0, line[0].replace('"', "")) for line in hidden)
        widths = [len(split(line, layout.delimiter)) for line in bare]
        if hidden := [line for line, width in zip(hidden, widths, strict=True) if width > 1]:
            number = text.count("\n", 0, hidden[0].start()) + 1
            notes.append(
                f"lines skipped as comments, though they look like edges: {len(hidden):,}, "
                f"first at line {number}; put such a name in quotes"
            )
    return notes


def read_edge_list(text: str, options: Options) -> GraphFile:
    text = with_whole_rows(text)
    if all(TUPLE.fullmatch(line) for _, line in first_lines(text, 5)):
        text = TUPLE.sub(r"\1", text)
    konect, snap = KONECT.match(text), SNAP.search(text, 0, 10_000)
    sides = _declared_in(text, konect, {2: "edges", 3: "vertices", 4: "vertices"})[1:]
    if konect and sides and konect[1].lower() == "bip":
        declared(text.count("\n", 0, konect.start(3)) + 1, str(sum(sides)), "vertices")
    claimed = _declared_in(text, snap, {1: "vertices", 2: "edges"})
    if not (sample := first_lines(text, SAMPLED_LINES)):
        raise InputError("it lists no edges" if text.strip() else "it is empty")
    if heads := [*itertools.takewhile(lambda line: len(_counts(line)) == 1, sample[:2])]:
        return _read_sedgewick(text, heads, sample[len(heads) :], options)
    if konect:
        return _read_konect(text, konect, find_layout(sample, options._replace(header=False)))
    may_be_sized = not (snap or options.names or options.header is False)
    if may_be_sized and (graph := _read_sized(text, sample, options)):
        return graph
    listing, layout = Listing("SNAP" if snap else "edge list"), find_layout(sample, options)
    _fill(listing, text, layout, layout.preamble[-1][0] if layout.preamble else 0)
    listing.notes += _assumptions(text, sample, layout)
    if layout.is_numeric:
        remedy = "; if vertices have names as well as numbers, pass --names"
        graph = listing.renumbered(listing.numbers(remedy))
    else:
        graph = listing.typed()
        is_open = options.header is None and not layout.preamble and len(listing.lines) > 2
        if is_open and min(listing.ends[2:]) > 1:
            listing.notes.append(
                f"line {sample[0][0]} was read as an edge, though its vertices never recur: "
                f"{quoted(sample[0][1])}; if it is a header, pass --header"
            )
    if claimed:
        listing.expect_edges(claimed[1] if claimed[1] != len(graph.edges) else None)
        if claimed[0] != graph.v:
            listing.notes.append(
                f"the header declares {claimed[0]:,} vertices; the {graph.v:,} in edges are used"
            )
    return graph
