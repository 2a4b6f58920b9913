import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graphcost.claims.bounds import parse_bound
from graphcost.claims.expression import rays_for
from graphcost.errors import InputError


def growth_at(text, v=1024, e=4096):
    sizes = {"v": np.array([v], float), "e": np.array([e], float), "d": np.array([7.0])}
    return parse_bound(text).expression.growth(sizes)[0]


@pytest.mark.parametrize(
    ("spellings", "value"),
    [
        (["1", "O(1)", "Θ(7)", "0.5"], 1),
        (
            ["O(v²)", "v^2", "V**2", "v·v", "|V|^{2}", "n(n-1)/2", "v^2 - v", "$O(v \\cdot v)$"],
            2**20,
        ),
        (["Θ(|V|+|E|)", "O(max(v,e))", "n + m", "3v + 2e + 1", "Theta(e)"], 4096),
        (["E lg V", "e*log(v)", "elogv", "e log₂ v", "e log_2(v)", "e ln v"], 40960),
        (["log² v", "log^2 v", "(log v)^2", "log(v)**2", "log v log v"], 100),
        (["√v", "sqrt(v)", "v^0.5", "v^(1/2)"], 32),
        (["v + e·min(v, e)", "VE", "v×e"], 2**22),
        (["log v^2"], 20),
        (["e/v"], 4),
        (["degree", "deg(v)", "d"], 7),
    ],
)
def test_spellings(spellings, value):
    assert [growth_at(text) for text in spellings] == pytest.approx([value] * len(spellings))


def test_variables_and_logarithms_are_at_least_one():
    assert growth_at("v*e", e=0) == growth_at("v log e", e=1) == 1024


def test_exponentials_rank_by_their_base():
    (ray,) = rays_for(["v"])
    orders = [
        parse_bound(t).expression.order(ray) for t in ("v^9", "2^(v/2)", "2ⁿ", "v 2^v", "3^v", "v!")
    ]
    assert orders == sorted(set(orders))


def test_region():
    region = parse_bound("e where e ≥ 2v").region
    assert region.contains({"v": np.array([4.0, 4]), "e": np.array([7.0, 8])}).tolist() == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "ends too soon"),
        ("O(v", "not closed"),
        ("v + banana", "unknown name 'banana'"),
        ("v^e", "exponential"),
        ("v^2 - e", "lower order"),
        ("Ω(v)", "lower bound"),
        ("v^999", "at most"),
        ("__import__('os')", "unknown name"),
        ("e where e", "one comparison"),
    ],
)
def test_errors_name_the_cause_and_the_choices(text, cause):
    with pytest.raises(InputError, match=f"{cause}.*v, e"):
        parse_bound(text)


PIECES = [*"ve()+-*/^!,²√ 0192.", "log", "min", "max", "O(", " where ", ">=", "99999", "٣"]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_damaged_bounds_give_a_value_or_a_clear_error(text):
    try:
        value = growth_at(text)
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert value >= 1
