"""Undoes the logarithm that a column's name declares, as `log2(n)` does."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from graphcost.errors import InputError
from graphcost.readers.numbers import read_numbers, rough_values

_LOG = r"(?P<log>log[ _]?(?:10|2|e(?![a-z]))(?![0-9])|log|ln|lg)"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_LOG} ?[(\[](?P<of>[^/*]+|\w+/\w+)[)\]]",
        rf"{_LOG} ?\((?P<of>[^()]+)\) ?[(\[]\w+[)\]]",  # with a unit after it
        rf"{_LOG}(?:[ _.-](?:of )?|(?<=[0-9])|(?=[nmv]$))(?P<of>[a-z][\w ]*(?:[(\[]\w+[)\]])?)",
        rf"(?P<of>[^/*]+?) ?[(\[]{_LOG}(?: (?!n\b|scale)[a-z]+)?[)\]]",
        r"(?P<of>[a-z][\w ]*?)[ _](?P<log>log2|log10|ln)",
    )
]
BASES = {"log2": 2, "log10": 10, "loge": math.e, "ln": math.e}  # lg is 2 to some, and 10 to others


class Logarithm(NamedTuple):
    of: str
    base: float | None


def logarithm_in(name: str) -> Logarithm | None:
    plain = re.sub(r"[${}\\]", "", unicodedata.normalize("NFKC", name[:200]).lower())
    match = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if not match:
        return None
    return Logarithm(match["of"].strip(), BASES.get(re.sub("[ _]", "", match["log"])))


def plain_name(name: str) -> str:
    return logarithm.of if (logarithm := logarithm_in(name)) else name


def holds_logarithms(name: str, cells: Sequence[str]) -> bool:
    """A `log size` of 5,000 is the size of a log."""
    logarithm = logarithm_in(name)
    return logarithm is not None and (bool(logarithm.base) or max(rough_values(cells, ".")) < 100)


def undone(name: str, cells: Sequence[str], lines: Sequence[int], most: float) -> list[float]:
    logarithm = logarithm_in(name)
    assert logarithm is not None
    if not logarithm.base:
        raise InputError(
            f"the column {name!r} is a logarithm of no stated base, and the growth depends on it; "
            f"name it log2({logarithm.of}), log10({logarithm.of}) or ln({logarithm.of}), "
            "or without the log if it is none"
        )
    mark = "," if any("," in cell for cell in cells) else "."  # no logarithm has thousands
    powers = read_numbers(cells, lines, mark, math.inf, is_signed=True)
    for power, cell, line in zip(powers, cells, lines, strict=True):
        if abs(power) > math.log(most, logarithm.base):
            raise InputError(
                f"line {line}: {cell[:40]!r} is out of range for the logarithm {name!r}; "
                "if the column holds plain values, rename it"
            )
    return [float(logarithm.base**power) for power in powers]
