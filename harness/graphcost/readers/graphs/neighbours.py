"""A line for each vertex: METIS, and adjacency lists. Their arithmetic tells them from edges."""

import itertools
import re
from collections.abc import Iterable, Iterator

from graphcost.errors import InputError
from graphcost.readers.graphs.labels import BRACKETED
from graphcost.readers.graphs.layout import EITHER
from graphcost.readers.graphs.listing import (
    BLANKS,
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

LABELLED = re.compile(r"\s*([^:\s][^:]{0,200}?)\s?(?::|->|→)(?!/)(.*)")
LABEL = re.compile(BRACKETED)
Row = tuple[int, list[str]]


def _words(line: str) -> list[str]:
    """Names may hold spaces where something else parts them."""
    is_named = re.search(r"[,;\t]", line.strip(BLANKS)) and re.search(r"[^\W\d]", line)
    cells = re.split(r"[,;\t]" if is_named else r"[\s,;]+", line.partition(" #")[0])
    return [word for cell in cells if (word := cell.strip(" \xa0\"'[]{}()"))]


def _metis_header(line: Line) -> tuple[int, int, int, int] | None:
    """The vertices, the edges, the numbers before a line's neighbours, and those for each."""
    words = _words(line[1][:200])
    if not 2 <= len(words) <= 4 or not all(word.isdecimal() for word in words):
        return None
    v, e, flags, weights = [*words, "0", "1"][:4] if len(words) == 2 else [*words, "1"][:4]
    if not re.fullmatch("[01]{1,3}", flags):
        return None
    has_sizes, has_weights, has_edge_weights = map(int, flags.zfill(3))
    return int(v), int(e), has_sizes + has_weights * int(weights), 1 + has_edge_weights


def _metis_rows(text: str, after: int, v: int) -> list[Line]:
    """A blank line is an isolated vertex, unless there are too many for that."""
    filled = [line for line in content_lines(text) if line[0] > after]
    if len(filled) >= v:
        return filled
    lines = enumerate(text.rstrip(f"{BLANKS}\n").split("\n")[after:], start=after + 1)
    return [(number, line) for number, line in lines if not line.lstrip().startswith("%")]


def read_metis(text: str) -> GraphFile:
    (first,) = first_lines(text, 1) or [(1, "")]
    if not (header := _metis_header(first)):
        raise fault(first[0], f"expected METIS's `VERTICES EDGES`, and found {quoted(first[1])}")
    v, e = (
        declared(first[0], str(header[0]), "vertices"),
        declared(first[0], str(header[1]), "edges"),
    )
    listing, rows, arcs = Listing("METIS"), _metis_rows(text, first[0], v), set[tuple[int, int]]()
    if len(rows) > v:
        raise fault(rows[v][0], f"the header declares {v:,} vertices, and this is one line more")
    for a, (number, line) in enumerate(rows, start=1):
        words = _words(line)[header[2] :]
        if len(words) % header[3]:
            raise fault(number, "a neighbour lacks its weight")
        for word in words[:: header[3]]:
            if (b := whole_number(word)) is None or not 1 <= b <= v:
                raise fault(number, f"there is no vertex {quoted(word)}: METIS has 1 to {v:,}")
            if (b, a) in arcs:  # which is the same edge, from its other end
                arcs.remove((b, a))
            else:
                arcs.add((a, b))
                listing.add(number, str(a), str(b))
    listing.expect_edges(e)
    if arcs:
        listing.notes.append(f"edges that only one of their ends lists: {len(arcs):,}")
    return listing.counted(v, first=1)


def as_metis(text: str) -> GraphFile | None:
    """If every count and every edge bears that out."""
    sample = first_lines(text, SAMPLED_LINES)
    if not sample or not (header := _metis_header(sample[0])):
        return None
    v, e = header[:2]
    # The blank lines of the last vertices may have been trimmed, but not those of them all.
    if v > (2 * len(text) if sample[1:] else text.count("\n") - 1):
        return None
    widths = {len(_words(line)) for _, line in sample[1:]}
    count = sum(1 for _ in itertools.islice(content_lines(text), v + 2)) - 1
    if count > v:
        return None
    is_ragged = len(widths) > 2 or (len(widths) > 1 and 1 in widths and e != count)
    try:
        graph = read_metis(text)
    except InputError:
        return None
    if graph.notes and is_ragged and 2 * count > v:
        cause = f"it looks like METIS, but {graph.notes[0]}"
        raise InputError(f"{cause}; pass --format metis, adjacency or edges to say what it is")
    if graph.notes:
        return None
    if (
        len(widths) == 1
        and min(widths) > 1
        and (e == count or widths == {len(_words(sample[0][1]))})
    ):
        raise InputError(
            "it fits both METIS and an edge list; pass --format metis or --format edges"
        )
    return graph


def _bracketed(line: str) -> list[str]:
    """The labels of a line whose own vertex is in brackets. Elsewhere brackets hold a list."""
    line = line.strip().partition(" {")[0]
    if not (own := LABEL.match(line)):
        return []
    rest = line[own.end() :].strip(" \t:,;->→")
    if rest[:1] != line[0] and LABEL.fullmatch(rest):
        rest = rest[1:-1]
    return [] if re.search(r"\w", LABEL.sub("", rest)) else [own[0], *LABEL.findall(rest)]


def _rows(lines: Iterable[Line], is_bracketed: bool) -> Iterator[Row]:
    for number, line in lines:
        if is_bracketed and (labels := _bracketed(line)):
            yield number, labels
            continue
        labelled = LABELLED.match(line)
        head = [labelled[1].strip(" \"'")] if labelled else []
        if words := head + _words(re.sub("->|→", " ", labelled[2]) if labelled else line):
            yield number, words


def _is_bracketed(sample: Iterable[Line]) -> bool:
    return any(len(_bracketed(line)) > 1 for _, line in sample)


def read_adjacency(text: str) -> GraphFile:
    listing, lines = Listing("adjacency lists"), [*content_lines(text)]
    is_titled = len(lines) > 1 and not LABELLED.match(lines[0][1]) and LABELLED.match(lines[1][1])
    rows = [*_rows(lines, _is_bracketed(lines[:SAMPLED_LINES]))]
    names = {name for _, words in rows[1:] for name in words}
    if is_titled or (rows and rows[0][1] == [str(len(rows) - 1)] and rows[0][1][0] not in names):
        listing.notes.append(f"line {lines[0][0]} was read as a heading: {quoted(lines[0][1])}")
        rows = [row for row in rows if row[0] != lines[0][0]]
    for number, (a, *others) in rows:
        listing.add_vertex(number, a)
        for b in others:
            listing.add(number, a, b)
    numbers = [*map(whole_number, listing.index)]
    return listing.typed() if None in numbers else listing.renumbered(listing.numbers())


def is_adjacency(text: str) -> bool:
    """Whether each vertex starts one line, and the lines are not just edges."""
    sample = first_lines(text, SAMPLED_LINES)
    is_bracketed = _is_bracketed(sample)
    rows = [words for _, words in _rows(sample, is_bracketed)]
    if len(sample) > 1 and all(re.match(r"\s*[^\s:,;]+ ?:(\s|$)", line) for _, line in sample[1:]):
        if any(re.search(r"\(|\d:|\d ?[({]", line.partition(":")[2]) for _, line in sample):
            raise InputError("it is adjacency lists with weights; leave out the weights")
        return True
    if len({row[0] for row in rows}) < len(rows) or {*map(len, rows)} <= {2}:
        return False
    lists, is_simple = dict[str, set[str]](), True
    for _, (a, *others) in _rows(content_lines(text), is_bracketed):
        if a in lists:
            return False
        lists[a], is_simple = {*others}, is_simple and len({a, *others}) > len(others)
    if not all(others <= lists.keys() for others in lists.values()):
        return False
    # Lone numbers at the top may be the counts of vertices and edges.
    counts = [*map(len, lists.values())]
    degrees = {*itertools.dropwhile((0).__eq__, counts[:2]), *counts[2:]}
    is_symmetric = all(a in lists[b] for a, others in lists.items() for b in others)
    is_ragged = is_simple and len(degrees) > 1
    if 0 in degrees or (is_ragged and (is_symmetric or max(degrees) > 2)):
        return True
    if degrees <= {1} or not is_simple:
        return False
    raise InputError(f"it fits an edge list, and may be a list of neighbours; {EITHER}")
