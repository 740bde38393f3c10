# How often each pair of a root and a target counts: by its ends, a row of the demand, or a rule.

cdef int start_batch(Workspace space, SourceBatch batch, bint of_vertices) except -1 nogil:
    """Search, count, and weigh the targets."""
    cdef Dag* dag = &space.dag
    cdef const double* share = NULL
    cdef Lanes sent, groups, weight
    cdef Py_ssize_t i, lane
    cdef int32_t vertex
    if of_vertices:
        share = &space.target_share[0]
    traverse(dag, batch.vertices, batch.n)
    lanes_fill(&sent, 0)
    lanes_fill(&groups, 0)
    for lane in range(batch.n):
        values(&sent)[lane] = space.source_weight[batch.vertices[lane]]
        if space.rule.groups:
            values(&groups)[lane] = space.rule.groups[batch.vertices[lane]]
    if space.rule.destinations:
        find_decay(space)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        if not space.target_weight[vertex]:
            lanes_fill(&dag.credit[vertex], 0)
            if of_vertices:
                lanes_fill(&dag.onward[vertex], 0)
            continue
        lanes_scale(&weight, &sent, space.target_weight[vertex])
        if batch.demand:
            apply_demand(batch, vertex, space.original[vertex], &weight)
        if space.rule.groups:
            apply_groups(&groups, space.rule.groups[vertex], &weight)
        if space.rule.destinations:
            lanes_multiply(&weight, &weight, &dag.decay[vertex])
        weigh(dag, vertex, &weight, share)
    for lane in range(dag.n_roots):
        vertex = batch.vertices[lane]
        values(&dag.credit[vertex])[lane] = 0
        if of_vertices:
            values(&dag.onward[vertex])[lane] = 0
    return 0


cdef inline void apply_demand(SourceBatch batch, int32_t vertex, int32_t column,
                              Lanes* weight) noexcept nogil:  # INOUT
    cdef Lanes amounts
    cdef Py_ssize_t lane
    lanes_fill(&amounts, 0)
    for lane in range(batch.n):
        if batch.vertices[lane] != vertex:  # the diagonal may hold anything
            values(&amounts)[lane] = batch.demand[lane * batch.width + column]
    lanes_multiply(weight, weight, &amounts)


cdef inline void apply_groups(const Lanes* of_roots, int32_t group,
                              Lanes* weight) noexcept nogil:  # INOUT
    cdef Lanes own, zero
    lanes_fill(&own, group)
    lanes_fill(&zero, 0)
    lanes_extend(&zero, 0, weight,
                 ~(lanes_shorter(of_roots, 0, &own) | lanes_shorter(&own, 0, of_roots)))


cdef inline Mask attracted(Workspace space, int32_t vertex) noexcept nogil:
    """Return the lanes in which the vertex is a destination. A root is never its own."""
    if space.rule.destinations[vertex] == 0:
        return 0
    return space.dag.reached[vertex] & ~space.dag.leaving[vertex]


cdef int find_decay(Workspace space) except -1 nogil:
    """Turn `dag.distance` into `dag.decay`, which is 0 in the lanes that are not attracted.

    If the rule is constrained, it is divided by all that attracts the root.
    """
    cdef Dag* dag = &space.dag
    cdef Lanes total, part, zero
    cdef Py_ssize_t i
    cdef int32_t vertex
    if dag.graph.n_tiers != 1:  # the search leaves only the distances of its last tier
        add_up_lengths(dag, 0, dag.distance)
    if space.rule.has_function:
        with gil:
            decay_by_function(space)
    else:
        decay_exponentially(space)
    if not space.rule.constrained:
        return 0
    lanes_fill(&total, 0)
    lanes_fill(&zero, 0)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_scale(&part, &dag.decay[vertex], space.rule.destinations[vertex])
        lanes_add_all(&total, &part)
    cdef Mask is_attracted = lanes_shorter(&zero, 0, &total)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_divide(&dag.decay[vertex], &dag.decay[vertex], &total, is_attracted)
    return 0


cdef void decay_exponentially(Workspace space) noexcept nogil:
    """Shares depend only on how much further than the nearest a destination is, so a constrained
    rule counts from there, and far destinations do not all underflow.
    """
    cdef Dag* dag = &space.dag
    cdef double rate = space.rule.rate / space.rule.unit
    cdef Lanes nearest, factors
    cdef const Lanes* distance
    cdef Py_ssize_t i, lane
    cdef Mask lanes
    lanes_fill(&nearest, INFINITY if space.rule.constrained else 0)
    if space.rule.constrained:
        for i in range(dag.n_visited):
            distance = &dag.distance[dag.visited[i]]
            lanes = attracted(space, dag.visited[i]) & lanes_shorter(distance, 0, &nearest)
            lanes_extend(distance, 0, &nearest, lanes)
    for i in range(dag.n_visited):
        distance, lanes = &dag.distance[dag.visited[i]], attracted(space, dag.visited[i])
        lanes_fill(&factors, 0)
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            values(&factors)[lane] = exp(rate * (values(&nearest)[lane] - values(distance)[lane]))
        lanes_copy(&dag.decay[dag.visited[i]], &factors)


cdef int decay_by_function(Workspace space) except -1:
    """Call the caller's decay function once for the batch, on the distances that count."""
    cdef Dag* dag = &space.dag
    listed = np.empty(dag.n_visited * LANES)
    cdef double[::1] distances = listed
    cdef const double[::1] factors = listed
    cdef Py_ssize_t i, lane, n = 0
    cdef Mask lanes
    with nogil:
        for i in range(dag.n_visited):
            lanes = attracted(space, dag.visited[i])
            while lanes:
                distances[n] = values(&dag.distance[dag.visited[i]])[first_lane(lanes)]
                lanes &= lanes - 1
                n += 1
    if n:
        factors = space.decay_function(listed[:n] / space.rule.unit)
    n = 0
    with nogil:
        for i in range(dag.n_visited):
            lanes = attracted(space, dag.visited[i])
            lanes_fill(&dag.decay[dag.visited[i]], 0)
            while lanes:
                lane = first_lane(lanes)
                values(&dag.decay[dag.visited[i]])[lane] = factors[n]
                lanes &= lanes - 1
                n += 1
    return 0


def pair_weights(Workspace space, arcs, senders, const int32_t[::1] targets):
    """Return how often each source's pair with each target counts, or 0 if it has no path."""
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    result = np.zeros((sources.n, targets.shape[0]))
    cdef double[:, ::1] weights = result
    cdef Lanes weight
    cdef Py_ssize_t batch, j, lane
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch), False)
            for j in range(targets.shape[0]):
                if dag.reached[targets[j]]:
                    lanes_multiply(&weight, &dag.credit[targets[j]], &dag.count[targets[j]])
                    for lane in range(dag.n_roots):
                        weights[batch * LANES + lane, j] = values(&weight)[lane]
    return result
