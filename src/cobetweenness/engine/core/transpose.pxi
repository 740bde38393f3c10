# C = P + Pᵀ, for a matrix of doubles in which most rows have load.

cdef enum:
    TILE = 8 * STRIP


def add_dense_transpose(double[:, ::1] matrix,  # INOUT
                        rows, columns, double factor):
    """Set [i, j] and [j, i] to their sum times the factor, for the i and j >= i of two slices.

    The slices are equal or do not overlap.
    """
    cdef Py_ssize_t first_row = rows.start, n_rows = rows.stop - first_row
    cdef Py_ssize_t first_column = columns.start, end = columns.stop
    cdef Py_ssize_t band, top, left
    with nogil:
        for band in range((n_rows + TILE - 1) // TILE):
            top = first_row + band * TILE
            left = max(top, first_column)
            while left < end:
                add_tiles(&matrix[0, 0], matrix.shape[1], top, min(top + TILE, first_row + n_rows),
                          left, min(left + TILE, end), factor)
                left += TILE


cdef void add_tiles(double* matrix, Py_ssize_t stride, Py_ssize_t top, Py_ssize_t bottom,
                    Py_ssize_t left, Py_ssize_t right, double factor) noexcept nogil:
    cdef Py_ssize_t i, j, k
    cdef double total
    if top == left or bottom - top < TILE or right - left < TILE:
        for i in range(top, bottom):
            for j in range(max(i, left), right):
                total = (matrix[i * stride + j] + matrix[j * stride + i]) * factor
                matrix[i * stride + j] = matrix[j * stride + i] = total
        return
    for i in range(TILE // STRIP):
        for j in range(TILE // STRIP):
            for k in range(STRIP):  # the next two tiles, a row of each at a time
                PREFETCH(matrix + (top + STRIP * i + j) * stride + right + STRIP * k)
                PREFETCH(matrix + (right + STRIP * i + j) * stride + top + STRIP * k)
            add_squares(matrix + (top + STRIP * i) * stride + left + STRIP * j,
                        matrix + (left + STRIP * j) * stride + top + STRIP * i, stride, factor)
