"""Spells the graphs whose vertices or edges are objects, or dicts."""

from collections.abc import Collection, Iterable, Iterator

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.parts import Parts
from graphcost.subjects.guessing.plans import ANY_VERTEX, Labels, built, call_with


def _record(maker: str, fields: Collection[str]) -> tuple[list[str], list[str]]:
    """A stand-in for an edge, if each field is understood: as a whole one, and as a row's item."""
    parts = {field: names.part_of_an_edge(field) for field in sorted(fields)}
    is_known = all(parts.values()) and "b" in parts.values()
    made = [call_with(maker, parts)] * is_known
    return made * ("a" in parts.values()), made


def _holding(edges: Iterable[str], items: Iterable[str]) -> list[str]:
    rows = [f"[{each} for b, weight in row]" for each in items]
    return [
        *(f"[{each} for a, b, weight in {built('weighted-edges')}]" for each in edges),
        *(f"[{row} for a, row in enumerate({built('list-of-pairs')})]" for row in rows),
        *(f"{{a: {row} for a, row in {built('dict-of-pairs')}.items()}}" for row in rows),
    ]


def _own_items(parts: Parts) -> list[str]:
    return [*parts.arcs(), *(each for each in parts.edges("a", "b") if "theirs" in each)]


def of_edge_objects(parts: Parts, fields: Collection[str]) -> list[str]:
    """If the file has no class for them, a stand-in serves."""
    if items := _own_items(parts):
        return _holding((each for each in items if each not in parts.arcs()), items)
    return _holding(*_record("SimpleNamespace", fields))


def of_edges_between_objects(parts: Parts) -> list[str]:
    own = (each for each in parts.edges("nodes[a]", "nodes[b]") if "theirs" in each)
    return _holding(own, ())


def of_edge_dicts(keys: Collection[str]) -> list[str]:
    return _holding(*_record("dict", keys))


def _linkings(parts: Parts, making: str, field: str, kind: type) -> Iterator[tuple[str, bool]]:
    """Each with whether a vertex leads to the others by itself."""
    start = f"lambda a: {making}, {field!r}"
    for form in ("dict-of-dicts",) if kind is dict else ("dict-of-lists", "dict-of-pairs"):
        yield f"linked({start}, {built(form)})", True
        yield f"with_rows({start}, {built(form)})", False
    for edge in _own_items(parts) if kind is not dict else ():
        yield f"joined({start}, {built('dict-of-pairs')}, lambda a, b, weight: {edge})", True


def of_vertex_objects(parts: Parts, code: str, slot: str, labels: Labels) -> list[str]:
    """All the vertices in a list or by their labels, or else just one of them."""
    found, wants_one = [], names.is_one_vertex(slot) or slot in ("root", "start")
    for each in (each for each in parts.linked if f".{each[1]}" in code):
        for made, is_linked in _linkings(parts, *each):
            one = [f"(nodes := {made})[{labels.label.format(ANY_VERTEX)}]"] * is_linked
            every = [f"listed(nodes := {made})", f"(nodes := {made})"]
            found += [*one, *every] if wants_one else [*every, *one]
    return found
