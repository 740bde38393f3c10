# The lengths and numbers of the shortest paths between chosen vertices.

def measure_paths(Workspace space, arcs, const int32_t[::1] roots, const int32_t[::1] ends):
    """Return the lengths by tier, and log2 of the path counts, from each root to each end.

    Where there is no path the length is NaN.
    """
    cdef Dag* dag = space.along(arcs)
    length_array = np.full((roots.shape[0], ends.shape[0], max(dag.graph.n_tiers, 1)), np.nan)
    count_array = np.zeros((roots.shape[0], ends.shape[0]))
    cdef double[:, :, ::1] lengths = length_array
    cdef double[:, ::1] log_counts = count_array
    cdef Py_ssize_t batch, first, tier, j, lane
    cdef int32_t end
    with nogil:
        for batch in range(count_batches(roots.shape[0])):
            first = batch * LANES
            traverse(dag, &roots[first], batch_size(first, roots.shape[0]))
            for tier in range(lengths.shape[2]):
                add_up_lengths(dag, tier, dag.distance)
                for j in range(ends.shape[0]):
                    end = ends[j]
                    for lane in range(dag.n_roots):
                        if dag.reached[end] & lane_bit(lane):
                            lengths[first + lane, j, tier] = values(&dag.distance[end])[lane]
                            log_counts[first + lane, j] = (
                                log2(values(&dag.count[end])[lane])
                                + (exponents(dag, end)[lane] if dag.scaled else 0))
    return length_array, count_array


cdef void add_up_lengths(Dag* dag, Py_ssize_t tier,
                         Lanes* distance) noexcept nogil:  # OUT
    """Find for each vertex the length, in one tier, of the DAG's paths to it."""
    cdef Py_ssize_t i, arc
    cdef Step step
    cdef const Graph* graph = &dag.graph
    for i in range(dag.n_visited):
        lanes_fill(&distance[dag.visited[i]], 0)
    for i in range(dag.n_steps):
        if IS_SET(dag.cancelled):
            break
        step = dag.steps[i]
        for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
            if dag.tight[arc] & step.lanes:
                lanes_extend(&distance[step.vertex],
                             graph.lengths[tier * graph.n_arcs + arc] if graph.n_tiers else 1,
                             &distance[dag.graph.heads[arc]], dag.tight[arc] & step.lanes)
