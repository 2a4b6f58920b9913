import pytest

from corpora import sampled
from graphcost import assert_bound
from hard_functions import CASES


@pytest.mark.parametrize(
    "case", sampled(CASES, 4), ids=lambda case: f"{case[0].__name__}={case[1]}"
)
def test_the_verdict_is_right(case):
    function, bound, is_true, options = case
    if is_true:
        assert assert_bound(function, bound, **options).attrs["metric"] == "steps"
    else:
        with pytest.raises(AssertionError, match=r"^violated"):
            assert_bound(function, bound, **options)
