"""Measures what graph code costs, and says whether a claimed bound is true.

`assert_bound` is the whole Python interface. Every submodule is private.
"""

TYPE_CHECKING = False  # importing `typing` for this would slow every start
if TYPE_CHECKING:
    from graphcost.runs.asserting import assert_bound

__all__ = ["assert_bound"]


def __getattr__(name: str) -> object:
    """Loads NumPy and the rest only on first use, since pytest imports this in every suite."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from graphcost.runs import asserting

    return getattr(asserting, name)
