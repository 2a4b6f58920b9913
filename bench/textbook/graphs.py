"""Traversals, shortest paths and spanning trees on undirected graphs."""

import heapq
import random
from collections import deque
from collections.abc import Iterable

from bench.textbook.cases import PRIME, claims
from bench.textbook.structures import DisjointSets

Edges = Iterable[tuple[int, int]]
Lists = list[list[int]]
EdgeList = tuple[int, list[tuple[int, int, int]]]
WeightedLists = list[list[tuple[int, int]]]

FAR = 10**15


def lists(v: int, edges: Edges) -> Lists:
    graph: Lists = [[] for _ in range(v)]
    for a, b in edges:
        graph[a].append(b)
        graph[b].append(a)
    return graph


def matrix(v: int, edges: Edges) -> Lists:
    rows = [[0] * v for _ in range(v)]
    for a, b in edges:
        rows[a][b] = rows[b][a] = 1
    return rows


def edge_list(v: int, edges: Edges) -> EdgeList:
    rng = random.Random(v)
    return v, [(rng.randrange(1, 10**9), a, b) for a, b in edges]


def weighted_lists(v: int, edges: Edges) -> WeightedLists:
    graph: WeightedLists = [[] for _ in range(v)]
    for weight, a, b in edge_list(v, edges)[1]:
        graph[a].append((b, weight))
        graph[b].append((a, weight))
    return graph


def hops_from(graph: Lists, source: int) -> dict[int, int]:
    hops = {source: 0}
    queue = deque([source])
    while queue:
        at = queue.popleft()
        for other in graph[at]:
            if other not in hops:
                hops[other] = hops[at] + 1
                queue.append(other)
    return hops


@claims(true="v + e", false=("v", "e"), on_graph=lists)
def count_components(graph: Lists) -> int:
    seen: set[int] = set()
    count = 0
    for start in range(len(graph)):
        if start not in seen:
            seen.update(hops_from(graph, start))
            count += 1
    return count


@claims(true="v^2", false="v + e", on_graph=matrix)
def depth_first_on_matrix(rows: Lists) -> list[int]:
    seen = [False] * len(rows)
    order = []
    stack = list(reversed(range(len(rows))))
    while stack:
        at = stack.pop()
        if not seen[at]:
            seen[at] = True
            order.append(at)
            stack.extend(other for other, joined in enumerate(rows[at]) if joined)
    return order


@claims(true="v^2 + v * e", false=("v + e", "v^2"), on_graph=lists)
def visit_with_a_list(graph: Lists) -> list[int]:
    visited: list[int] = []
    for start in range(len(graph)):
        stack = [start]
        while stack:
            at = stack.pop()
            if at not in visited:
                visited.append(at)
                stack += graph[at]
    return visited


@claims(true=("v + e", "v^2"), false="v", on_graph=edge_list)
def topological_order(graph: EdgeList) -> list[int]:
    """Each edge points to its larger end."""
    v, edges = graph
    after: Lists = [[] for _ in range(v)]
    waiting = [0] * v
    for _, a, b in edges:
        after[a].append(b)
        waiting[b] += 1
    order = [at for at in range(v) if waiting[at] == 0]
    for at in order:
        for other in after[at]:
            waiting[other] -= 1
            if waiting[other] == 0:
                order.append(other)
    return order


@claims(true="v + e log v", false="v + e", on_graph=weighted_lists)
def dijkstra(graph: WeightedLists) -> list[int]:
    distance = [FAR] * len(graph)
    distance[0] = 0
    heap = [(0, 0)]
    while heap:
        reached, at = heapq.heappop(heap)
        if reached > distance[at]:
            continue
        for other, weight in graph[at]:
            if reached + weight < distance[other]:
                distance[other] = reached + weight
                heapq.heappush(heap, (distance[other], other))
    return distance


@claims(true="v^2", false="(v + e) * log(v)", on_graph=weighted_lists)
def prim_by_scanning(graph: WeightedLists) -> int:
    cheapest = dict.fromkeys(range(len(graph)), FAR)
    total = 0
    while cheapest:
        at = min(cheapest, key=lambda vertex: cheapest[vertex])
        cost = cheapest.pop(at)
        total += cost if cost < FAR else 0
        for other, weight in graph[at]:
            if other in cheapest and weight < cheapest[other]:
                cheapest[other] = weight
    return total


@claims(true="v + e log v", false="v + e", on_graph=edge_list)
def kruskal(graph: EdgeList) -> int:
    v, edges = graph
    sets = DisjointSets(v)
    return sum(weight for weight, a, b in sorted(edges) if sets.union(a, b))


@claims(true="v + v * e", false="v^2", on_graph=edge_list)
def bellman_ford(graph: EdgeList) -> list[int]:
    v, edges = graph
    distance = [0] + [FAR] * (v - 1)
    for _ in range(v - 1):
        for weight, a, b in edges:
            distance[b] = min(distance[b], distance[a] + weight)
            distance[a] = min(distance[a], distance[b] + weight)
    return distance


@claims(true="v^3", false="v^2 + v * e", on_graph=matrix)
def floyd_warshall(rows: Lists) -> Lists:
    vertices = range(len(rows))
    distance = [[0 if a == b else rows[a][b] or FAR for b in vertices] for a in vertices]
    for via in vertices:
        for a in vertices:
            for b in vertices:
                if distance[a][via] + distance[via][b] < distance[a][b]:
                    distance[a][b] = distance[a][via] + distance[via][b]
    return distance


@claims(true="v + e^1.5", false="v + e", on_graph=lists)
def count_triangles(graph: Lists) -> int:
    """An intersection walks the smaller set, and those sizes sum to O(e^1.5)."""
    near = [set(others) for others in graph]
    return sum(len(near[a] & near[b]) for a, others in enumerate(graph) for b in others) // 6


@claims(true="v + e", false="v", on_graph=lists)
def label_and_sum_neighbours(graph: Lists) -> list[int]:
    labels = [sum((at + k) * k % PRIME for k in range(100)) for at in range(len(graph))]
    return [sum(labels[other] for other in others) for others in graph]


@claims(true="v^2", false="v + e", on_graph=lists)
def pagerank_with_ranks(graph: Lists) -> list[int]:
    """Each vertex's place after 20 rounds, counting from the lowest score."""
    score = [1.0] * len(graph)
    for _ in range(20):
        score = [0.15 + 0.85 * sum(score[b] / len(graph[b]) for b in near) for near in graph]
    return [sum(other < own for other in score) for own in score]
