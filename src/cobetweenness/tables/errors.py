"""The error for a table that cannot be read."""


class TableError(ValueError):
    """The table is broken or ambiguous."""
