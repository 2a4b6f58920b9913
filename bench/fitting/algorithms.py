"""Real algorithms whose growth is known from their analysis, to be counted and timed."""

import heapq
import math
import random
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from graphcost.workloads.shapes import Edge


def middle(items: list[int]) -> int:
    return items[len(items) // 2]


def binary_search(items: list[int]) -> int:
    low, high = 0, len(items)
    while low < high:
        half = (low + high) // 2
        low, high = (half + 1, high) if items[half] < -1 else (low, half)
    return low


def search_per_halving(items: list[int]) -> int:
    return sum(binary_search(items) for _ in range(len(items).bit_length()))


def trial_division(items: list[int]) -> int:
    return sum(len(items) % k == 0 for k in range(1, math.isqrt(len(items)) + 1))


def linear_search(items: list[int]) -> bool:
    return any(item < 0 for item in items)


def doubling_array(items: list[int]) -> list[int]:
    cells = [0]
    for used, item in enumerate(items):
        if used == len(cells):
            cells = [cells[k] if k < used else 0 for k in range(2 * used)]
        cells[used] = item
    return cells


def merge_sort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    half = len(items) // 2
    left, right, merged = deque(merge_sort(items[:half])), deque(merge_sort(items[half:])), []
    while left and right:
        merged.append((left if left[0] < right[0] else right).popleft())
    return [*merged, *left, *right]


def quicksort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    pivot = sorted([items[0], middle(items), items[-1]])[1]
    below, above = [x for x in items if x < pivot], [x for x in items if x > pivot]
    return [*quicksort(below), pivot, *quicksort(above)]


def heapsort(items: list[int]) -> list[int]:
    heap = sorted(items)
    return [heapq.heappop(heap) for _ in items]


def multiples(items: list[int]) -> int:
    return sum(1 for k in range(1, len(items)) for _ in range(k, len(items), k))


def sort_at_each_level(items: list[int]) -> int:
    half = len(items) // 2
    below = sort_at_each_level(items[:half]) + sort_at_each_level(items[half:]) if half else 0
    return below + len(merge_sort(items))


def divisors_of_each(items: list[int]) -> int:
    return sum(n % k == 0 for n in range(len(items)) for k in range(1, math.isqrt(n) + 1))


def insertion_sort(items: list[int]) -> list[int]:
    items = items[:]
    for end in range(1, len(items)):
        while end and items[end - 1] > items[end]:
            items[end - 1], items[end] = items[end], items[end - 1]
            end -= 1
    return items


def closest_pair(items: list[int]) -> int:
    return min(abs(a - items[j]) for i, a in enumerate(items) for j in range(i))


def sort_each_rotation(items: list[int]) -> int:
    return sum(merge_sort(items[k:] + items[:k])[0] for k in range(len(items)))


def three_sum(items: list[int]) -> int:
    n = len(items)
    triples = ((i, j, k) for i in range(n) for j in range(i) for k in range(j))
    return sum(items[i] + items[j] == items[k] for i, j, k in triples)


def subset_sums(items: list[int], at: int = 0) -> int:
    return subset_sums(items, at + 1) + subset_sums(items, at + 1) if at < len(items) else 1


def lists_of(v: int, edges: list[Edge]) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(v)]
    for a, b in edges:
        lists[a].append(b)
        lists[b].append(a)
    return lists


def components(v: int, edges: list[Edge]) -> int:
    lists, seen, count = lists_of(v, edges), [False] * v, 0
    for start in range(v):
        count += not seen[start]
        stack = [start]
        while stack:
            if not seen[a := stack.pop()]:
                seen[a] = True
                stack += lists[a]
    return count


def fill_matrix(v: int, edges: list[Edge]) -> list[list[bool]]:
    rows = [[False for _ in range(v)] for _ in range(v)]
    for a, b in edges:
        rows[a][b] = rows[b][a] = True
    return rows


def bellman_ford(v: int, edges: list[Edge]) -> list[int]:
    distance = [0] + [v] * (v - 1)
    for _ in range(v):
        for a, b in edges:
            distance[b] = min(distance[b], distance[a] + 1)
    return distance


def sort_edges(v: int, edges: list[Edge]) -> list[int]:
    return merge_sort([a * v + b for a, b in edges])


def touch_edges(v: int, edges: list[Edge]) -> int:
    return sum(a + b < v for a, b in edges)


def drain_from_front(items: list[int]) -> None:
    items = items[:]
    while items:
        items = items[1:]


class Algorithm(NamedTuple):
    run: Callable[..., Any]
    growth: str
    largest: int  # n, or v


ON_LISTS = (
    Algorithm(middle, "1", 2**14),
    Algorithm(binary_search, "log(n)", 2**16),
    Algorithm(search_per_halving, "log(n)**2", 2**16),
    Algorithm(trial_division, "sqrt(n)", 2**16),
    *(Algorithm(run, "n", 2**14) for run in (linear_search, doubling_array, sum, max, set)),
    *(
        Algorithm(run, "n*log(n)", 2**13)
        for run in (merge_sort, quicksort, heapsort, multiples, sorted)
    ),
    Algorithm(sort_at_each_level, "n*log(n)**2", 2**11),
    Algorithm(divisors_of_each, "n**1.5", 2**12),
    *(Algorithm(run, "n**2", 2**9) for run in (insertion_sort, closest_pair)),
    Algorithm(drain_from_front, "n**2", 2**12),
    Algorithm(sort_each_rotation, "n**2*log(n)", 2**8),
    Algorithm(three_sum, "n**3", 2**7),
    Algorithm(subset_sums, "2**n", 16),
)
ON_GRAPHS = (
    Algorithm(components, "max(v, e)", 512),
    Algorithm(lists_of, "max(v, e)", 512),
    Algorithm(fill_matrix, "v**2", 256),
    Algorithm(bellman_ford, "v*e", 64),
    Algorithm(sort_edges, "e*log(e)", 128),
    Algorithm(touch_edges, "e", 256),
)


def shuffled(n: int, seed: int) -> list[int]:
    return random.Random(seed * 100_003 + n).sample(range(n), n)
