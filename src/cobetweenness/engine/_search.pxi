# From roots to DAGs: a search by hops or by length, then an order of steps.

cdef int search(Dag* dag) except -1 nogil:
    """Find `reached`, `tight` and `steps` for `dag.roots`."""
    cdef Py_ssize_t tier
    if dag.n_tiers == 0:
        search_by_hops(dag)
        # Levels are a valid order, but where a vertex lies on many, a merged one is shorter.
        if dag.n_steps < 4 * dag.n_visited and dag.n_arcs > 8 * dag.n_vertices:
            return 0
    for tier in range(dag.n_tiers):
        find_distances(dag, tier)
        find_tight_arcs(dag, tier)
    return order_steps(dag)


cdef void search_by_hops(Dag* dag) noexcept nogil:
    """Breadth-first search of all lanes at once; a step is a vertex on one level."""
    cdef const int32_t* offsets = dag.offsets
    cdef const int32_t* heads = dag.heads
    cdef Mask* reached = dag.reached
    cdef Mask* pending = dag.pending
    cdef Mask* tight = dag.tight
    cdef Step* steps = dag.steps
    cdef Py_ssize_t i, arc, level_start, level_end = 0, top = 0
    cdef double depth = 0
    cdef int32_t vertex, head
    cdef Mask lanes, fresh, before

    for i in range(dag.n_roots):
        vertex = dag.roots[i].vertex
        steps[top].vertex = vertex
        top += pending[vertex] == 0
        pending[vertex] |= dag.roots[i].lanes

    while top > level_end:
        level_start, level_end = level_end, top
        for i in range(level_start, level_end):
            vertex = steps[i].vertex
            steps[i].lanes = pending[vertex]
            reach(dag, vertex, pending[vertex])
            pending[vertex] = 0
        depth += 1
        if depth >= dag.beyond or IS_SET(dag.cancelled):
            break
        for i in range(level_start, level_end):
            vertex, lanes = steps[i].vertex, steps[i].lanes
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                head = heads[arc]
                fresh = lanes & ~reached[head]
                before = pending[head]
                tight[arc] |= fresh
                pending[head] = before | fresh
                steps[top].vertex = head
                top += (before == 0) & (fresh != 0)
    dag.n_steps = top


cdef inline Py_ssize_t heap_offer(Dag* dag, Py_ssize_t size, int32_t vertex,
                                  double key) noexcept nogil:
    """Insert the vertex or lower its key; return the new size. The heap starts at 1."""
    cdef Waiting* heap = dag.heap
    cdef int32_t* place = dag.place
    cdef Py_ssize_t hole = place[vertex]
    if hole == 0:
        size += 1
        hole = size
    elif heap[hole].key <= key:
        return size
    while hole > 1 and heap[hole >> 1].key > key:
        heap[hole] = heap[hole >> 1]
        place[heap[hole].vertex] = hole
        hole >>= 1
    heap[hole] = Waiting(key, vertex)
    place[vertex] = hole
    return size


cdef inline int32_t heap_take(Dag* dag, Py_ssize_t size) noexcept nogil:
    """Remove and return the first of `size` vertices."""
    cdef Waiting* heap = dag.heap
    cdef int32_t* place = dag.place
    cdef int32_t first = heap[1].vertex
    cdef Waiting last = heap[size]
    cdef Py_ssize_t hole = 1, child = 2
    while child < size:
        child += heap[child + 1].key < heap[child].key
        if heap[child].key >= last.key:
            break
        heap[hole] = heap[child]
        place[heap[hole].vertex] = hole
        hole, child = child, 2 * child
    heap[hole] = last
    place[last.vertex] = hole
    place[first] = 0
    return first


cdef void find_distances(Dag* dag, Py_ssize_t tier) noexcept nogil:
    """Dijkstra's search of all lanes at once; leaves the distances in `dag.credit`.

    A vertex waits under the least of its improved distances, and is scanned again when
    another lane improves. Each scan makes a lane final, so there are at most LANES.
    Tiers after the first break ties: they use only the arcs that are tight so far.
    """
    cdef const double* lengths = dag.lengths + tier * dag.n_arcs
    cdef const int32_t* heads = dag.heads
    cdef Lanes* distance = dag.credit
    cdef Lanes here
    cdef Py_ssize_t i, arc, size = 0
    cdef int32_t vertex, head
    cdef Mask improved

    for i in range(dag.n_roots):
        reach(dag, dag.roots[i].vertex, dag.roots[i].lanes)
    for i in range(dag.n_visited):
        lanes_fill(&distance[dag.visited[i]], INFINITY if tier else dag.beyond)
    lanes_fill(&here, 0)
    for i in range(dag.n_roots):
        vertex = dag.roots[i].vertex
        lanes_extend(&here, 0, &distance[vertex], dag.roots[i].lanes)
        size = heap_offer(dag, size, vertex, 0)

    while size:
        vertex = heap_take(dag, size)
        size -= 1
        if IS_SET(dag.cancelled):
            continue
        lanes_copy(&here, &distance[vertex])
        for arc in range(dag.offsets[vertex], dag.offsets[vertex + 1]):
            head = heads[arc]
            if not dag.reached[head]:
                lanes_fill(&distance[head], dag.beyond)
            improved = lanes_shorter(&here, lengths[arc], &distance[head])
            if tier:
                improved &= dag.tight[arc]
            if improved:
                reach(dag, head, improved)
                size = heap_offer(dag, size, head,
                                  lanes_extend(&here, lengths[arc], &distance[head], improved))


cdef void find_tight_arcs(Dag* dag, Py_ssize_t tier) noexcept nogil:
    """Mark, lane by lane, the arcs that lead to their head by a shortest way."""
    cdef const double* lengths = dag.lengths + tier * dag.n_arcs
    cdef const Lanes* distance = dag.credit
    cdef double exact_below = dag.exact_below[tier]
    cdef double slack = 1 if exact_below else dag.slack
    cdef Lanes limit
    cdef Py_ssize_t i, arc
    cdef int32_t vertex, head
    cdef Mask lanes, candidates

    lanes_fill(&limit, exact_below)
    for i in range(dag.n_visited):
        if IS_SET(dag.cancelled):
            return
        vertex = dag.visited[i]
        for arc in range(dag.offsets[vertex], dag.offsets[vertex + 1]):
            head = dag.heads[arc]
            candidates = dag.tight[arc] if tier else dag.reached[vertex] & dag.reached[head]
            if not candidates:
                continue
            lanes = lanes_within(&distance[vertex], lengths[arc], &distance[head], slack)
            if RARELY(0 < exact_below < INFINITY):
                lanes |= (lanes_within(&distance[vertex], lengths[arc], &distance[head], dag.slack)
                          & lanes_within(&limit, 0, &distance[head], 1))
            dag.tight[arc] = lanes & candidates


cdef int order_steps(Dag* dag) except -1 nogil:
    """Sort all lanes' DAGs topologically, in as few steps as comes cheaply.

    A depth-first search starts from the last vertices found, in all their lanes. Where a
    child is still pending, it first takes that child in the lanes that need it.
    """
    cdef const int32_t* offsets = dag.offsets
    cdef const int32_t* heads = dag.heads
    cdef const Mask* tight = dag.tight
    cdef Mask* pending = dag.pending
    cdef Frame* stack = dag.stack
    cdef Frame* frame
    cdef Py_ssize_t i, depth, arc, end, top = 0
    cdef int32_t vertex
    cdef Mask lanes, needed

    for i in range(dag.n_visited):
        pending[dag.visited[i]] = dag.reached[dag.visited[i]]
    for i in reversed(range(dag.n_visited)):
        vertex = dag.visited[i]
        stack[0] = Frame(vertex, pending[vertex], offsets[vertex])
        depth = 1
        while depth:
            frame = &stack[depth - 1]
            lanes = frame.lanes & pending[frame.vertex]
            needed = 0
            arc, end = frame.arc, offsets[frame.vertex + 1]
            if IS_SET(dag.cancelled):
                arc = end
            while lanes and arc < end and not needed:
                needed = tight[arc] & lanes & pending[heads[arc]]
                arc += 1
            if needed:
                if depth > dag.n_visited:  # the stack is a path in one lane, so this is a cycle
                    with gil:
                        raise ValueError("the lengths are too far apart to order the paths")
                frame.arc = arc
                vertex = heads[arc - 1]
                stack[depth] = Frame(vertex, needed, offsets[vertex])
                depth += 1
            else:
                dag.steps[top] = Step(frame.vertex, lanes)
                top += lanes != 0
                pending[frame.vertex] &= ~lanes
                depth -= 1

    for i in range(top // 2):
        dag.steps[i], dag.steps[top - 1 - i] = dag.steps[top - 1 - i], dag.steps[i]
    dag.n_steps = top
    return 0
