"""GML. igraph and Gephi write values and keys that networkx refuses, and none of them matters."""

import re
from collections.abc import Iterator

from graphcost.readers.graphs.listing import GraphFile, Listing, fault, quoted, whole_number

GML_START = re.compile(r'^(?:[^"#\n]|"[^"\n]*")*?\bgraph\s*\[', re.MULTILINE)
TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+')
KEYS = {"node": ("id",), "edge": ("source", "target")}


def _records(text: str) -> Iterator[tuple[int, str, dict[str, str]]]:
    """Each node and edge of the graph, with its line and the values that place it."""
    path, fields, key, graphs, line, counted = list[str](), dict[str, str](), "", 0, 1, 0
    for match in TOKEN.finditer(text):
        token = match[0]
        is_record = len(path) == 2 and path[0] == "graph" and path[1] in KEYS
        if token == "[":
            path.append(key)
            if len(path) <= 2:
                line, counted = line + text.count("\n", counted, match.start()), match.start()
                fields = {}
            graphs += path == ["graph"]
            if graphs > 1:
                raise fault(line, "a second graph starts here; keep one in the file")
        elif token == "]":
            if not path:
                raise fault(text.count("\n", 0, match.start()) + 1, "this ] closes nothing")
            if is_record:
                yield line, path[1], fields
            path.pop()
        elif token[0] == "#":
            continue
        elif is_record and key in KEYS[path[1]]:
            number = whole_number(value := token.strip('"'))
            if fields.setdefault(key, name := value if number is None else str(number)) != name:
                raise fault(line, f"this {path[1]} has more than one {key}")
            token = ""
        elif path == ["graph"] and key in KEYS:
            raise fault(text.count("\n", 0, match.start()) + 1, f"this {key} has no [")
        key = token
    if path:
        raise fault(line, "it is not valid GML: a [ or a quotation mark from here on is not closed")


def read_gml(text: str) -> GraphFile:
    listing, nodes = Listing("GML"), set[str]()
    for line, kind, fields in _records(text):
        for key in (key for key in KEYS[kind] if key not in fields):
            raise fault(line, f"this {kind} has no {key}")
        if kind == "edge":
            listing.add(line, fields["source"], fields["target"])
        elif fields["id"] in nodes:
            raise fault(line, f"this node repeats the id {quoted(fields['id'])}")
        else:
            nodes.add(fields["id"])
            listing.add_vertex(line, fields["id"])
    for name, vertex in (item for item in listing.index.items() if item[0] not in nodes):
        end = KEYS["edge"][listing.ends.index(vertex) % 2]
        raise fault(listing.line_of(vertex), f"this edge has an undefined {end}, {quoted(name)}")
    return listing.named()
