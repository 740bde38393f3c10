# Searches by hops. Both fill `reached`, `visited` and `tight`.

cdef int search_by_levels(Dag* dag, bint keep_children) except -1 nogil:
    """Search breadth first in all lanes at once. A step is a vertex on one level."""
    cdef const int32_t* offsets = dag.graph.offsets
    cdef const int32_t* heads = dag.graph.heads
    cdef Mask* reached = dag.reached
    cdef Mask* pending = dag.scratch.pending
    cdef Mask* tight = dag.tight
    cdef Step* steps = dag.steps
    cdef Lead* leads
    cdef Py_ssize_t i, arc, first, listed, level_start, level_end = 0, top = 0, found = 0
    cdef double depth = 0
    cdef int32_t vertex, head
    cdef Mask lanes, fresh

    for i in range(dag.n_roots):
        vertex = dag.roots[i].vertex
        steps[top].vertex = vertex
        top += pending[vertex] == 0
        pending[vertex] |= dag.roots[i].lanes

    while top > level_end:
        level_start, level_end = level_end, top
        for i in range(level_start, level_end):
            vertex = steps[i].vertex
            steps[i] = Step(vertex, pending[vertex], 0)
            reach(dag, vertex, pending[vertex])
            pending[vertex] = 0
        depth += 1
        if depth >= dag.graph.beyond or IS_SET(dag.cancelled):
            break
        first = found = found if keep_children else 0
        make_room(dag, found + dag.graph.n_arcs)
        leads = <Lead*> dag.children
        # First a loop that only reads, for the arcs that lead somewhere new.
        for i in range(level_start, level_end):
            if IS_SET(dag.cancelled):
                break
            vertex, listed = steps[i].vertex, found
            lanes = steps[i].lanes & may_leave(dag, vertex)
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                fresh = lanes & ~reached[heads[arc]]
                leads[found] = Lead(arc, fresh)
                found += fresh != 0
            steps[i].n_children = found - listed
        for i in range(first, found):
            if IS_SET(dag.cancelled):
                break
            arc, fresh = leads[i].arc, leads[i].lanes
            (<Child*> leads)[i].vertex = steps[top].vertex = head = heads[arc]
            tight[arc] |= fresh
            top += pending[head] == 0
            pending[head] |= fresh
    dag.n_steps, dag.n_children = top, found
    return 0


cdef bint search_by_depths(Dag* dag) noexcept nogil:
    """Carry all lanes along on the first wave, and correct them after each level.

    In a mesh, a vertex lies on many levels but needs only one or two scans this way. If
    the corrections do not die out, as when the roots lie far apart, return False.
    """
    cdef Depths* depths = dag.scratch.depths
    cdef Py_ssize_t i, lane, front = 0, back = 0, level_start, level_end = 0
    cdef int32_t vertex
    cdef bint finished = True

    if not dag.scratch.has_depths:
        dag.scratch.has_depths = True
        for i in range(dag.graph.n_vertices):
            depths_fill(&depths[i], NO_DEPTH)
    for i in range(dag.n_roots):
        vertex = dag.roots[i].vertex
        reach(dag, vertex, dag.roots[i].lanes)
        dag.scratch.state[vertex] = QUEUED
        for lane in range(LANES):
            if dag.roots[i].lanes & lane_bit(lane):
                depths[vertex].x[lane] = 0
    while finished and level_end < dag.n_visited:
        level_start, level_end = level_end, dag.n_visited
        for i in range(level_start, level_end):
            back = lower_depths(dag, dag.visited[i], back)
        while finished and front < back:
            finished = back <= 2 * dag.n_visited + SPARE_SCANS and not IS_SET(dag.cancelled)
            if finished:
                back = lower_depths(dag, dag.scratch.queue[front], back)
                front += 1
    if finished:
        find_arcs_between_depths(dag)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        dag.scratch.state[vertex] = UNSCANNED
        depths_fill(&depths[vertex], NO_DEPTH)
        if not finished:
            dag.reached[vertex] = 0
    if not finished:
        dag.n_visited = 0
    return finished


cdef inline Py_ssize_t lower_depths(Dag* dag, int32_t vertex, Py_ssize_t back) noexcept nogil:
    """Scan a vertex: new heads join `visited`, and scanned ones that improve the queue."""
    cdef const int32_t* heads = dag.graph.heads
    cdef Depths* depths = dag.scratch.depths
    cdef uint8_t* state = dag.scratch.state
    cdef int32_t* visited = dag.visited
    cdef int32_t* queue = dag.scratch.queue
    cdef Py_ssize_t arc, n_visited = dag.n_visited
    cdef Depths offer
    cdef int32_t head
    cdef int lowered, before
    state[vertex] = SCANNED
    depths_next(&offer, &depths[vertex])
    for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
        head = heads[arc]
        lowered, before = depths_lower(&depths[head], &offer), state[head]
        visited[n_visited] = queue[back] = head
        n_visited += before == UNSCANNED
        back += lowered & (before == SCANNED)
        state[head] = before | lowered * QUEUED
    dag.n_visited = n_visited
    return back


cdef void find_arcs_between_depths(Dag* dag) noexcept nogil:
    cdef const int32_t* heads = dag.graph.heads
    cdef const Depths* depths = dag.scratch.depths
    cdef Mask* tight = dag.tight
    cdef Depths offer, nowhere
    cdef Py_ssize_t i, arc
    cdef int32_t vertex
    depths_fill(&nowhere, NO_DEPTH)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        dag.reached[vertex] = ~depths_equal(&depths[vertex], &nowhere)
        depths_next(&offer, &depths[vertex])
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            tight[arc] = depths_equal(&offer, &depths[heads[arc]])
