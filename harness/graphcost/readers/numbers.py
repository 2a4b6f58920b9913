"""Reads a column of numbers as people write them: `1,024`, `0,5`, `1 024`, `3.2 ms`, `1m3s`."""

import re
from collections.abc import Iterable, Sequence

from graphcost.errors import InputError

SECONDS = {"s": 1, "sec": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9, "min": 60}
TIMES = SECONDS | {
    "second": 1,
    "msec": 1e-3,
    "usec": 1e-6,
    "nsec": 1e-9,
    "minute": 60,
    "hour": 3600,
}
TIMES |= {"millisecond": 1e-3, "microsecond": 1e-6, "nanosecond": 1e-9, "millis": 1e-3}
TIME_UNIT = rf"(?:{'|'.join(TIMES)})s?"
PREFIXES = {"k": 1, "m": 2, "g": 3}  # powers of 1,000, or of 1,024
MULTIPLE = "[kmg]i?"
_NUMBER = re.compile(
    r"'?(?P<sign>[-+−]?)(?P<digits>[0-9]{1,3}(?:[ \u00a0\u202f'’_][0-9]{3})+(?:[.,][0-9]*)?"
    r"|[0-9]+(?:[.,][0-9]+)*[.]?|[.,][0-9]+)"
    r"(?:(?P<exponent>e[-+−]?[0-9]+)|(?:\^|\*\*)(?P<power>[0-9]{1,2}))?"
    rf"\s*(?:(?:(?P<unit>{'|'.join(TIMES)})(?:(?<!s)s)?)?|(?P<multiple>{MULTIPLE})?(?P<bytes>b)?)"
    r"(?P<spread>\s*(?:±|\+/?-).*)?",
    re.IGNORECASE,
)
_PART = "[0-9]{1,9}"
# As a clock shows it, `0:03:25.2` or `3:25.2`; or in units, `3m25.2s`.
DURATION = (
    rf"(?:{_PART} ?d(?:ays?)?,? ?)?(?:{_PART}:[0-5][0-9](?::[0-5][0-9](?:[.,][0-9]+)?|[.,][0-9]+)"
    rf"|(?:{_PART} ?h ?)?{_PART} ?m(?:in)? ?{_PART}(?:[.,][0-9]+)? ?s)"
)
_DURATION = re.compile(DURATION)
_TIME_OF_DAY = re.compile(r"0?[1-9][0-9]?:[0-9]{2}:.*")
_OTHER = {".": ",", ",": "."}


def _in_seconds(duration: str) -> str:
    fraction = re.search(r"[.,][0-9]+", duration)
    parts = re.findall("[0-9]+", duration[: fraction.start() if fraction else None])[::-1]
    days = int(parts.pop()) if "d" in duration else 0
    seconds = 86_400 * days + sum(int(part) * 60**at for at, part in enumerate(parts))
    # With four decimals or more, the mark cannot pass for a thousands separator.
    return f"{seconds}{fraction[0].ljust(5, '0') if fraction else ''}s"


def is_duration(cell: str) -> bool:
    return bool(_DURATION.fullmatch(cell))


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) >= 400:
        return None
    match = _NUMBER.fullmatch(cell)
    if not match and is_duration(cell):
        match = _NUMBER.fullmatch(_in_seconds(cell))
    return match if match and any(_reads_with(match["digits"], mark) for mark in _OTHER) else None


def is_quantity(cell: str) -> bool:
    """`10:15:32` is more often a time of day, so it is read only among shorter durations."""
    return _match(cell) is not None and not _TIME_OF_DAY.fullmatch(cell)


def is_number(cell: str) -> bool:
    """Without the suffixes that a name might have too, as in `3b`."""
    match = _match(cell)
    return match is not None and not (match["multiple"] or match["bytes"] or is_duration(cell))


def unit_of(cell: str) -> str:
    """The unit in which `read_numbers` gives its value, if the cell names one."""
    match = _match(cell)
    return "" if not match else "seconds" if match["unit"] else "bytes" if match["bytes"] else ""


def _reads_with(digits: str, mark: str) -> bool:
    """Whether `mark` can be the decimal mark, which makes the other one a thousands separator."""
    whole, _, fraction = digits.partition(mark)
    other = _OTHER[mark]
    if other in fraction or mark in fraction:
        return False
    grouped = rf"[1-9][0-9]{{0,2}}([{other}][0-9]{{2,3}})*[{other}][0-9]{{3}}"
    return other not in whole or bool(re.fullmatch(grouped, whole))


def _digits(cell: str) -> str:
    return match["digits"] if (match := _match(cell)) else ""


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark, if some cell can be read in only one way."""
    for cell in cells:
        if "," in cell or "." in cell:
            marks = [mark for mark in _OTHER if _reads_with(_digits(cell), mark)]
            if len(marks) == 1:
                return marks[0]
    return None


def likely_mark(
    cells: Sequence[str], lines: Sequence[int], delimiter: str, is_size: bool, is_count: bool
) -> str:
    """For a column whose every separator is followed by three digits."""
    every = [
        (digits, line) for digits, line in zip(map(_digits, cells), lines, strict=True) if digits
    ]
    if not (marked := [(digits, line) for digits, line in every if {*digits} & {*_OTHER}]):
        return "."
    cell, line = marked[0]
    seen = "," if "," in cell else "."
    if len(marked) == len(every):  # the readings differ only by a unit
        if is_size or is_count:
            return _OTHER[seen] if delimiter == ";" else "."
        return seen if delimiter == ";" else "."
    # A program that writes 448 with no decimals does not write 6.400 for 6.4.
    if is_size or any(digits.endswith("0") for digits, _ in marked):
        return _OTHER[seen]
    if delimiter == "," or (seen == "." and delimiter != ";"):
        return "."
    raise InputError(
        f"line {line}: {cell!r} could hold a decimal mark or a thousands separator; "
        "say which mark is decimal with --decimal"
    )


def _plain(match: re.Match[str], mark: str) -> float:
    digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(mark, ".")
    value = float(f"{match['sign']}{digits}{match['exponent'] or ''}".replace("−", "-"))
    return min(value, 1000) ** int(match["power"]) if match["power"] and value > 0 else value


def read_numbers(
    cells: Sequence[str], lines: Sequence[int], mark: str, most: float, is_signed: bool = False
) -> list[float]:
    matches, units = [], set()
    for cell, line in zip(cells, lines, strict=True):
        if not (match := _match(cell)) or not _reads_with(match["digits"], mark):
            problem = f"{cell[:40]!r} is not a number" if cell else "a value is missing"
            raise InputError(
                f"line {line}: {problem}{f' with {mark!r} as its decimal mark' * bool(match)}"
            )
        units.add((bool(match["unit"]), bool(match["bytes"])))
        if len(units) > 1:
            raise InputError(
                f"line {line}: {cell!r} is in a column where only some values have such a unit"
            )
        matches.append(match)
    values = [_plain(match, mark) for match in matches]
    # After 256 and 512, 1k is 1,024.
    is_binary = max(values, default=0) >= 128 and all(
        value.is_integer() and int(value).bit_count() == 1 for value in values
    )
    for at, (match, line) in enumerate(zip(matches, lines, strict=True)):
        if multiple := (match["multiple"] or "").lower():
            values[at] *= (1024 if is_binary or multiple[1:] else 1000) ** PREFIXES[multiple[0]]
        values[at] = value = values[at] * TIMES.get((match["unit"] or "").lower(), 1)
        if (value < 0 and not is_signed) or value > most or 0 < value < 1e-150:
            problem = "negative" if value < 0 else "out of range"
            raise InputError(f"line {line}: {match[0][:40]!r} is {problem}, for a size or a cost")
    return values


def _rough_value(cell: str, mark: str) -> float:
    try:
        return read_numbers([cell], [0], evident_mark([cell]) or mark, 1e150)[0]
    except InputError:
        return -1


def rough_values(cells: Sequence[str], mark: str | None = None) -> list[float]:
    """Good enough to tell whether they rise, and -1 for what is no number.

    Where no cell shows the decimal mark and none is given, a separator parts thousands.
    """
    mark = evident_mark(cells) or mark
    return [_rough_value(cell, mark or ("," if "." in cell else ".")) for cell in cells]
