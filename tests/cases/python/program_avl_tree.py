from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

K = TypeVar("K")


@dataclass
class Node(Generic[K]):
    key: K
    left: Node[K] | None = None
    right: Node[K] | None = None
    height: int = 1

    def __iter__(self) -> Iterator[K]:
        yield from self.left or ()
        yield self.key
        yield from self.right or ()


class AVLTree(Generic[K]):
    def __init__(self, *keys: K) -> None:
        self.root = None
        for key in keys:
            self += key

    @staticmethod
    def _height(node):
        return getattr(node, "height", 0)

    def _rotate(self, node, up, down):
        child = getattr(node, up)
        setattr(node, up, getattr(child, down))
        setattr(child, down, node)
        for n in node, child:
            n.height = 1 + max(map(self._height, (n.left, n.right)))
        return child

    def _insert(self, node, key):
        if node is None:
            return Node(key)
        side, other = ("left", "right") if key < node.key else ("right", "left")
        child = self._insert(getattr(node, side), key)
        setattr(node, side, child)
        node.height = max(node.height, child.height + 1)
        if child.height - self._height(getattr(node, other)) > 1:
            if self._height(getattr(child, other)) > self._height(getattr(child, side)):
                setattr(node, side, self._rotate(child, other, side))
            return self._rotate(node, side, other)
        return node

    def __iadd__(self, key):
        self.root = self._insert(self.root, key)
        return self

    def lines(self, node, indent="", branch=""):
        if node:
            yield from self.lines(node.right, indent + "    ", "┌── ")
            yield f"{indent}{branch}{node.key}"
            yield from self.lines(node.left, indent + "    ", "└── ")


tree = AVLTree[int](*(n * 7 % 13 for n in range(13)))
print(*tree.lines(tree.root), sep="\n")
print(list(tree.root), 5 in tree.root, 50 in tree.root)
print(AVLTree("b", "a").root, AVLTree(1, 2, 3).root == AVLTree(3, 1, 2).root)
