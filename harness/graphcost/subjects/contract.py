"""The Python class that `check` takes with no guesswork, and blames for a wrong answer."""

import inspect

from graphcost.subjects.subject import takes_arguments

SPELLINGS = {
    "adding": ("add_edge", "addedge", "addEdge"),
    "testing": ("has_edge", "hasedge", "hasEdge"),
    "listing": ("neighbors", "get_neighbors", "neighbours", "get_neighbours", "getNeighbors"),
}
ADAPTER = """class Graph:
    def __init__(self, n): ...  # vertices 0 … n-1, and no edges
    def add_edge(self, a, b): ...
    def has_edge(self, a, b): ...  # one of these two is enough
    def neighbors(self, a): ..."""


def contract_of(kind: type) -> dict[str, str]:
    """By role, how the class spells it."""
    return {
        role: name
        for role, names in SPELLINGS.items()
        for name in reversed(names)
        if inspect.isroutine(getattr(kind, name, None))
    }


def keeps_to_contract(kind: type) -> bool:
    methods = contract_of(kind)
    if "adding" not in methods or len(methods) < 2 or not takes_arguments(kind, 1):
        return False
    first = next(iter(inspect.signature(kind).parameters.values()))
    return not isinstance(first.default, bool) and takes_arguments(
        getattr(kind, methods["adding"]), 3
    )


def is_template(kind: type) -> bool:
    """A base class or protocol that only lays out the methods."""
    codes = (getattr(getattr(kind, name), "__code__", None) for name in contract_of(kind).values())
    is_unwritten = any(code and "NotImplementedError" in code.co_names for code in codes)
    return inspect.isabstract(kind) or getattr(kind, "_is_protocol", False) or is_unwritten
