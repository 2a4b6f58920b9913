"""Singly linked lists of vertices, and the two kinds of cursor over them."""

from collections.abc import Iterator

from graphcost_impls.interface import Neighbors


class Node:
    __slots__ = ("next", "vertex")

    def __init__(self, vertex: int, following: "Node | None") -> None:
        self.vertex = vertex
        self.next = following


def contains(node: Node | None, vertex: int) -> bool:
    while node is not None:
        if node.vertex == vertex:
            return True
        node = node.next
    return False


def vertices(node: Node | None) -> Iterator[int]:
    while node is not None:
        yield node.vertex
        node = node.next


def release(node: Node | None) -> None:
    """Free a list, one node at a time."""
    while node is not None:
        node.next, node = None, node.next


def has_cycle(head: Node | None) -> bool:
    """Tortoise and hare: the hare moves twice as fast, so they meet only on a cycle."""
    tortoise = hare = head
    while tortoise is not None and hare is not None and hare.next is not None:
        tortoise, hare = tortoise.next, hare.next.next
        if tortoise is hare:
            return True
    return False


class BorrowedCursor(Neighbors):
    """Points into a list that the graph owns, so there is nothing to free."""

    __slots__ = ("node",)

    def __init__(self, head: Node | None) -> None:
        self.node = head

    def has_more(self) -> bool:
        return self.node is not None

    def next(self) -> int:
        node = self.node
        assert node is not None
        self.node = node.next
        return node.vertex

    def free(self) -> None:
        self.node = None


class OwningCursor(BorrowedCursor):
    """Owns its list: `next` lets one node go, and `free` releases the rest."""

    __slots__ = ()

    def free(self) -> None:
        release(self.node)
        self.node = None
