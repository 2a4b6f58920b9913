"""The judge, on costs whose class is known because they are made from a formula."""

import math
import random

import pytest

from graphcost.analyse.ceilings import is_under_a_ceiling
from graphcost.analyse.curves import curves_of
from graphcost.analyse.table import noise_of
from graphcost.analyse.trend import Noise
from graphcost.analyse.verdicts import describe, judge
from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import Order
from graphcost.readings import Reading
from graphcost.workloads.graphs import PROFILES, TIMED_PROFILE, Instance, Series, all_series, ladder
from graphcost.workloads.shapes import SIMPLE_SHAPES


def finding(cost, claim, most=math.inf, jitter=0.0):
    wobble = random.Random(1)
    readings = [
        Reading("", "", "steps", "steps", *series, v, e, 1, value, value, value)
        for series in all_series("simple")
        for v, e in ladder(series, PROFILES["quick"])
        if v <= most
        for value in [round(cost(v, e, series.shape) * (1 + wobble.uniform(-jitter, jitter)))]
    ]
    return judge(curves_of(readings, "worst"), parse_bound(claim), Noise())


def lg(x):
    return math.log2(max(x, 2))


@pytest.mark.parametrize("jitter", [0, 0.01])
@pytest.mark.parametrize(
    ("cost", "claim", "verdict"),
    [
        (lambda v, e, _: 7 * v + 12 * e + 3, "max(v, e)", "tight"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "v + e", "tight"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "v^2", "holds"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "(v + e) log v", "holds"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "e", "violated"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "e where e >= v", "tight"),
        (lambda v, e, _: 7 * v + 12 * e + 3, "v", "violated"),
        (lambda v, e, _: v + e * lg(v), "v + e", "violated"),
        (lambda v, e, _: 900 * v + v * v / 16, "v", "violated"),
        (lambda v, e, _: 200 + 10 * lg(e), "1", "violated"),
        (lambda v, e, _: 200 + 10 * lg(e), "log e", "tight"),
        (lambda v, e, _: 10 * v * lg(v) - 12 * v, "v log v", "tight"),
        (lambda v, e, _: v * v - 5 * v, "v^2", "tight"),
        (lambda v, e, _: 50 + 2 ** math.ceil(lg(e)), "e", "tight"),
        (lambda v, e, shape: 9000 if shape == "hubs" else v, "1", "violated"),
    ],
)
def test_verdict(cost, claim, verdict, jitter):
    assert finding(cost, claim, jitter=jitter).verdict == verdict


def test_an_exact_formula_is_shown_and_catches_growth_that_ratios_have_yet_to_show():
    found = finding(lambda v, e, _: 10**7 + v * v, "v")
    assert (found.verdict, found.formula) == ("violated", "v**2 + 10000000")


def test_the_fit_does_not_depend_on_the_claim():
    claims = ("1", "v + e", "v^3")
    fits = {finding(lambda v, e, _: v + e * lg(v), claim, jitter=0.01).fitted for claim in claims}
    assert fits == {"v + e*log(v)"}


def climbing(height):
    """A rough climb on sparse rings, and a cost that is level at 500 elsewhere."""

    def cost(v, e, shape):
        roughness = 1 if round(lg(v)) % 2 else 2.1
        return 1 + height(v) * roughness if shape == "ring" and 2 * e == v else 500

    return cost


def test_a_climb_below_a_ceiling_is_measured_further_and_convicts_once_it_breaks_through():
    below = finding(climbing(lambda v: v / 20), "1")
    assert below.verdict in ("tight", "holds")
    assert Series("ring", "v/2") in [each.series for each in below.unsettled]
    assert finding(climbing(lambda v: v / 4), "1").verdict == "violated"


def test_too_few_sizes_or_an_empty_region_is_inconclusive():
    assert finding(lambda v, e, _: v, "v", most=32).verdict == "inconclusive"
    assert finding(lambda v, e, _: v, "1 where e > v^3").verdict == "inconclusive"


@pytest.mark.parametrize("shape", SIMPLE_SHAPES)
@pytest.mark.parametrize(("v", "e"), [(8, 0), (8, 28), (9, 36), (32, 100)])
def test_shapes_are_simple_graphs_of_the_size_asked_for(shape, v, e):
    edges = SIMPLE_SHAPES[shape](v, e)
    assert len(set(edges)) == len(edges) == e
    assert all(0 <= a < b < v for a, b in edges)
    assert sorted(map(sorted, Instance.of_shape(shape, v, e).edges)) == sorted(map(list, edges))


@pytest.mark.parametrize(
    ("seconds", "largest", "claim", "verdicts"),
    [
        (
            lambda v, e: 1e-8 * (v + e) * (1 + (v + e > 9000) * 0.7),
            256,
            "v + e",
            ["tight"],
        ),  # a cache
        (lambda v, e: 1e-8 * (v + e) * lg(v), 256, "v + e", ["tight"]),
        (lambda v, e: 1e-8 * (v + e) * v, 256, "v + e", ["violated"]),
        (lambda v, e: 6e-4 + 1e-6 * (v + e), 96, "v", ["violated", "inconclusive"]),
    ],
)
def test_times_on_complete_graphs(seconds, largest, claim, verdicts):
    series = Series("random", "complete")
    readings = [
        Reading("", "", "time", "seconds", *series, v, e, v - 1, *[seconds(v, e)] * 3)
        for v, e in ladder(series, TIMED_PROFILE)
        if v <= largest
    ]
    found = judge(curves_of(readings, "worst"), parse_bound(claim), noise_of("seconds"))
    assert found.verdict in verdicts


def sweep_with(extra):
    """A sweep that costs 2v, in which some series have other counts. A negative one was cut off."""
    readings = [
        Reading("", "", "steps", "steps", *series, v, e, 1, *[abs(steps)] * 3, is_cut=steps < 0)
        for series in all_series("simple")
        for (v, e), steps in zip(
            ladder(series, PROFILES["quick"]),
            extra.get(series) or [2 * v for v, _ in ladder(series, PROFILES["quick"])],
            strict=False,
        )
    ]
    return describe(curves_of(readings, "worst"), Noise())


def test_a_climb_that_levels_off_where_other_graphs_lie_names_no_logarithm():
    assert sweep_with({Series("random", "sqrt(v)"): [8, 14, 32, 84, 238, 510]}).fitted == "v"


def test_a_call_that_was_cut_off_far_above_the_class_makes_it_a_lower_bound():
    series = Series("clique", "4v")
    assert sweep_with({series: [32, 64, -(10**6)]}).is_lower_bound
    assert not sweep_with({series: [32, 64, -64]}).is_lower_bound


def test_one_count_far_above_its_series_makes_the_class_a_lower_bound():
    assert sweep_with({Series("clique", "4v"): [32, 64, 10**5, 256, 512]}).is_lower_bound


def test_a_series_that_stumbles_at_its_last_size_excuses_no_other():
    def cost(v, e, shape):
        if shape == "ring" and 2 * e == v:
            return v * (lg(v) - 0.8 * (v == 256))
        return v * (lg(v) if (shape, e) == ("random", 4 * v) else 1)

    assert finding(cost, "v", most=256).verdict == "violated"


HEAP_PUSHES = {10: 0.16, 14: 0.23, 20: 0.33, 28: 0.45, 40: 0.56}  # as in a minimum cut


@pytest.mark.parametrize(
    ("dense_cost", "order"),
    [(lambda v: v**3, Order(power=3)), (lambda v: HEAP_PUSHES[v] * v**3, Order(power=3, log=1))],
    ids=["a power", "a logarithm less a constant"],
)
def test_a_short_series_above_a_class_is_named_by_how_it_climbs(dense_cost, order):
    def series(shape, density, sizes, edges, cost):
        return [
            Reading("", "", "steps", "steps", shape, density, v, edges(v), 1, *[cost(v)] * 3)
            for v in sizes
        ]

    readings = [
        *series("ring", "4v", (16, 32, 64, 128, 256, 512), lambda v: 4 * v, lambda v: v * v),
        *series("bipartite", "recipe", (10, 14, 20, 28, 40), lambda v: v * v // 4, dense_cost),
    ]
    fitted = parse_bound(describe(curves_of(readings, "worst"), Noise()).fitted).expression
    assert fitted.order({"v": 1, "e": 2}) == order


def test_a_class_from_too_few_sizes_is_a_lower_bound():
    readings = [
        Reading("", "", "steps", "steps", "ring", "v-1", v, v - 1, 2, *[v**4] * 3) for v in (8, 12)
    ]
    assert describe(curves_of(readings, "worst"), Noise()).is_lower_bound


def test_a_cost_that_leaps_at_the_odd_size_passes_no_bound():
    def cost(v, e, shape):
        return 9_000_000 if (v, shape) == (32, "random") and e == 128 else v * v

    assert finding(cost, "v^3").verdict in ("inconclusive", "violated")


def test_a_rough_recipe_that_climbs_is_no_ceiling_for_a_smooth_one():
    rough = {12: 122, 24: 300, 48: 1223, 72: 3054, 96: 3041, 120: 8926, 144: 19449}
    rough |= {192: 35909, 216: 35691}
    smooth = {v: v * v * 8 // 9 for v in (12, 24, 48, 96, 192)}
    readings = [
        Reading("", "", "steps", "steps", shape, "recipe", v, v, 1, cost, cost, cost)
        for shape, costs in (("path", rough), ("diamonds", smooth))
        for v, cost in costs.items()
    ]
    curves = curves_of(readings, "worst")
    assert not is_under_a_ceiling(curves[1], curves, parse_bound("v + e").expression, Noise())


@pytest.mark.parametrize(("block", "largest"), [(16, 96), (16, 192), (32, 192), (64, 512)])
@pytest.mark.parametrize(("power_of_log", "is_true"), [(0, True), (1, False)])
def test_a_staircase_is_read_at_the_edges_of_its_steps(block, largest, power_of_log, is_true):
    readings = [
        Reading("", "", "steps", "steps", "random", "complete", v, v * v // 2, v, *[cost] * 3)
        for v in {max(round(largest / 2 ** (k / 8)), 16) for k in range(56)}
        for room in [(v - 2) // block * block]
        for cost in [11 + 8 * room * lg(room) ** power_of_log]
    ]
    found = judge(curves_of(readings, "worst"), parse_bound("v"), Noise())
    assert found.verdict == ("tight" if is_true else "violated")


def test_no_recipe_has_more_than_a_square_of_edges():
    edges = {v: (v - 6) * (v - 7) // 2 for v in (14, 20, 28, 40, 56, 80)}
    readings = [
        Reading("", "", "steps", "steps", "complete", "recipe", v, e, v, e, e, e)
        for v, e in edges.items()
    ]
    (curve,) = curves_of(readings, "worst")
    assert curve.ray["e"] == 2


@pytest.mark.parametrize(("claim", "verdict"), [("log v * log v", "violated"), ("v", "tight")])
def test_the_bytes_of_a_calls_frames_hide_no_growth(claim, verdict):
    readings = [
        Reading("", "", "space", "bytes", "ring", "v-1", v, v - 1, 2, *[632 + 8 * v] * 3)
        for v in (8, 16, 32, 64, 128, 256)
    ]
    found = judge(curves_of(readings, "worst"), parse_bound(claim), noise_of("bytes"))
    assert found.verdict == verdict


def test_a_stack_that_deepens_across_the_cached_integers_is_read_whole():
    sizes = [12 << k for k in range(8)]
    readings = [
        Reading("", "", "space", "bytes", *series, v, v - 1, 2, *[cost] * 3)
        for at, v in enumerate(sizes)
        for series, cost in ((("chase", "recipe"), 696 + 192 * at), (("random", "v-1"), 1272))
    ]
    found = judge(curves_of(readings, "worst"), parse_bound("1"), noise_of("bytes"))
    assert found.verdict == "violated"
