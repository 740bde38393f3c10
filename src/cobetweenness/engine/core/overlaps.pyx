# The inner loop of the search for the best group: what is left when one item is taken.
#
# After Puzis, Elovici and Dolev (2007). For items u and v, load[u, v] is the load of the paths
# that meet u and then v and avoid the group, and free[u, v] is the fraction of the shortest ways
# from u to v that avoid it. All ways between two items are equally likely, whatever the path
# does before and after, so this holds for any demand.

from libc.math cimport exp2
from libc.stdint cimport int32_t

import numpy as np

include "ties.pxi"

cdef double NONE_LEFT = 1e-12  # a fraction below this is the rounding error of 0


cdef class Ways:
    """The shortest ways from the exit of each item to the entry of each other."""

    cdef const double[:, :, ::1] lengths  # [from, to, tier]; NaN where there is none
    cdef const double[:, ::1] log_counts
    cdef const double[:, ::1] own_lengths  # [item, tier]; NaN if no path may pass it
    cdef const double[::1] portions, exact_below
    cdef double tolerance

    def __init__(self, lengths, log_counts, own_lengths, portions, exact_below, tolerance):
        self.lengths, self.log_counts, self.own_lengths = lengths, log_counts, own_lengths
        self.portions, self.exact_below, self.tolerance = portions, exact_below, tolerance

    cdef inline double share(self, int32_t start, int32_t via, int32_t end) noexcept nogil:
        """Return the fraction of all shortest paths from start to end that pass `via`."""
        cdef Py_ssize_t tier
        cdef double way
        for tier in range(self.lengths.shape[2]):
            way = (self.lengths[start, via, tier] + self.own_lengths[via, tier]
                   + self.lengths[via, end, tier])
            if not adds_up(way, self.lengths[start, end, tier], self.exact_below[tier],
                           self.tolerance):
                return 0
        return self.portions[via] * exp2(self.log_counts[start, via] + self.log_counts[via, end]
                                         - self.log_counts[start, end])

    def take(self, state, Py_ssize_t x, const Py_ssize_t[::1] kept):
        """Return `load` and `free` for the kept rows and columns once row x joins the group."""
        cdef const int32_t[::1] items = state.items
        cdef const double[:, ::1] load = state.load, free = state.free
        result = np.zeros((2, kept.shape[0], kept.shape[0]))
        cdef double[:, ::1] new_load = result[0], new_free = result[1]
        cdef Py_ssize_t i, j, u, v
        cdef double left, lost, share
        with nogil:
            for i in range(kept.shape[0]):
                u = kept[i]
                for j in range(kept.shape[0]):
                    v = kept[j]
                    if u == v or load[u, v] <= 0:  # no path needs the ways from u to v
                        continue
                    left, lost = free[u, v], 0
                    if load[u, x] > 0 and load[x, v] > 0:
                        left -= self.share(items[u], items[x], items[v]) * free[u, x] * free[x, v]
                        lost += load[u, v] * (1 - left / free[u, v])
                    if load[u, x] > 0 and load[v, x] > 0:
                        share = self.share(items[u], items[v], items[x]) * free[u, v] * free[v, x]
                        lost += load[u, x] * min(share / free[u, x], 1)
                    if load[x, u] > 0 and load[x, v] > 0:
                        share = self.share(items[x], items[u], items[v]) * free[x, u] * free[u, v]
                        lost += load[x, v] * min(share / free[x, v], 1)
                    if left > NONE_LEFT and lost < load[u, v]:
                        new_load[i, j], new_free[i, j] = load[u, v] - lost, left
                new_load[i, i] = max(load[u, u] - load[u, x] - load[x, u], 0)
        return result
