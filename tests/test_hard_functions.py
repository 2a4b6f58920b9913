import pytest

from graphcost import assert_bound
from hard_functions import CASES


@pytest.mark.parametrize(
    ("function", "bound", "is_true", "options"),
    CASES,
    ids=[f"{function.__name__}={bound}" for function, bound, *_ in CASES],
)
def test_the_verdict_is_right(function, bound, is_true, options):
    if is_true:
        assert assert_bound(function, bound, **options).attrs["metric"] == "steps"
    else:
        with pytest.raises(AssertionError, match=r"^violated"):
            assert_bound(function, bound, **options)
