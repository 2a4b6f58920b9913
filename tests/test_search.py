"""Kinds of graph, recipes, and the search for the worst."""

import ast
import itertools
import re

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.worst_cases.cases import triples
from bench.worst_cases.held_out import kruskal_searching_the_forest
from corpora import sampled
from graphcost import assert_bound
from graphcost.workloads.graphs import DENSITIES, PROFILES
from graphcost.workloads.inputs import Inputs, graph_of
from graphcost.workloads.kinds import KINDS
from graphcost.workloads.recipes import PARTS, Recipe, in_words
from graphcost.workloads.structures import ADDITIONS, STRUCTURES
from hard_functions import (
    as_given,
    both_ways,
    copies_paths_to_the_last_vertex,
    spreads_the_least_label,
)

EVERY_KIND = [kinds for count in range(6) for kinds in itertools.combinations(KINDS, count)]
RECIPES = st.builds(
    Recipe,
    st.sampled_from([*STRUCTURES]),
    st.lists(st.sampled_from([*ADDITIONS]), max_size=2).map(tuple),
    **{part: st.sampled_from([*table]) for part, table in PARTS.items()},
)


def require_kind(v, edges, weights, kinds):
    graph = nx.empty_graph(v, nx.DiGraph if "directed" in kinds else nx.Graph)
    graph.add_edges_from(edges)
    assert (len(graph), graph.number_of_edges(), nx.number_of_selfloops(graph)) == (
        v,
        len(edges),
        0,
    )
    assert "directed" in kinds or all(a < b for a, b in edges)
    if "acyclic" in kinds:
        assert (nx.is_directed_acyclic_graph if "directed" in kinds else nx.is_forest)(graph)
    assert "isolate-free" not in kinds or v == 1 or nx.number_of_isolates(graph) == 0
    assert "connected" not in kinds or len(nx.descendants(graph, 0)) == v - 1
    assert (weights is not None) == ("weighted" in kinds)
    assert all(
        type(w) is int and w > 0 for _, w in zip(edges, weights or [1] * len(edges), strict=True)
    )


@settings(max_examples=600)
@given(RECIPES, st.sampled_from(EVERY_KIND), st.integers(1, 40))
def test_every_recipe_makes_graphs_of_every_kind(recipe, kinds, v):
    require_kind(v, *recipe.make(v, kinds), kinds)
    assert Recipe.named(recipe.name) == recipe


@pytest.mark.parametrize("kinds", EVERY_KIND, ids=",".join)
def test_the_sweep_of_each_kind_holds_graphs_of_that_kind(kinds):
    inputs, has_cycle = Inputs("simple", PROFILES["quick"], kinds=kinds), set()
    for series in inputs.series():
        for v in inputs.ladder(series)[:3]:
            graph = graph_of(series, v, kinds)
            require_kind(v, graph.edges, graph.weights, kinds)
            added = graph.e - DENSITIES[series.density](v)
            assert 0 <= added <= (v + 1) / 2 * ("isolate-free" in kinds) or "acyclic" in kinds
            has_cycle.add(not nx.is_directed_acyclic_graph(nx.DiGraph(graph.edges)))
    assert has_cycle == {False, "directed" in kinds and "acyclic" not in kinds}


def test_a_recipe_in_words():
    assert (
        in_words("path:reversed:backward")
        == "a path, labelled from the far end, edges given backward"
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"graphs": ["planar"]}, "'planar'.*directed, acyclic, connected, isolate-free, weighted"),
        ({"graphs": ["connected"], "densities": ["0"]}, "for such graphs '0'.*v-1"),
        ({"shapes": ["path:sideways"]}, "'sideways'.*reversed"),
        ({"shapes": ["path:reversed:shuffled"]}, "labels twice"),
    ],
)
def test_an_unknown_word_lists_the_right_ones(options, cause):
    with pytest.raises(ValueError, match=cause):
        assert_bound(len, "1", on_graph=as_given, **options)


def test_a_witness_can_be_pinned_and_drawn(tmp_path):
    claim, plot = (spreads_the_least_label, "(v + e) log v"), tmp_path / "found.svg"
    assert assert_bound(*claim, on_graph=as_given, search=False).attrs["recipes"] == 0
    with pytest.raises(AssertionError) as raised:
        assert_bound(*claim, on_graph=as_given, plot=plot)
    name, v, edges = re.search(
        r'shapes=\["(.*)"\]\s+at v = (\d+), its edges are (.*)', str(raised.value)
    ).groups()
    assert in_words(name) in str(raised.value)
    assert Recipe.named(name).make(int(v), ()).edges == ast.literal_eval(edges)
    assert "The witness" in plot.read_text()
    with pytest.raises(AssertionError, match=r"^violated"):
        assert_bound(*claim, on_graph=as_given, shapes=[name])


def test_a_pass_says_what_it_rests_on():
    def degrees(rows):
        if len(rows) < 0:
            for _ in rows:
                pass
        return [*map(len, rows)]

    with pytest.warns(UserWarning, match=r"no input entered the loop .*for _ in rows"):
        facts = assert_bound(degrees, "v", on_graph=both_ways, budget=5).attrs
    assert facts["recipes"] > 100
    assert Recipe.named(facts["dearest"]).structure in STRUCTURES
    assert [line["text"] for line in facts["unreached"]] == ["for _ in rows:"]


def test_a_recipe_that_is_slow_to_settle_is_followed_further_before_it_convicts():
    options = {"on_graph": triples, "graphs": ["connected", "weighted"]}
    frame = assert_bound(kruskal_searching_the_forest, "v + v e", **options)
    assert frame.attrs["verdict"] in ("tight", "holds")


def test_the_search_repeats_exactly():
    def outcome():
        with pytest.raises(AssertionError) as raised:
            assert_bound(copies_paths_to_the_last_vertex, "v + e", on_graph=both_ways, budget=5)
        return str(raised.value)

    assert outcome() == outcome()


COMPONENTS = """
class Graph:
    def __init__(self, n):
        self.rows = [{} for _ in range(n)]
        self.group = [[a] for a in range(n)]

    def add_edge(self, v, w, weight=None):
        self.rows[v][w] = weight
        small, large = sorted((self.group[v], self.group[w]), key=len)
        for a in [*small] if small is not large else ():
            self.group[a] = large
            large.append(a)

    def has_edge(self, v, w):
        return w in self.rows[v]
"""


def test_check_takes_kinds_and_searches(cli, write):
    options = (
        write("g.py", COMPONENTS),
        "--graphs=directed,weighted",
        "--claim=graph_addedge:mean=1",
    )
    run = cli("check", *options, "--json")
    (row,) = run.json["claims"]
    assert (run.status, row["graphs"], row["witness"]["density"]) == (
        1,
        ["directed", "weighted"],
        None,
    )
    assert len(row["witness"]["edges"][0]) == 3
    assert cli("check", *options, "--shape", row["witness"]["shape"]).status == 1
    assert cli("check", *options, "--no-search").status == 0


def test_a_claims_file_names_kinds(cli, write, root):
    claims = '{ op = "space", bound = "v", graphs = ["acyclic"] }, { op = "space", bound = "v" }'
    table = write("claims.toml", f"format = 1\nclaims = [{claims}]")
    run = cli("check", root / "examples/lists.py", "--as", table, "--json", "--no-search")
    assert [row["verdict"] for row in run.json["claims"]] == ["tight", "violated"]
    assert cli("check", root / "examples/lists.py", "--graphs=weighted").is_refusal("no weight")


@pytest.mark.parametrize("ends", sampled([(0, 1), (1, 0)], 2))
def test_path_compression_alone_does_not_pass_for_linear(ends):
    def union_all(graph):
        v, edges = graph
        parent = list(range(v))

        def find(a):
            if parent[a] != a:
                parent[a] = find(parent[a])
            return parent[a]

        for edge in edges:
            lower, upper = (find(edge[end]) for end in ends)
            parent[lower] = upper

    with pytest.raises(AssertionError, match=r"^violated"):
        assert_bound(union_all, "v + e", on_graph=lambda v, edges: (v, edges))
