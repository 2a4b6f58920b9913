"""The two ends of an edge are found whole, whatever else its line holds."""

import networkx as nx
import pytest

from graphcost.errors import InputError
from graphcost.readers.graphs.formats import parse_graph
from graphcost.readers.graphs.layout import Options

GRID = nx.grid_2d_graph(4, 5)
NUMBERED = nx.convert_node_labels_to_integers(GRID)
PLACES = ["New {}ork", "San {}ose del Sur", "{}slo", "Port-{}oyal", "{}aris, Texas", "Gate {}"]
LABELS = {
    "number": lambda k: k,
    "word": lambda k: f"{chr(65 + k)}x",
    "place": lambda k: PLACES[k % 4].format(chr(65 + k)),
    "address": lambda k: PLACES[k % 6].format(chr(65 + k)),
    "route": lambda k: f"Route {k}",
    "pair": lambda k: divmod(k, 5),
    "list": lambda k: [*divmod(k, 5)],
    "nested": lambda k: (divmod(k, 5), "x"),
    "call": lambda k: f"f{divmod(k, 5)}",
}


def parsed(text, **options):
    return parse_graph(text, Options(**options))


def is_grid(graph):
    return graph.v == 20 and nx.is_isomorphic(nx.Graph(graph.edges.tolist()), GRID)


def written(header, row, label):
    name = LABELS[label]
    rows = (
        row.format(a=name(a), b=name(b), k=k + 1, far=100 + 3 * k, w=k * 7 % 9 + 1)
        for k, (a, b) in enumerate(NUMBERED.edges)
    )
    return "\n".join([*filter(None, [header]), *rows, ""])


@pytest.mark.parametrize("label", ["pair", "list", "nested", "call"])
@pytest.mark.parametrize(
    "row",
    ["{a} {b}", "{a},{b}", "{a}\t{b}", "{a}; {b}; {w}", "{a} {b} {{'w': 1}}", "({a}, {b}),"],
)
def test_bracketed_labels_stay_whole(row, label):
    assert is_grid(parsed(written("", row, label)))


def test_bracketed_labels_in_adjacency_lists():
    assert is_grid(parsed("\n".join(nx.generate_adjlist(GRID))))
    assert is_grid(parsed("\n".join(f"{a}: {[*GRID[a]]}" for a in GRID)))


@pytest.mark.parametrize("label", ["number", "word", "address", "route", "pair"])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{a} -> {b}"),
        ("", "{a}->{b};"),
        ("From → To", "{a} → {b}"),
        ("My roads", "{a} -- {b}"),
        ("", "{a} - {b}"),
        ("", "{a} <-> {b} {w}"),
        ("", "{a} => {b} {w} {far}"),
        ("", "{a} -> {b}: {w} km"),
        ("", "{a} - {b}, {w}.5"),
        ("", '"{a}" -> "{b}" [weight={w}]'),
    ],
)
def test_an_arrow_parts_the_names(header, row, label):
    assert is_grid(parsed(written(header, row, label)))


@pytest.mark.parametrize(
    ("header", "row", "label"),
    [
        ("edge_id,station_a,station_b,minutes", "{far},{a},{b},3", "number"),
        ("Nr;Von;Nach;km", "{k};{a};{b};{far},5", "place"),
        ("id,x,y", "{far}.0,{a}.0,{b}.0", "number"),
        ("Nr;Von;Nach", "{k};{a};{b}", "number"),
        ("tronçon,départ,arrivée", "{k},{a},{b}", "place"),
        ("", "{k},{a},{b}", "word"),
        ("", "{far} {a} {b}", "number"),
        ("id,x,y", "e{k},{a},{b}", "word"),
        (",id,x,y", "{k},{far},{a},{b}", "number"),
        ("V1,V2,V3", "{far},{a},{b}", "number"),
        ("", "{a},{b},{a} -> {b}", "place"),
        ("", "{a} {b} {a}->{b}", "number"),
        ("", "{a} - x,{b} - x", "word"),
        ('from,to,"length\n(km)"', '{a},{b},"one\ntwo"', "place"),
    ],
)
def test_other_columns_are_no_ends(header, row, label):
    assert is_grid(parsed(written(header, row, label)))


@pytest.mark.parametrize(
    ("header", "row", "degree", "is_in_doubt"),
    [
        ("", lambda k: f"{k} {k + 1} {k % 7 + 2}", 2, False),
        ("", lambda k: f"{k} 0 {k % 3}", 12, False),
        ("id,x,weight", lambda k: f"{k},{k + 1},{k}", 2, False),
        ("id,parent,age", lambda k: f"{k},{k // 2},{k + 30}", 3, False),
        ("", lambda k: f"n{k},n{k // 2},red", 3, False),
        ("", lambda k: f"{k} {k // 2} {k + 30}", 3, True),
    ],
)
def test_vertices_may_count_up(header, row, degree, is_in_doubt):
    graph = parsed("\n".join([header, *map(row, range(1, 13))]))
    assert (graph.v, len(graph.edges), graph.degrees().max()) == (13, 12, degree)
    assert ("pass --columns 2 3" in "".join(graph.notes)) == is_in_doubt


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("Oslo -> New York\nOslo -> New Delhi\nOslo -> Rome\n", (4, 3)),
        ("a -> b 1\na -> b 2\na -> c 3\n", (3, 2)),
        ("a -> b red\nb -> c blue\nc -> a red\n", (3, 3)),
        ("( ) 1\n) [ 2\n[ ] 3\n( ] 1\n", (4, 4)),
    ],
)
def test_small_files(text, size):
    graph = parsed(text)
    assert (graph.v, len(graph.edges)) == size


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (written("", "{k},{a},{b}", "number"), "serial number or a vertex; pass --columns 2 3"),
        ("a -> b\nb -> c -> d\nb -> e\n", "line 2.*several arrows"),
        ("a -> b -> c\nb -> d -> e\n", "line 1.*several arrows"),
        ("a -> b, c\nb -> c, d\nc -> d, a\nc -> e\n", "line 1.*list of neighbours"),
        ("a -> b\nb -> c\nc d\n", "line 3: an edge needs two vertices"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parsed(text)


@pytest.mark.parametrize("extra", ["7", "a note"])
@pytest.mark.parametrize("weight", [1, 2.5])
@pytest.mark.parametrize("has_totals", [False, True])
@pytest.mark.parametrize(
    ("corner", "label"), [("", "number"), ("node", "number"), ("", "word"), (None, None)]
)
def test_a_matrix_is_known_with_its_margins(corner, label, has_totals, weight, extra):
    rows = [[weight * (b in NUMBERED[a]) for b in NUMBERED] + [extra] for a in NUMBERED]
    rows += [[3] * 21] * has_totals
    if label:
        names = [*map(LABELS[label], NUMBERED), "total"]
        rows = [[corner, *names], *([a, *row] for a, row in zip(names, rows, strict=False))]
    with pytest.raises(InputError, match="adjacency matrix"):
        parsed("\n".join(",".join(map(str, row)) for row in rows))
