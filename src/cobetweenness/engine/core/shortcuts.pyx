# Preparing a graph for searches by length: shortcuts to add, and arcs to drop.

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t

import numpy as np


cdef struct Neighbour:
    int32_t vertex
    double to, back  # the lengths to it and from it; either may be infinite


cdef class Remainder:
    """The vertices that are not eliminated yet, with their neighbours, and filed by degree.

    All lists lie in one pool. One that outgrows its room moves to the pool's end.
    """

    cdef Neighbour* pool
    cdef object memory
    cdef Py_ssize_t used, size, least
    cdef int32_t[::1] start, degree, room, place, following, previous, first_of_degree

    def __init__(self, Py_ssize_t n, Py_ssize_t size):
        self.memory = np.empty(size * sizeof(Neighbour), np.uint8)
        cdef uint8_t[::1] view = self.memory
        self.pool, self.size = <Neighbour*> &view[0], size
        self.start, self.degree, self.room = np.zeros((3, n), np.int32)
        self.place, self.following, self.previous, self.first_of_degree = np.full(
            (4, n), -1, np.int32)

    cdef inline Neighbour* neighbours(self, int32_t vertex) noexcept nogil:
        return self.pool + self.start[vertex]

    cdef bint reserve(self, int32_t vertex, Py_ssize_t more) noexcept nogil:
        cdef Py_ssize_t i, room = 2 * (self.degree[vertex] + more)
        if self.degree[vertex] + more <= self.room[vertex]:
            return True
        if self.used + room > self.size:
            return False
        for i in range(self.degree[vertex]):
            self.pool[self.used + i] = self.neighbours(vertex)[i]
        self.start[vertex], self.room[vertex] = self.used, room
        self.used += room
        return True

    cdef void append(self, int32_t vertex, Neighbour other) noexcept nogil:
        self.neighbours(vertex)[self.degree[vertex]] = other
        self.degree[vertex] += 1

    cdef void open(self, int32_t vertex, int32_t without) noexcept nogil:
        """Drop a neighbour, join the entries that repeat, and note in `place` where each is."""
        cdef Py_ssize_t i, count = self.degree[vertex]
        self.degree[vertex] = 0
        for i in range(count):
            if self.neighbours(vertex)[i].vertex != without:
                self.offer(vertex, self.neighbours(vertex)[i])

    cdef inline void offer(self, int32_t vertex, Neighbour other) noexcept nogil:
        """Give the open vertex this neighbour, or shorten its lengths if it has it already."""
        cdef Neighbour* known
        if self.place[other.vertex] >= 0:
            known = self.neighbours(vertex) + self.place[other.vertex]
            known.to, known.back = min(known.to, other.to), min(known.back, other.back)
        elif other.to < INFINITY or other.back < INFINITY:
            self.place[other.vertex] = self.degree[vertex]
            self.append(vertex, other)

    cdef void close(self, int32_t vertex) noexcept nogil:
        """Clear `place`, and file the vertex."""
        cdef Py_ssize_t i, degree = self.degree[vertex]
        for i in range(degree):
            self.place[self.neighbours(vertex)[i].vertex] = -1
        self.following[vertex], self.previous[vertex] = self.first_of_degree[degree], -1
        if self.following[vertex] >= 0:
            self.previous[self.following[vertex]] = vertex
        self.first_of_degree[degree] = vertex
        self.least = min(self.least, degree)

    cdef void unfile(self, int32_t vertex) noexcept nogil:
        if self.previous[vertex] >= 0:
            self.following[self.previous[vertex]] = self.following[vertex]
        else:
            self.first_of_degree[self.degree[vertex]] = self.following[vertex]
        if self.following[vertex] >= 0:
            self.previous[self.following[vertex]] = self.previous[vertex]

    cdef Py_ssize_t eliminate_next(self) noexcept nogil:
        """Take a vertex of least degree, and join its neighbours by the ways through it.

        Its own list then stays as it is. Returns the work done, or -1 if the pool is full.
        """
        while self.first_of_degree[self.least] < 0:
            self.least += 1
        cdef int32_t vertex = self.first_of_degree[self.least]
        cdef Py_ssize_t i, j, degree = self.degree[vertex], work = 1
        cdef Neighbour a, b
        self.unfile(vertex)
        for i in range(degree):
            a = self.neighbours(vertex)[i]
            if not self.reserve(a.vertex, degree):
                return -1
            work += self.degree[a.vertex] + degree
            self.unfile(a.vertex)
            self.open(a.vertex, vertex)
            for j in range(degree):
                b = self.neighbours(vertex)[j]
                if j != i:
                    self.offer(a.vertex, Neighbour(b.vertex, a.back + b.to, b.back + a.to))
            self.close(a.vertex)
        return work


def eliminate(Py_ssize_t n, const int32_t[::1] tails, const int32_t[::1] heads,
              const double[::1] lengths, Py_ssize_t most_links, double most_work,
              const uint8_t[::1] cancelled):
    """Rank the vertices and add shortcuts, so that each distance is that of a way which first
    climbs in rank and then descends. Returns None once that takes too many links, or too long.

    Otherwise returns an order in which each vertex comes after its higher neighbours, and for
    each link its lower end, its higher end, and the lengths up and down.
    """
    cdef Remainder rest = Remainder(n, min(8 * most_links + 8 * tails.shape[0] + 1, 2**31 - 1))
    cdef Py_ssize_t i, j, done, work = 0, n_links = 0
    cdef int32_t vertex
    with nogil:
        for i in range(tails.shape[0]):
            if not (rest.reserve(tails[i], 1) and rest.reserve(heads[i], 1)):
                with gil:
                    return None
            rest.append(tails[i], Neighbour(heads[i], lengths[i], INFINITY))
            rest.append(heads[i], Neighbour(tails[i], INFINITY, lengths[i]))
        for vertex in range(n):
            rest.open(vertex, -1)
            rest.close(vertex)
        for _ in range(n):
            done = rest.eliminate_next()
            work += done
            if done < 0 or work > most_work or cancelled[0]:
                work = -1
                break
    if work < 0 or np.sum(rest.degree) > most_links:
        return None
    whole, real = np.empty((2, np.sum(rest.degree)), np.int32), np.empty((2, np.sum(rest.degree)))
    cdef int32_t[:, ::1] ends = whole
    cdef double[:, ::1] ways = real
    for vertex in range(n):
        for j in range(rest.degree[vertex]):
            ends[0, n_links], ends[1, n_links] = vertex, rest.neighbours(vertex)[j].vertex
            ways[0, n_links] = rest.neighbours(vertex)[j].to
            ways[1, n_links] = rest.neighbours(vertex)[j].back
            n_links += 1
    return higher_first(rest, n), whole[0], whole[1], real[0], real[1]


cdef higher_first(Remainder rest, Py_ssize_t n):
    """Order by depth-first search, which keeps nearby vertices near each other."""
    result = np.empty(n, np.int32)
    cdef int32_t[::1] order = result, stack = np.empty(n, np.int32), seen = np.zeros(n, np.int32)
    cdef Py_ssize_t start, depth, placed = 0
    cdef int32_t vertex, higher
    for start in range(n):  # seen[v] - 1 of v's neighbours have been looked at
        if seen[start]:
            continue
        stack[0], seen[start], depth = start, 1, 1
        while depth:
            vertex = stack[depth - 1]
            if seen[vertex] > rest.degree[vertex]:
                order[placed], placed, depth = vertex, placed + 1, depth - 1
                continue
            higher = rest.neighbours(vertex)[seen[vertex] - 1].vertex
            seen[vertex] += 1
            if not seen[higher]:
                stack[depth], seen[higher], depth = higher, 1, depth + 1
    return result


def count_levels(const int32_t[::1] offsets, const int32_t[::1] heads, int32_t root):
    """Return the hops within which the root reaches nine tenths of the vertices, or else n."""
    cdef Py_ssize_t n = offsets.shape[0] - 1, front = 0, back = 1, arc
    cdef int32_t[::1] queue = np.empty(n, np.int32), level = np.zeros(n, np.int32)
    queue[0], level[root] = root, 1
    with nogil:
        while front < back < 0.9 * n:
            for arc in range(offsets[queue[front]], offsets[queue[front] + 1]):
                if not level[heads[arc]]:
                    level[heads[arc]], queue[back] = level[queue[front]] + 1, heads[arc]
                    back += 1
            front += 1
    return level[queue[back - 1]] - 1 if back >= 0.9 * n else n


def two_step_lengths(const int32_t[::1] offsets, const int32_t[::1] heads,
                     const double[::1] lengths, Py_ssize_t tried):
    """Return for each arc the length of some path of two arcs between its ends, or infinity.

    Each vertex's arcs must be sorted by length; only the first `tried` are followed.
    """
    cdef Py_ssize_t n = offsets.shape[0] - 1, tail, arc, onward
    result = np.empty(heads.shape[0])
    cdef double[::1] found = result, best = np.zeros(n)
    cdef int32_t via
    with nogil:
        for tail in range(n):
            for arc in range(offsets[tail], offsets[tail + 1]):
                best[heads[arc]] = INFINITY
            for arc in range(offsets[tail], min(offsets[tail + 1], offsets[tail] + tried)):
                via = heads[arc]
                for onward in range(offsets[via], min(offsets[via + 1], offsets[via] + tried)):
                    best[heads[onward]] = min(best[heads[onward]], lengths[arc] + lengths[onward])
            for arc in range(offsets[tail], offsets[tail + 1]):
                found[arc] = best[heads[arc]]
    return result
