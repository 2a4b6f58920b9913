"""Sorting, searching and selection."""

import bisect
import random
from collections import Counter

from bench.textbook.cases import PRIME, ascending, claims, scattered, shuffled


@claims(true="n^2", false="n log n", on_size=shuffled)
def insertion_sort(items: list[int]) -> list[int]:
    for i in range(1, len(items)):
        j = i
        while j > 0 and items[j - 1] > items[j]:
            items[j - 1], items[j] = items[j], items[j - 1]
            j -= 1
    return items


@claims(true="n^2", false="n log n", on_size=shuffled)
def binary_insertion_sort(items: list[int]) -> list[int]:
    result: list[int] = []
    for item in items:
        bisect.insort(result, item)
    return result


@claims(true="n log n", false="n", on_size=shuffled)
def merge_sort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    middle = len(items) // 2
    left, right = merge_sort(items[:middle]), merge_sort(items[middle:])
    merged = []
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged + left[i:] + right[j:]


@claims(true="n^2", false="n log n", on_size=shuffled)
def merge_sort_popping_fronts(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    left = merge_sort_popping_fronts(items[::2])
    right = merge_sort_popping_fronts(items[1::2])
    merged = []
    while left and right:
        merged.append(left.pop(0) if left[0] <= right[0] else right.pop(0))
    return merged + left + right


@claims(true="n log n", false="n", on_size=shuffled)
def random_quicksort(items: list[int]) -> list[int]:
    rng = random.Random(len(items))

    def sort(part: list[int]) -> list[int]:
        if len(part) < 2:
            return part
        pivot = rng.choice(part)
        less = [x for x in part if x < pivot]
        equal = [x for x in part if x == pivot]
        more = [x for x in part if x > pivot]
        return sort(less) + equal + sort(more)

    return sort(items)


@claims(true="n^2", false="n log n", on_size=ascending)
def last_pivot_quicksort(items: list[int]) -> list[int]:
    pending = [(0, len(items) - 1)]
    while pending:
        low, high = pending.pop()
        if low >= high:
            continue
        split = low
        for i in range(low, high):
            if items[i] < items[high]:
                items[i], items[split] = items[split], items[i]
                split += 1
        items[split], items[high] = items[high], items[split]
        pending += [(low, split - 1), (split + 1, high)]
    return items


@claims(true=("n", "n log n"), false="sqrt(n)", on_size=shuffled)
def quickselect_median(items: list[int]) -> int:
    rng = random.Random(len(items))
    rank = len(items) // 2
    while True:
        pivot = items[rng.randrange(len(items))]
        less = [x for x in items if x < pivot]
        if rank == len(less):
            return pivot
        if rank < len(less):
            items = less
        else:
            items = [x for x in items if x > pivot]
            rank -= len(less) + 1


@claims(true="n", on_size=scattered)
def radix_sort(items: list[int]) -> list[int]:
    for shift in range(0, 32, 8):
        buckets: list[list[int]] = [[] for _ in range(256)]
        for item in items:
            buckets[item >> shift & 255].append(item)
        items = [item for bucket in buckets for item in bucket]
    return items


@claims(true="log n", false="1", on_size=ascending)
def binary_search(items: list[int]) -> int:
    """Where -1 would go."""
    low, high = 0, len(items)
    while low < high:
        middle = (low + high) // 2
        if items[middle] < -1:
            low = middle + 1
        else:
            high = middle
    return low


@claims(true="n", false="log n", on_size=ascending)
def binary_search_by_slices(items: list[int]) -> bool:
    """Whether -1 is present."""
    if not items:
        return False
    middle = len(items) // 2
    if items[middle] == -1:
        return True
    return binary_search_by_slices(items[:middle] if items[middle] > -1 else items[middle + 1 :])


@claims(true="sqrt(n)", false="log n", on_size=ascending)
def jump_search(items: list[int]) -> int:
    """The index of the largest item, found as any other would be."""
    target = items[-1]
    jump = int(len(items) ** 0.5)
    start = 0
    while start + jump < len(items) and items[start + jump] <= target:
        start += jump
    while items[start] != target:
        start += 1
    return start


@claims(true="n log n", false="n", on_size=scattered)
def sort_by_stretched_key(items: list[int]) -> list[int]:
    keys = []
    for key in items:
        for _ in range(50):
            key = (key * 48271 + 11) % PRIME
        keys.append(key)
    return sorted(keys)


@claims(true="n^2", false="n", on_size=shuffled)
def ranks_with_digit_counts(items: list[int]) -> list[tuple[int, int]]:
    """For each item, its rank and the commonest last digit of its first 100 multiples."""
    order = sorted(items)
    rows = []
    for item in items:
        digits = Counter(item * k % 10 for k in range(1, 101))
        rank = order.index(item)
        rows.append((rank, digits.most_common(1)[0][0]))
    return rows


@claims(true="n^2 log n", false="n^2", on_size=scattered)
def three_sum_by_bisection(items: list[int]) -> int:
    """How many triples have two items that add up to the third."""
    items.sort()
    count = 0
    for i, first in enumerate(items):
        for j in range(i):
            total = first + items[j]
            at = bisect.bisect_left(items, total)
            count += i < at < len(items) and items[at] == total
    return count
