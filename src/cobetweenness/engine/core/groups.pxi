# Groups of vertices: the recursion, with the members as barriers.
#
# When members pass no credit on, the dependency on a member is the load of the paths
# whose last member it is. So the members' dependencies count each path once.

cdef barriers_at(Dag* dag, members):
    barrier = np.zeros(dag.graph.n_vertices, np.uint8)
    barrier[members] = True
    return barrier


cdef void find_last_members(Workspace space, const int32_t[::1] members,
                            const uint8_t* barrier) noexcept nogil:
    """Run `find_dependencies` so that not even paths that end at a member pass credit on."""
    cdef Py_ssize_t i
    for i in range(members.shape[0]):
        lanes_fill(&space.dag.credit[members[i]], 0)
    find_dependencies(space, True, barrier)


cdef void sum_members(Dag* dag, const int32_t[::1] members,
                      Lanes* total) noexcept nogil:  # OUT
    cdef Py_ssize_t i
    cdef int32_t member
    lanes_fill(total, 0)
    for i in range(members.shape[0]):
        member = members[i]
        lanes_add_product(total, &dag.count[member], &dag.onward[member], dag.reached[member])


def group_load(Workspace space, arcs, senders, members_array, Py_ssize_t at_least):
    """Return the load of the paths from these sources that meet `at_least` members."""
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    cdef const int32_t[::1] members = members_array
    cdef const uint8_t[::1] barrier = barriers_at(dag, members_array)
    cdef double total = 0
    cdef Lanes load
    cdef Py_ssize_t batch, i
    cdef int32_t vertex
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch), True)
            find_last_members(space, members, &barrier[0])
            sum_members(dag, members, &load)
            # Each round takes the load at the members as targets, and so follows the
            # paths back to one member more.
            for _ in range(at_least - 1):
                if not lanes_exceed(&load, 0) or IS_SET(dag.cancelled):
                    break
                for i in range(dag.n_visited):
                    vertex = dag.visited[i]
                    lanes_scale(&dag.credit[vertex], &dag.onward[vertex], barrier[vertex])
                    lanes_fill(&dag.onward[vertex], 0)
                accumulate(dag, True, &barrier[0])
                sum_members(dag, members, &load)
            total += lanes_sum(&load)
    return total


def group_gains(Workspace space, arcs, senders, members_array,
                double[::1] gains):  # INOUT
    """Add for each vertex how the group's load from these sources changes if it joins.

    It gains the paths through it that avoid the members. Unless ends count, it loses the
    pairs that it is an end of. No source may be a member.
    """
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders)
    cdef Lanes* avoiding = space.layer(0)
    cdef const int32_t[::1] members = members_array
    cdef const uint8_t[::1] barrier = barriers_at(dag, members_array)
    cdef Lanes covered, change
    cdef Py_ssize_t batch, i, lane
    cdef int32_t vertex
    with nogil:
        for batch in range(count_batches(sources.n)):
            start_batch(space, batch_of(sources, batch), True)
            note_visited(space)
            spread_counts(dag, avoiding, &barrier[0])
            for i in range(dag.n_visited):
                vertex = dag.visited[i]
                lanes_scale(&covered, &avoiding[vertex], -1)
                lanes_add_all(&covered, &dag.count[vertex])
                lanes_multiply(&change, &covered, &dag.credit[vertex])
                gains[vertex] -= (1 - space.target_share[vertex]) * lanes_sum(&change)

            find_last_members(space, members, &barrier[0])
            for i in range(dag.n_visited):
                vertex = dag.visited[i]
                lanes_multiply(&change, &avoiding[vertex], &dag.onward[vertex])
                gains[vertex] += lanes_sum(&change)
            sum_members(dag, members, &covered)
            for lane in range(dag.n_roots):
                vertex = dag.roots[lane].vertex
                gains[vertex] -= (1 - space.source_share[vertex]) * values(&covered)[lane]
