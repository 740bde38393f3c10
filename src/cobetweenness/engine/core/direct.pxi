# Both sweeps and the transpose in one call, for parts so small that planning would take longest.
#
# Each part is worked out in a small square of its own, which stays in the cache, and only the
# rows and columns that have load go to the result.

cdef struct Square:
    double* cells
    Py_ssize_t width
    int32_t* counting  # 0, 1, 2, ...
    int32_t* carrying  # the items that have load, and their ids, portions and loads
    int32_t* ids
    double* portions
    double* loads
    uint8_t* loaded


def fill_parts(Workspace space, network, parts, double factor,
               out,  # OUT: zeros, with a row for each item; it gets C without its diagonal
               double[::1] loads):  # OUT: by slot
    """Part i has the sources from parts.source_bounds[i] on, and likewise the items."""
    cdef SourceBatch sources = as_source_batch(parts.senders)
    cdef Items items = as_items(parts.items), some
    cdef Rows rows = as_rows(out), own_rows = rows
    cdef const Py_ssize_t[::1] source_bounds = parts.source_bounds, item_bounds = parts.item_bounds
    cdef const int32_t[::1] firsts = parts.firsts
    cdef Py_ssize_t i, width = 1
    for i in range(item_bounds.shape[0] - 1):
        width = max(width, item_bounds[i + 1] - item_bounds[i],
                    source_bounds[i + 1] - source_bounds[i])
    cdef double[::1] reals = np.empty(width * (width + 2))
    cdef int32_t[::1] whole = np.arange(4 * width, dtype=np.int32)
    cdef Square square = Square(
        &reals[2 * width], width, &whole[0], &whole[width], &whole[2 * width], &reals[0],
        &reals[width], <uint8_t*> &whole[3 * width])
    # Both directions are set up once, so that the loop needs no Python.
    cdef Workspace back = space if network.backward is network.forward else space.twin(network)
    space.along(network.forward)
    back.along(network.backward)
    with nogil:
        for i in range(item_bounds.shape[0] - 1):
            some = some_items(items, item_bounds[i], item_bounds[i + 1] - item_bounds[i])
            own_rows.chosen = rows.chosen + item_bounds[i]
            space.start_at(firsts[i])
            back.start_at(firsts[i])
            fill_part(space, back, square,
                      sub_batch(sources, source_bounds[i],
                                source_bounds[i + 1] - source_bounds[i]),
                      some, factor, own_rows, &loads[0])


cdef int fill_part(Workspace space, Workspace back, Square square, SourceBatch sources, Items items,
                   double factor, Rows out, double* loads) except -1 nogil:
    cdef Py_ssize_t i, j, n = 0, width = max(items.n, sources.n)
    cdef Rows table = Rows(<char*> square.cells, square.counting, width, width * 8, False)
    cdef KeptDags nothing = KeptDags(NULL, 0, NULL, NULL)
    cdef double value
    cdef char* row
    memset(square.cells, 0, items.n * table.stride)
    memset(square.loaded, 0, items.n)
    sweep_one(space, sources, items, nothing, table, square.loaded)
    for i in range(items.n):
        square.carrying[n], square.ids[n] = i, items.ids[i]
        square.portions[n] = items.portions[i] if items.portions else 1
        n += square.loaded[i]
    table.chosen = square.carrying
    cdef Items columns = Items(n, square.ids, square.counting, NULL)
    if items.portions:
        columns.portions = square.portions
    sweep_two(back, Roots(n, square.ids, nothing, table, table, square.loads), sources, columns)
    for i in range(n):
        loads[items.slots[square.carrying[i]]] = square.loads[i]
        row = row_at(&out, square.carrying[i])
        for j in range(n):
            value = (square.cells[square.carrying[i] * width + j]
                     + square.cells[square.carrying[j] * width + i])
            write_entry(row, items.slots[square.carrying[j]], out.is_single, value * factor)
    return 0
