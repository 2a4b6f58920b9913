"""Reads a column of numbers as people write them: `1,024`, `0,5`, `1 024`, `3.2 ms`."""

import re
from collections.abc import Iterable, Sequence

from graphcost.errors import InputError

SECONDS = {"": 1, "s": 1, "sec": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}
_NUMBER = re.compile(
    r"'?(?P<sign>[-+−]?)(?P<digits>[0-9]{1,3}(?:[ \u00a0\u202f'’_][0-9]{3})+(?:[.,][0-9]*)?"
    r"|[0-9]+(?:[.,][0-9]+)*[.]?|[.,][0-9]+)"
    rf"(?P<exponent>e[-+−]?[0-9]+)?\s*(?P<unit>{'|'.join(SECONDS)})",
    re.IGNORECASE,
)
_OTHER = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    match = _NUMBER.fullmatch(cell) if len(cell) < 400 else None
    return match is not None and any(_reads_with(match["digits"], mark) for mark in _OTHER)


def _reads_with(digits: str, mark: str) -> bool:
    """Whether `mark` can be the decimal mark, which makes the other one a thousands separator."""
    whole, _, fraction = digits.partition(mark)
    other = _OTHER[mark]
    is_grouped = re.fullmatch(
        rf"[1-9][0-9]{{0,2}}([{other}][0-9]{{2,3}})*[{other}][0-9]{{3}}", whole
    )
    return (other not in whole or bool(is_grouped)) and not {*fraction} & {*_OTHER}


def _digits(cell: str) -> str:
    match = _NUMBER.fullmatch(cell)
    return match["digits"] if match else ""


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark, if some cell can be read in only one way."""
    for cell in cells:
        if "," in cell or "." in cell:
            marks = [mark for mark in _OTHER if _reads_with(_digits(cell), mark)]
            if len(marks) == 1:
                return marks[0]
    return None


def _likely_mark(cells: Sequence[str], lines: Sequence[int], delimiter: str, is_size: bool) -> str:
    """For a column whose every separator is followed by three digits."""
    marked = [(cell, line) for cell, line in zip(cells, lines, strict=True) if {*cell} & {*_OTHER}]
    if not marked:
        return "."
    cell, line = marked[0]
    seen = "," if "," in cell else "."
    if len(marked) == len(cells):  # the readings differ by a unit, which never changes a class
        return "."
    # A program that writes 448 with no decimals does not write 6.400 for 6.4.
    if is_size or any(_digits(cell).endswith("0") for cell, _ in marked):
        return _OTHER[seen]
    if delimiter == "," or (seen == "." and delimiter != ";"):
        return "."
    raise InputError(
        f"line {line}: {cell!r} could hold a decimal mark or a thousands separator; "
        "say which mark is decimal with --decimal"
    )


def read_numbers(
    cells: Sequence[str], lines: Sequence[int], delimiter: str, mark: str | None, is_size: bool
) -> list[float]:
    mark = mark or _likely_mark(cells, lines, delimiter, is_size)
    values, units = [], set()
    for cell, line in zip(cells, lines, strict=True):
        match = _NUMBER.fullmatch(cell)
        if match is None or not _reads_with(match["digits"], mark):
            problem = f"{cell[:40]!r} is not a number" if cell else "a value is missing"
            raise InputError(
                f"line {line}: {problem}{f' with {mark!r} as its decimal mark' * bool(match)}"
            )
        units.add(bool(match["unit"]))
        if len(units) > 1:
            raise InputError(
                f"line {line}: {cell!r} is in a column where only some values have a unit"
            )
        digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(mark, ".")
        text = f"{match['sign']}{digits}{match['exponent'] or ''}".replace("−", "-")
        value = float(text) * SECONDS[match["unit"].lower()]
        if value < 0 or value > (1e30 if is_size else 1e150) or 0 < value < 1e-150:
            problem = "negative" if value < 0 else "out of range"
            raise InputError(f"line {line}: {cell[:40]!r} is {problem}, for a size or a cost")
        values.append(value)
    return values
