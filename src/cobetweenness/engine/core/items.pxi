# The C views of the sweeps' arguments, and the function that reads the load on an item.
#
# Each struct points into the arrays of the Python tuple that it mirrors, which the caller keeps.

cdef struct Items:
    Py_ssize_t n
    const int32_t* ids
    const int32_t* slots
    const double* portions  # NULL for vertices


cdef struct SourceBatch:
    Py_ssize_t n
    const int32_t* vertices
    const double* demand  # NULL, or a row for each, in the caller's order of vertices
    Py_ssize_t width  # of those rows


cdef struct Rows:  # some rows of a matrix of floats or doubles; see `MatrixRows`
    char* cells
    const int32_t* chosen
    Py_ssize_t width, stride  # in entries; in bytes
    bint is_single


cdef Items as_items(items) except *:
    cdef const double[::1] portions = items.portions
    cdef Items found = Items(len(items.ids), indices(items.ids), indices(items.slots), NULL)
    if portions is not None and found.n:
        found.portions = &portions[0]
    return found


cdef SourceBatch as_source_batch(senders) except *:
    cdef const double[:, ::1] demand = senders.demand
    cdef SourceBatch found = SourceBatch(len(senders.vertices), indices(senders.vertices), NULL, 0)
    if demand is not None and found.n:
        found.demand, found.width = &demand[0, 0], demand.shape[1]
    return found


cdef Rows as_rows(rows) except *:
    """Return a view of the rows. The entries of each row must be adjacent in memory."""
    matrix = rows.matrix
    cdef size_t address = matrix.__array_interface__["data"][0]
    return Rows(<char*> address, indices(rows.chosen), matrix.shape[1], matrix.strides[0],
                matrix.itemsize == 4)


cdef inline char* row_at(const Rows* rows, Py_ssize_t i) noexcept nogil:
    return rows.cells + rows.chosen[i] * rows.stride


cdef inline double read_entry(const char* row, Py_ssize_t j, bint is_single) noexcept nogil:
    return (<const float*> row)[j] if is_single else (<const double*> row)[j]


cdef inline void write_entry(char* row, Py_ssize_t j, bint is_single, double x) noexcept nogil:
    if is_single:
        (<float*> row)[j] = <float> x
    else:
        (<double*> row)[j] = x


cdef inline Items some_items(Items items, Py_ssize_t first, Py_ssize_t n) noexcept nogil:
    if items.portions:
        items.portions += first
    return Items(n, items.ids + first, items.slots + first, items.portions)


cdef inline SourceBatch sub_batch(SourceBatch whole, Py_ssize_t first, Py_ssize_t n) noexcept nogil:
    if whole.demand:
        whole.demand += first * whole.width
    return SourceBatch(n, whole.vertices + first, whole.demand, whole.width)


cdef inline SourceBatch batch_of(SourceBatch senders, Py_ssize_t batch) noexcept nogil:
    return sub_batch(senders, batch * LANES, batch_size(batch * LANES, senders.n))


cdef inline bint is_undirected(Workspace space) noexcept nogil:
    return space.link_tails.shape[0] < space.dag.graph.n_arcs


cdef inline bint read_item(Workspace space, const Items* items, Py_ssize_t i,
                           Lanes* load) noexcept nogil:  # OUT
    """Find the load on item i; or return False, if no lane comes near it."""
    cdef Dag* dag = &space.dag
    cdef int32_t item = items.ids[i], arc
    cdef Lanes flow
    if not items.portions:
        if not dag.reached[item]:
            return False
        read_dependency(dag, item, load)
        return True
    if not dag.reached[space.link_tails[item]] and not is_undirected(space):
        return False
    arc = space.link_arcs[item]
    lanes_fill(&flow, 0)
    add_arc_flow(dag, &flow, space.link_tails[item], arc)
    if is_undirected(space):  # the link has a second arc
        add_arc_flow(dag, &flow, dag.graph.heads[arc],
                     space.link_arcs[space.link_tails.shape[0] + item])
    lanes_scale(load, &flow, items.portions[i])
    return True


cdef inline void prefetch_item(Workspace space, const Items* items, Py_ssize_t i) noexcept nogil:
    if not items.portions:
        lanes_prefetch(&space.dag.count[items.ids[i]])
        lanes_prefetch(&space.dag.onward[items.ids[i]])
