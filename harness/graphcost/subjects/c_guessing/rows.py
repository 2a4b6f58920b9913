"""How to fill in the neighbours of each vertex, where no function adds them."""

import re

from graphcost.subjects.c_guessing.places import (
    EACH_VERTEX,
    INDEX,
    Layout,
    Place,
    Texts,
    items,
    numbers_in,
    pointer_to,
)
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, STRUCT, Type
from graphcost.subjects.guessing.names import Role, role_of


def links_of(node: Type) -> list[str]:
    """Its fields that point to another of its kind."""
    fields = node.fields.items()
    return [name for name, each in fields if each.kind == POINTER and each.target.is_like(node)]


def _is_list(head: Type) -> bool:
    node = head.target
    return head.kind == POINTER and len(links_of(node)) == 1 and len(numbers_in(node)) in (1, 2)


def linked_lists(place: Place, texts: Texts) -> Layout | None:
    """An item of the array is the head of a list, or a struct that holds the head."""
    item = place.kind.target
    heads = {f".{name}": each for name, each in item.fields.items()} or {"": item}
    heads = {field: each for field, each in heads.items() if _is_list(each)}
    within = rf"^[^{{]*\b{place.name}\b[^{{]*\{{.*" * place.is_parameter  # and no other's local
    bodies = texts.bodies.values()
    is_indexed = any(re.search(rf"(?s){within}\b{place.name}\s*\[", each) for each in bodies)
    if place.kind.kind not in (ARRAY, POINTER) or len(heads) != 1 or not is_indexed:
        return None
    ((field, head),) = heads.items()
    node = head.target
    whole, making = items(place, item.name if item.kind == STRUCT else pointer_to(item), "gc_v")
    labels = (name for name in numbers_in(item) if role_of(name) is Role.VERTEX)
    labels = (name for name in labels if f"{name}++" not in texts.whole)  # or it is a degree
    making += (f"{EACH_VERTEX} {whole}[gc_i].{name} = gc_i" for name in labels)
    values = zip(numbers_in(node), ("gc_b", texts.weight), strict=False)
    first, link, words = f"{whole}[gc_a]{field}", links_of(node)[0], "linked lists of neighbours"
    start = rf"=\s*(?:\w+(?:->|\.))?{place.name}{INDEX}{re.escape(field)}\s*(->\s*{link})?\s*[;,)]"
    if (skips := re.findall(start, texts.called)) and all(skips):
        own = f"{whole}[gc_i]{field}"
        naming = f"{own} = calloc(1, {node.size}), {own}->{numbers_in(node)[0]} = gc_i"
        making.append(f"{EACH_VERTEX} {naming}")
        first, words = f"{first}->{link}", f"{words}, each behind a node for its own vertex"
    adding = (
        f"{pointer_to(head)} gc_node = calloc(1, {node.size}); "
        + "".join(f"gc_node->{name} = {value}; " for name, value in values)
        + f"gc_node->{link} = {first}; {first} = gc_node"
    )
    return Layout(place.name, place.handle, making, adding, words)


def _degrees_of(place: Place, texts: Texts) -> str | None:
    """The array that says how much of each row is in use, as `i < degree[a]` does."""
    loop = r"for\s*\([^;]*;\s*(\w+)\s*<\s*(?:\w+(?:->|\.))?(\w+)\s*\[\s*(\w+)\s*\]\s*;"
    found = re.search(rf"{loop}[^}}]*?\b{place.name}\s*\[\s*\3\s*\]\s*\[\s*\1\s*\]", texts.called)
    return found[2] if found else None


def counted_rows(place: Place, texts: Texts) -> Layout | None:
    """Rows of neighbours, with their lengths in an array beside them."""
    degrees, row = _degrees_of(place, texts), place.kind.target
    is_fixed = len(place.kind.lengths) == 2
    if not degrees or (row if is_fixed else row.target).kind != NUMBER:
        return None
    whole, making = place.holder + place.name, []
    if place.is_parameter:
        cell = row.target.name
        cast = f"{cell} **" if row.kind == POINTER else f"{cell} (*)[{[*row.lengths, 'gc_v'][0]}]"
        whole = f"(({cast})gc_g)"
    if place.kind.kind == POINTER:
        making.append(
            f"{'gc_g' if place.is_parameter else whole} = calloc(gc_v + 1, sizeof *{whole})"
        )
    if row.kind == POINTER and not is_fixed:
        making.append(f"{EACH_VERTEX} {whole}[gc_i] = calloc(gc_v, sizeof **{whole})")
    is_beside = degrees in place.beside
    counts = place.holder + degrees if is_beside else "((int *)gc_lengths)"
    if not is_beside or place.beside[degrees].kind == POINTER:
        making.append(f"{counts if is_beside else 'gc_lengths'} = calloc(gc_v + 1, 8)")
    adding = f"{whole}[gc_a][{counts}[gc_a]++] = gc_b"
    words = f"rows of neighbours, with their lengths in {degrees}"
    handed = {} if is_beside else {degrees: "gc_lengths"}
    return Layout(place.name, place.handle, making, adding, words, handed=handed)
