import pytest

from graphcost import assert_bound


def failure(*args, **options):
    with pytest.raises(AssertionError) as raised:
        assert_bound(*args, **options)
    return str(raised.value)
