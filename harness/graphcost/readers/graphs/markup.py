"""GraphML and GEXF, through expat.

networkx names no line, fails on attributes that do not matter, and refuses a mix of arcs and edges.
"""

import re
from xml.parsers import expat

from graphcost.readers.graphs.listing import GraphFile, Listing, declared, fault, quoted

# By the root's tag: the format, and the tags that hold its nodes and its edges.
ROOTS = {"graphml": ("GraphML", "graph", "graph"), "gexf": ("GEXF", "nodes", "edges")}
COUNTS = {"parse.nodes": "vertices", "parse.edges": "edges"}


def read_xml(text: str) -> GraphFile:
    listing, nodes, path, graphs = Listing(""), set[str](), list[str](), list[int]()
    parser = expat.ParserCreate()

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2], parser.CurrentLineNumber
        if not path and tag not in ROOTS:
            raise fault(line, f"it is XML that starts with {quoted(tag)}, not GraphML or GEXF")
        parent = path[-1] if path else ""
        path.append("data" if parent in ("data", "key") else tag)
        listing.format, of_nodes, of_edges = ROOTS[path[0]]
        try:
            if (parent, tag) == (of_nodes, "node"):
                nodes.add(attributes["id"])
                listing.add_vertex(line, attributes["id"])
            elif (parent, tag) == (of_edges, "edge"):
                listing.add(line, attributes["source"], attributes["target"])
        except KeyError as missing:
            raise fault(line, f"this {tag} has no {missing.args[0]}") from None
        if (parent, tag) == ("graph", "hyperedge"):
            raise fault(line, "a hyperedge cannot be stored in these representations")
        if tag in ("nodes", "edges") and parent == "graph" and "count" in attributes:
            declared(line, attributes["count"], "vertices" if tag == "nodes" else tag)
        if (parent, tag) == (path[0], "graph"):
            if graphs:
                raise fault(line, "a second graph starts here; keep one in the file")
            graphs.append(line)
            for key in COUNTS.keys() & attributes.keys():
                declared(line, attributes[key], COUNTS[key])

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
