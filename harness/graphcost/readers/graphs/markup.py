"""Nested formats: GML and GraphML."""

import re
from xml.parsers import expat

from graphcost.errors import InputError
from graphcost.readers.graphs.listing import GraphFile, Listing, fault, quoted

MOST_GML_BYTES = 20_000_000  # networkx reads about 3 MB a second
GML_START = re.compile(r'^(?:[^"#\n]|"[^"\n]*")*?\bgraph\s*\[', re.MULTILINE)


def read_gml(text: str) -> GraphFile:
    import networkx as nx  # slow to load

    if len(text) > MOST_GML_BYTES:
        raise InputError(f"it is larger than the limit of {MOST_GML_BYTES // 10**6} MB for GML")
    # Left to itself, networkx refuses a repeated edge.
    text = GML_START.sub(lambda start: f"{start[0]} multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text, label=None)  # type: ignore[call-overload]
    except Exception as error:  # on damaged text it raises many kinds
        cause = " ".join(str(error).split())
        if place := re.fullmatch(r"(.*) at \((\d+), \d+\)", cause):
            raise fault(int(place[2]), f"it is not valid GML: {place[1][:100]}") from None
        if edge := re.match(r"(edge|node) #(\d+) (.*)", cause):
            starts = [*re.finditer(rf"\b{edge[1]}\s*\[", text)][int(edge[2]) :]
            if starts:
                line = text.count("\n", 0, starts[0].start()) + 1
                raise fault(line, f"this {edge[1]} {edge[3][:100]}") from None
        raise InputError(f"it is not valid GML: {cause[:100]}") from None
    listing = Listing("GML", index={repr(node): at for at, node in enumerate(graph)})
    for a, b in graph.edges():
        listing.add(0, repr(a), repr(b))
    return listing.named()


def read_graphml(text: str) -> GraphFile:
    """Through expat, since networkx names no line, and fails on attributes that do not matter."""
    listing, nodes, path, graphs = Listing("GraphML"), set[str](), list[str](), list[int]()
    parser = expat.ParserCreate()

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2], parser.CurrentLineNumber
        if not path and tag != "graphml":
            raise fault(line, f"it is XML that starts with {quoted(tag)}, so it is not GraphML")
        parent = path[-1] if path else ""
        path.append("data" if parent in ("data", "key") else tag)
        try:
            if (parent, tag) == ("graph", "node"):
                nodes.add(attributes["id"])
                listing.index.setdefault(attributes["id"], len(listing.index))
            elif (parent, tag) == ("graph", "edge"):
                listing.add(line, attributes["source"], attributes["target"])
        except KeyError as missing:
            raise fault(line, f"this {tag} has no {missing.args[0]}") from None
        if (parent, tag) == ("graph", "hyperedge"):
            raise fault(line, "a hyperedge cannot be stored in these representations")
        if (parent, tag) == ("graphml", "graph"):
            if graphs:
                raise fault(line, "a second graph starts here; keep one in the file")
            graphs.append(line)

    def refuse_entity(*_: object) -> None:
        raise fault(parser.CurrentLineNumber, "XML entities are not read; write them out")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entity
    parser.EndElementHandler = lambda name: path.pop()
    # Blank lines before the declaration are not XML, so they go after it, keeping line numbers.
    text = re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", text)
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise fault(error.lineno, f"it is not valid XML: {expat.ErrorString(error.code)}") from None
    if strays := [name for name in listing.index if name not in nodes]:
        line = listing.line_of(listing.index[strays[0]])
        listing.notes.append(
            f"vertices that only edges name were added: {len(strays):,}, "
            f"first {quoted(strays[0])} at line {line}"
        )
    return listing.named()
