"""The kinds of graph that a claim can be about, and how any graph is made to be of its kind."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from graphcost.errors import InputError, unknown_name
from graphcost.workloads.shapes import Edge

KINDS = ("directed", "acyclic", "connected", "isolate-free", "weighted")
DIRECTED, ACYCLIC, CONNECTED, ISOLATE_FREE, WEIGHTED = KINDS
Kinds = tuple[str, ...]


def parse_kinds(words: Iterable[object] | str | None) -> Kinds:
    """From a list, or from text with commas."""
    if not isinstance(words, Iterable | None):
        raise InputError(f"graphs must be a list of words, not {words!r}")
    listed = [words] if isinstance(words, str) else [*(words or ())]
    parts = [part.strip() for word in listed for part in str(word).split(",")]
    for part in parts:
        if part not in KINDS:
            raise unknown_name("kind of graph", part, KINDS)
    return tuple(kind for kind in KINDS if kind in parts)


def is_forest(kinds: Kinds) -> bool:
    return ACYCLIC in kinds and DIRECTED not in kinds


def allows_isolated(kinds: Kinds) -> bool:
    return CONNECTED not in kinds and ISOLATE_FREE not in kinds


def paired_off(v: int, edges: Sequence[Edge]) -> list[Edge]:
    """Isolated vertices are joined in twos, which leaves as many parts as can be, and no cycle."""
    touched = {a for edge in edges for a in edge}
    isolated = [a for a in range(v) if a not in touched]
    pairs = [*zip(isolated[::2], isolated[1::2], strict=False)]
    if len(isolated) % 2 and v > 1:
        pairs.append((isolated[-1] - 1, isolated[-1]) if isolated[-1] else (0, 1))
    return [*edges, *pairs]


def without_cycles(v: int, edges: Sequence[Edge]) -> list[Edge]:
    """A forest: each edge that would close a cycle is left out."""
    leaders, kept = [*range(v)], []

    def leader(a: int) -> int:
        while leaders[a] != a:
            leaders[a] = leaders[leaders[a]]
            a = leaders[a]
        return a

    for a, b in edges:
        if (first := leader(a)) != (second := leader(b)):
            leaders[second] = first
            kept.append((a, b))
    return kept


def joined_up(
    order: Sequence[int], edges: Sequence[Edge], is_directed: bool, most_edges: int | None
) -> list[Edge]:
    """Each vertex that the first cannot reach is joined to the one before it, so no cycle is made.

    Past `most_edges`, the last edges that are not needed are left out.
    """
    onward: dict[int, list[tuple[int, Edge]]] = defaultdict(list)
    for a, b in edges:
        onward[a].append((b, (a, b)))
        if not is_directed:
            onward[b].append((a, (a, b)))
    reached, needed, added = set[int](), set[Edge](), list[Edge]()
    for at, start in enumerate(order):
        if start in reached:
            continue
        added += [(order[at - 1], start)] * (at > 0)
        reached.add(start)
        for a in (queue := [start]):
            for b, edge in onward[a]:
                if b not in reached:
                    reached.add(b)
                    needed.add(edge)
                    queue.append(b)
    opposite = {(b, a) for a, b in added}
    spare = [edge for edge in edges if edge not in needed and edge not in opposite]
    kept = needed.union(spare if most_edges is None else spare[: most_edges - len(order) + 1])
    return [edge for edge in edges if edge in kept] + added
