"""Finds a class's methods by their names, and spells the calls that hand them an edge."""

import inspect

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.guessing.parts import Parts, ends_for, is_a_weight, required
from graphcost.subjects.guessing.plans import ClassPlan, method_parameters


def ranked(kind: type, rank: names.Rank) -> list[str]:
    """The public methods whose names suit a role, best first."""
    public = (n for n in dir(kind) if n.isidentifier() and not n.startswith("_"))
    ranks = {n: rank(n) for n in public if inspect.isroutine(getattr(kind, n, None))}
    return sorted((n for n in ranks if ranks[n] is not None), key=lambda n: (ranks[n], len(n)))


def edge_calls(parts: Parts, kind: type, plan: ClassPlan, name: str) -> list[str]:
    """The ways to hand the edge from a to b to this method."""
    a, b, parameters = plan.vertex("a"), plan.vertex("b"), method_parameters(kind, name)
    options = ends_for(parameters, a, b)
    if len(required(parameters)) == 1:
        # A list would take in a pair too, and so would a vertex that is given a neighbour.
        says_so = names.is_a_graph(plan.name) or names.is_about_an_edge(f"{plan.name}{name}")
        if not says_so or names.is_a_vertex(plan.name):
            return options
        options += parts.edges(a, b)
        options += [f"[{each}]" for each in parts.edges(a, b)] * name.endswith("s")
    elif len(required(parameters)) == 2:
        if role_of(parameters[1].name) is Role.WEIGHT:  # after an edge, or after a neighbour
            return [f"g.{name}(({a}, {b}), weight)"] * names.is_a_graph(plan.name)
        options += [f"{a}, [{b}]"] * name.endswith("s")
        options += [f"({a}, {b}), weight"] * is_a_weight(parameters[1].name)
    elif len(parameters) == 3:
        options += [f"weight, {a}, {b}"]
    elif not parameters:
        options += [f"{a}, {b}"]
    return [f"g.{name}({each})" for each in options]
