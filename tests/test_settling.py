import pytest

from graphcost.measure.settling import Settling
from graphcost.readings import Reading, Tally


def last_size(settling, shape, density, cost, line=1):
    """The v at which a series stops, if each call takes `cost(v)` steps on one line."""
    for v in (8 << k for k in range(10)):
        n = round(cost(v))
        tally = Tally({("f.py", line): [n, n]}, {}, {}, 1)
        reading = Reading(
            "g", "op", "steps", "steps", shape, density, v, v, 1, n, n, n, tally=tally
        )
        if settling.has_settled(reading):
            break
    return v


def after_a_star(cost):
    settling = Settling()
    assert last_size(settling, "hubs", "v/2", cost) == 4096
    return settling


@pytest.mark.parametrize(
    ("cost", "v"),
    [
        (lambda v: 3 * v, 32),  # the same as the star
        (lambda v: 2 * v + 2, 128),
        (lambda v: v * (v - 1) / 2, 256),  # the dearest, which names the class
        (lambda v: 10_000 * v + v * v, 4096),
    ],
)
def test_a_series_stops_once_it_keeps_to_a_power(cost, v):
    assert last_size(after_a_star(lambda v: 3 * v), "ring", "v/2", cost) == v


@pytest.mark.parametrize("cost", [lambda v: 1 + v // 300, lambda v: min(v, 300)])
def test_a_late_surprise_in_a_long_series_lets_no_other_stop(cost):
    assert last_size(after_a_star(cost), "ring", "v/2", cost) == 4096


def test_a_line_that_no_long_series_ran_is_followed_to_the_end():
    assert last_size(after_a_star(lambda v: v), "ring", "v/2", lambda v: v, line=2) == 4096


def test_nothing_stops_without_a_long_series():
    assert last_size(Settling(), "ring", "v/2", lambda v: v) == 4096
