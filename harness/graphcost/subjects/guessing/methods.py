"""Finds a class's methods by their names, and spells the calls that hand them an edge."""

import ast
import inspect
import re

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.guessing.parts import Parts, ends_for, is_a_weight, required
from graphcost.subjects.guessing.plans import ClassPlan, method_parameters
from graphcost.subjects.guessing.watching import definition_of


def ranked(kind: type, rank: names.Rank) -> list[str]:
    """The public methods whose names suit a role, best first."""
    public = (n for n in dir(kind) if n.isidentifier() and not n.startswith("_"))
    ranks = {n: rank(n) for n in public if inspect.isroutine(getattr(kind, n, None))}
    return sorted((n for n in ranks if ranks[n] is not None), key=lambda n: (ranks[n], len(n)))


def that_store(kind: type, counts: tuple[int, ...]) -> list[str]:
    """A graph's methods that keep what they are handed, whatever they are named, shortest first.

    `counts` are the numbers of arguments that they may need.
    """

    def rank(name: str) -> int | None:
        node = definition_of(method) if inspect.isfunction(method := getattr(kind, name)) else None
        if not node or names.removes(name) or names.does_input_or_output(name):
            return None
        needed = [each.name for each in required(method_parameters(kind, name))]
        code = ast.unparse(node)
        stores = re.search(r"self\.\w+.*(\.(append|add|setdefault)\(|\] = )", code)
        searches = re.search(rf"\bwhile |\.{name}\(", code)
        return len(code) if stores and not searches and len(needed) in counts else None

    return ranked(kind, rank) if names.speaks_of_graphs(kind.__name__) else []


def edge_adders(kind: type) -> list[str]:
    """Best first. Where no name says so, as in a tongue that we lack, experiments must."""
    return ranked(kind, names.as_edge_adder) or that_store(kind, (2, 3))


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
