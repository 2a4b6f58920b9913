"""What a set of integers must offer to store edges or neighbours, and the simplest such set."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from graphcost_impls.linked import Node, contains, release, vertices


class KeySet(ABC):
    __slots__ = ()

    @abstractmethod
    def __contains__(self, key: int) -> bool: ...

    @abstractmethod
    def __iter__(self) -> Iterator[int]: ...

    @abstractmethod
    def add(self, key: int) -> None:
        """Requires the key absent."""

    @abstractmethod
    def free(self) -> None: ...


class LinkedSet(KeySet):
    """One linked list: adding costs 1, and a look-up costs the size."""

    __slots__ = ("head",)

    def __init__(self) -> None:
        self.head: Node | None = None

    def __contains__(self, key: int) -> bool:
        return contains(self.head, key)

    def __iter__(self) -> Iterator[int]:
        return vertices(self.head)

    def add(self, key: int) -> None:
        self.head = Node(key, self.head)

    def free(self) -> None:
        release(self.head)
        self.head = None
