"""How to fill in a matrix that no function builds."""

import re

from graphcost.subjects.c_guessing.places import (
    EACH_VERTEX,
    INDEX,
    Layout,
    Place,
    Texts,
    is_defined,
)
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, Type

_INFINITY = r"9{2,}\b|INT_MAX\b|(?i:_*inf\w*)"


def _absent(cell: str, texts: Texts) -> str:
    """What a cell holds where there is no edge."""

    def infinity(before: str, text: str) -> str | None:
        for found in re.findall(rf"{before}({_INFINITY})", text):
            if found.isdigit() or is_defined(found, texts):
                return str(found)
        return None

    as_truth = rf"(if\s*\(|&&|!)\s*{cell}\s*(\)|&&)|[=(]\s*{cell}\s*\?|{cell}\s*(==|!=|>)\s*[01]\b"
    return (
        infinity(rf"{cell}\s*(?:==|!=|<)\s*", texts.called)
        or ("-1" if re.search(rf"{cell}\s*(?:[=!]=|>)\s*-\s*1\b", texts.called) else None)
        or ("0" if re.search(as_truth, texts.called) else None)
        or infinity(rf"{cell}\s*=\s*", texts.whole)
        or infinity(r"#\s*define\s+", texts.whole)
        or (re.search(rf"{cell}\s*<", texts.called) and infinity(r"=\s*", texts.called))
        or "0"
    )


def _present(kind: Type, cell: str, texts: Texts) -> str:
    """What it holds where there is one."""
    is_flag = "bool" in kind.name.lower() or re.search(rf"{cell}\s*[=!]=\s*1\b", texts.called)
    return "1" if is_flag else texts.weight


def matrix(place: Place, texts: Texts) -> Layout | None:
    kind, row = place.kind, place.kind.target
    is_fixed = len(kind.lengths) == 2
    if kind.kind not in (ARRAY, POINTER) or not (is_fixed or row.kind in (ARRAY, POINTER)):
        return None
    cell = row if is_fixed else row.target
    lengths = [*kind.lengths, *row.lengths]
    holds_digits = re.search(rf"\b{place.name}{INDEX * 2}\s*[=!]=\s*[01]\b", texts.called)
    is_text = cell.name == "char" and not holds_digits
    if cell.kind != NUMBER or is_text or cell.is_constant or min(lengths or [9]) < 4:
        return None
    whole, making = place.holder + place.name, []
    if place.is_parameter:
        width = row.lengths[0] if row.lengths else "gc_v"
        cast = f"{cell.name} **" if row.kind == POINTER else f"{cell.name} (*)[{width}]"
        whole = f"(({cast})gc_g)"
        making = [f"gc_g = calloc(gc_v + 2, sizeof *{whole} + {cell.size})"]
    elif kind.kind == POINTER:
        making = [f"{whole} = calloc(gc_v + 1, sizeof *{whole})"]
    if row.kind == POINTER and not is_fixed:
        making.append(f"{EACH_VERTEX} {whole}[gc_i] = calloc(gc_v + 1, {cell.size})")
    cells = rf"(?:\w+(?:->|\.))?\b{place.name}{INDEX * 2}"
    absent, limit = _absent(cells, texts), "gc_v + graphcost_first"
    making.append(
        f"for (unsigned gc_i = 0; gc_i < {limit}; gc_i++) "
        f"for (unsigned gc_j = 0; gc_j < {limit}; gc_j++) {whole}[gc_i][gc_j] = {absent}"
    )
    adding = f"{whole}[gc_a][gc_b] = {_present(cell, cells, texts)}"
    words = f"a matrix, with {absent} for no edge"
    return Layout(place.name, place.handle, making, adding, words, cell=cells)


def flat_matrix(place: Place, texts: Texts) -> Layout | None:
    """A parameter that is read as `cells[i * n + j]`, or as `*(cells + i * n + j)`."""
    cell, name, variable = place.kind.target, place.name, r"\s*[A-Za-z_]\w*\s*"
    at = rf"{variable}\*{variable}\+{variable}"
    cells = rf"(?:\b{name}\s*\[{at}\]|\*\s*\(\s*{name}\s*\+{at}\))"
    is_row = place.is_parameter and place.kind.kind == POINTER and cell.kind == NUMBER
    if not is_row or not re.search(cells, texts.called):
        return None
    whole, absent = f"(({cell.name} *)gc_g)", _absent(cells, texts)
    making = [
        f"gc_g = calloc((gc_v + 2) * (gc_v + 2), {cell.size})",
        f"for (unsigned gc_i = 0; gc_i < (gc_v + 2) * (gc_v + 2); gc_i++) {whole}[gc_i] = {absent}",
    ]
    adding = f"{whole}[gc_a * gc_v + gc_b] = {_present(cell, cells, texts)}"
    words = f"a matrix in one row, with {absent} for no edge"
    return Layout(place.name, place.handle, making, adding, words, cell=cells)
