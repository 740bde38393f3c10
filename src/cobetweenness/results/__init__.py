"""What the measures return."""

from .flows import Flows
from .group import Group
from .matrix import CoBetweenness, Pair
from .values import Values

__all__ = ["CoBetweenness", "Flows", "Group", "Pair", "Values"]
