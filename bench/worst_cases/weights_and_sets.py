"""Shortest paths, spanning trees, union-find, hashing and matching."""

import heapq

from bench.textbook.structures import DisjointSets
from bench.worst_cases.cases import (
    FAR,
    SEEN,
    Lists,
    Pair,
    Pairs,
    Triple,
    Triples,
    WeightedLists,
    arcs,
    claims,
    pairs,
    triples,
    weighted_lists,
)


@claims(
    SEEN, true="v + v e", false="(v + e) log v", on_graph=triples, graphs=["directed", "weighted"]
)
def bellman_ford_stopping_early(graph: Triples) -> list[float]:
    """A path from vertex 0 whose arcs are listed last first gains one vertex a pass."""
    v, edges = graph
    distance = [0.0] + [FAR] * (v - 1)
    changed = True
    while changed:
        changed = False
        for a, b, weight in edges:
            if distance[a] + weight < distance[b]:
                distance[b] = distance[a] + weight
                changed = True
    return distance


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=weighted_lists, graphs=["weighted"])
def dijkstra_expanding_stale_entries(graph: WeightedLists) -> list[float]:
    """A hub that each neighbour improves in turn is queued, and scanned, once for each."""
    distance = [0.0] + [FAR] * (len(graph) - 1)
    heap = [(0.0, 0)]
    while heap:
        reached, at = heapq.heappop(heap)
        for other, weight in graph[at]:
            if reached + weight < distance[other]:
                distance[other] = reached + weight
                heapq.heappush(heap, (reached + weight, other))
    return distance


@claims(SEEN, true="v + v e", false="v^2 log v", on_graph=weighted_lists, graphs=["weighted"])
def dijkstra_rebuilding_its_heap(graph: WeightedLists) -> list[float]:
    """A clique with weights (a - b)^2 lowers a key, and rebuilds the heap, at every edge."""
    distance = [0.0] + [FAR] * (len(graph) - 1)
    heap = [(0.0, 0)]
    while heap:
        reached, at = heapq.heappop(heap)
        for other, weight in graph[at]:
            if reached + weight < distance[other]:
                distance[other] = reached + weight
                heap = [entry for entry in heap if entry[1] != other]
                heap.append((reached + weight, other))
                heapq.heapify(heap)
    return distance


@claims(
    SEEN, true="v + e log v", false="v^1.5 + e", on_graph=triples, graphs=["connected", "weighted"]
)
def kruskal_from_a_heap(graph: Triples) -> int:
    """A clique with one vertex hung on by the heaviest edge empties the whole heap."""
    v, edges = graph
    heap = [(weight, a, b) for a, b, weight in edges]
    heapq.heapify(heap)
    sets, parts, total = DisjointSets(v), v, 0
    while parts > 1:
        weight, a, b = heapq.heappop(heap)
        if sets.union(a, b):
            parts -= 1
            total += weight
    return total


@claims(SEEN, true="v + e^2", false="v + e log v", on_graph=triples, graphs=["weighted"])
def kruskal_by_quicksort(graph: Triples) -> int:
    """Edges listed by distinct, rising weights make each first pivot the least."""
    v, edges = graph
    sets, total = DisjointSets(v), 0
    stack: list[tuple[list[Triple], bool]] = [(edges, False)]
    while stack:
        part, is_level = stack.pop()
        if is_level:
            total += sum(weight for a, b, weight in part if sets.union(a, b))
        elif part:
            pivot = part[0][2]
            stack.append(([edge for edge in part if edge[2] > pivot], False))
            stack.append(([edge for edge in part if edge[2] == pivot], True))
            stack.append(([edge for edge in part if edge[2] < pivot], False))
    return total


def root_of(parent: list[int], at: int) -> int:
    while parent[at] != at:
        at = parent[at]
    return at


@claims(SEEN, true="v + v e", false="(v + e) log v", on_graph=pairs)
def union_under_the_lesser_root(graph: Pairs) -> list[int]:
    """A path labelled in order, with its edges listed from the top down, builds one chain."""
    v, edges = graph
    parent = list(range(v))
    for a, b in edges:
        first, second = root_of(parent, a), root_of(parent, b)
        parent[max(first, second)] = min(first, second)
    return [root_of(parent, at) for at in range(v)]


@claims(SEEN, true="v + e log v", false="v + e", on_graph=pairs)
def union_by_size_alone(graph: Pairs) -> list[int]:
    """Edges that always join equal halves build a binomial tree, of mean depth log v."""
    v, edges = graph
    parent, size = list(range(v)), [1] * v
    for a, b in edges:
        large, small = root_of(parent, a), root_of(parent, b)
        if large != small:
            if size[large] < size[small]:
                large, small = small, large
            parent[small] = large
            size[large] += size[small]
    return [root_of(parent, at) for at in range(v)]


@claims(SEEN, true="v + v e", false="v + e^1.5", on_graph=pairs)
def edge_table_hashed_by_sum(graph: Pairs) -> list[list[Pair]]:
    """The matching of each a with v - 1 - a falls into one bucket."""
    v, edges = graph
    buckets: list[list[Pair]] = [[] for _ in range(2 * v)]
    for a, b in edges:
        if (a, b) not in buckets[a + b]:
            buckets[a + b].append((a, b))
    return buckets


@claims(SEEN, true="v + v e", false="v^2 log v", on_graph=arcs, graphs=["directed"])
def match_by_augmenting(wants: Lists) -> dict[int, int]:
    """Two thirds of the vertices all wanting the other third fail v / 3 full searches."""
    owner: dict[int, int] = {}
    held: dict[int, int] = {}
    for start in range(len(wants)):
        asked_by: dict[int, int] = {}
        queue, free = [start], -1
        for at in queue:
            for item in wants[at]:
                if item not in asked_by:
                    asked_by[item] = at
                    if item not in owner:
                        free = item
                        break
                    queue.append(owner[item])
            if free >= 0:
                break
        while free >= 0:
            at = owner[free] = asked_by[free]
            held[at], free = free, held.get(at, -1)
    return held
