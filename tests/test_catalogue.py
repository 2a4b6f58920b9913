"""The representations beyond the lecture's table, against networkx and against known answers."""

import re
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcost.claims.files import load_catalogue
from graphcost_impls import clients, multigraph_clients
from graphcost_impls.avl_set import AvlSet
from graphcost_impls.directed_edge_list import DirectedEdgeList
from graphcost_impls.directed_list import DirectedList
from graphcost_impls.directed_matrix import DirectedMatrix
from graphcost_impls.hash_set import HashSet
from graphcost_impls.lights_out import LightsOut
from graphcost_impls.multigraph import BuiltinMultigraph, Multigraph
from graphcost_impls.weighted_matrix import WeightedMatrix

SIZE = 8
vertex = st.integers(0, SIZE - 1)
edge = st.tuples(vertex, vertex)
multigraphs = pytest.mark.parametrize("kind", [Multigraph, BuiltinMultigraph])


@pytest.mark.parametrize(
    ("kind", "method"),
    [
        (DirectedEdgeList, "transpose"),
        (DirectedMatrix, "transpose"),
        (DirectedMatrix, "transpose_flag"),
        *((DirectedList, f"transpose_{way}") for way in ("copy", "reuse", "mark", "tail")),
    ],
)
@given(st.lists(edge, unique=True, max_size=30))
def test_a_transpose_is_the_reverse_and_undoes_itself(kind, method, edges):
    graph, oracle = kind(SIZE), nx.DiGraph(edges)
    for a, b in edges:
        graph.add_edge(a, b)
    for expected in (oracle.reverse(), oracle):
        graph = getattr(graph, method)() or graph
        assert sorted((a, b) for a in range(SIZE) for b in graph.successors(a)) == sorted(
            expected.edges
        )


@given(st.lists(st.integers(0, 500), unique=True) | st.integers(0, 200).map(range))
def test_the_avl_tree_stays_balanced_and_both_sets_keep_their_keys(keys):
    def height(tree):
        if tree is None:
            return 0
        left, right = height(tree.left), height(tree.right)
        assert abs(left - right) <= 1
        return 1 + max(left, right)

    tree, table = AvlSet(), HashSet()
    for key in keys:
        tree.add(key)
        table.add(key)
        height(tree.root)
    assert list(tree) == sorted(table) == sorted(keys)
    assert (
        [k for k in range(501) if k in tree]
        == [k for k in range(501) if k in table]
        == sorted(keys)
    )


@pytest.mark.parametrize(("side", "boards"), [(3, 512), (4, 4096)])
def test_lights_out_reaches(side, boards):
    assert len(clients.reachable(LightsOut(side), 0)) == boards


def test_the_five_by_five_board_answers_without_being_stored():
    game = LightsOut(5)
    centre = 0b00000_00100_01110_00100_00000
    assert (game.size(), game.edge_count()) == (2**25, 419_430_400)
    assert game.has_edge(0, centre)
    assert game.has_edge(0b1_00011, 0)
    assert not game.has_edge(0, 1)
    assert clients.walk_neighbors(game, centre) == 25


def multiset(edges, is_directed=False):
    return Counter((a, b) if is_directed or a < b else (b, a) for a, b, *_ in edges)


def build(kind, edges, is_directed=False):
    graph = kind(SIZE, is_directed)
    oracle = nx.empty_graph(SIZE, nx.MultiDiGraph if is_directed else nx.MultiGraph)
    for a, b in edges:
        graph.insert(a, b)
        oracle.add_edge(a, b)
    return graph, oracle


@multigraphs
@given(
    st.lists(st.tuples(st.sampled_from(["insert", "remove", "insert_unique"]), edge)), st.booleans()
)
def test_multigraph_operations(kind, actions, is_directed):
    graph, oracle = build(kind, [], is_directed)
    for action, (a, b) in actions:
        assert graph.edge(a, b) == oracle.has_edge(a, b)
        getattr(graph, action)(a, b)
        if action == "remove":
            oracle.remove_edges_from([(a, b)])
        elif action == "insert" or not oracle.has_edge(a, b):
            oracle.add_edge(a, b)
    assert graph.edge_count() == oracle.number_of_edges()
    assert multiset(graph.clone().edges(), is_directed) == multiset(oracle.edges, is_directed)
    restartable = graph.adjacent(0)
    degree = oracle.out_degree(0) if is_directed else oracle.degree(0)
    assert (
        len([*restartable]) == len([*restartable]) == multigraph_clients.iterate(graph, 0) == degree
    )


@multigraphs
@given(st.lists(edge, max_size=25), st.booleans())
def test_simplify_and_prune(kind, edges, is_directed):
    graph, oracle = build(kind, edges, is_directed)
    simple = (nx.DiGraph if is_directed else nx.Graph)(oracle)
    simple.remove_edges_from([*nx.selfloop_edges(simple)])
    pruned = multigraph_clients.prune(graph)
    graph.simplify()
    assert multiset(graph.edges(), is_directed) == multiset(simple.edges, is_directed)
    assert graph.edge_count() == simple.number_of_edges()
    simple.remove_nodes_from([*nx.isolates(simple)])
    expected = nx.convert_node_labels_to_integers(simple, ordering="sorted")
    assert pruned.size() == len(expected)
    assert multiset(pruned.edges(), is_directed) == multiset(expected.edges, is_directed)


@multigraphs
@given(st.lists(edge, max_size=11) | st.permutations(range(SIZE)).map(lambda p: [*enumerate(p)]))
def test_collapse_smooths_away_each_vertex_of_degree_two(kind, edges):
    graph, oracle = build(kind, edges)
    for a in reversed(range(SIZE)):
        if oracle.degree(a) == 2 and not oracle.has_edge(a, a):
            ends = [b for _, b in oracle.edges(a)]
            oracle.remove_node(a)
            oracle.add_edge(*ends)
    assert multiset(multigraph_clients.collapse(graph).edges()) == multiset(oracle.edges)


@multigraphs
def test_the_experiments_build_the_same_graph(kind):
    edges = [*nx.complete_graph(5).edges]
    assert sorted(multigraph_clients.build_and_extract(kind, 5, edges)) == edges
    for program in (multigraph_clients.build_unique, multigraph_clients.build_then_simplify):
        assert sorted(program(kind, 5, edges).edges()) == edges


@given(st.lists(st.tuples(vertex, vertex, st.integers(0, 9))), edge, vertex)
def test_weighted_matrix(edges, dropped, gone):
    graph, oracle = WeightedMatrix.empty(), nx.empty_graph(SIZE + 1, nx.DiGraph)
    assert [graph.add_vertex() for _ in range(SIZE)] == [*range(SIZE)]
    for a, b, weight in edges:
        graph.add_edge(a, b, weight)
    oracle.add_weighted_edges_from(edges)
    graph.add_vertex()
    graph.remove_edge(*dropped)
    oracle.remove_edges_from([dropped])
    graph.remove_vertex(gone)
    oracle.remove_node(gone)
    expected = sorted(nx.convert_node_labels_to_integers(oracle).edges(data="weight"))
    for side in (graph.edges_from, graph.edges_to):
        assert (
            sorted((e.source, e.target, e.weight) for a in range(SIZE) for e in side(a)) == expected
        )
    assert (graph.vertex_count(), graph.edge_count()) == (SIZE, len(expected))
    assert all(graph.get_edge(a, b).weight == weight for a, b, weight in expected)
    with pytest.raises(IndexError, match="between 0 and 7"):
        graph.get_edge(0, SIZE)


def test_the_stages_name_no_representation(root):
    names = "|".join(name for name in load_catalogue().representations if "-" in name)
    for stage in ("measure", "analyse", "report", "store", "workloads"):
        for path in (root / "harness/graphcost" / stage).rglob("*.py"):
            assert not re.search(f"{names}|transpose_|simplify", path.read_text()), path
