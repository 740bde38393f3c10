# An undirected graph has the same DAGs in both sweeps, so sweep 1 keeps as many as fit.

cdef struct KeptDags:  # see kernel_args.py
    char* arena  # NULL if nothing is kept
    Py_ssize_t size
    Py_ssize_t* used
    Py_ssize_t* starts  # for each batch of the call; -1 if it is not kept


cdef KeptDags as_kept(memory) except *:
    if memory is None:
        return KeptDags(NULL, 0, NULL, NULL)
    cdef uint8_t[::1] arena = memory.arena
    cdef Py_ssize_t[::1] used = memory.used, starts = memory.starts
    return KeptDags(<char*> &arena[0], arena.shape[0], &used[0], &starts[0])


cdef void copy_dag(Dag* dag, char* kept, bint outwards) noexcept nogil:
    """Copy a DAG to or from `kept`, without `tight`, which the loads of vertices do not need."""
    kept = copy_list(&dag.n_visited, sizeof(Py_ssize_t), kept, outwards)
    kept = copy_list(&dag.n_steps, sizeof(Py_ssize_t), kept, outwards)
    kept = copy_list(&dag.n_children, sizeof(Py_ssize_t), kept, outwards)
    kept = copy_list(dag.reached, dag.graph.n_vertices * sizeof(Mask), kept, outwards)
    kept = copy_list(dag.visited, dag.n_visited * sizeof(int32_t), kept, outwards)
    kept = copy_list(dag.steps, dag.n_steps * sizeof(Step), kept, outwards)
    copy_list(dag.children, dag.n_children * sizeof(Child), kept, outwards)


cdef inline char* copy_list(void* own, size_t size, char* kept, bint outwards) noexcept nogil:
    if outwards:
        memcpy(kept, own, size)
    else:
        memcpy(own, kept, size)
    return kept + size


cdef int remember(Dag* dag, KeptDags memory, Py_ssize_t batch) except -1 nogil:
    cdef Py_ssize_t size = (
        3 * sizeof(Py_ssize_t) + (dag.graph.n_vertices + dag.n_visited) * sizeof(int32_t)
        + dag.n_steps * sizeof(Step) + dag.n_children * sizeof(Child))
    if not memory.arena:
        return 0
    with gil:  # it guards `used`
        if memory.used[0] + size > memory.size:
            return 0
        memory.starts[batch] = memory.used[0]
        memory.used[0] += size
    copy_dag(dag, memory.arena + memory.starts[batch], True)
    return 0


cdef int recall(Dag* dag, KeptDags memory, Py_ssize_t batch) except -1 nogil:
    """Restore the batch's DAGs in place of a search, and return whether they were kept."""
    cdef Py_ssize_t sizes[3]
    if not memory.arena or memory.starts[batch] < 0:
        return False
    memcpy(sizes, memory.arena + memory.starts[batch], sizeof(sizes))
    make_room(dag, sizes[2])
    copy_dag(dag, memory.arena + memory.starts[batch], False)
    return True
