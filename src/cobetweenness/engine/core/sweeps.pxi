# The two sweeps. An item is a vertex or, where there are `portions`, a portion of a link.

ctypedef fused real:
    float
    double


cdef inline Py_ssize_t count_batches(Py_ssize_t n_roots) noexcept nogil:
    return (n_roots + LANES - 1) // LANES


cdef inline Py_ssize_t batch_size(Py_ssize_t first, Py_ssize_t total) noexcept nogil:
    return min(<Py_ssize_t> LANES, total - first)


cdef int traverse(Dag* dag, const int32_t[::1] roots, Py_ssize_t first) except -1 nogil:
    """Search and count from the batch of roots that starts at `first`."""
    cdef Py_ssize_t lane
    forget(dag)
    for lane in range(batch_size(first, roots.shape[0])):
        add_root(dag, roots[first + lane], lane)
    search(dag)
    count_paths(dag)
    return 0


cdef void weigh_pairs(Workspace space, const double[:, ::1] demand,
                      Py_ssize_t first) noexcept nogil:
    """Set each target's weight to the number of times that its pair with the root counts."""
    cdef Dag* dag = &space.dag
    cdef Lanes sent
    cdef Py_ssize_t i, lane
    cdef int32_t vertex
    lanes_fill(&sent, 0)
    for lane in range(dag.n_roots):
        values(&sent)[lane] = space.source_weight[dag.roots[lane].vertex]
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_scale(&dag.credit[vertex], &sent, space.target_weight[vertex])
        if demand is not None:
            for lane in range(dag.n_roots):
                values(&dag.credit[vertex])[lane] *= demand[first + lane, space.original[vertex]]
    for lane in range(dag.n_roots):
        values(&dag.credit[dag.roots[lane].vertex])[lane] = 0


cdef void find_dependencies(Workspace space, bint of_links,
                            const uint8_t* barrier) noexcept nogil:
    """Run the recursion of sweep 1 on the weights of `weigh_pairs`."""
    cdef Dag* dag = &space.dag
    cdef Py_ssize_t lane
    cdef int32_t root
    if of_links:
        accumulate(dag, NULL, barrier)
    else:
        accumulate(dag, &space.target_share[0], barrier)
        for lane in range(dag.n_roots):
            root = dag.roots[lane].vertex
            values(&dag.count[root])[lane] *= space.source_share[root]


cdef inline bint read_item(Workspace space, const int32_t[::1] ids, const double[::1] portions,
                           Py_ssize_t i, Lanes* load) noexcept nogil:
    """Put the load on item i in `load`; or return False, if no lane comes near it."""
    cdef Dag* dag = &space.dag
    cdef int32_t item = ids[i], arc
    cdef Py_ssize_t n_links
    cdef Lanes flow
    if portions is None:
        if not dag.reached[item]:
            return False
        lanes_copy(load, &dag.count[item])
        return True
    if not dag.reached[space.link_tails[item]] and space.link_tails.shape[0] == dag.n_arcs:
        return False
    n_links = space.link_tails.shape[0]
    arc = space.link_arcs[item]
    lanes_fill(&flow, 0)
    add_arc_flow(dag, &flow, space.link_tails[item], arc)
    if n_links < dag.n_arcs:  # undirected: the link has a second arc
        add_arc_flow(dag, &flow, dag.heads[arc], space.link_arcs[n_links + item])
    lanes_scale(load, &flow, portions[i])
    return True


cdef inline void prefetch_item(Workspace space, const int32_t[::1] ids, const double[::1] portions,
                               Py_ssize_t i) noexcept nogil:
    if portions is None:
        lanes_prefetch(&space.dag.count[ids[i]])


def total_loads(Workspace space, arcs, const int32_t[::1] sources, const double[:, ::1] demand,
                items):
    """Sweep 1, summed: the load that these sources put on each item."""
    cdef Dag* dag = space.along(arcs)
    cdef const int32_t[::1] ids = items.ids
    cdef const double[::1] portions = items.portions
    result = np.zeros(ids.shape[0])
    cdef double[::1] totals = result
    cdef Lanes load
    cdef Py_ssize_t batch, first, i
    with nogil:
        for batch in range(count_batches(sources.shape[0])):
            first = batch * LANES
            traverse(dag, sources, first)
            weigh_pairs(space, demand, first)
            find_dependencies(space, portions is not None, NULL)
            for i in range(ids.shape[0]):
                if read_item(space, ids, portions, i, &load):
                    totals[i] += lanes_sum(&load)
    return result


def tabulate_loads(Workspace space, arcs, const int32_t[::1] sources, const double[:, ::1] demand,
                   items, real[:, ::1] table, const int32_t[::1] table_rows, Py_ssize_t column,
                   uint8_t[::1] loaded):
    """Sweep 1: write the load of source j on item i to table[table_rows[i], column + j].

    The table must start as zeros. loaded[i] is set where item i has any load.
    """
    cdef Dag* dag = space.along(arcs)
    cdef const int32_t[::1] ids = items.ids
    cdef const double[::1] portions = items.portions
    cdef Lanes load
    cdef real* cells
    cdef Py_ssize_t batch, first, i, lane
    with nogil:
        for batch in range(count_batches(sources.shape[0])):
            first = batch * LANES
            traverse(dag, sources, first)
            weigh_pairs(space, demand, first)
            find_dependencies(space, portions is not None, NULL)
            for i in range(ids.shape[0]):
                if i + AHEAD < ids.shape[0]:
                    prefetch_item(space, ids, portions, i + AHEAD)
                    if loaded[i + AHEAD]:
                        lanes_prefetch(<Lanes*> &table[table_rows[i + AHEAD], column + first])
                if not read_item(space, ids, portions, i, &load) or not lanes_exceed(&load, 0):
                    continue
                if not loaded[i]:
                    loaded[i] = True
                cells = &table[table_rows[i], column + first]
                if dag.n_roots == LANES:  # a constant length makes it a few vector moves
                    for lane in range(LANES):
                        cells[lane] = <real> values(&load)[lane]
                else:
                    for lane in range(dag.n_roots):
                        cells[lane] = <real> values(&load)[lane]


cdef void weigh_sources(Workspace space, real** rows, Py_ssize_t n_rows,
                        const int32_t[::1] sources, Lanes* total) noexcept nogil:
    """Set each source's weight to its entry in the lane's row, and sum the rows."""
    cdef Dag* dag = &space.dag
    cdef Lanes strip[STRIP]
    cdef Lanes subtotal
    cdef Mask reached
    cdef Py_ssize_t i, j, lane, width, at = 0
    for i in range(dag.n_visited):
        if space.source_weight[dag.visited[i]] == 0:
            lanes_fill(&dag.credit[dag.visited[i]], 0)
    for i in range(dag.n_roots):  # they may have no arc to send along
        lanes_fill(&dag.credit[dag.roots[i].vertex], 0)
    lanes_fill(&subtotal, 0)
    while at < sources.shape[0]:
        width = min(<Py_ssize_t> STRIP, sources.shape[0] - at)
        reached = 0
        for j in range(width):
            reached |= dag.reached[sources[at + j]]
        if not reached:
            width = 0
        elif real is double and width == STRIP and n_rows == LANES:
            for lane in range(LANES):
                PREFETCH(rows[lane] + at + 2 * STRIP)
            lanes_from_rows(strip, <double**> rows, at)
        else:
            for j in range(width):
                lanes_fill(&strip[j], 0)
                for lane in range(n_rows):
                    values(&strip[j])[lane] = rows[lane][at + j]
        for j in range(width):
            lanes_copy(&dag.credit[sources[at + j]], &strip[j])
            lanes_add(&subtotal, &strip[j], ALL_LANES)
        at += STRIP
    lanes_copy(total, &subtotal)


cdef void write_rows(Workspace space, real** rows, Py_ssize_t n_rows, Py_ssize_t n_columns,
                     Py_ssize_t n_stale, const int32_t[::1] ids, const double[::1] portions,
                     const int32_t[::1] slots) noexcept nogil:
    """Write each lane's loads to its row, and zeros over the rest of the first `n_stale`."""
    cdef Lanes strip[STRIP]
    cdef Py_ssize_t i = 0, j, lane, width, at = 0
    cdef bint has_load
    while at < n_stale or i < ids.shape[0]:
        if at >= n_stale:
            at = slots[i]
        width = min(<Py_ssize_t> STRIP, n_columns - at)
        has_load = False
        for j in range(STRIP):
            lanes_fill(&strip[j], 0)
        while i < ids.shape[0] and slots[i] < at + width:
            if i + AHEAD < ids.shape[0]:
                prefetch_item(space, ids, portions, i + AHEAD)
            has_load |= read_item(space, ids, portions, i, &strip[slots[i] - at])
            i += 1
        if not has_load and at >= n_stale:
            pass
        elif real is double and width == STRIP and n_rows == LANES:
            for lane in range(LANES):
                PREFETCH(rows[lane] + at + 2 * STRIP)
            lanes_to_rows(strip, <double**> rows, at)
        else:
            for lane in range(n_rows):
                for j in range(width):
                    rows[lane][at + j] = <real> values(&strip[j])[lane]
        at += width


def trace_back(Workspace space, arcs, const int32_t[::1] roots, const int32_t[::1] sources,
               real[:, ::1] table, const int32_t[::1] table_rows, columns,
               real[:, ::1] out, const int32_t[::1] out_rows):
    """Sweep 2: for each root item, the load of the paths that meet a column item before it.

    Root i takes its weights from table[table_rows[i]], which has a column per source, and
    writes to out[out_rows[i]]. That row must be zero, or else be the very table row.
    Returns the whole load on each root.
    """
    cdef Dag* dag = space.along(arcs)
    cdef const int32_t[::1] ids = columns.ids, slots = columns.slots
    cdef const double[::1] portions = columns.portions
    cdef bint of_links = portions is not None
    result = np.zeros(roots.shape[0])
    cdef double[::1] totals = result
    cdef const double* share = NULL
    if not of_links:
        share = &space.source_share[0]
    cdef real* weights[LANES]
    cdef real* rows[LANES]
    cdef Lanes total
    cdef Py_ssize_t batch, first, lane, size
    cdef int32_t root
    with nogil:
        for batch in range(count_batches(roots.shape[0])):
            first = batch * LANES
            size = batch_size(first, roots.shape[0])
            forget(dag)
            for lane in range(size):
                root = roots[first + lane]
                weights[lane] = &table[table_rows[first + lane], 0]
                rows[lane] = &out[out_rows[first + lane], 0]
                add_root(dag, dag.heads[space.link_arcs[root]] if of_links else root, lane)
                # A source crosses an undirected link from its nearer end, so one search
                # from both ends serves both directions.
                if of_links and space.link_tails.shape[0] < dag.n_arcs:
                    add_root(dag, space.link_tails[root], lane)
            search(dag)
            count_paths(dag)
            weigh_sources(space, weights, size, sources, &total)
            accumulate(dag, share, NULL)
            for lane in range(size):
                totals[first + lane] = values(&total)[lane]
            write_rows(space, rows, size, out.shape[1],
                       sources.shape[0] if rows[0] == weights[0] else 0, ids, portions, slots)
    return result


def measure_paths(Workspace space, arcs, const int32_t[::1] roots, const int32_t[::1] ends):
    """The shortest paths from each root to each end: lengths by tier, and log2 of their number.

    Where there is no path the length is NaN.
    """
    cdef Dag* dag = space.along(arcs)
    length_array = np.full((roots.shape[0], ends.shape[0], max(dag.n_tiers, 1)), np.nan)
    count_array = np.zeros((roots.shape[0], ends.shape[0]))
    cdef double[:, :, ::1] lengths = length_array
    cdef double[:, ::1] log_counts = count_array
    cdef Py_ssize_t batch, first, tier, j, lane
    cdef int32_t end
    with nogil:
        for batch in range(count_batches(roots.shape[0])):
            first = batch * LANES
            traverse(dag, roots, first)
            for tier in range(lengths.shape[2]):
                add_up_lengths(dag, tier)
                for j in range(ends.shape[0]):
                    end = ends[j]
                    for lane in range(dag.n_roots):
                        if dag.reached[end] & lane_bit(lane):
                            lengths[first + lane, j, tier] = values(&dag.credit[end])[lane]
                            log_counts[first + lane, j] = (
                                log2(values(&dag.count[end])[lane])
                                + (exponents(dag, end)[lane] if dag.scaled else 0))
    return length_array, count_array


cdef void add_up_lengths(Dag* dag, Py_ssize_t tier) noexcept nogil:
    """Leave in `dag.credit` the length, in one tier, of the DAG's paths."""
    cdef Py_ssize_t i, arc
    cdef Step step
    for i in range(dag.n_visited):
        lanes_fill(&dag.credit[dag.visited[i]], 0)
    for i in range(dag.n_steps):
        if IS_SET(dag.cancelled):
            break
        step = dag.steps[i]
        for arc in range(dag.offsets[step.vertex], dag.offsets[step.vertex + 1]):
            if dag.tight[arc] & step.lanes:
                lanes_extend(&dag.credit[step.vertex],
                             dag.lengths[tier * dag.n_arcs + arc] if dag.n_tiers else 1,
                             &dag.credit[dag.heads[arc]], dag.tight[arc] & step.lanes)
