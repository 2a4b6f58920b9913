import gzip
import io
import math
from pathlib import Path

import igraph
import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcost.errors import InputError
from graphcost.readers.graphs import formats, listing
from graphcost.readers.graphs.formats import parse_graph, read_graph
from graphcost.readers.graphs.layout import Options

# A triangle with a tail, in each format. Those that declare vertices add a fifth, isolated.
DEGREES, PAIRS = [1, 2, 2, 3], ("01", "12", "20", "23")
SQUARE = "4 4\n2 4\n1 3\n2 4\n1 3\n"  # in METIS; or else four edges
FILES = Path(__file__).parent / "files"
EDGE_LISTS = {
    "spaces": "0 1\n1 2\n2 0\n2 3\n",
    "from 1, with weights": "1 2 0.5\n2 3 1\n3 1 2e3\n3 4 -1\n",
    "huge gaps": f"7 {10**30}\n{10**30} 900\n900 7\n900 {2**63}\n",
    "mixed blanks": " 0\t1\n\n1  2 \n2 \t0\n2 3",
    "SNAP": "# Undirected\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n2\t0\n2\t3\n",
    "KONECT": "% sym unweighted\n% 4 4 4\n1 2 1 99\n2 3 1 99\n3 1 1 99\n3 4 1 99\n",
    "CSV": "source,target\n0,1\n1,2\n2,0\n2,3\n",
    "unknown header": "user,friend,since\n0,1,2001\n1,2,2002\n2,0,2002\n2,3,2004\n",
    "title": "My friends\nfrom;to;weight\n0;1;0,5\n1;2;1,5\n2;0;1\n2;3;2\n",
    "ends last": "Weight,Source,Target\n9,a,b\n8,b,c\n7,c,a\n6,c,d\n",
    "pandas": ",p,q\n0,a,b\n1,b,c\n2,c,a\n3,c,d\n",
    "R": '"from" "to"\n"1" 5 6\n"2" 6 7\n"3" 7 5\n"4" 7 8\n',
    "an empty column": "0,,1\n1,,2\n2,,0\n2,,3\n",
    "grouped digits": "0\t1\n1\t2 000\n2 000\t0\n2 000\t3\n",
    "floats": "0.0,1.0\n1.0,2.0\n2.0,0.0\n2.0,3.0\n",
    "names": "ann bob\nbob cy\ncy ann\ncy di\n",
    "names with spaces": "New York\tLos Angeles\nLos Angeles\tRome\nRome\tNew York\nRome\tOslo\n",
    "quoted": 'Source,Target\n"Lee, A",Bo\nBo,"C ""x"""\n"C ""x""","Lee, A"\n"C ""x""",Di\n',
    "names like a header": "n1,n2\nn2,n3\nn3,n1\nn3,n4\n",
    "tuples": "(0, 1),\n(1, 2),\n(2, 0),\n(2, 3)\n",
    "Cytoscape": "a\tpp\tb\nb\tpp\tc\nc\tpd\ta\nc\tpp\td\n",
    "quoted hashtags": '"#a","#b"\n"#b",c\nc,"#a"\nc,d\n',
    "arrows": "a -> b\nb -> c\nc -> a\nc -> d\n",
    "colours": "\x1b[1m0\x1b[0m 1\n1 2\n2 0\n2 3\n",
    "adjacency lists": "0 1 2\n1 0 2\n2 0 1 3\n3 2\n",
    "adjacency lists, each edge once": "a,b,c\nb,c\nc,d\nd\n",
    "fenced lists": "```csv\na,b,c\nb,c\nc,d\nd\n```\n",
    "labelled lists": "4 vertices, 4 edges\n0: [1, 2]\n1: [2]\n2: [3]\n",
    "networkx": "0 1 {'w': 1, 'c': 'x'}\n1 2 {}\n2 0 {}\n2 3 {'w': 2}\n",
}
DECLARED = {
    "Sedgewick": "5\n4\n0 1\n1 2\n2 0\n2 3\n",
    "V E": "5 4\n1 2\n2 3\n3 1\n3 4\n",
    "METIS": "% a comment\n5 4\n3 5\n\n1 4 5\n3\n3 1\n",
    "METIS with weights": "5 4 11\n9 2 7 3 7\n9 1 7 3 7\n9 1 7 2 7 4 7\n9 3 7\n9\n",
    "graph6": "Dx?\n",
    "Gephi's GML": "graph\n[\n  Creator Gephi\n"
    + "".join(f'node\n[\nid "n{a}"\nModularity Class 1.0E-4\nfill "#9]"\n]\n' for a in range(5))
    + "".join(f'edge [ id 7 source "n{a}" target "n{b}" w NaN ]\n' for a, b in PAIRS)
    + "]\n",
    "GEXF": '<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph><nodes>\n'
    + "".join(f'<node id="{a}"/>\n' for a in range(5))
    + "</nodes><edges>"
    + "".join(f'<edge source="{a}" target="{b}" type="mutual"/>\n' for a, b in PAIRS)
    + "</edges></graph></gexf>\n",
    "DIMACS": "c a comment\np edge 5 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n",
    "DIMACS paths": "p sp 5 4\na 1 2 7\na 2 3 7\na 3 1 7\na 3 4 7\n",
    "PACE": "p td 5 4\n1 2\n2 3\n3 1\n3 4\n",
    "Matrix Market": "%%MatrixMarket matrix coordinate pattern symmetric\n%\n5 5 4\n"
    "2 1\n3 2\n3 1\n4 3\n",
    "Pajek": '*Vertices 5\n1 "a b" 0.1 0.2\n2 "c"\n*Arcs\n1 2 1\n*Edges\n2 3\n3 1\n3 4\n',
    "Pajek lists": "*network x\n*vertices 5\n*edgeslist\n3 1 2 4\n1 2\n",
    "Pajek matrix": "*Vertices 5\n*Matrix\n0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
    "GML": 'Creator "me"\ngraph\n[\n'
    + "".join(f'node [ id {a} label "same" ]\n' for a in range(5))
    + "".join(f"edge [ source {a} target {b} ]\n" for a, b in ("01", "12", "20", "23"))
    + "]\n",
    "GraphML": '<?xml version="1.0"?>\n<graphml><graph>\n'
    + "".join(f'<node id="{a}"/>\n' for a in "abcde")
    + "".join(f'<edge source="{a}" target="{b}"/>\n' for a, b in ("ab", "bc", "ca", "cd"))
    + "</graph></graphml>\n",
}
SAMPLES = EDGE_LISTS | DECLARED
SAVED = {
    "plain": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: f"\n{text}\n\n".encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def parsed(text, **options):
    return parse_graph(text, Options(**options))


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_however_it_is_saved(write, name):
    for how, save in SAVED.items():
        graph = read_graph(write("graph", save(SAMPLES[name])), Options())
        assert sorted(graph.degrees()) == [0] * (name in DECLARED) + DEGREES, how


def _matrix_market(is_dense):
    def write(graph, file):
        matrix = nx.to_scipy_sparse_array(graph)
        scipy.io.mmwrite(file, matrix.toarray() if is_dense else matrix)

    return write


def write_metis(graph, file):
    simple = nx.Graph(graph)
    simple.remove_edges_from([*nx.selfloop_edges(simple)])
    rows = (" ".join(str(b + 1) for b in simple[a]) for a in simple)
    file.write("\n".join([f"{len(simple)} {simple.size()}", *rows, ""]).encode())


def write_graph6(graph, file):
    nx.write_graph6(nx.Graph(graph), file)


WRITERS = [nx.write_gml, nx.write_graphml, nx.write_pajek, *map(_matrix_market, (False, True))]
WRITERS += [nx.write_gexf, nx.write_adjlist, write_graph6, write_metis]


@pytest.mark.parametrize("writer", [*WRITERS, nx.write_edgelist])
@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), min_size=1), st.booleans())
def test_files_that_other_tools_write(writer, edges, is_directed):
    graph = nx.empty_graph(12 * (writer in WRITERS), nx.MultiDiGraph if is_directed else nx.Graph)
    graph.add_edges_from(edges)
    writer(graph, file := io.BytesIO())
    simple = nx.Graph(graph)
    simple.remove_edges_from([*nx.selfloop_edges(simple)])
    try:
        found = parsed(text := file.getvalue().decode())
    except InputError as error:  # two readings may fit
        assert "--format" in str(error)
        found = parsed(text, format={write_metis: "metis", nx.write_adjlist: "adjacency"}[writer])
    assert sorted(found.degrees()) == sorted(d for _, d in simple.degree)


@pytest.mark.parametrize(
    ("name", "outcome"),
    [
        ("metis.graph", (4, 5)),
        ("nbsp-name.csv", (3, 3)),
        ("negative.net", (3, 2)),
        ("igraph-inf.gml", (2, 1)),
        ("multiline.gml", (2, 1)),
        ("size-commented.mtx", (3, 2)),
        ("graph6.g6", (10, 15)),
        ("konect-8m.txt", "8000000 vertices, and the limit is 5,000,000"),
        ("c.dot", "it is DOT.*gv2gml"),
    ],
)
def test_files_that_invite_a_misreading(name, outcome):
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            read_graph(FILES / name, Options())
    else:
        graph = read_graph(FILES / name, Options())
        assert (graph.v, len(graph.edges)) == outcome


@pytest.mark.parametrize("write_with", ["write_gml", "write_pajek", "write_graphml"])
def test_files_that_igraph_writes(tmp_path, write_with):
    graph = igraph.Graph(5, [(0, 1), (1, 2), (2, 0), (2, 3)])
    graph.vs["name"] = graph.vs["label"] = ["a b", 'c"', "]", "d\ne", "#"]
    graph.es["weight"] = [1e-7, math.inf, -math.inf, 1e30]
    getattr(graph, write_with)(str(tmp_path / "graph"))
    assert sorted(read_graph(tmp_path / "graph", Options()).degrees()) == [0, *DEGREES]


def test_what_is_dropped_or_merged_is_counted():
    graph = parsed("0 1\n0 1\n1 0\n2 2\n2 2\n1 2\n0 1\n")
    assert graph.edges.tolist() == [[0, 1], [1, 2]]
    assert (graph.self_loops, graph.repeated, graph.reversed) == (2, 2, 1)


@pytest.mark.parametrize(
    ("text", "options", "size", "note"),
    [
        ("4\n9\n0 1\n1 2\n", {}, (4, 2), "declares 9 edges, and the file lists 2"),
        ("3\n2\n1 2\n2 3\n", {}, (3, 2), "numbered from 1"),
        ("# Nodes: 9 Edges: 2\n1 2\n2 3\n", {}, (3, 2), "declares 9 vertices"),
        ("% bip unweighted\n1 1\n1 2\n2 1\n", {}, (4, 3), "bipartite"),
        ("a,b\n#c,a\nb,d\n", {}, (3, 2), "look like edges: 1, first at line 2"),
        ("0 5 6\n1 6 7\n", {}, (4, 2), "columns 1 and 2"),
        ("3 2\n1 2\n2 3\n", {}, (3, 2), "pass --no-header"),
        (SQUARE, {"format": "edges"}, (4, 2), "numbers of vertices and edges"),
        ("4 9\n2 4\n1 3\n2 4\n1\n", {"format": "metis"}, (4, 4), "only one of their ends"),
        ("who,whom\nx,y\ny,z\n", {}, (5, 3), "pass --header"),
        ("who,whom\nx,y\ny,z\n", {"header": True}, (3, 2), "line 1 was read as a heading"),
        ("t,p,q\n9,1,2\n9,2,3\n", {"columns": ["P", "3"]}, (3, 2), "columns 2 and 3"),
    ],
)
def test_what_was_assumed_is_said(text, options, size, note):
    graph = parsed(text, **options)
    assert (graph.v, len(graph.edges)) == size
    assert note in "\n".join(graph.notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("# nothing\n", "no edges"),
        ("0 1\n1 2\n3\n2 4\n", "line 3: an edge needs two vertices"),
        ("0 1\n1 2\n2 x\n2 4\n4 5\n", "line 3: 'x' is not a vertex number.*--names"),
        ("from,to\nNaN,1\n1,2\n2,3\n3,4\n4,5\n", "line 2: 'NaN' is not a vertex number"),
        ('a,b\nb,"c\n', "line 2: a quotation mark"),
        ("3\n2\n0 1\n1 7\n", "line 4: there is no vertex 7"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        (SQUARE, "both METIS and an edge list; pass --format"),
        ("4 9\n2 3 4\n1 3\n1 2 4\n1\n", "looks like METIS, but the header declares 9 edges"),
        ("1 2 3\n2 1 3\n3 1 2\n", "--format adjacency"),
        ('<graphml><graph parse.nodes="8000000"/></graphml>', "line 1.*limit"),
        ("1 2\n" + "3 " * 3_000_000, "line 2: it is longer than the limit"),
        ("\n#\n" * 300_000, "more blank lines and comments than the limit"),
        ("My graph\na,b,c\nb,a,c\nc,a,b,d\nd,c\n", "list of neighbours"),
        ("1 ann\n2 bob\n#\n1 2\n", "Trivial Graph Format"),
        ("0 1\n1 {}\n1 0\n", "multi-line adjacency list"),
        ("0 0 1 2 3 4 5\n1 2 2 3 4 5 6\n", "an edge to each column"),
        ('{"nodes": []}', "it is JSON"),
        ("digraph G {\n a -> b\n}", "it is DOT"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 3 1\n", "line 2.*square"),
        ("e 1 2\ne 2 3\n", "line 1.*p edge"),
        ("*Edges\n1 2\n", "line 1.*Vertices"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 2 ]\n]", "line 3.*undefined target"),
        ("<graphml><graph>\n<edge source='a'/>", "line 2.*no target"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("p edge 4000000000 1\ne 1 2\n", "line 1.*limit"),
        ("9000000000\n1\n0 1\n", "line 1.*limit"),
        ("*Vertices 9000000000\n", "line 1.*limit"),
        ("# Nodes: 65608366 Edges: 1806067135\n0 1\n", "line 1.*limit"),
        ("%%MatrixMarket matrix coordinate real general\n9 9 9000000000\n", "line 2.*limit"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_the_line_and_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parsed(text)


def test_the_limits_hold_for_what_a_file_lists_and_what_it_unpacks_to(write, monkeypatch):
    monkeypatch.setattr(listing, "MOST_EDGES", 3)
    with pytest.raises(InputError, match="line 4: it passes the limit of 3 edges"):
        parsed(EDGE_LISTS["spaces"])
    monkeypatch.setattr(listing, "MOST_VERTICES", 4)
    for name in ("GraphML", "GML", "GEXF"):
        with pytest.raises(InputError, match="limit of 4 vertices"):
            parsed(DECLARED[name])
    monkeypatch.setattr(formats, "MOST_BYTES", 1_000_000)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_graph(write("big.gz", gzip.compress(b"0 1\n" * 300_000)), Options())


PATCHES = ["", "\n", " ", ",", '"', "-1", "x", "9" * 5000, "1e999", "*", "%", "[", "<", "²", "\t"]


@settings(max_examples=1500)
@given(
    st.sampled_from([*SAMPLES.values()]),
    st.lists(
        st.tuples(st.integers(0, 200), st.integers(0, 9), st.sampled_from(PATCHES)), max_size=3
    ),
)
def test_damaged_files_give_a_simple_graph_or_a_clear_error(capped, text, damage):
    for at, length, patch in damage:
        at %= len(text) + 1
        text = text[:at] + patch + text[at + length :]
    try:
        graph = parsed(text)
    except InputError as error:
        assert 0 < len(str(error)) < 400
    else:
        assert all(0 <= a < b < graph.v for a, b in graph.edges)
