# C = P + Pᵀ, for a matrix of doubles in which most rows have load.
#
# Of two mirrored tiles, the lower is copied aside and back, a row at a time. In place, its columns
# would crowd each other out of the cache wherever a row takes about a whole number of pages.

cdef enum:
    TILE = 16 * STRIP
    ASIDE = TILE + STRIP  # the stride of the copy


def add_dense_transpose(double[:, ::1] matrix,  # INOUT
                        rows, columns, double factor):
    """Set [i, j] and [j, i] to their sum times the factor, for the i and j >= i of two slices.

    The slices are equal or do not overlap.
    """
    cdef Py_ssize_t top = rows.start, bottom = rows.stop
    cdef Py_ssize_t first_column = columns.start, right = columns.stop, left
    cdef double[::1] aside = np.empty(TILE * ASIDE)
    with nogil:
        while top < bottom:
            left = max(top, first_column)
            while left < right:
                add_tiles(&matrix[top, left], &matrix[left, top], matrix.shape[1],
                          min(<Py_ssize_t> TILE, bottom - top),
                          min(<Py_ssize_t> TILE, right - left), factor, &aside[0])
                left += TILE
            top += TILE


cdef void add_tiles(double* upper, double* lower, Py_ssize_t stride, Py_ssize_t height,
                    Py_ssize_t width, double factor, double* aside) noexcept nogil:
    """`upper` is height x width. On the diagonal it is the same tile as `lower`."""
    cdef Py_ssize_t i, j, k
    cdef Py_ssize_t n_bands = height // STRIP, n_strips = width // STRIP
    for j in range(width):
        for k in range(TILE // STRIP + 1):
            PREFETCH(lower + (j + 4) * stride + STRIP * k)
        memcpy(aside + j * ASIDE, lower + j * stride, height * sizeof(double))
    for i in range(n_bands):
        for j in range(n_strips):
            for k in range(STRIP):
                PREFETCH(upper + (STRIP * (i + 1) + k) * stride + STRIP * j)
            add_squares(upper + STRIP * (i * stride + j), stride,
                        aside + STRIP * (j * ASIDE + i), ASIDE, factor)
    for i in range(height):  # what the squares leave
        for j in range(STRIP * n_strips if i < STRIP * n_bands else 0, width):
            aside[j * ASIDE + i] = (upper[i * stride + j] + aside[j * ASIDE + i]) * factor
            upper[i * stride + j] = aside[j * ASIDE + i]
    for j in range(width):
        memcpy(lower + j * stride, aside + j * ASIDE, height * sizeof(double))
