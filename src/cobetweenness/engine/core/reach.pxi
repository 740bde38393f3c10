# Which vertices a task's searches reach, so that its cost need not follow the size of the graph.

cdef void note_visited(Workspace space) noexcept nogil:
    cdef Dag* dag = &space.dag
    cdef Py_ssize_t i
    cdef int32_t vertex
    if space.n_noted == dag.graph.n_vertices:
        return
    for i in range(dag.n_visited):
        vertex = space.noted[space.n_noted] = dag.visited[i]
        space.n_noted += not space.is_noted[vertex]
        space.is_noted[vertex] = True


def take_noted(Workspace space):
    """Return the vertices that were noted since the last call, and the arcs from them.

    Return None if they are so many that going through all vertices is quicker.
    """
    cdef const int32_t* offsets = space.dag.graph.offsets
    cdef Py_ssize_t i, arc, n_arcs = 0, n = space.n_noted
    space.n_noted = 0
    if 4 * n > space.dag.graph.n_vertices:
        memset(space.is_noted, 0, space.dag.graph.n_vertices)
        return None
    for i in range(n):
        space.is_noted[space.noted[i]] = False
        n_arcs += offsets[space.noted[i] + 1] - offsets[space.noted[i]]
    found = np.empty(n, np.intp), np.empty(n_arcs, np.intp)
    cdef Py_ssize_t[::1] vertices = found[0], arcs = found[1]
    n_arcs = 0
    for i in range(n):
        vertices[i] = space.noted[i]
        for arc in range(offsets[vertices[i]], offsets[vertices[i] + 1]):
            arcs[n_arcs] = arc
            n_arcs += 1
    return found


def count_reached(Workspace space, arcs, const int32_t[::1] roots):
    """Return the number of vertices that one batch reaches."""
    cdef Dag* dag = space.along(arcs)
    with nogil:
        traverse(dag, &roots[0], min(<Py_ssize_t> LANES, roots.shape[0]))
    return dag.n_visited
