"""Tells a graph file's format from its content, and reads it."""

import itertools
import re
from collections.abc import Callable
from pathlib import Path

from graphcost.errors import InputError
from graphcost.readers.graphs.declared import read_dimacs, read_matrix_market, read_pajek
from graphcost.readers.graphs.edge_lists import read_edge_list
from graphcost.readers.graphs.layout import Options
from graphcost.readers.graphs.listing import GraphFile, content_lines, first_lines
from graphcost.readers.graphs.markup import GML_START, read_gml, read_graphml
from graphcost.text import read_text

MOST_BYTES = 200_000_000
READ = "edge lists, Matrix Market, DIMACS, Sedgewick's files, Pajek, GML and GraphML"
OTHER_FORMATS = {
    "JSON": r'\{\s*["}]|\[\s*[\[{\]]',
    "DOT": r'(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{',
    "UCINET DL": r"dl\s+n\s*=",
    "GDF": r"nodedef>",
    "LEDA": r"LEDA\.GRAPH",
    "a multi-line adjacency list": r"\S+ \d+\n(\S+ 0\n)*(\S+ \d+\n)?\S+ \{",
}


def _is_dimacs(text: str) -> bool:
    lines = [line for _, line in itertools.islice(content_lines(text, ("c", "C", "#", "%")), 20)]
    if lines and re.match(r"\s*p\s+[a-z]+\s+-?\d+\s+-?\d|\s*p\s+(edges?|col)\b", lines[0], re.I):
        return True
    return len(lines) > 1 and all(re.fullmatch(r"\s*e\s+\d+\s+\d+\s*", line) for line in lines)


def _special_reader(text: str) -> Callable[[str], GraphFile] | None:
    head = "\n".join(line[:500].strip() for _, line in first_lines(text, 10))
    if re.match(r"\s*%+\s*MatrixMarket", text, re.I):
        return read_matrix_market
    if re.match(r"<(\?xml|!|(\w+:)?(graphml|gexf|html)\b)", head, re.I):
        return read_graphml
    if re.search(r"^\*\s*(vertices|network|arcs|edges)", head, re.I | re.M):
        return read_pajek
    for name, start in OTHER_FORMATS.items():
        if re.match(start, head, re.I):
            raise InputError(f"it is {name}, and the formats read are {READ}")
    if re.match(r"(\d) +[^\d\s].*\n(?!\1)\d +[^\d\s]", head) and re.search(r"\n#\s*\n\d+ ", text):
        raise InputError(f"it is Trivial Graph Format, and the formats read are {READ}")
    if GML_START.search(head):
        return read_gml
    return read_dimacs if _is_dimacs(text) else None


def parse_graph(text: str, options: Options) -> GraphFile:
    text = text.replace("\u200b", "")
    if (reader := _special_reader(text)) is None:
        return read_edge_list(text, options)
    if options != Options():
        raise InputError("--header, --columns and --names are for edge lists, and it is not one")
    return reader(text)


def read_graph(path: Path, options: Options) -> GraphFile:
    text = read_text(path, MOST_BYTES)
    try:
        return parse_graph(text, options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
