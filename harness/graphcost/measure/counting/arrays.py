"""What NumPy is charged, for the operations that graph code uses. The rest of it is unseen."""

from typing import Any

from graphcost.measure.counting.meter import METER
from graphcost.measure.counting.rules import Rule, Run, before, by_largest, free, table
from graphcost.measure.counting.sizes import cells, is_ndarray


def _index_cells(index: Any) -> int:
    parts = index if type(index) is tuple else (index,)
    return sum(cells(part) for part in parts if isinstance(part, list) or is_ndarray(part))


def _read(run: Run, values: Any, index: Any, /) -> Any:
    """Integers and slices give a view; lists and masks are read through, and give a copy."""
    result = run(values, index)
    if _index_cells(index):
        METER.bulk += max(_index_cells(index), cells(result))
    return result


def _write(run: Run, values: Any, index: Any, value: Any, /) -> None:
    run(values, index, value)
    METER.bulk += max(_index_cells(index), cells(values[index]))


def _view_or_copy(run: Run, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    result = run(values, *args, **kwargs)
    is_view = result is values or (is_ndarray(values) and _root(result) is _root(values))
    METER.bulk += 0 if is_view else cells(result)
    return result


def _root(values: Any) -> Any:
    return values if values.base is None else values.base


_OPERATORS = "add sub mul truediv floordiv mod pow and or xor lshift rshift"
RULES = table(
    (free, "__len__ __iter__ item dtype transpose view shape size ndim diagonal"),
    (_read, "__getitem__"),
    (_write, "__setitem__"),
    (_view_or_copy, "asarray asanyarray ravel reshape"),
    (by_largest, " ".join(f"__{name}__ __i{name}__" for name in _OPERATORS.split())),
    (by_largest, "__eq__ __ne__ __lt__ __le__ __gt__ __ge__ __neg__ __invert__ __contains__"),
    (by_largest, "zeros ones empty full zeros_like ones_like full_like eye identity arange array"),
    (by_largest, "nonzero flatnonzero where argwhere count_nonzero any all sum min max argmin"),
    (by_largest, "argmax cumsum mean copy astype tolist fill flatten append concatenate insert"),
    (by_largest, "delete resize hstack vstack array_equal packbits unpackbits bincount take"),
    (before(lambda x, *_: cells(x) * cells(x).bit_length()), "sort argsort unique"),
    (before(lambda x, at, *_: cells(x).bit_length() * max(cells(at), 1)), "searchsorted"),
)


def is_numpy(thing: object) -> bool:
    module = getattr(thing, "__module__", None) or type(thing).__module__
    return isinstance(module, str) and module.partition(".")[0] == "numpy"


def method_rule(owner: type, name: str) -> Rule | None:
    is_scalar = any(base.__name__ == "generic" for base in owner.__mro__)
    return free if is_scalar and name not in ("__eq__", "__ne__") else RULES.get(name)


def function_rule(function: Any) -> Rule | None:
    if isinstance(function, type) and method_rule(function, "") is free:
        return free
    if type(function).__name__ == "ufunc" and function.signature is None:
        return by_largest
    return RULES.get(getattr(function, "__name__", ""))
