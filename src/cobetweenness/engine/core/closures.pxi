# The length that each of many closures adds to the trips, and the demand that it strands.
#
# A closure changes only the distances of the vertices that it cuts off from the DAG. Those are
# found again from their neighbours that it does not cut off, so its cost follows its reach.

cdef struct Incoming:  # the arcs into each vertex; this and `ClosedArcs` are as in kernel_args.py
    const int32_t* offsets
    const int32_t* tails
    const int32_t* arcs


cdef struct Trips:  # of a batch, per vertex
    Mask* wanted  # the lanes in which it is a target
    Mask* useful  # or lies on the way to one
    const Lanes* amount
    const Lanes* distance  # in the open network
    double slack


cdef enum:  # the rows of the harm
    EXTRA = 0
    STRANDED = 1
    IS_USED = 2


cdef inline double growth(const Trips* trips, double before, double after) noexcept nogil:
    return after - before if after > before * trips.slack else 0


cdef int find_trips(Workspace space, SourceBatch batch, int32_t left_out,
                    Trips* trips) except -1 nogil:  # OUT
    """Fill `trips` from the open network, which decides which pairs count."""
    cdef Dag* dag = &space.dag
    cdef Lanes* amount = <Lanes*> trips.amount
    cdef Lanes zero
    cdef Py_ssize_t i
    cdef int32_t vertex
    start_batch(space, batch, False)
    cdef Mask lanes = ALL_LANES if left_out < 0 else ~dag.leaving[left_out]
    lanes_fill(&zero, 0)
    memset(trips.wanted, 0, dag.graph.n_vertices * sizeof(Mask))
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_multiply(&amount[vertex], &dag.credit[vertex], &dag.count[vertex])
        if vertex != left_out:
            trips.wanted[vertex] = lanes & lanes_shorter(&zero, 0, &amount[vertex])
    add_up_lengths(dag, 0, dag.distance)
    return 0


cdef void find_useful(Dag* dag, Trips* trips) noexcept nogil:
    cdef const Child* child = dag.children + dag.n_children
    cdef Py_ssize_t i
    memcpy(trips.useful, trips.wanted, dag.graph.n_vertices * sizeof(Mask))
    for i in reversed(range(dag.n_steps)):
        for _ in range(dag.steps[i].n_children):
            child -= 1
            trips.useful[dag.steps[i].vertex] |= trips.useful[child.vertex] & child.lanes


cdef void add_harm_so_far(Dag* dag, const Trips* trips,
                          double[:, ::1] at_ends) noexcept nogil:  # INOUT
    """Add the harm of the closure that the DAG already has, at both ends of each pair."""
    cdef Py_ssize_t vertex, lane, kind
    cdef Mask lanes
    cdef double harm
    for vertex in range(dag.graph.n_vertices):
        lanes = trips.wanted[vertex]
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            kind, harm = STRANDED, values(&trips.amount[vertex])[lane]
            if dag.reached[vertex] & lane_bit(lane):
                kind = EXTRA
                harm *= growth(trips, values(&trips.distance[vertex])[lane],
                               values(&dag.distance[vertex])[lane])
            at_ends[kind, vertex] += harm
            at_ends[kind, dag.roots[lane].vertex] += harm


cdef Py_ssize_t cut_off(Dag* dag, Incoming incoming, const uint8_t* is_closed, const int32_t* arcs,
                        Py_ssize_t n_arcs, Mask lanes) noexcept nogil:
    """A vertex is cut off if all its tight arcs are closed, or come from one that is cut off.

    Leaves those lanes in `scratch.pending`, and lists the vertices in `scratch.queue`.
    """
    cdef Mask* lost = dag.scratch.pending
    cdef uint8_t* is_waiting = dag.scratch.state
    cdef Py_ssize_t size = dag.graph.n_vertices + 1, front = 0, back = 0, found = 0, i
    cdef int32_t* waiting = dag.scratch.queue + size  # a ring
    cdef int32_t vertex, head
    cdef Mask fresh
    for i in range(n_arcs):
        head = waiting[back] = dag.graph.heads[arcs[i]]
        back += not is_waiting[head]
        is_waiting[head] = True
    while front != back:
        vertex = waiting[front]
        front = front + 1 if front + 1 < size else 0
        is_waiting[vertex] = False
        fresh = lanes & dag.reached[vertex] & ~dag.leaving[vertex] & ~lost[vertex]
        for i in range(incoming.offsets[vertex], incoming.offsets[vertex + 1]):
            if not is_closed[incoming.arcs[i]]:
                fresh &= ~dag.tight[incoming.arcs[i]] | lost[incoming.tails[i]]
        if not fresh:
            continue
        dag.scratch.queue[found] = vertex
        found += lost[vertex] == 0
        lost[vertex] |= fresh
        for i in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            head = dag.graph.heads[i]
            if dag.tight[i] & fresh and not is_waiting[head]:
                waiting[back], is_waiting[head] = head, True
                back = back + 1 if back + 1 < size else 0
    return found


cdef void find_detours(Dag* dag, Incoming incoming, const uint8_t* is_closed, Py_ssize_t n_lost,
                       Lanes* detour) noexcept nogil:  # OUT: the new distances, where they are lost
    """Run Dijkstra's search among the vertices that are cut off."""
    cdef const Mask* lost = dag.scratch.pending
    cdef const double* lengths = dag.graph.lengths
    cdef Py_ssize_t i, j, arc, size = 0
    cdef int32_t vertex, other
    cdef Mask lanes, leaving
    cdef double key
    for i in range(n_lost):
        vertex, key = dag.scratch.queue[i], INFINITY
        lanes_fill(&detour[vertex], INFINITY)
        for j in range(incoming.offsets[vertex], incoming.offsets[vertex + 1]):
            arc, other = incoming.arcs[j], incoming.tails[j]
            lanes = lost[vertex] & ~lost[other] & dag.reached[other] & may_leave(dag, other)
            if lanes and not is_closed[arc]:
                lanes &= lanes_shorter(&dag.distance[other], lengths[arc], &detour[vertex])
                key = min(key, lanes_extend(&dag.distance[other], lengths[arc], &detour[vertex],
                                            lanes))
        if key < INFINITY:
            size = heap_offer(dag, size, vertex, key)
    while size:
        vertex = heap_take(dag, size)
        size -= 1
        leaving = 0 if IS_SET(dag.cancelled) else lost[vertex] & may_leave(dag, vertex)
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            other = dag.graph.heads[arc]
            lanes = leaving & lost[other]
            if lanes and not is_closed[arc]:
                lanes &= lanes_shorter(&detour[vertex], lengths[arc], &detour[other])
                if lanes:
                    key = lanes_extend(&detour[vertex], lengths[arc], &detour[other], lanes)
                    size = heap_offer(dag, size, other, key)


cdef void add_harm(Dag* dag, const Trips* trips, Py_ssize_t n_lost, const Lanes* detour,
                   int32_t left_out, double* extra, double* stranded) noexcept nogil:  # INOUT
    """Add the further harm. A pair that is now stranded no longer counts its extra length."""
    cdef Py_ssize_t i, lane
    cdef int32_t vertex
    cdef Mask lanes
    cdef double amount, before, after
    for i in range(n_lost):
        vertex = dag.scratch.queue[i]
        lanes = 0 if vertex == left_out else dag.scratch.pending[vertex] & trips.wanted[vertex]
        dag.scratch.pending[vertex] = 0
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            amount, after = values(&trips.amount[vertex])[lane], values(&detour[vertex])[lane]
            before = values(&dag.distance[vertex])[lane]
            if after < INFINITY:
                extra[0] += amount * growth(trips, before, after)
            else:
                stranded[0] += amount
                extra[0] -= amount * growth(trips, values(&trips.distance[vertex])[lane], before)


def weigh_closures(Workspace space, network, Workspace after, arcs, int32_t left_out, senders,
                   closures, const int32_t[::1] chosen,
                   double[:, ::1] harm,  # INOUT: per closure
                   double[:, ::1] at_ends):  # INOUT: per vertex
    """Add each chosen closure's harm. `arcs` may have a first closure, as infinite lengths.

    `after` has no cutoff. Pairs that end at `left_out` or at a closure's own vertex do not count.
    """
    space.along(network.forward)
    cdef Dag* dag = after.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders), batch
    cdef const int32_t[::1] offsets = closures.offsets, vertices = closures.vertices
    cdef const int32_t* listed = indices(closures.arcs)
    cdef Incoming incoming = Incoming(indices(closures.incoming[0]), indices(closures.incoming[1]),
                                      indices(closures.incoming[2]))
    cdef uint8_t[::1] is_closed = np.zeros(dag.graph.n_arcs, np.uint8)
    cdef Mask[:, ::1] masks = np.empty((2, dag.graph.n_vertices), np.uint32)
    cdef Trips trips = Trips(&masks[0, 0], &masks[1, 0], space.layer(0), space.dag.distance,
                             1 if dag.graph.exact_below[0] == INFINITY else dag.graph.slack)
    cdef Py_ssize_t b, i, j, c, n_lost
    cdef Mask lanes
    with nogil:
        for b in range(count_batches(sources.n)):
            batch = batch_of(sources, b)
            find_trips(space, batch, left_out, &trips)
            traverse(dag, batch.vertices, batch.n)
            add_up_lengths(dag, 0, dag.distance)
            if IS_SET(dag.cancelled):
                break
            find_useful(dag, &trips)
            add_harm_so_far(dag, &trips, at_ends)
            for i in range(chosen.shape[0]):
                c, lanes = chosen[i], 0
                for j in range(offsets[c], offsets[c + 1]):
                    lanes |= dag.tight[listed[j]] & trips.useful[dag.graph.heads[listed[j]]]
                if vertices[c] >= 0:
                    lanes &= ~dag.leaving[vertices[c]]
                if not lanes or IS_SET(dag.cancelled):
                    continue
                harm[<Py_ssize_t> IS_USED, c] = 1
                for j in range(offsets[c], offsets[c + 1]):
                    is_closed[listed[j]] = True
                n_lost = cut_off(dag, incoming, &is_closed[0], listed + offsets[c],
                                 offsets[c + 1] - offsets[c], lanes)
                find_detours(dag, incoming, &is_closed[0], n_lost, dag.count)
                add_harm(dag, &trips, n_lost, dag.count, vertices[c],
                         &harm[<Py_ssize_t> EXTRA, c], &harm[<Py_ssize_t> STRANDED, c])
                for j in range(offsets[c], offsets[c + 1]):
                    is_closed[listed[j]] = False
