"""What `heapq` is charged: the levels that an item moves, and any long comparison on the way."""

from typing import Any

from graphcost.counting.costs.rules import Run, after, before
from graphcost.counting.costs.sizes import cells, compare_cells
from graphcost.counting.meter import METER, Line
from graphcost.counting.unpatched import __builtins__


def _carries_more(item: Any) -> bool:
    """As (distance, vertex, path) does, whose path is read on a tie."""
    if type(item) is tuple or type(item) is list:
        for part in item:
            if type(part) is list or type(part) is tuple:
                return True
    return False


def _is_less(line: Line, a: Any, b: Any) -> Any:
    is_told_at_once = type(a) is type(b) is tuple and a and b
    if not (is_told_at_once and type(a[0]) is type(b[0]) is int and a[0] != b[0]):
        line.add(compare_cells(a, b, ordering=True))
    return a < b


def _climb(line: Line, heap: list[Any], place: int) -> int:
    """The levels that it rises. This and the pop make the comparisons that `heapq` does."""
    levels = 0
    while place and _is_less(line, heap[place], heap[parent := (place - 1) // 2]):
        heap[place], heap[parent] = heap[parent], heap[place]
        place, levels = parent, levels + 1
    return levels


def _pop_by_hand(line: Line, heap: list[Any]) -> Any:
    least, heap[0], place = heap[0], heap.pop(), 0
    while (child := 2 * place + 1) < len(heap):
        child += child + 1 < len(heap) and not _is_less(line, heap[child], heap[child + 1])
        heap[place], heap[child] = heap[child], heap[place]
        place = child
    _climb(line, heap, place)
    METER.slow_down()
    return least


def _climbed(_: None, heap: Any, item: Any) -> int:
    position, levels = cells(heap) - 1, 0
    while position > 0 and list.__getitem__(heap, position) is not item:
        position, levels = (position - 1) // 2, levels + 1
    return levels


_any_push = after(_climbed)
any_pop = before(lambda heap, *_: cells(heap).bit_length())


def push(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if kwargs or len(args) != 2 or type(args[0]) is not list:
        return _any_push(line, run, *args, **kwargs)
    heap, item = args
    if _carries_more(item):
        heap.append(item)
        return line.add(_climb(line, heap, len(heap) - 1))
    run(heap, item)
    place = size = len(heap)  # counted from 1, so that each level halves it
    try:
        while place > 1 and heap[place - 1] is not item:
            place >>= 1
    except IndexError:  # another thread has shortened it
        return None
    if place != size:
        line.add(size.bit_length() - place.bit_length())
    return None


def pop(line: Line, run: Run, /, *args: Any, **kwargs: Any) -> Any:
    if kwargs or len(args) != 1 or type(heap := args[0]) is not list:
        return any_pop(line, run, *args, **kwargs)
    line.add(len(heap).bit_length())
    return _pop_by_hand(line, heap) if len(heap) > 1 and _carries_more(heap[0]) else run(heap)
