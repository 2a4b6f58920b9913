"""Where C may keep a graph that no function builds, so that graphcost must fill it in itself."""

import re
from collections.abc import Mapping

from graphcost.subjects.c_guessing.edges import edge_array, edge_columns, edge_table
from graphcost.subjects.c_guessing.matrices import flat_matrix, matrix
from graphcost.subjects.c_guessing.places import Layout, Texts, places_in
from graphcost.subjects.c_guessing.rows import counted_rows, linked_lists
from graphcost.subjects.c_objects import Function, Type
from graphcost.subjects.c_text import stores_in
from graphcost.subjects.guessing.names import Role, role_of

# A table that may be read in two ways is read in the first.
_READINGS = (counted_rows, edge_table, matrix, flat_matrix, edge_array, edge_columns, linked_lists)


def find_layouts(
    variables: Mapping[str, Type], functions: Mapping[str, Function], texts: Texts
) -> list[Layout]:
    """Likeliest first: one that input is read into, or is named as a graph, or is used most."""
    outermost = [
        function
        for name, function in functions.items()
        if not any(re.search(rf"\b{name}\s*\(", b) for n, b in texts.bodies.items() if n != name)
    ]
    taken = [kind for function in outermost for kind in function.parameters.values()]

    def rank(layout: Layout) -> tuple[object, ...]:
        is_read = re.search(rf"scanf[^;]*&\s*(\w+(->|\.))?{layout.name}\s*\[", texts.whole)
        is_set = stores_in(layout.name, texts.whole) > stores_in(layout.name, texts.called)
        uses = len(re.findall(rf"\b{layout.name}\s*\[", texts.called))
        is_named = role_of(layout.name) in (Role.GRAPH, Role.EDGES, Role.EDGE)
        is_taken = not layout.handle or any(map(layout.handle.is_like, taken))
        return (
            uses > 0,
            bool(is_read),
            is_taken or is_set,
            is_named,
            is_set,
            bool(layout.handle),
            not layout.is_bare,  # a struct's field can be handed to those that take it bare
            uses,
        )

    found: dict[tuple[str, str], Layout] = {}
    for place in places_in(variables, functions):
        if role_of(place.name) is Role.GATHERED:  # the nodes in a queue look like a vertex's list
            continue
        if layout := next(filter(None, (read(place, texts) for read in _READINGS)), None):
            found.setdefault(
                (layout.name, layout.adding), layout._replace(is_bare=place.is_parameter)
            )
    return sorted(found.values(), key=rank, reverse=True)
