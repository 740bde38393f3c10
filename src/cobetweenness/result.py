"""Where stored pickles look for the result types."""

from .results import CoBetweenness, Pair

__all__ = ["CoBetweenness", "Pair"]
