"""An AVL tree: a search tree in which the heights of two siblings differ by at most one.

That keeps the height logarithmic, and with it the cost of a look-up or an insertion.
"""

from collections.abc import Iterator

from graphcost_impls.key_sets import KeySet


class Tree:
    __slots__ = ("height", "key", "left", "right")

    def __init__(self, key: int) -> None:
        self.key = key
        self.height = 1
        self.left: Tree | None = None
        self.right: Tree | None = None


def measure(tree: Tree) -> int:
    """Bring the height up to date, and return how much taller the left side is."""
    left = tree.left.height if tree.left else 0
    right = tree.right.height if tree.right else 0
    tree.height = 1 + (left if left > right else right)
    return left - right


def rotate_right(tree: Tree) -> Tree:
    top = tree.left
    assert top is not None
    tree.left, top.right = top.right, tree
    measure(tree)
    measure(top)
    return top


def rotate_left(tree: Tree) -> Tree:
    top = tree.right
    assert top is not None
    tree.right, top.left = top.left, tree
    measure(tree)
    measure(top)
    return top


def insert(tree: Tree | None, key: int) -> Tree:
    if tree is None:
        return Tree(key)
    if key < tree.key:
        child = tree.left = insert(tree.left, key)
        if measure(tree) > 1:
            if key > child.key:
                tree.left = rotate_left(child)
            return rotate_right(tree)
    else:
        child = tree.right = insert(tree.right, key)
        if measure(tree) < -1:
            if key < child.key:
                tree.right = rotate_right(child)
            return rotate_left(tree)
    return tree


def release(tree: Tree | None) -> None:
    if tree is not None:
        release(tree.left)
        release(tree.right)
        tree.left = tree.right = None


class AvlSet(KeySet):
    __slots__ = ("root",)

    def __init__(self) -> None:
        self.root: Tree | None = None

    def __contains__(self, key: int) -> bool:
        tree = self.root
        while tree is not None and tree.key != key:
            tree = tree.left if key < tree.key else tree.right
        return tree is not None

    def __iter__(self) -> Iterator[int]:
        """In order. A stack, since nested generators would pass each key up every level."""
        ancestors: list[Tree] = []
        tree = self.root
        while tree is not None or ancestors:
            if tree is not None:
                ancestors.append(tree)
                tree = tree.left
            else:
                tree = ancestors.pop()
                yield tree.key
                tree = tree.right

    def add(self, key: int) -> None:
        self.root = insert(self.root, key)

    def free(self) -> None:
        release(self.root)
        self.root = None
