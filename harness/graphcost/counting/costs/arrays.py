"""What NumPy is charged, for the operations that graph code uses. The rest of it is unseen."""

from typing import Any

from graphcost.counting.costs.natives import module_of
from graphcost.counting.costs.rules import Rule, after, before, by_largest, free, table
from graphcost.counting.costs.sizes import cells, is_a, is_ndarray
from graphcost.counting.meter import METER
from graphcost.counting.unpatched import __builtins__

INDEX_EFFORT = 8  # of working out what an index picks, beyond that of any rule


def _index_cells(index: Any) -> int:
    parts = index if type(index) is tuple else (index,)
    return sum(cells(part) for part in parts if is_a(part, list) or is_ndarray(part))


def _read(result: Any, values: Any, index: Any) -> int:
    """Integers and slices give a view; lists and masks are read through, and give a copy."""
    METER.slow_down(INDEX_EFFORT)
    # Asking `is_ndarray` is also what opens the short cuts in sizes.py.
    read = 0 if is_ndarray(values) and type(index) is int else _index_cells(index)
    return read and max(read, cells(result))


def _written(_: None, values: Any, index: Any, value: Any) -> int:
    METER.slow_down(INDEX_EFFORT)
    plain = values if type(values).__name__ == "ndarray" else values.__array__()
    target = plain[index]
    return max(_index_cells(index), cells(target) if _is_part(target, plain, index) else 0)


def _is_part(target: Any, values: Any, index: Any) -> bool:
    """An item of an array of objects may be large, yet is stored by reference."""
    return is_ndarray(target) and bool(_index_cells(index) or _root(target) is _root(values))


def _view_or_copy(result: Any, values: Any, *rest: Any) -> int:
    is_view = result is values or (is_ndarray(values) and _root(result) is _root(values))
    return 0 if is_view else cells(result)


def _root(values: Any) -> Any:
    return values if values.base is None else values.base


_OPERATORS = "add sub mul truediv floordiv mod pow and or xor lshift rshift"
RULES = table(
    (free, "__len__ __iter__ item dtype transpose view shape size ndim diagonal"),
    (after(_read), "__getitem__"),
    (after(_written), "__setitem__"),
    (after(_view_or_copy), "asarray asanyarray ravel reshape"),
    (by_largest, " ".join(f"__{name}__ __i{name}__" for name in _OPERATORS.split())),
    (by_largest, "__eq__ __ne__ __lt__ __le__ __gt__ __ge__ __neg__ __invert__ __contains__"),
    (by_largest, "zeros ones empty full zeros_like ones_like full_like eye identity arange array"),
    (by_largest, "nonzero flatnonzero where argwhere count_nonzero any all sum min max argmin"),
    (by_largest, "argmax cumsum mean copy astype tolist fill flatten append concatenate insert"),
    (by_largest, "delete resize hstack vstack array_equal packbits unpackbits bincount take"),
    (before(lambda x, *_: cells(x) * cells(x).bit_length()), "sort argsort unique"),
    (before(lambda x, at, *_: cells(x).bit_length() * max(cells(at), 1)), "searchsorted"),
)


def function_rule(function: Any) -> Rule | None:
    """The rule for one of NumPy's callables, if it has one."""
    if type(function).__name__ == "ufunc":
        return by_largest if function.signature is None else None
    return RULES.get(function.__name__)


def is_numpy_callable(function: Any) -> bool:
    kind = type(function)
    is_dispatcher = kind.__name__ in ("ufunc", "_ArrayFunctionDispatcher")
    return is_dispatcher and module_of(kind).startswith("numpy")
