"""Tells a graph file's format from its content, and reads it."""

import itertools
import re
from collections.abc import Callable
from pathlib import Path

from graphcost.errors import InputError
from graphcost.readers.graphs.declared import read_dimacs, read_matrix_market, read_pajek
from graphcost.readers.graphs.edge_lists import read_edge_list
from graphcost.readers.graphs.gml import GML_START, read_gml
from graphcost.readers.graphs.graph6 import is_graph6, read_graph6
from graphcost.readers.graphs.layout import Options
from graphcost.readers.graphs.listing import BLANKS, GraphFile, content_lines, first_lines
from graphcost.readers.graphs.markup import read_xml
from graphcost.readers.graphs.neighbours import as_metis, is_adjacency, read_adjacency, read_metis
from graphcost.text import printable, read_text, require_short_lines, uncoloured

MOST_BYTES = 200_000_000
MOST_LINES = 40_000_000  # GML takes several for an edge
MOST_IDLE_LINES = 500_000  # blanks and comments, which each guess at the format must pass over
IDLE_LINE = re.compile(f"\n[{BLANKS}]*+(?=[\n#%]|//)")
LONGEST_LINE = 4_000_000  # or the longest stretch between two tags or brackets
WRAPPING = re.compile(r'\s*(```\w*|"?sep=."?) *(?=\n)')  # from Markdown, or for a spreadsheet
AS_EDGES = "save it as an edge list, GraphML or GML"
OTHER_FORMATS = {  # how each starts, and the way to convert it
    "JSON": (r'\{\s*["}]|\[\s*[\[{\]]', AS_EDGES),
    "DOT": (
        r'(?>(?s:/\*.*?\*/\s*)*)(strict\s+)?(di)?graph(\s+([\w.]+|"[^"]*"))?\s*\{',
        "convert it with Graphviz: gv2gml graph.dot > graph.gml",
    ),
    "UCINET DL": (r"dl\s+n\s*=", AS_EDGES),
    "GDF": (r"nodedef>", AS_EDGES),
    "LEDA": (r"LEDA\.GRAPH", AS_EDGES),
    "sparse6": (r">>sparse6<<|:[?-~]+$", "convert it with nauty: copyg -g graph.s6 graph.g6"),
    "digraph6": (r">>digraph6<<|&[?-~]+$", AS_EDGES),
    "a multi-line adjacency list": (r"\S+ \d+\n(\S+ 0\n)*(\S+ \d+\n)?\S+ \{", AS_EDGES),
}


def _is_dimacs(text: str) -> bool:
    lines = [line for _, line in itertools.islice(content_lines(text, ("c", "C", "#", "%")), 20)]
    if lines and re.match(r"\s*p\s+[a-z]+\s+-?\d+\s+-?\d|\s*p\s+(edges?|col)\b", lines[0], re.I):
        return True
    return len(lines) > 1 and all(re.fullmatch(r"\s*e\s+\d+\s+\d+\s*", line) for line in lines)


def _special_reader(text: str) -> Callable[[str], GraphFile] | None:
    head = "\n".join(line[:500].strip() for _, line in first_lines(text, 60))
    if re.match(r"<(\?xml|!|(\w+:)?(graphml|gexf|html)\b)", head, re.I):
        require_short_lines(text, LONGEST_LINE, "<")
        return read_xml
    if re.match(r"\s*%+\s*MatrixMarket", text, re.I):
        return read_matrix_market
    if is_graph6(text):
        return read_graph6
    for name, (start, remedy) in OTHER_FORMATS.items():
        if re.match(start, head, re.I):
            raise InputError(f"it is {name}, which is not read; {remedy}")
    head = "\n".join(head.split("\n")[:10])
    if re.search(r"^\*\s*(vertices|network|arcs|edges)", head, re.I | re.M):
        return read_pajek
    if re.match(r"(\d) +[^\d\s].*\n(?!\1)\d +[^\d\s]", head) and re.search(r"\n# *\n+\d+ ", text):
        raise InputError(f"it is Trivial Graph Format, which is not read; {AS_EDGES}")
    if GML_START.search(head):
        return read_gml
    return read_dimacs if _is_dimacs(text) else None


def parse_graph(text: str, options: Options) -> GraphFile:
    if text.count("\n") > MOST_LINES:
        raise InputError(f"it has more lines than the limit of {MOST_LINES:,}")
    text = uncoloured(text.replace("\u200b", ""))
    if wrapping := WRAPPING.match(text):
        text = "\n" * wrapping[0].count("\n") + text[wrapping.end() :].rstrip().removesuffix("```")
    if any(itertools.islice(IDLE_LINE.finditer(text), MOST_IDLE_LINES, None)):
        raise InputError(
            f"it has more blank lines and comments than the limit of {MOST_IDLE_LINES:,}"
        )
    reader = None if options.format else _special_reader(text)
    if reader is not read_xml:
        require_short_lines(text, LONGEST_LINE, "[" if reader is read_gml else "\n")
    reader = reader or {"metis": read_metis, "adjacency": read_adjacency}.get(options.format or "")
    if reader and options._replace(format=None) != Options():
        raise InputError("--header, --columns and --names are for edge lists, and it is not one")
    if reader:
        return reader(text)
    if options == Options():
        if graph := as_metis(text):
            return graph
        if is_adjacency(text):
            return read_adjacency(text)
    return read_edge_list(text, options)


def read_graph(path: Path, options: Options) -> GraphFile:
    text = read_text(path, MOST_BYTES)
    try:
        return parse_graph(text, options)
    except InputError as error:
        raise InputError(f"{path}: {printable(str(error))}") from None
