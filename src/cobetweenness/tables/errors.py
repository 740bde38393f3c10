"""Refusals of a table."""


class TableError(ValueError):
    """The table is broken or ambiguous."""
