"""Algorithms as people write them, each with an input that takes some milliseconds."""

import heapq
import math
import random
from collections import defaultdict, deque
from collections.abc import Callable
from typing import Any

import networkx as nx

from graphcost.workloads.shapes import uniform
from graphcost_impls.adjacency_list import AdjacencyList
from graphcost_impls.clients import reachable

Rows = list[list[tuple[int, int]]]


def floyd_warshall(weights: list[list[float]]) -> Any:
    n, best = len(weights), [row[:] for row in weights]
    for k in range(n):
        for i in range(n):
            for j in range(n):
                best[i][j] = min(best[i][j], best[i][k] + best[k][j])
    return best


def edit_distance(a: str, b: str) -> int:
    table = [[i + j if i * j == 0 else 0 for j in range(len(b) + 1)] for i in range(len(a) + 1)]
    for i in range(1, len(a) + 1):
        for j in range(1, len(b) + 1):
            cost = 0 if a[i - 1] == b[j - 1] else 1
            table[i][j] = min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + cost)
    return table[-1][-1]


def knapsack(items: list[tuple[int, int]], room: int) -> int:
    best = [[0] * (room + 1) for _ in range(len(items) + 1)]
    for i, (weight, value) in enumerate(items, 1):
        for left in range(room + 1):
            best[i][left] = best[i - 1][left]
            if weight <= left:
                best[i][left] = max(best[i][left], best[i - 1][left - weight] + value)
    return best[-1][-1]


def dijkstra_by_scanning(rows: Rows) -> Any:
    best, left = [math.inf] * len(rows), set(range(len(rows)))
    best[0] = 0
    while left:
        a = min(left, key=lambda vertex: best[vertex])
        left.remove(a)
        for b, weight in rows[a]:
            best[b] = min(best[b], best[a] + weight)
    return best


def dijkstra_by_heap(rows: Rows) -> Any:
    best, heap = {0: 0}, [(0, 0)]
    while heap:
        distance, a = heapq.heappop(heap)
        if distance > best[a]:
            continue
        for b, weight in rows[a]:
            if b not in best or distance + weight < best[b]:
                best[b] = distance + weight
                heapq.heappush(heap, (best[b], b))
    return best


def breadth_first(rows: Rows) -> Any:
    seen, queue = {0}, deque([0])
    while queue:
        for b, _ in rows[queue.popleft()]:
            if b not in seen:
                seen.add(b)
                queue.append(b)
    return seen


def flood_fill(side: int) -> Any:
    seen, stack = {(0, 0)}, [(0, 0)]
    while stack:
        x, y = stack.pop()
        for dx, dy in ((0, 1), (1, 0), (0, -1), (-1, 0)):
            cell = (x + dx, y + dy)
            if 0 <= cell[0] < side and 0 <= cell[1] < side and cell not in seen:
                seen.add(cell)
                stack.append(cell)
    return seen


def kruskal(v: int, edges: list[tuple[int, int, int]]) -> int:
    parent, total = list(range(v)), 0

    def find(a: int) -> int:
        while parent[a] != a:
            parent[a] = parent[parent[a]]
            a = parent[a]
        return a

    for weight, a, b in sorted(edges):
        if find(a) != find(b):
            parent[find(a)] = find(b)
            total += weight
    return total


def merge_sort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    left, right = merge_sort(items[: len(items) // 2]), merge_sort(items[len(items) // 2 :])
    merged, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged + left[i:] + right[j:]


def topological_order(edges: list[tuple[int, int, int]]) -> list[int]:
    after, needs = defaultdict(list), defaultdict[int, int](int)
    for _, a, b in edges:
        after[a].append(b)
        needs[b] += 1
    order = [a for a in after if a not in needs]
    for a in order:
        for b in after[a]:
            needs[b] -= 1
            if needs[b] == 0:
                order.append(b)
    return order


def _edges(v: int) -> list[tuple[int, int, int]]:
    weights = random.Random(v)
    return [(weights.randrange(1, 100), a, b) for a, b in uniform(v, 4 * v)]


def _rows(v: int) -> Rows:
    rows: Rows = [[] for _ in range(v)]
    for weight, a, b in _edges(v):
        rows[a].append((b, weight))
        rows[b].append((a, weight))
    return rows


def _networkx(v: int) -> Any:
    return nx.Graph((a, b, {"weight": weight}) for weight, a, b in _edges(v))


def _linked(v: int) -> AdjacencyList:
    graph = AdjacencyList(v)
    for _, a, b in _edges(v):
        graph.add_edge(a, b)
    return graph


def _matrix(v: int) -> list[list[float]]:
    rows = (dict(row) for row in _rows(v))
    return [[row.get(b, math.inf) for b in range(v)] for row in rows]


ALGORITHMS: dict[str, Callable[[], tuple[Callable[..., Any], tuple[Any, ...]]]] = {
    "Floyd-Warshall": lambda: (floyd_warshall, (_matrix(48),)),
    "edit distance": lambda: (edit_distance, ("graphs" * 40, "costs" * 50)),
    "knapsack": lambda: (knapsack, ([edge[:2] for edge in _edges(40)], 400)),
    "Dijkstra by scanning": lambda: (dijkstra_by_scanning, (_rows(600),)),
    "Dijkstra by heap": lambda: (dijkstra_by_heap, (_rows(5000),)),
    "breadth-first search": lambda: (breadth_first, (_rows(10_000),)),
    "flood fill": lambda: (flood_fill, (120,)),
    "Kruskal": lambda: (kruskal, (4000, _edges(4000))),
    "merge sort": lambda: (merge_sort, (random.Random(0).sample(range(10_000), 10_000),)),
    "topological order": lambda: (topological_order, (_edges(8000),)),
    "`reachable` on linked lists": lambda: (reachable, (_linked(8000), 0)),
    "networkx Dijkstra": lambda: (nx.single_source_dijkstra_path_length, (_networkx(4000), 0)),
    "networkx clustering": lambda: (nx.clustering, (_networkx(1000),)),
}
