import pytest

RIGHT_VERDICTS = (["tight", "violated"], ["holds", "violated"])  # on a true bound, then a false one


def sampled(cases, every):
    """`make test` runs one case in so many, and `make bench` the rest."""
    return [
        pytest.param(case, marks=[pytest.mark.long] * bool(at % every))
        for at, case in enumerate(cases)
    ]
