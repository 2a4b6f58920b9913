"""Edges as structs, and how to fill in an array of edges that no function builds."""

import re
from collections.abc import Sequence

from graphcost.subjects.c_guessing.places import INDEX, Layout, Place, Texts, items, numbers_in
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, Type
from graphcost.subjects.c_text import loops_over, loops_up_to
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of, roles_of


def is_edge(name: str, kind: Type) -> bool:
    record = kind.target if kind.kind in (POINTER, ARRAY) else kind
    is_named = role_of(name) in (Role.EDGE, Role.EDGES) or names.is_about_an_edge(
        f"{kind.name} {record.name}"
    )
    parts = {*map(names.part_of_an_edge, record.fields)}
    is_named |= parts == {"a", "b", "weight"} and len(numbers_in(record)) == len(record.fields)
    is_list = any(each.kind == POINTER for each in record.fields.values())
    return (
        len(numbers_in(record)) >= 2
        and len(record.fields) <= 5
        and is_named
        and not names.is_a_graph(kind.name, record.name, name * (len(record.fields) > 3 or is_list))
    )


def edge_counts(array: str, numbers: Sequence[str], code: str) -> list[str]:
    """Those that are named so, unless only others bound a loop over the array."""
    named = [n for n in numbers if {Role.EDGE_COUNT, Role.EDGES} & {*roles_of(n)} or n == "e"]
    looped = [name for name in numbers if loops_over(code, array, name)]
    is_misnamed = looped and all(loops_up_to(code, n) and n not in looped for n in named)
    return looped if is_misnamed else named


def edge_value(kind: Type, weight: str = "gc_weight") -> str:
    """The edge from a to b, as a struct of this type or of the type that it points to."""
    record = kind.target if kind.kind in (POINTER, ARRAY) else kind
    values = zip(numbers_in(record), ("gc_a", "gc_b", weight), strict=False)
    fields = ", ".join(f".{name} = {value}" for name, value in values)
    return f"({record.name or f'__typeof__(*({kind.name})0)'}){{{fields}}}"


def _edge_list(
    place: Place, texts: Texts, whole: str, making: list[str], putting: str
) -> Layout | None:
    """In `putting`, @ stands for the next free item."""
    numbers = [name for name, each in place.beside.items() if each.kind == NUMBER]
    counts = edge_counts(place.name, numbers, texts.called)[:1]
    if not (counts or place.is_parameter) or not re.search(rf"\b{place.name}\s*\[", texts.called):
        return None
    making = [*making, *(f"{place.holder}{name} = 0" for name in counts)]
    counting = "".join(f", {place.holder}{name} = gc_edges" for name in counts)
    adding = f"{putting.replace('@', f'{whole}[gc_edges]')}, gc_edges++{counting}"
    words = "an array of edges"
    return Layout(place.name, place.handle, making, adding, words, True, "".join(counts))


def edge_array(place: Place, texts: Texts) -> Layout | None:
    kind, record = place.kind, place.kind.target
    is_plain = record.name and len(numbers_in(record)) == len(record.fields)
    if kind.kind not in (ARRAY, POINTER) or not is_plain or not is_edge(place.name, kind):
        return None
    whole, making = items(place, record.name, "gc_e")
    return _edge_list(place, texts, whole, making, f"@ = {edge_value(kind, texts.weight)}")


def edge_columns(place: Place, texts: Texts) -> Layout | None:
    """Arrays side by side, which are read in as `scanf(…, &from[k], &to[k], &weight[k])`."""
    prompts = re.finditer(r"scanf\s*\([^;]*", texts.whole)
    read = (
        (each, re.findall(r"&[\s\w.>-]*?(\w+)\s*\[\s*\w+\s*\]\s*[,)]", each[0])) for each in prompts
    )
    prompt, columns = next(((p, c) for p, c in read if c[:1] == [place.name]), (None, []))
    kinds = [kind for name in columns if (kind := place.beside.get(name))]
    are_numbers = len(kinds) == len(columns) and all(k.target.kind == NUMBER for k in kinds)
    if not prompt or place.is_parameter or len(columns) not in (2, 3) or not are_numbers:
        return None
    # Or they might be the coordinates of points.
    if not re.search(
        rf"(\[|=|(?i:find)\w*\s*\([^;]*?)[\s\w.>-]*?\b{columns[1]}\s*\[", texts.called
    ):
        return None
    whole = [place.holder + name for name in columns]
    pointers = (each for each, kind in zip(whole, kinds, strict=True) if kind.kind == POINTER)
    making = [f"{each} = calloc(gc_e + 2, sizeof *{each})" for each in pointers]
    loop = texts.whole[: prompt.start()].rpartition("for")[2]
    first = int(bool(re.match(r"[^;]*=\s*1\s*;", loop)))
    values = zip(whole, ("gc_a", "gc_b", texts.weight), strict=False)
    putting = ", ".join(f"{each}[gc_edges + {first}] = {value}" for each, value in values)
    layout = _edge_list(place, texts, "", making, putting)
    words = f"an array of edges, beside {' and '.join(columns[1:])}"
    return layout and layout._replace(words=words, columns=columns)


def edge_table(place: Place, texts: Texts) -> Layout | None:
    """Such as `int edges[][3]`, or `int **edges` whose columns are only ever 0, 1 and 2."""
    row, is_fixed = place.kind.target, len(place.kind.lengths) == 2
    cell = row if is_fixed else row.target
    columns = {*re.findall(rf"\b{place.name}{INDEX}\s*\[\s*([^]]*?)\s*\]", texts.called)}
    is_table = is_fixed or (place.kind.kind == POINTER and row.kind in (ARRAY, POINTER))
    width = ([*place.kind.lengths[1:], *row.lengths] or [len(columns)])[0]
    is_narrow = row.kind != POINTER or columns <= {"0", "1", "2"}
    if not (is_table and cell.kind == NUMBER and width in (2, 3) and "1" in columns and is_narrow):
        return None
    whole, making = items(
        place,
        f"{cell.name} *" if row.kind == POINTER else f"__typeof__({cell.name}[{width}])",
        "gc_e",
    )
    parts = enumerate(("gc_a", "gc_b", texts.weight)[:width])
    stores = [f"@ = calloc({width}, {cell.size})"] * (row.kind == POINTER)
    stores += (f"@[{k}] = {x}" for k, x in parts)
    return _edge_list(place, texts, whole, making, ", ".join(stores))
