# Sweep 1: each source's load on each item.

cdef void find_dependencies(Workspace space, bint of_vertices,
                            const uint8_t* barrier) noexcept nogil:
    """Run the recursion of sweep 1, after `start_batch`."""
    cdef Dag* dag = &space.dag
    cdef Py_ssize_t lane
    cdef int32_t root
    accumulate(dag, of_vertices, barrier)
    if not of_vertices:
        return
    for lane in range(dag.n_roots):
        root = dag.roots[lane].vertex
        values(&dag.onward[root])[lane] *= space.source_share[root]


cdef void add_arc_loads(Dag* dag, double* on_arcs,  # INOUT
                        double* passing, double* starting) noexcept nogil:  # INOUT, or NULL
    """After `accumulate`, add the batch's load on each arc and on the arcs from each vertex."""
    cdef Lanes flow, leaving
    cdef Py_ssize_t i
    cdef int32_t vertex, arc
    cdef double load, total
    for i in range(dag.n_visited):
        vertex, total = dag.visited[i], 0
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            if dag.tight[arc]:
                lanes_fill(&flow, 0)
                add_arc_flow(dag, &flow, vertex, arc)
                load = lanes_sum(&flow)
                on_arcs[arc] += load
                total += load
        if not passing:
            continue
        if not dag.leaving[vertex]:
            passing[vertex] += total
            continue
        lanes_fill(&leaving, 0)  # at a root, what starts must be told from what passes
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            add_arc_flow(dag, &leaving, vertex, arc)
        starting[vertex] += sum_of(&leaving, dag.leaving[vertex])
        passing[vertex] += sum_of(&leaving, ~dag.leaving[vertex])


def total_loads(Workspace space, arcs, senders, bint of_vertices,
                double[::1] totals):  # INOUT: per vertex, or else per arc
    """Add the load that these sources put on everything that they reach."""
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    cdef Lanes load
    cdef Py_ssize_t batch, i
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch), of_vertices)
            note_visited(space)
            find_dependencies(space, of_vertices, NULL)
            if not of_vertices:
                add_arc_loads(dag, &totals[0], NULL, NULL)
                continue
            for i in range(dag.n_visited):
                read_dependency(dag, dag.visited[i], &load)
                totals[dag.visited[i]] += lanes_sum(&load)


cdef int sweep_one(Workspace space, SourceBatch sources, Items items,
                   KeptDags memory,  # OUT
                   Rows table,  # OUT: zeros, with a row for each item and a column for each source
                   uint8_t* loaded) except -1 nogil:  # OUT: set where an item has any load
    cdef Lanes load
    cdef char* row
    cdef Py_ssize_t batch, first, i, lane
    for batch in range(count_batches(sources.n)):
        first = batch * LANES
        start_batch(space, batch_of(sources, batch), not items.portions)
        remember(&space.dag, memory, batch)
        find_dependencies(space, not items.portions, NULL)
        for i in range(items.n):
            if i + AHEAD < items.n:
                prefetch_item(space, &items, i + AHEAD)
                if loaded[i + AHEAD]:
                    row = row_at(&table, i + AHEAD) + first * (4 if table.is_single else 8)
                    row_prefetch(row)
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
                lanes_to_row(&load, <double*> row + first)
    return 0


def tabulate_loads(Workspace space, arcs, senders, items,
                   kept,  # OUT
                   table,  # OUT
                   uint8_t[::1] loaded):  # OUT
    """Write these sources' columns of the dependency table."""
    space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    cdef Items wanted = as_items(items)
    cdef Rows rows = as_rows(table)
    cdef KeptDags memory = as_kept(kept)
    if wanted.n:
        with nogil:
            sweep_one(space, sources, wanted, memory, rows, &loaded[0])
