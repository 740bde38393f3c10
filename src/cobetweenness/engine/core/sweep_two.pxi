# Sweep 2: for each root item, the load of the paths that meet another item before it.

cdef struct Batch:  # a row of a matrix for each lane
    char* rows[LANES]
    Py_ssize_t n
    bint is_single


cdef inline Batch rows_of_batch(const Rows* rows, Py_ssize_t first, Py_ssize_t n) noexcept nogil:
    cdef Batch batch
    cdef Py_ssize_t lane
    batch.n, batch.is_single = n, rows.is_single
    for lane in range(n):
        batch.rows[lane] = row_at(rows, first + lane)
    return batch


cdef inline bint moves_as_vectors(const Batch* batch, Py_ssize_t at,
                                  Py_ssize_t width) noexcept nogil:
    """Return whether this strip is whole and of doubles. If so, prefetch a later one."""
    cdef Py_ssize_t lane
    if batch.is_single or width < STRIP or batch.n < LANES:
        return False
    for lane in range(LANES):
        PREFETCH(<double*> batch.rows[lane] + at + 2 * STRIP)
    return True


cdef void weigh_sources(Workspace space, const Batch* table, SourceBatch sources,
                        const double* share, Lanes* total) noexcept nogil:  # OUT: each row's sum
    """Set each source's weight to its entry in the lane's row."""
    cdef Dag* dag = &space.dag
    cdef Lanes strip[STRIP]
    cdef Lanes subtotal
    cdef Mask reached
    cdef Py_ssize_t i, j, lane, width, at = 0
    lanes_fill(&subtotal, 0)
    for i in range(dag.n_visited):
        if space.source_weight[dag.visited[i]] == 0:
            weigh(dag, dag.visited[i], &subtotal, share)
    for i in range(dag.n_roots):  # they may have no arc to send along
        weigh(dag, dag.roots[i].vertex, &subtotal, share)
    while at < sources.n:
        width = min(<Py_ssize_t> STRIP, sources.n - at)
        reached = 0
        for j in range(width):
            reached |= dag.reached[sources.vertices[at + j]]
        if not reached:
            width = 0
        elif moves_as_vectors(table, at, width):
            lanes_from_rows(strip, <double**> table.rows, at)
        else:
            for j in range(width):
                lanes_fill(&strip[j], 0)
                for lane in range(table.n):
                    values(&strip[j])[lane] = read_entry(table.rows[lane], at + j, table.is_single)
        for j in range(width):
            weigh(dag, sources.vertices[at + j], &strip[j], share)
            lanes_add_all(&subtotal, &strip[j])
        at += STRIP
    lanes_copy(total, &subtotal)


cdef void write_rows(Workspace space, const Items* columns, Py_ssize_t n_columns,
                     Py_ssize_t n_stale,
                     const Batch* out) noexcept nogil:  # OUT
    """Write each lane's loads to its row, and zeros over the rest of the first `n_stale`."""
    cdef Lanes strip[STRIP]
    cdef Py_ssize_t i = 0, j, lane, width, at = 0
    cdef bint has_load
    while at < n_stale or i < columns.n:
        if at >= n_stale:
            at = columns.slots[i]
        width = min(<Py_ssize_t> STRIP, n_columns - at)
        has_load = False
        for j in range(STRIP):
            lanes_fill(&strip[j], 0)
        while i < columns.n and columns.slots[i] < at + width:
            if i + AHEAD < columns.n:
                prefetch_item(space, columns, i + AHEAD)
            has_load |= read_item(space, columns, i, &strip[columns.slots[i] - at])
            i += 1
        if not has_load and at >= n_stale:
            pass
        elif moves_as_vectors(out, at, width):
            lanes_to_rows(strip, <double**> out.rows, at)
        else:
            for lane in range(out.n):
                for j in range(width):
                    write_entry(out.rows[lane], at + j, out.is_single, values(&strip[j])[lane])
        at += width


cdef struct Roots:  # the items that sweep 2 starts from
    Py_ssize_t n
    const int32_t* ids
    KeptDags kept  # their batches' DAGs, if they are those of sweep 1
    Rows table  # their rows of the table, which has a column for each source
    Rows out  # OUT: their rows of the result, each either zeros or the very table row
    double* loads  # OUT: their whole loads


cdef void add_items_as_roots(Workspace space, const int32_t* ids, Py_ssize_t n,
                             bint of_links) noexcept nogil:
    cdef Dag* dag = &space.dag
    cdef Py_ssize_t lane
    forget(dag)
    for lane in range(n):
        if not of_links:
            add_root(dag, ids[lane], lane)
            continue
        add_link_end(dag, dag.graph.heads[space.link_arcs[ids[lane]]], lane)
        # A source crosses an undirected link from its nearer end, so one search
        # from both ends serves both directions.
        if is_undirected(space):
            add_link_end(dag, space.link_tails[ids[lane]], lane)


cdef int sweep_two(Workspace space, Roots roots, SourceBatch sources,
                   Items columns) except -1 nogil:
    cdef Dag* dag = &space.dag
    cdef bint of_links = columns.portions != NULL
    cdef Batch table, out
    cdef Lanes total
    cdef Py_ssize_t batch, first, lane, size
    cdef const double* share = NULL
    if not of_links:
        share = &space.source_share[0]
    for batch in range(count_batches(roots.n)):
        first = batch * LANES
        size = batch_size(first, roots.n)
        add_items_as_roots(space, roots.ids + first, size, of_links)
        if not recall(dag, roots.kept, batch):
            search(dag)
        count_paths(dag)
        table = rows_of_batch(&roots.table, first, size)
        out = rows_of_batch(&roots.out, first, size)
        weigh_sources(space, &table, sources, share, &total)
        accumulate(dag, not of_links, NULL)
        for lane in range(size):
            roots.loads[first + lane] = values(&total)[lane]
        write_rows(space, &columns, roots.out.width,
                   sources.n if out.rows[0] == table.rows[0] else 0, &out)
    return 0


def trace_back(Workspace space, arcs, roots, senders, columns):
    """Write the roots' rows of P, and return the whole load on each root."""
    space.along(arcs)
    result = np.zeros(len(roots.ids))
    cdef double[::1] loads = result
    cdef Roots start = Roots(len(result), indices(roots.ids), as_kept(roots.kept),
                             as_rows(roots.table), as_rows(roots.out), &loads[0])
    cdef SourceBatch sources = as_source_batch(senders)
    cdef Items wanted = as_items(columns)
    with nogil:
        sweep_two(space, start, sources, wanted)
    return result
