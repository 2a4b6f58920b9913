"""Heaps, union-find, trees, stacks and hashing."""

import heapq
import random
from collections import deque
from dataclasses import dataclass

from bench.textbook.cases import PRIME, ascending, claims, number, scattered, shuffled


def sift_down(heap: list[int], at: int, size: int) -> None:
    while (child := 2 * at + 1) < size:
        if child + 1 < size and heap[child + 1] > heap[child]:
            child += 1
        if heap[at] >= heap[child]:
            return
        heap[at], heap[child] = heap[child], heap[at]
        at = child


@claims(true=("n", "n log n"), on_size=shuffled)
def build_heap(items: list[int]) -> list[int]:
    for at in reversed(range(len(items) // 2)):
        sift_down(items, at, len(items))
    return items


@claims(true="n log n", false="n", on_size=shuffled)
def heapsort(items: list[int]) -> list[int]:
    build_heap(items)
    for end in range(len(items) - 1, 0, -1):
        items[0], items[end] = items[end], items[0]
        sift_down(items, 0, end)
    return items


@claims(true="n log n", false="n", on_size=shuffled)
def schedule_jobs(jobs: list[int]) -> list[int]:
    heap = [sum((job + k) * k % PRIME for k in range(80)) for job in jobs]
    heapq.heapify(heap)
    return [heapq.heappop(heap) for _ in jobs]


class DisjointSets:
    def __init__(self, count: int) -> None:
        self.parent = list(range(count))
        self.size = [1] * count

    def find(self, item: int) -> int:
        if self.parent[item] != item:
            self.parent[item] = self.find(self.parent[item])
        return self.parent[item]

    def union(self, a: int, b: int) -> bool:
        a, b = self.find(a), self.find(b)
        if a == b:
            return False
        if self.size[a] < self.size[b]:
            a, b = b, a
        self.parent[b] = a
        self.size[a] += self.size[b]
        return True


@claims(true="n^2", false="n log n", on_size=number)
def unweighted_unions(n: int) -> int:
    parent = list(range(n))
    for item in range(1, n):
        root = 0
        while parent[root] != root:
            root = parent[root]
        parent[root] = item
    return parent[n - 1]


@dataclass
class Node:
    key: int
    priority: float = 0.0
    left: "Node | None" = None
    right: "Node | None" = None


@claims(true="n log n", false="n", on_size=shuffled)
def build_search_tree(keys: list[int]) -> Node | None:
    def insert(node: Node | None, key: int) -> Node:
        if node is None:
            return Node(key)
        if key < node.key:
            node.left = insert(node.left, key)
        else:
            node.right = insert(node.right, key)
        return node

    root = None
    for key in keys:
        root = insert(root, key)
    return root


def treap_insert(node: Node | None, new: Node) -> Node:
    if node is None:
        return new
    if new.key < node.key:
        child = node.left = treap_insert(node.left, new)
        if child.priority > node.priority:
            node.left, child.right = child.right, node
            return child
    else:
        child = node.right = treap_insert(node.right, new)
        if child.priority > node.priority:
            node.right, child.left = child.left, node
            return child
    return node


@claims(true="n log n", false="n", on_size=ascending)
def build_treap(keys: list[int]) -> Node | None:
    rng = random.Random(f"priorities {len(keys)}")
    root = None
    for key in keys:
        root = treap_insert(root, Node(key, rng.random()))
    return root


class Tower:
    def __init__(self, key: int, height: int) -> None:
        self.key = key
        self.next: list[Tower | None] = [None] * height


@claims(true="n log n", false="n", on_size=shuffled)
def build_skip_list(keys: list[int]) -> Tower:
    rng = random.Random(f"heights {len(keys)}")
    head = Tower(-1, 1)
    for key in keys:
        height = 1
        while rng.random() < 0.5:
            height += 1
        while len(head.next) < height:
            head.next.append(None)
        new, at = Tower(key, height), head
        for level in reversed(range(len(head.next))):
            while (ahead := at.next[level]) is not None and ahead.key < key:
                at = ahead
            if level < height:
                new.next[level], at.next[level] = at.next[level], new
    return head


def probe_into(slots: list[int | None], key: int) -> None:
    at = key % len(slots)
    while slots[at] is not None:
        at = (at + 1) % len(slots)
    slots[at] = key


@claims(true="n", false="sqrt(n)", on_size=scattered)
def growing_hash_table(keys: list[int]) -> list[int | None]:
    slots: list[int | None] = [None] * 8
    for count, key in enumerate(keys):
        if 2 * count >= len(slots):
            old, slots = slots, [None] * (2 * len(slots))
            for moved in old:
                if moved is not None:
                    probe_into(slots, moved)
        probe_into(slots, key)
    return slots


@claims(true="n^1.5", false="n", on_size=scattered)
def full_hash_table(keys: list[int]) -> list[int | None]:
    """Linear probing takes Θ(n^1.5) probes, on average, to fill every slot."""
    slots: list[int | None] = [None] * len(keys)
    for key in keys:
        probe_into(slots, key)
    return slots


@claims(true="n^2", false="n", on_size=scattered)
def fixed_buckets(keys: list[int]) -> list[list[int]]:
    buckets: list[list[int]] = [[] for _ in range(64)]
    for key in keys:
        bucket = buckets[key % 64]
        if key not in bucket:
            bucket.append(key)
    return buckets


class TwoStackQueue:
    def __init__(self) -> None:
        self.inbox: list[int] = []
        self.outbox: list[int] = []

    def put(self, item: int) -> None:
        self.inbox.append(item)

    def get(self) -> int:
        if not self.outbox:
            while self.inbox:
                self.outbox.append(self.inbox.pop())
        return self.outbox.pop()


@claims(true="n", on_size=ascending)
def serve_every_other(items: list[int]) -> list[int]:
    queue = TwoStackQueue()
    served = []
    for i, item in enumerate(items):
        queue.put(item)
        if i % 2:
            served.append(queue.get())
    return served


@claims(true="n", false="sqrt(n)", on_size=shuffled)
def window_maxima(items: list[int]) -> list[int]:
    width = len(items) // 4 + 1
    window: deque[int] = deque()
    maxima = []
    for i, item in enumerate(items):
        while window and items[window[-1]] <= item:
            window.pop()
        window.append(i)
        if window[0] <= i - width:
            window.popleft()
        maxima.append(items[window[0]])
    return maxima[width - 1 :]


@claims(true="n^2", false="n", on_size=ascending)
def drain_with_checksums(queue: list[int]) -> int:
    total = 0
    while queue:
        item = queue.pop(0)
        total = (total + sum(item * k % 97 for k in range(300))) % PRIME
    return total
