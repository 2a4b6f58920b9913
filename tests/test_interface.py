"""One contract suite over every representation of the lecture's interface."""

import io

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcost.claims.files import load_catalogue
from graphcost.subjects.subject import load_class
from graphcost_impls import clients
from graphcost_impls.adjacency_list import AdjacencyList
from graphcost_impls.adjacency_matrix import AdjacencyMatrix
from graphcost_impls.contracts import ContractError, with_contracts
from graphcost_impls.edge_sets import EdgeList
from graphcost_impls.linked import Node
from graphcost_impls.row_matrix import RowMatrix

KINDS = {
    name: with_contracts(load_class(each.target).kind)
    for name, each in load_catalogue().representations.items()
    if each.interface.name == "lecture"
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
SIZE = 9
vertex = st.integers(0, SIZE - 1)
pairs = st.lists(st.tuples(vertex, vertex), max_size=30)


def neighbors(graph, a):
    cursor = graph.get_neighbors(a)
    found = [cursor.next() for _ in iter(cursor.has_more, False)]
    cursor.free()
    return sorted(found)


def build(kind, edges):
    graph, oracle = kind(SIZE), nx.empty_graph(SIZE)
    for a, b in edges:
        if a != b and not oracle.has_edge(a, b):
            graph.add_edge(a, b)
            oracle.add_edge(a, b)
    return graph, oracle


@every_kind
@given(
    st.lists(
        st.tuples(st.sampled_from(["add", "test", "walk", "peek"]), vertex, vertex), max_size=40
    )
)
def test_any_sequence_of_operations_agrees_with_networkx(kind, actions):
    graph, oracle = build(kind, [])
    for action, a, b in actions:
        if action == "add" and a != b and not oracle.has_edge(a, b):
            graph.add_edge(a, b)
            oracle.add_edge(a, b)
        elif action == "walk":
            assert neighbors(graph, a) == sorted(oracle[a])
        elif action == "peek":
            cursor = graph.get_neighbors(a)
            assert cursor.has_more() == bool(oracle[a])
            cursor.free()
        assert graph.has_edge(a, b) == oracle.has_edge(a, b)
    assert graph.size() == SIZE
    graph.free()


@every_kind
@given(pairs, vertex)
def test_clients_agree_with_networkx(kind, edges, start):
    graph, oracle = build(kind, edges)
    evens = clients.even_connected(graph)
    for a in oracle:
        assert neighbors(evens, a) == sorted(b for b in oracle[a] if a % 2 == b % 2 == 0)
    assert clients.f1(graph) == SIZE
    assert clients.walk_neighbors(graph, start) == oracle.degree(start)
    assert sorted(clients.reachable(graph, start)) == sorted(
        nx.node_connected_component(oracle, start)
    )


@every_kind
def test_graph_print_writes_the_lectures_format(kind):
    graph, out = kind(3), io.StringIO()
    graph.add_edge(0, 2)
    clients.graph_print(graph, out)
    assert out.getvalue().splitlines() == [
        "Vertices connected to 0:  2,",
        "Vertices connected to 1: ",
        "Vertices connected to 2:  0,",
    ]


@every_kind
@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda g: g.has_edge(0, SIZE), "vertex 9 is not between 0 and 8"),
        (lambda g: g.get_neighbors(-1), "vertex -1"),
        (lambda g: g.add_edge(2, 2), "self-loop"),
        (lambda g: g.add_edge(1, 0), "already present"),
        (lambda g: g.get_neighbors(5).next(), "no more"),
        (lambda g: (g.free(), g.size()), "freed"),
    ],
)
def test_contracts_name_the_misuse(kind, misuse, message):
    with pytest.raises(ContractError, match=message):
        misuse(build(kind, [(0, 1)])[0])


def loop_back(graph):
    graph.heads[0].next = graph.heads[0]


@pytest.mark.parametrize(
    ("kind", "corrupt"),
    [
        (AdjacencyList, loop_back),
        (AdjacencyList, lambda g: g.add_edge(0, 1)),
        (AdjacencyList, lambda g: g.heads.__setitem__(2, Node(3, None))),
        (AdjacencyList, lambda g: g.heads.__setitem__(2, Node(99, None))),
        (AdjacencyList, lambda g: g.heads.__setitem__(2, Node(2, None))),
        (AdjacencyMatrix, lambda g: g.flags.__setitem__(2, 1)),
        (AdjacencyMatrix, lambda g: g.add_edge(3, 3)),
        (RowMatrix, lambda g: g.rows[4].pop()),
        (EdgeList, lambda g: g.add_edge(0, 1)),
    ],
)
def test_invariants_notice_corruption(kind, corrupt):
    graph, _ = build(kind, [(0, 1)])
    assert graph.is_graph()
    corrupt(graph)
    assert not graph.is_graph()
    if corrupt is loop_back:
        assert not graph.is_acyclic()
