"""The forms in which people hand a graph to a function."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

Triple = tuple[Any, Any, Any]
ROWS, SQUARE, EDGES = "rows of neighbours", "a matrix", "a collection of edges"


class Given(NamedTuple):
    """A graph under the labels that a function wants."""

    vertices: Sequence[Any]
    edges: Sequence[Triple]  # each once, with its weight
    arcs: Sequence[Triple]  # each both ways, unless the graph is directed
    rows: int  # that a list needs: one more where the labels start at 1
    is_directed: bool
    absent: Any = 0  # in a matrix
    infinity: float = math.inf  # or a number such as 999, that the code has for it
    weight_keys: Sequence[str] = ("weight",)  # the attributes of an edge in networkx


def _in_dict(given: Given, row: Callable[[], Any], put: Callable[[Any, Any, Any], object]) -> Any:
    rows = {a: row() for a in given.vertices}
    for a, b, weight in given.arcs:
        put(rows[a], b, weight)
    return rows


def _lists(item: Callable[[Any, Any], object]) -> Callable[[Given], Any]:
    return lambda given: _in_dict(given, list, lambda row, b, w: row.append(item(b, w)))


def _listed(in_dict: Callable[[Given], Any]) -> Callable[[Given], Any]:
    return lambda given: [*in_dict(given._replace(vertices=range(given.rows))).values()]


def _matrix(given: Given) -> list[list[Any]]:
    cells = [[given.absent] * given.rows for _ in range(given.rows)]
    for a, b, weight in given.arcs:
        cells[a][b] = weight
    return cells


def _distances(given: Given) -> list[list[Any]]:
    arcs = given.arcs
    if given.infinity < math.inf:
        arcs = [(a, b, min(weight, given.infinity - 1)) for a, b, weight in arcs]
    cells = _matrix(given._replace(arcs=arcs, absent=given.infinity))
    for a, row in enumerate(cells):
        row[a] = 0
    return cells


def _array(given: Given) -> Any:
    import numpy as np

    return np.array(_matrix(given))


def _array_of_pairs(given: Given) -> Any:
    import numpy as np

    pairs = [(a, b, (1, weight)) for a, b, weight in given.arcs]
    return np.array(_matrix(given._replace(arcs=pairs, absent=(0, given.absent))))


def _networkx(given: Given) -> Any:
    import networkx as nx  # slow to load

    graph: Any = nx.DiGraph() if given.is_directed else nx.Graph()
    graph.add_nodes_from(given.vertices)
    graph.add_edges_from((a, b, dict.fromkeys(given.weight_keys, w)) for a, b, w in given.edges)
    return graph


class Form(NamedTuple):
    build: Callable[[Given], Any]
    words: str
    has_weights: bool = False  # for certain; a matrix has them if its cells are added up
    layout: str = ROWS

    @property
    def is_square(self) -> bool:
        return self.layout == SQUARE


_neighbors, _pairs = _lists(lambda b, w: b), _lists(lambda b, w: (b, w))
_weight_first = _lists(lambda b, w: (w, b))


def _triples(given: Given) -> Any:
    return {a: [(a, *pair) for pair in row] for a, row in _pairs(given).items()}


def _weight_first_triples(given: Given) -> Any:
    return {a: [(w, a, b) for b, w in row] for a, row in _pairs(given).items()}


def _dicts(given: Given) -> Any:
    return _in_dict(given, dict, dict.__setitem__)


def _sets(given: Given) -> Any:
    return _in_dict(given, set, lambda row, b, w: row.add(b))


def _by_label(table: Callable[[Given], Any], row: Callable[[Any], Any]) -> Callable[[Given], Any]:
    """A matrix in a dict, for labels of any kind. `row` is handed a row's (label, cell) pairs."""

    def build(given: Given) -> Any:
        place = {a: at for at, a in enumerate(given.vertices)}
        arcs = [(place[a], place[getattr(b, "value", b)], weight) for a, b, weight in given.arcs]
        cells = table(given._replace(arcs=arcs, rows=len(place)))
        return {a: row(zip(place, each, strict=True)) for a, each in zip(place, cells, strict=True)}

    return build


# In the order in which they are tried.
FORMS = {
    "dict-of-lists": Form(_neighbors, "a dict of lists of neighbours"),
    "list-of-lists": Form(_listed(_neighbors), "a list of lists of neighbours"),
    "dict-of-pairs": Form(_pairs, "a dict of lists of (neighbour, weight)", True),
    "list-of-pairs": Form(_listed(_pairs), "a list of lists of (neighbour, weight)", True),
    "matrix": Form(_matrix, "a matrix, with 0 for no edge", layout=SQUARE),
    "dict-of-dicts": Form(_dicts, "a dict of {neighbour: weight}", True),
    "dict-of-sets": Form(_sets, "a dict of sets of neighbours"),
    "edges": Form(
        lambda given: [(a, b) for a, b, _ in given.edges], "a list of edges (a, b)", layout=EDGES
    ),
    "weighted-edges": Form(
        lambda given: [*given.edges], "a list of edges (a, b, weight)", True, EDGES
    ),
    "weight-first-edges": Form(
        lambda given: [(w, a, b) for a, b, w in given.edges],
        "a list of edges (weight, a, b)",
        True,
        EDGES,
    ),
    "dict-of-weight-first": Form(_weight_first, "a dict of lists of (weight, neighbour)", True),
    "list-of-weight-first": Form(
        _listed(_weight_first), "a list of lists of (weight, neighbour)", True
    ),
    "dict-of-triples": Form(_triples, "a dict of lists of (vertex, neighbour, weight)", True),
    "list-of-triples": Form(
        _listed(_triples), "a list of lists of (vertex, neighbour, weight)", True
    ),
    "dict-of-weight-first-triples": Form(
        _weight_first_triples, "a dict of lists of (weight, vertex, neighbour)", True
    ),
    "list-of-weight-first-triples": Form(
        _listed(_weight_first_triples), "a list of lists of (weight, vertex, neighbour)", True
    ),
    "list-of-dicts": Form(_listed(_dicts), "a list of {neighbour: weight}", True),
    "list-of-sets": Form(_listed(_sets), "a list of sets of neighbours"),
    "distance-matrix": Form(_distances, "a matrix, with infinity for no edge", True, SQUARE),
    "dict-by-edge": Form(
        lambda given: {(a, b): weight for a, b, weight in given.arcs},
        "a dict of {(a, b): weight}",
        True,
        EDGES,
    ),
    "dict-of-distances": Form(
        _by_label(_distances, dict), "a dict of full dicts, with infinity for no edge", True, SQUARE
    ),
    "dict-of-rows": Form(
        _by_label(_matrix, lambda pairs: [cell for _, cell in pairs]),
        "a dict of a matrix's rows, with 0 for no edge",
        layout=SQUARE,
    ),
    "networkx": Form(_networkx, "a networkx graph"),
    "numpy": Form(_array, "a NumPy matrix, with 0 for no edge", layout=SQUARE),
    "numpy-pairs": Form(_array_of_pairs, "a NumPy matrix of (is an edge, weight)", True, SQUARE),
}
EDGE_FORMS = ("edges", "weighted-edges", "weight-first-edges")
OWN_CLASS = "class"  # the graph class of the file itself
