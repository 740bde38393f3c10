"""What the measures return."""

from .group import Group
from .matrix import CoBetweenness, Pair

__all__ = ["CoBetweenness", "Group", "Pair"]
