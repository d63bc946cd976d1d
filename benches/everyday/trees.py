"""Allocation-heavy code: short-lived complete trees, and an AVL tree that copies its path on insertion."""

import random


class Node:
    def __init__(self, key, left=None, right=None):
        self.key = key
        self.left = left
        self.right = right
        self.height = 1 + max(height(left), height(right))


def height(node):
    return node.height if node else 0


def balanced(key, left, right):
    if height(left) > height(right) + 1:
        if height(left.left) >= height(left.right):
            return Node(left.key, left.left, Node(key, left.right, right))
        middle = left.right
        return Node(middle.key, Node(left.key, left.left, middle.left), Node(key, middle.right, right))
    if height(right) > height(left) + 1:
        if height(right.right) >= height(right.left):
            return Node(right.key, Node(key, left, right.left), right.right)
        middle = right.left
        return Node(middle.key, Node(key, left, middle.left), Node(right.key, middle.right, right.right))
    return Node(key, left, right)


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        return balanced(node.key, insert(node.left, key), node.right)
    if key > node.key:
        return balanced(node.key, node.left, insert(node.right, key))
    return node


def in_order(node):
    if node is not None:
        yield from in_order(node.left)
        yield node.key
        yield from in_order(node.right)


def complete_tree(depth):
    if depth == 0:
        return (None, None)
    return (complete_tree(depth - 1), complete_tree(depth - 1))


def size(tree):
    left, right = tree
    return 1 if left is None else 1 + size(left) + size(right)


def main():
    random.seed(8)
    root = None
    for _ in range(25000):
        root = insert(root, random.randrange(1000000))
    keys = list(in_order(root))
    print(len(keys), "keys, height", root.height, "sorted:", keys == sorted(keys))
    for depth in (6, 10, 14):
        trees = 2 ** (17 - depth)
        print(trees, "trees of depth", depth, "have", sum(size(complete_tree(depth)) for _ in range(trees)), "nodes")


if __name__ == "__main__":
    main()
