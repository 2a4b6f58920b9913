"""Gives every test suite the `graphcost` fixture."""

import sys
from types import ModuleType

import pytest


@pytest.fixture(scope="session")
def graphcost() -> ModuleType:
    """graphcost.assert_bound(func, "n log n", on_size=build), or "v + e" with on_graph=build."""
    return sys.modules["graphcost"]
