# Loops over plain arrays that NumPy has no fast form of. Nothing here uses lanes.

from libc.math cimport exp2
from libc.stdint cimport int32_t, uint8_t

import numpy as np

include "ties.pxi"

cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__)
    #define CPU_HAS_AVX2() __builtin_cpu_supports("avx2")
    #if defined(LANES_SIMDE)
    #define CPU_HAS_AVX512() CPU_HAS_AVX2()
    #else
    #define CPU_HAS_AVX512() __builtin_cpu_supports("avx512bw")
    #endif
    #else
    #define CPU_HAS_AVX2() 0
    #define CPU_HAS_AVX512() 0
    #endif
    #if defined(__linux__)
    #include <sys/mman.h>
    #define AVOID_HUGE_PAGES(start, size) madvise(start, size, MADV_NOHUGEPAGE)
    #else
    #define AVOID_HUGE_PAGES(start, size) ((void)0)
    #endif
    #if defined(__GNUC__)
    #define PREFETCH(address) __builtin_prefetch(address)
    #else
    #define PREFETCH(address) ((void)0)
    #endif
    """
    void AVOID_HUGE_PAGES(void* start, size_t size)
    void prefetch "PREFETCH"(const void* address) nogil
    bint CPU_HAS_AVX2()
    bint CPU_HAS_AVX512()

ctypedef fused real:
    float
    double

cdef enum:
    TILE = 32
    ARCS_PER_BALL = 4000


def cpu_supports(str kernel):
    """Return whether the CPU and the operating system can run the kernel of that name."""
    return {"avx512": CPU_HAS_AVX512(), "avx2": CPU_HAS_AVX2(), "portable": True}[kernel]


def avoid_huge_pages(real[:, ::1] matrix):
    """Ask that writing to a few entries of a fresh matrix clears only a little memory."""
    cdef size_t boundary = 1 << 16  # a multiple of every page size
    cdef size_t start = (<size_t> &matrix[0, 0] + boundary - 1) // boundary * boundary
    cdef size_t end = <size_t> (&matrix[matrix.shape[0] - 1, 0] + matrix.shape[1])
    if end > start + boundary:
        AVOID_HUGE_PAGES(<void*> start, (end - start) // boundary * boundary)


def adjacency(Py_ssize_t n, const int32_t[::1] tails, const int32_t[::1] heads, bint both_ways):
    """Sort the links' arcs by tail: returns offsets, heads, and each link's arc.

    With `both_ways`, link i also has a reverse arc, which is listed at i + len(tails).
    """
    cdef Py_ssize_t n_links = tails.shape[0], n_arcs = n_links * (1 + both_ways), i
    result = np.zeros(n + 1, np.int32), np.empty(n_arcs, np.int32), np.empty(n_arcs, np.int32)
    cdef int32_t[::1] offsets = result[0], arc_heads = result[1], link_arcs = result[2]
    cdef int32_t tail, head
    with nogil:
        for i in range(n_links):
            offsets[tails[i]] += 1
            offsets[heads[i]] += both_ways
        for i in range(n):
            offsets[i + 1] += offsets[i]
        for i in reversed(range(n_arcs)):
            if i < n_links:
                tail, head = tails[i], heads[i]
            else:
                tail, head = heads[i - n_links], tails[i - n_links]
            offsets[tail] -= 1
            link_arcs[i] = offsets[tail]
            arc_heads[offsets[tail]] = head
    return result


def by_items(Py_ssize_t n, const int32_t[::1] sources, const int32_t[::1] items,
             const double[::1] loads):
    """Sort a table's entries by item: returns offsets, sources, loads, and each item's sum."""
    cdef Py_ssize_t size = items.shape[0], i, at
    result = np.zeros(n + 1, np.intp), np.empty(size, np.int32), np.empty(size), np.zeros(n)
    cdef Py_ssize_t[::1] offsets = result[0]
    cdef int32_t[::1] sorted_sources = result[1]
    cdef double[::1] sorted_loads = result[2], sums = result[3]
    with nogil:
        for i in range(size):
            offsets[items[i]] += 1
            sums[items[i]] += loads[i]
        for i in range(n):
            offsets[i + 1] += offsets[i]
        for i in range(size):
            at = offsets[items[i]] = offsets[items[i]] - 1
            sorted_sources[at], sorted_loads[at] = sources[i], loads[i]
    return result


def mirrored(const int32_t[::1] rows, const int32_t[::1] columns, const double[::1] values,
             const double[::1] diagonal):
    """Return the values, columns and offsets of a symmetric CSR matrix with sorted rows.

    It has these entries, their mirror images and the diagonal. One listed both ways comes twice.
    """
    cdef Py_ssize_t n = diagonal.shape[0], i, j, at
    cdef Py_ssize_t size = 2 * rows.shape[0] + np.count_nonzero(diagonal)
    result = np.empty(size), np.empty(size, np.int32), np.zeros(n + 1, np.intp)
    cdef double[::1] sorted_values = result[0]
    cdef int32_t[::1] sorted_columns = result[1]
    cdef Py_ssize_t[::1] offsets = result[2], ends = np.empty(n, np.intp)
    cdef Py_ssize_t[::1] starts = np.zeros(n + 1, np.intp)
    cdef int32_t[::1] others = np.empty(2 * rows.shape[0], np.int32)
    cdef double[::1] listed = np.empty(2 * rows.shape[0])
    with nogil:
        for i in range(rows.shape[0]):
            starts[rows[i]] += 1
            starts[columns[i]] += 1
        for i in range(n):
            ends[i], offsets[i + 1] = offsets[i], offsets[i] + starts[i] + (diagonal[i] != 0)
        for i in range(n):
            starts[i + 1] += starts[i]
        for i in range(rows.shape[0]):
            at = starts[rows[i]] = starts[rows[i]] - 1
            others[at], listed[at] = columns[i], values[i]
            at = starts[columns[i]] = starts[columns[i]] - 1
            others[at], listed[at] = rows[i], values[i]
        for i in range(n):  # it is symmetric, so its transpose is itself with sorted rows
            if diagonal[i]:
                sorted_columns[ends[i]], sorted_values[ends[i]] = i, diagonal[i]
                ends[i] += 1
            for j in range(starts[i], starts[i + 1]):
                at = ends[others[j]]
                sorted_columns[at], sorted_values[at] = i, listed[j]
                ends[others[j]] += 1
    return result


def order_by_nearness(const int32_t[::1] offsets, const int32_t[::1] heads,
                      const uint8_t[::1] is_root, Py_ssize_t ball_size):
    """Order the vertices that have an arc so that each `ball_size` roots lie close together.

    The arcs must go both ways. Components come whole, one after the other. Returns the
    order, each vertex's place in it (or -1), and the places where the components end.
    """
    cdef Py_ssize_t n = offsets.shape[0] - 1
    arrays = np.full((5, n), -1, np.int32)
    cdef int32_t[:, ::1] rows = arrays
    cdef int32_t[::1] order = rows[0], place = rows[1], ends = rows[2]
    cdef int32_t[::1] queue = rows[3], queued_by = rows[4]
    cdef Py_ssize_t placed = 0, n_components = 0, exhausted = 0, start, arc = 0, n_roots = 0
    cdef int32_t seed
    with nogil:
        for start in range(n):
            if place[start] >= 0 or offsets[start] == offsets[start + 1]:
                continue
            seed = start
            while seed >= 0:
                placed = grow_ball(offsets, heads, seed, ball_size, is_root, &n_roots, placed,
                                   order, place, queue, queued_by)
                # The next seed is the first free neighbour of the earliest placed vertex.
                seed = -1
                while seed < 0 and exhausted < placed:
                    arc = max(arc, <Py_ssize_t> offsets[order[exhausted]])
                    if arc == offsets[order[exhausted] + 1]:
                        exhausted, arc = exhausted + 1, 0
                    elif place[heads[arc]] < 0:
                        seed = heads[arc]
                    else:
                        arc += 1
            ends[n_components] = placed
            n_components += 1
    return arrays[0, :placed], arrays[1], arrays[2, :n_components]


cdef Py_ssize_t grow_ball(const int32_t[::1] offsets, const int32_t[::1] heads, int32_t seed,
                          Py_ssize_t ball_size, const uint8_t[::1] is_root, Py_ssize_t* n_roots,
                          Py_ssize_t placed, int32_t[::1] order,
                          int32_t[::1] place, int32_t[::1] queue,
                          int32_t[::1] queued_by) noexcept nogil:
    """Place the free vertices nearest the seed, up to the end of the current run."""
    cdef Py_ssize_t front = 0, back = 1, scanned = 0, arc
    cdef Py_ssize_t enough = (n_roots[0] // ball_size + 1) * ball_size
    cdef int32_t vertex
    queue[0] = queued_by[seed] = order[placed] = seed
    place[seed] = placed
    placed += 1
    n_roots[0] += is_root[seed]
    while front < back:
        for arc in range(offsets[queue[front]], offsets[queue[front] + 1]):
            scanned += 1
            if n_roots[0] == enough or scanned > ARCS_PER_BALL:
                return placed
            vertex = heads[arc]
            if queued_by[vertex] != seed:
                queued_by[vertex] = seed
                queue[back] = vertex
                back += 1
                if place[vertex] < 0:
                    order[placed] = vertex
                    place[vertex] = placed
                    placed += 1
                    n_roots[0] += is_root[vertex]
        front += 1
    return placed


def find_leaves(Py_ssize_t n, const int32_t[::1] tails, const int32_t[::1] heads):
    """Return each vertex's only neighbour, or a negative number if it has none or several."""
    result = np.full(n, -1, np.int32)
    cdef int32_t[::1] only = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(tails.shape[0]):
            only[tails[i]] = heads[i] if only[tails[i]] in (-1, heads[i]) else -2
            only[heads[i]] = tails[i] if only[heads[i]] in (-1, tails[i]) else -2
    return result


cdef inline void fetch(const real* row, const int32_t[::1] places,
                       Py_ssize_t first) noexcept nogil:
    """Prefetch what the next tile needs of a row."""
    cdef Py_ssize_t i
    for i in range(first, min(first + TILE, places.shape[0]), 4):
        prefetch(row + places[i])


def split_pairs(list pairs):
    """Return the first numbers and the second numbers of a list of tuples."""
    result = np.empty((2, len(pairs)), np.int32)
    cdef int32_t[:, ::1] ends = result
    cdef Py_ssize_t i
    for i in range(ends.shape[1]):
        ends[0, i], ends[1, i] = pairs[i]
    return result[0], result[1]


def add_transpose(real[:, ::1] matrix, const int32_t[::1] rows, const int32_t[::1] columns,
                  double factor):
    """Set matrix[i, j] and matrix[j, i] to their sum times the factor, for rows i < columns j.

    Both index lists must be ascending.
    """
    cdef double tile[TILE][TILE]
    cdef Py_ssize_t band, block, top, left, height, width, i, j
    cdef real* row
    with nogil:
        for band in range((rows.shape[0] + TILE - 1) // TILE):
            top = band * TILE
            height = min(<Py_ssize_t> TILE, rows.shape[0] - top)
            for block in range((columns.shape[0] + TILE - 1) // TILE):
                left = block * TILE
                width = min(<Py_ssize_t> TILE, columns.shape[0] - left)
                if columns[left + width - 1] < rows[top]:
                    continue
                for j in range(width):
                    row = &matrix[columns[left + j], 0]
                    if left + j + TILE < columns.shape[0]:
                        fetch(&matrix[columns[left + j + TILE], 0], rows, top)
                    for i in range(height):
                        tile[i][j] = row[rows[top + i]]
                for i in range(height):
                    row = &matrix[rows[top + i], 0]
                    fetch(row, columns, left + TILE)
                    for j in range(width):
                        tile[i][j] = (tile[i][j] + row[columns[left + j]]) * factor
                        row[columns[left + j]] = <real> tile[i][j]
                for j in range(width):
                    row = &matrix[columns[left + j], 0]
                    for i in range(height):
                        row[rows[top + i]] = <real> tile[i][j]


def add_up_in_all_tiers(const double[:, :, :] via, const double[:, :, :] direct,
                        const double[::1] exact_below, double tolerance):
    """Return where two arrays of lengths tie in every tier. Their last axis is the tier."""
    result = np.ones((via.shape[0], via.shape[1]), np.uint8)
    cdef unsigned char[:, ::1] holds = result
    cdef Py_ssize_t i, j, tier
    with nogil:
        for i in range(via.shape[0]):
            for j in range(via.shape[1]):
                for tier in range(via.shape[2]):
                    holds[i, j] &= adds_up(via[i, j, tier], direct[i, j, tier], exact_below[tier],
                                           tolerance)
    return result.view(bool)


def sum_squared_shares(const double[:, ::1] loads, const int32_t[:, ::1] entries,
                       const int32_t[:, ::1] exits, const double[:, ::1] own_lengths,
                       const double[:, :, ::1] lengths, const double[:, ::1] log_counts,
                       const int32_t[::1] sources, const double[::1] exact_below,
                       double tolerance, Py_ssize_t v, double[::1] out):
    """Add to out[u] the square of each source's load on the paths that meet item u, then v.

    Source j loads item v with loads[v, j], entering at the vertex entries[v, j] and leaving
    at exits[v, j]; an exit of -1 means that the item cannot come before another. `lengths`
    and `log_counts` describe the shortest paths [to an entry, from a source or an exit].
    """
    cdef Py_ssize_t u, j, tier
    cdef int32_t source, to_u, from_u, to_v
    cdef double direct, via, share
    with nogil:
        for u in range(loads.shape[0]):
            for j in range(loads.shape[1]):
                source, to_u, from_u, to_v = sources[j], entries[u, j], exits[u, j], entries[v, j]
                if u == v or from_u < 0 or loads[u, j] == 0 or loads[v, j] == 0:
                    continue
                for tier in range(lengths.shape[2]):
                    direct = lengths[to_v, source, tier]
                    via = (lengths[to_u, source, tier] + own_lengths[u, tier]
                           + lengths[to_v, from_u, tier])
                    if not adds_up(via, direct, exact_below[tier], tolerance):
                        break
                else:
                    share = exp2(log_counts[to_u, source] + log_counts[to_v, from_u]
                                 - log_counts[to_v, source])
                    out[u] += (share * loads[v, j]) ** 2
