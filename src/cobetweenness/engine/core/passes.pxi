# Distances without a heap: passes over all vertices, in which each takes the best offer of its
# neighbours in every lane. distances.py decides where that pays.
#
# With shortcuts, as on roads, one pass up their order and one down suffice (as in PHAST, by
# Delling and others). Where all vertices lie a few hops apart, a few rounds over the arcs do.

cdef enum:
    MAX_ROUNDS = 40


cdef void find_distances_by_passes(Dag* dag) noexcept nogil:
    """Find the distances in the first tier, as `find_distances` does but without the heap.

    Once the rounds fail to settle, the workspace keeps to the heap. That finds the very same
    distances, and the vertices are listed alike, so no bit depends on which batch failed first.
    """
    if dag.passes.climbs.offsets:
        start_passes(dag, SCANNED)
        climb_and_descend(dag)
    elif not dag.rounds_failed:
        fill_distances(dag)
        start_passes(dag, 2)
        dag.rounds_failed = not go_round(dag)
    memset(dag.scratch.state, UNSCANNED, dag.graph.n_vertices)
    if dag.rounds_failed:
        fill_distances(dag)
        find_distances(dag, 0)
    list_by_distance(dag)


cdef void fill_distances(Dag* dag) noexcept nogil:
    cdef Py_ssize_t vertex
    for vertex in range(dag.graph.n_vertices):
        lanes_fill(&dag.distance[vertex], INFINITY)


cdef inline Lanes* touch(Dag* dag, int32_t vertex, uint8_t mark) noexcept nogil:
    """Mark the vertex and return its distances, which are set up at its first mark."""
    if not dag.scratch.state[vertex]:
        lanes_fill(&dag.distance[vertex], INFINITY)
        dag.scratch.state[vertex] = mark
    return &dag.distance[vertex]


cdef void start_passes(Dag* dag, uint8_t mark) noexcept nogil:
    """Take the first step from each root, since the passes have no arcs out of zones."""
    cdef Lanes start, zero
    cdef Py_ssize_t i, arc
    cdef Child root
    lanes_fill(&zero, 0)
    for i in range(dag.n_roots):
        root = dag.roots[i]
        lanes_fill(&start, INFINITY)
        lanes_extend(&zero, 0, &start, root.lanes)
        lanes_lower(touch(dag, root.vertex, mark), &start, 0)
        if root.lanes & may_leave(dag, root.vertex):
            for arc in range(dag.graph.offsets[root.vertex], dag.graph.offsets[root.vertex + 1]):
                lanes_lower(touch(dag, dag.graph.heads[arc], mark), &start, dag.graph.lengths[arc])


cdef void climb_and_descend(Dag* dag) noexcept nogil:
    cdef Adjacency climbs = dag.passes.climbs, pulls = dag.passes.pulls
    cdef const int32_t* order = dag.passes.order
    cdef const uint8_t* state = dag.scratch.state
    cdef Lanes* distance = dag.distance
    cdef Lanes here
    cdef Py_ssize_t i, j
    for i in reversed(range(dag.graph.n_vertices)):
        if state[order[i]]:
            lanes_copy(&here, &distance[order[i]])
            for j in range(climbs.offsets[i], climbs.offsets[i + 1]):
                lanes_lower(touch(dag, climbs.vertices[j], SCANNED), &here, climbs.lengths[j])
    for i in range(dag.graph.n_vertices):
        if state[order[i]]:
            lanes_copy(&here, &distance[order[i]])
        else:
            lanes_fill(&here, INFINITY)
        for j in range(pulls.offsets[i], pulls.offsets[i + 1]):
            lanes_lower(&here, &distance[pulls.vertices[j]], pulls.lengths[j])
        lanes_copy(&distance[order[i]], &here)


cdef bint go_round(Dag* dag) noexcept nogil:
    """Relax arcs in rounds. `state` has each vertex's last improvement, so old ones are skipped."""
    cdef Adjacency pulls = dag.passes.pulls
    cdef uint8_t* improved_in = dag.scratch.state
    cdef Lead* news = <Lead*> dag.children  # it has room for all arcs
    cdef Lanes* distance = dag.distance
    cdef Lanes here
    cdef Py_ssize_t vertex, j, n_news
    cdef int32_t other
    cdef int now
    cdef bint changed, any_changed
    for now in range(2, MAX_ROUNDS):
        any_changed = False
        for vertex in range(dag.graph.n_vertices):
            n_news = 0
            for j in range(pulls.offsets[vertex], pulls.offsets[vertex + 1]):
                other = pulls.vertices[j]
                news[n_news].arc = j
                n_news += improved_in[other] + (other > vertex) >= now
            if not n_news or IS_SET(dag.cancelled):
                continue
            lanes_copy(&here, &distance[vertex])
            for j in range(n_news):
                lanes_lower(&here, &distance[pulls.vertices[news[j].arc]],
                            pulls.lengths[news[j].arc])
            changed = lanes_replace(&distance[vertex], &here)
            improved_in[vertex] = now if changed else improved_in[vertex]
            any_changed |= changed
        if not any_changed:
            return True
    return False


cdef void list_by_distance(Dag* dag) noexcept nogil:
    """Fill `reached`, and `visited` roughly in the heap's order, from which `order_steps` gains."""
    cdef Waiting* found = dag.scratch.heap
    cdef int32_t* starts = dag.scratch.place
    cdef Py_ssize_t vertex, i, bucket, size, n = 0, total = 0
    cdef double furthest = 0
    cdef Lanes nowhere
    lanes_fill(&nowhere, INFINITY)
    for vertex in range(dag.graph.n_vertices):
        dag.reached[vertex] = lanes_shorter(&dag.distance[vertex], 0, &nowhere)
        if dag.reached[vertex]:
            found[n] = Waiting(lanes_least(&dag.distance[vertex]), vertex)
            furthest = max(furthest, found[n].key)
            n += 1
    for i in range(n):
        found[i].key = found[i].key / furthest * (n - 1) if furthest else 0
        starts[<Py_ssize_t> found[i].key] += 1
    for bucket in range(n):
        size, starts[bucket] = starts[bucket], total
        total += size
    for i in range(n):
        bucket = <Py_ssize_t> found[i].key
        dag.visited[starts[bucket]] = found[i].vertex
        starts[bucket] += 1
    memset(starts, 0, n * sizeof(int32_t))
    dag.n_visited = n
