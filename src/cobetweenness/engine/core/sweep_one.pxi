# Sweep 1: each source's load on each item.

cdef int start_batch(Workspace space, Senders batch) except -1 nogil:
    """Search, count, and weigh each target by the times that its pair with the root counts."""
    cdef Dag* dag = &space.dag
    cdef Lanes sent
    cdef Py_ssize_t i, lane
    cdef int32_t vertex
    cdef const double* demand
    traverse(dag, batch.vertices, batch.n)
    lanes_fill(&sent, 0)
    for lane in range(batch.n):
        values(&sent)[lane] = space.source_weight[batch.vertices[lane]]
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_scale(&dag.credit[vertex], &sent, space.target_weight[vertex])
        if batch.demand and space.target_weight[vertex]:
            demand = batch.demand + space.original[vertex]
            for lane in range(batch.n):
                values(&dag.credit[vertex])[lane] *= demand[lane * batch.width]
    for lane in range(batch.n):
        values(&dag.credit[batch.vertices[lane]])[lane] = 0
    return 0


cdef void find_dependencies(Workspace space, bint of_links,
                            const uint8_t* barrier) noexcept nogil:
    """Run the recursion of sweep 1 on the weights of `start_batch`."""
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


def total_loads(Workspace space, arcs, senders, items):
    """The load that these sources put on each item, summed."""
    space.along(arcs)
    cdef Senders sources = as_senders(senders)
    cdef Items wanted = as_items(items)
    result = np.zeros(wanted.n)
    cdef double[::1] totals = result
    cdef Lanes load
    cdef Py_ssize_t batch, i
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch))
            find_dependencies(space, wanted.portions != NULL, NULL)
            for i in range(wanted.n):
                if read_item(space, &wanted, i, &load):
                    totals[i] += lanes_sum(&load)
    return result


cdef int sweep_one(Workspace space, Senders sources, Items items,
                   Rows table,  # OUT: zeros, with a row for each item and a column for each source
                   uint8_t* loaded) except -1 nogil:  # OUT: set where an item has any load
    cdef Lanes load
    cdef char* row
    cdef Py_ssize_t batch, first, i, lane
    for batch in range(count_batches(sources.n)):
        first = batch * LANES
        start_batch(space, batch_of(sources, batch))
        find_dependencies(space, items.portions != NULL, NULL)
        for i in range(items.n):
            if i + AHEAD < items.n:
                prefetch_item(space, &items, i + AHEAD)
                if loaded[i + AHEAD]:
                    row = row_at(&table, i + AHEAD) + first * (4 if table.is_single else 8)
                    lanes_prefetch(<Lanes*> row)
            if not read_item(space, &items, i, &load) or not lanes_exceed(&load, 0):
                continue
            if not loaded[i]:
                loaded[i] = True
            row = row_at(&table, i)
            if space.dag.n_roots < LANES:
                for lane in range(space.dag.n_roots):
                    write_entry(row, first + lane, table.is_single, values(&load)[lane])
            elif table.is_single:  # a constant length makes these a few vector moves
                for lane in range(LANES):
                    write_entry(row, first + lane, True, values(&load)[lane])
            else:
                for lane in range(LANES):
                    write_entry(row, first + lane, False, values(&load)[lane])
    return 0


def tabulate_loads(Workspace space, arcs, senders, items,
                   table,  # OUT
                   uint8_t[::1] loaded):  # OUT
    """`sweep_one`, for Python."""
    space.along(arcs)
    cdef Senders sources = as_senders(senders)
    cdef Items wanted = as_items(items)
    cdef Rows rows = as_rows(table)
    if wanted.n:
        with nogil:
            sweep_one(space, sources, wanted, rows, &loaded[0])
