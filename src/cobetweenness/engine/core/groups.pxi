# Groups of vertices: the recursion, with the members as barriers.
#
# When members pass no credit on, the dependency on a member is the load of the paths
# whose last member it is. So the members' dependencies count each path once.

cdef void raise_barriers(uint8_t[::1] barrier, const int32_t[::1] members,
                         int kind) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(members.shape[0]):
        barrier[members[i]] = kind


cdef void sum_members(Dag* dag, const int32_t[::1] members, Lanes* total) noexcept nogil:
    cdef Py_ssize_t i
    lanes_fill(total, 0)
    for i in range(members.shape[0]):
        lanes_add(total, &dag.count[members[i]], dag.reached[members[i]])


def group_load(Workspace space, arcs, senders, const int32_t[::1] members, Py_ssize_t at_least):
    """The load of the paths from these sources that meet `at_least` of the members."""
    cdef Dag* dag = space.along(arcs)
    cdef Senders sources = as_senders(senders)
    cdef uint8_t[::1] barrier = np.zeros(dag.graph.n_vertices, np.uint8)
    cdef const double[::1] no_share = np.zeros(dag.graph.n_vertices)
    cdef double total = 0
    cdef Lanes load
    cdef Py_ssize_t batch, i
    cdef int32_t vertex
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch))
            raise_barriers(barrier, members, STOPS_ALL)
            find_dependencies(space, False, &barrier[0])
            sum_members(dag, members, &load)
            # Each round takes the load at the members as targets, and so follows the
            # paths back to one member more.
            raise_barriers(barrier, members, STOPS_PASSING)
            for _ in range(at_least - 1):
                if not lanes_exceed(&load, 0) or IS_SET(dag.cancelled):
                    break
                for i in range(dag.n_visited):
                    vertex = dag.visited[i]
                    lanes_scale(&dag.credit[vertex], &dag.count[vertex], barrier[vertex] != OPEN)
                spread_counts(dag, dag.count, NULL)
                accumulate(dag, &no_share[0], &barrier[0])
                sum_members(dag, members, &load)
            total += lanes_sum(&load)
    return total


def group_gains(Workspace space, arcs, senders, const int32_t[::1] members):
    """For each vertex, how the group's load from these sources changes if it joins.

    It gains the paths through it that avoid the members. Unless ends count, it loses the
    pairs that it is an end of. No source may be a member.
    """
    cdef Dag* dag = space.along(arcs)
    cdef Senders sources = as_senders(senders)
    cdef Lanes* avoiding = space.layer(0)
    cdef uint8_t[::1] barrier = np.zeros(dag.graph.n_vertices, np.uint8)
    result = np.zeros(dag.graph.n_vertices)
    cdef double[::1] gains = result
    cdef Lanes covered, change
    cdef double* uncovered
    cdef Py_ssize_t batch, i, lane
    cdef int32_t vertex
    with nogil:
        raise_barriers(barrier, members, STOPS_ALL)
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch))
            spread_counts(dag, avoiding, &barrier[0])
            for i in range(dag.n_visited):
                vertex = dag.visited[i]
                uncovered = values(&avoiding[vertex])
                for lane in range(LANES):
                    uncovered[lane] /= values(&dag.count[vertex])[lane]
                    values(&covered)[lane] = 1 - uncovered[lane]
                lanes_fill(&change, 0)
                lanes_add_product(&change, &covered, &dag.credit[vertex], dag.reached[vertex])
                gains[vertex] -= (1 - space.target_share[vertex]) * lanes_sum(&change)

            find_dependencies(space, False, &barrier[0])
            for i in range(dag.n_visited):
                vertex = dag.visited[i]
                lanes_fill(&change, 0)
                lanes_add_product(&change, &avoiding[vertex], &dag.count[vertex],
                                  dag.reached[vertex])
                gains[vertex] += lanes_sum(&change)
            sum_members(dag, members, &covered)
            for lane in range(dag.n_roots):
                vertex = dag.roots[lane].vertex
                gains[vertex] -= (1 - space.source_share[vertex]) * values(&covered)[lane]
    return result
