# The one test of whether a way through some point is as short as the shortest.

from libc.math cimport fabs


cdef inline bint adds_up(double via, double direct, double exact_below,
                         double tolerance) noexcept nogil:
    """Return whether two lengths tie in one tier. NaN stands for no path, and never ties."""
    return fabs(via - direct) <= (direct >= exact_below) * tolerance * direct
