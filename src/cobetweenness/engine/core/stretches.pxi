# The stretch between two vertices: its length, its arcs, and whether it uses a taken arc.

cdef int search_from(Dag* dag, const int32_t* roots, Py_ssize_t n_roots) except -1 nogil:
    """Search from one batch of roots, without counting the paths."""
    cdef Py_ssize_t lane
    forget(dag)
    for lane in range(n_roots):
        add_root(dag, roots[lane], lane)
    return search(dag)


def measure_distances(Workspace space, arcs, const int32_t[::1] roots, const int32_t[::1] ends,
                      const uint8_t[::1] is_taken,  # per arc, or None
                      double[:, ::1] out):  # OUT: [end, root]
    """Write the distance from each root to each end.

    It is infinite where there is no path, and where any shortest path uses a taken arc.
    """
    cdef Dag* dag = space.along(arcs)
    cdef Mask* blocked = dag.scratch.pending
    cdef Py_ssize_t batch, first, size, i, lane
    cdef Lanes found
    with nogil:
        for batch in range(count_batches(roots.shape[0])):
            first = batch * LANES
            size = batch_size(first, roots.shape[0])
            search_from(dag, &roots[first], size)
            if dag.graph.n_tiers != 1:  # the search leaves only the distances of its last tier
                add_up_lengths(dag, 0, dag.distance)
            if is_taken is not None:
                pass_on_taken(dag, &is_taken[0], blocked)
            for i in range(ends.shape[0]):
                lanes_fill(&found, INFINITY)
                if dag.reached[ends[i]]:
                    lanes_extend(&dag.distance[ends[i]], 0, &found,
                                 dag.reached[ends[i]] & ~blocked[ends[i]])
                for lane in range(size):
                    out[i, first + lane] = values(&found)[lane]
            for i in range(dag.n_visited):
                blocked[dag.visited[i]] = 0


cdef void pass_on_taken(Dag* dag, const uint8_t* is_taken,
                        Mask* blocked) noexcept nogil:  # OUT: zeros
    """Mark, for each vertex, the lanes in which a shortest path to it uses a taken arc."""
    cdef Py_ssize_t i, arc
    cdef Step step
    cdef Mask before
    for i in range(dag.n_steps):
        step = dag.steps[i]
        before = blocked[step.vertex]
        for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
            blocked[dag.graph.heads[arc]] |= (
                dag.tight[arc] & step.lanes & (ALL_LANES if is_taken[arc] else before))


def arcs_between(Workspace space, arcs, int32_t root, int32_t end):
    """Return the arcs on the shortest paths from the root to the end, the earlier ones first."""
    cdef Dag* dag = space.along(arcs)
    cdef uint8_t[::1] leads_there = np.zeros(dag.graph.n_vertices, np.uint8)
    result = np.empty(dag.graph.n_arcs, np.int32)
    cdef int32_t[::1] found = result
    cdef Py_ssize_t i, arc, n_found = 0
    cdef int32_t vertex
    with nogil:
        search_from(dag, &root, 1)
        leads_there[end] = True
        for i in reversed(range(dag.n_steps)):
            vertex = dag.steps[i].vertex
            for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
                if dag.tight[arc] & dag.steps[i].lanes and leads_there[dag.graph.heads[arc]]:
                    leads_there[vertex], found[n_found] = True, arc
                    n_found += 1
    return result[:n_found][::-1].copy()


def total_travel(Workspace space, arcs, senders,
                 double[:, ::1] totals):  # INOUT: [2, vertex]
    """Add the whole length of these sources' trips to each vertex that they meet, in the first
    row, and to the vertex where they end, in the second.
    """
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    cdef Lanes* distance = space.layer(0)
    cdef Lanes load
    cdef Py_ssize_t batch, i
    cdef int32_t vertex
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch), True)
            note_visited(space)
            add_up_lengths(dag, 0, distance)
            for i in range(dag.n_visited):
                vertex = dag.visited[i]
                lanes_multiply(&dag.credit[vertex], &dag.credit[vertex], &distance[vertex])
                lanes_copy(&dag.onward[vertex], &dag.credit[vertex])
                read_dependency(dag, vertex, &load)
                totals[1, vertex] += lanes_sum(&load)
            accumulate(dag, True, NULL)
            for i in range(dag.n_visited):
                read_dependency(dag, dag.visited[i], &load)
                totals[0, dag.visited[i]] += lanes_sum(&load)
