import networkx as nx
import numpy as np
import pytest

from graphcost.analyse.advice import advise
from graphcost.claims.files import load_catalogue
from graphcost.claims.requests import peers
from graphcost.readings import Cost, Tryout
from graphcost.runs import comparing
from graphcost.workers.pool import Pool
from graphcost.workloads.mix import SimpleGraph


def edge_list(graph):
    return "\n".join(nx.generate_edgelist(graph, data=False))


def by_name(run):
    return {each["impl"]: each for each in run.json["representations"]}


def test_a_sparse_graph_suits_lists(cli, write):
    write("ring.txt", edge_list(nx.cycle_graph(200)) + "\n1 0\n7 7\n")
    run = cli("compare", "ring.txt", "--json")
    keys = "vertices", "edges", "largest_degree", "self_loops", "merged", "recommended"
    assert [run.json[key] for key in keys] == [200, 200, 2, 1, 1, "adjacency-list"]
    assert run.json["density"] == pytest.approx(2 / 199)
    found = by_name(run)
    assert len(found) == 8
    assert found["adjacency-matrix"]["parts"]["walk"]["steps"] > 200**2
    assert found["adjacency-matrix"]["bytes"] > 200**2 > found["adjacency-list"]["bytes"]


@pytest.mark.long
def test_a_dense_graph_suits_a_matrix(cli, write, tmp_path):
    write("$k_{40}$.txt", edge_list(nx.complete_graph(40)))
    run = cli("compare", "$k_{40}$.txt", "--plot", "advice.svg")
    assert "v = 40, e = 780, density 100%, largest degree 39" in run.out
    assert "Recommended: adjacency-matrix" in run.out
    assert "$k_{40}$.txt" in (tmp_path / "advice.svg").read_text()


@pytest.mark.long
def test_a_dense_graph_that_is_only_walked_suits_lists(cli, write):
    write("$k_{40}$.txt", edge_list(nx.complete_graph(40)))
    walked = cli("compare", "$k_{40}$.txt", "--mix", "query=0,walk=1e3", "--json")
    assert walked.json["recommended"] == "adjacency-list"


def test_a_lone_vertex(cli, write):
    run = cli("compare", write("one.txt", "1\n0\n"), "--json")
    assert (run.status, run.json["vertices"], run.json["edges"]) == (0, 1, 0)


def test_what_would_not_fit_is_skipped_and_predicted(monkeypatch):
    monkeypatch.setattr(comparing, "MOST_BYTES", 5_000_000)
    edges = np.sort([*nx.gnm_random_graph(4000, 16_000, seed=1).edges]).astype(np.int32)
    graph, every = SimpleGraph(4000, edges), peers(load_catalogue())
    chosen = {name: every[name] for name in ("adjacency-list", "adjacency-matrix")}
    lists, matrix = comparing.compare(
        chosen, graph, lambda _, tasks, jobs: Pool().run(tasks, jobs)
    ).values()
    assert not lists.skipped
    assert not any(cost.is_predicted for cost in lists.costs.values())
    assert "limit of 5 MB" in matrix.skipped
    assert all(cost.is_predicted for cost in matrix.costs.values())
    assert matrix.bytes == pytest.approx(4000**2, rel=0.1)
    assert matrix.costs["walk"].steps == pytest.approx(4000**2, rel=0.2)


def test_a_prediction_may_be_recommended_if_it_fits_in_memory():
    tryouts = {
        "run": Tryout({"query": Cost(30, 1)}, 1e6, 1),
        "slow to count": Tryout({"query": Cost(5, 1, True)}, 1e7, 1, "too long"),
        "huge": Tryout({"query": Cost(1, 1, True)}, 1e12, 1, "too large", fits=False),
    }
    assert advise(tryouts, {"query": 1}).ranking == ["slow to count", "run", "huge"]


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["missing.txt"], ["missing.txt", "No such file"]),
        (["g.txt", "--mix", "sort=1"], ["build, query, walk, reachable"]),
        (["g.txt", "--mix", "walk=-1"], ["needs a count"]),
        (["g.txt", "--columns", "1", "weight"], ["weight"]),
    ],
)
def test_bad_usage_gets_one_line(cli, write, args, words):
    write("g.txt", "0 1\n1 2\n")
    assert cli("compare", *args).is_refusal(*words)
