"""What is timed, and what is said of it. No test here depends on how long anything takes."""

import copy
import itertools
import math

import pytest

from graphcost.analyse.times import time_summary, timings_for
from graphcost.claims.files import load_catalogue
from graphcost.claims.model import Claim
from graphcost.measure import timers
from graphcost.measure.plans import timing_plan
from graphcost.measure.rewinding import make_and_undo
from graphcost.measure.space import snapshot
from graphcost.measure.timers import Target, timers_for
from graphcost.measure.timing import PACES, time_operations
from graphcost.readings import Reading, Samples, Timing, timings_of
from graphcost.runs.examining import Plan, examine
from graphcost.runs.judging import Trial
from graphcost.store.benchmarks import is_stable
from graphcost.workloads.graphs import PROFILES, Series

SIZES = (64, 128, 256)
SPARSE = Series("hubs", "4v")


def job_of(impl, op):
    job = Trial.of(load_catalogue().representations[impl], PROFILES["quick"]).job
    inputs = job.inputs.chosen([16, 32, 64], ["hubs"], ["4v"])
    return type(job)(impl, job.load, job.interface.only([op]), inputs)


def target_of(impl, op, place):
    job = job_of(impl, op)
    stage, small = (job.stage(job.load(), SPARSE, v, True) for v in (64, 16))
    return Target(stage, job.interface.operations[op], place, small)


class Plain:
    def __init__(self):
        self.rows, self.seen, self.flags, self.count = {0: [1]}, {1}, bytearray(5000), 1

    def change(self):
        self.rows[0].insert(0, 2)
        self.rows[1] = [0]
        self.seen ^= {1, 2}
        self.flags[7] = self.flags[4000] = 1
        self.count, self.extra = 2, None


def test_a_change_to_any_plain_container_is_undone():
    graph = Plain()
    before = copy.deepcopy(vars(graph))
    undo = make_and_undo((graph.change, ()))
    for _ in range(2):
        assert vars(graph) != before
        undo()
        assert vars(graph) == before
        graph.change()


@pytest.mark.parametrize(
    ("impl", "op", "place"),
    [
        ("adjacency-avl", "graph_addedge", 200),
        ("adjacency-matrix", "graph_next_neighbor", 3),
        ("multigraph", "remove", 1),
        ("weighted-matrix", "remove_edge", 0),
    ],
)
def test_undoing_restores_a_representation(impl, op, place):
    call = target_of(impl, op, place).call()
    before = snapshot(call)
    undo = make_and_undo(call)
    assert snapshot(call) != before
    undo()
    assert snapshot(call) == before


@pytest.mark.parametrize(
    ("impl", "op"), [("adjacency-matrix", "graph_free"), ("directed-list", "transpose_reuse")]
)
def test_freeing_or_changing_it_all_gets_fresh_graphs(impl, op):
    target = target_of(impl, op, 0)
    assert timers_for([target]) == [target.fresh]


def test_hidden_state_is_not_undone():
    holder = Plain()
    holder.cursor = iter([1, 2])
    assert make_and_undo((lambda each: next(each.cursor), (holder,))) is None


def test_the_cost_of_the_clock_is_taken_out(monkeypatch):
    ticks = itertools.count()  # reading it takes one tick, and the call takes three
    monkeypatch.setattr(timers, "perf_counter", lambda: next(ticks))
    assert timers._batched((lambda: [next(ticks) for _ in range(3)], ()), 10) == 30


def test_each_case_is_timed_on_its_own_call():
    job = job_of("adjacency-hash", "graph_addedge")
    readings = examine(job, Plan()).counted.readings
    cases = [("graph_addedge", case) for case in ("worst", "mean")]
    worst, mean = timing_plan(job, readings, cases)
    assert mean.points == ((16, None), (32, None), (64, None))
    # The dearest insertion doubles the hub's table, so it is neither the first nor the last.
    assert all(0 < place < 4 * v - 1 for v, place in worst.points)
    samples = time_operations(job, ([worst, mean], PACES["brief"], 0))
    assert {(each.case, each.v) for each in samples} == {
        (case, v) for case in ("worst", "mean") for v in (16, 32, 64)
    }


def samples(*runs):
    return [Samples("op", "worst", *SPARSE, 8, 32, 10, 1.0, values) for values in runs]


def test_a_time_is_the_median_of_all_processes_between_its_quartiles():
    (timing,) = timings_of("impl", samples([1.0, 2.0], [3.0, 4.0], [50.0]))
    assert (timing.low, timing.seconds, timing.high) == (2, 3, 4)


def test_stable_means_what_pyperf_means():
    assert is_stable(samples(*[[1.0, 1.01]] * 5))
    assert not is_stable(samples(*[[1.0, 1.0], [1.05, 1.05]] * 3))


def timed(seconds, spread=1.02, case="worst"):
    points = ((v, 4 * v, seconds(v), seconds(v) / spread, seconds(v) * spread) for v in SIZES)
    return [Timing("impl", "op", case, *SPARSE, *point) for point in points]


def counted(steps, op="op", metric="steps"):
    return [Reading("impl", op, metric, "", *SPARSE, v, 4 * v, v, *[steps(v)] * 3) for v in SIZES]


@pytest.mark.parametrize(
    ("seconds", "spread", "steps", "words"),
    [
        (lambda v: 1e-7 * v, 1.02, lambda v: v, "agrees: v^1.0 at 4v"),
        (lambda v: 1e-7 * v**1.8, 1.02, lambda v: v, "differs: v^1.8 ± 0.1 (steps v^1.0) at 4v"),
        (lambda v: 1e-7 * v**1.8, 2.5, lambda v: v, "too noisy to tell: v^1.8"),
        (lambda v: 1e-7 * v, 2.5, lambda v: v, "too noisy to tell: v^1.0"),
        (
            lambda v: 1e-7 * v,
            math.nan,
            lambda v: v,
            "too noisy to tell: v^1.0 at 4v, stored with no",
        ),
        (lambda v: 1e-9 * v, 1.02, lambda v: v * v, "cleared or copied in bulk"),
        (lambda v: 1e-5 + 1e-8 * v, 1.02, lambda v: v, "a lower-order term"),
        (lambda v: 1e-8 * v**0.7, 1.02, lambda v: 1, "caches"),
        (lambda v: 1e-9 * v * v, 1.02, lambda v: 1, "follows the graph's memory"),
    ],
)
def test_what_the_table_says(seconds, spread, steps, words):
    readings = counted(steps) + counted(lambda v: v * v, "space", "space")
    assert words in time_summary(timed(seconds, spread), readings)


def test_a_claim_is_set_beside_the_time_of_its_own_case():
    worst, mean = timed(lambda v: v), timed(lambda v: 1, case="mean")
    assert timings_for(Claim("impl", "op", "1", case="mean"), worst + mean) == mean
    assert timings_for(Claim("impl", "op", "v"), mean + worst) == worst
