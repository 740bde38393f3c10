"""Positions and shapes on a map."""
