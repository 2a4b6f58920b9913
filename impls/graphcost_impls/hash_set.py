"""A hash set with separate chaining.

The table doubles whenever it holds as many keys as it has chains. Look-ups and insertions
therefore cost 1 on average, though the insertion that doubles it costs the size.
"""

from collections.abc import Iterator

from graphcost_impls.key_sets import KeySet
from graphcost_impls.linked import Node, contains, release

WORD = 0xFFFFFFFF


def scramble(key: int) -> int:
    """Spread keys that follow a pattern, as the vertices of a graph tend to."""
    key = (key ^ key >> 16) * 0x45D9F3B & WORD
    key = (key ^ key >> 16) * 0x45D9F3B & WORD
    return key ^ key >> 16


class HashSet(KeySet):
    __slots__ = ("chains", "count")

    def __init__(self) -> None:
        self.chains: list[Node | None] = [None]
        self.count = 0

    def __contains__(self, key: int) -> bool:
        return contains(self.chains[scramble(key) % len(self.chains)], key)

    def __iter__(self) -> Iterator[int]:
        for node in self.chains:
            while node is not None:
                yield node.vertex
                node = node.next

    def add(self, key: int) -> None:
        if self.count == len(self.chains):
            self.double()
        self.link(Node(key, None))
        self.count += 1

    def link(self, node: Node) -> None:
        index = scramble(node.vertex) % len(self.chains)
        node.next = self.chains[index]
        self.chains[index] = node

    def double(self) -> None:
        old, self.chains = self.chains, [None] * (2 * len(self.chains))
        for node in old:
            while node is not None:
                moving, node = node, node.next
                self.link(moving)

    def free(self) -> None:
        for chain in self.chains:
            release(chain)
        self.chains, self.count = [None], 0
