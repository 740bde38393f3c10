# The search by length: a heap, the distances, and the arcs that lie on shortest paths.

cdef inline Py_ssize_t heap_offer(Dag* dag, Py_ssize_t size, int32_t vertex,
                                  double key) noexcept nogil:
    """Insert the vertex or lower its key; return the new size. The heap starts at 1."""
    cdef Waiting* heap = dag.scratch.heap
    cdef int32_t* place = dag.scratch.place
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
    cdef Waiting* heap = dag.scratch.heap
    cdef int32_t* place = dag.scratch.place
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
    """Run Dijkstra's search in all lanes at once, and leave the result in `dag.distance`.

    A vertex waits in the heap under the least of its improved distances. One that improves
    after its scan goes to a plain queue, which is emptied from time to time, so that the
    correction catches up with the front instead of following it through the whole graph.
    The queue's allowance bounds that work; beyond it the heap takes over, where each scan
    makes a lane final. Tiers after the first use only the arcs that are tight so far.
    """
    cdef const double* lengths = dag.graph.lengths + tier * dag.graph.n_arcs
    cdef const int32_t* heads = dag.graph.heads
    cdef Lanes* distance = dag.distance
    cdef int32_t* queue = dag.scratch.queue
    cdef uint8_t* state = dag.scratch.state
    cdef Lanes here
    cdef Py_ssize_t i, arc, size = 0, front = 0, back = 0, allowance = 0, until_catching_up = 0
    cdef int32_t vertex, head
    cdef Mask improved, leaving
    cdef double key

    for i in range(dag.n_roots):
        reach(dag, dag.roots[i].vertex, dag.roots[i].lanes)
    for i in range(dag.n_visited):
        lanes_fill(&distance[dag.visited[i]], INFINITY if tier else dag.graph.beyond)
    lanes_fill(&here, 0)
    for i in range(dag.n_roots):
        vertex = dag.roots[i].vertex
        lanes_extend(&here, 0, &distance[vertex], dag.roots[i].lanes)
        size = heap_offer(dag, size, vertex, 0)

    while size or front < back:
        if front < back and not (until_catching_up and size):
            vertex = queue[front]
            front += 1
        else:
            vertex = heap_take(dag, size)
            size -= 1
            until_catching_up = until_catching_up - 1 if until_catching_up else size // 2
            allowance += 3 * (state[vertex] == UNSCANNED)
        state[vertex] = SCANNED
        leaving = may_leave(dag, vertex)
        if not leaving or IS_SET(dag.cancelled):
            continue
        lanes_copy(&here, &distance[vertex])
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            head = heads[arc]
            if not dag.reached[head]:
                lanes_fill(&distance[head], dag.graph.beyond)
            improved = leaving & lanes_shorter(&here, lengths[arc], &distance[head])
            if tier:
                improved &= dag.tight[arc]
            if not improved:
                continue
            reach(dag, head, improved)
            key = lanes_extend(&here, lengths[arc], &distance[head], improved)
            if state[head] == SCANNED and back < allowance and not dag.scratch.place[head]:
                state[head] = QUEUED
                queue[back] = head
                back += 1
            elif state[head] != QUEUED:
                size = heap_offer(dag, size, head, key)
    for i in range(dag.n_visited):
        state[dag.visited[i]] = UNSCANNED


cdef void find_tight_arcs(Dag* dag, Py_ssize_t tier) noexcept nogil:
    """Mark, lane by lane, the arcs that lead to their head by a shortest way."""
    cdef const double* lengths = dag.graph.lengths + tier * dag.graph.n_arcs
    cdef const Lanes* distance = dag.distance
    cdef double exact_below = dag.graph.exact_below[tier]
    cdef double loose = dag.graph.slack, slack = 1 if exact_below else loose
    cdef Lanes limit
    cdef Py_ssize_t i, arc
    cdef int32_t vertex, head
    cdef Mask lanes, leaving, candidates

    cdef const int32_t* vertices = dag.visited
    if is_widespread(dag):
        vertices = sort_visited(dag, dag.scratch.queue)
    lanes_fill(&limit, exact_below)
    for i in range(dag.n_visited):
        if IS_SET(dag.cancelled):
            return
        vertex = vertices[i]
        leaving = dag.reached[vertex] & may_leave(dag, vertex)
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            head = dag.graph.heads[arc]
            candidates = dag.tight[arc] if tier else leaving & dag.reached[head]
            if not candidates:
                continue
            lanes = lanes_within(&distance[vertex], lengths[arc], &distance[head], slack)
            if RARELY(0 < exact_below < INFINITY):
                lanes |= (lanes_within(&distance[vertex], lengths[arc], &distance[head], loose)
                          & lanes_within(&limit, 0, &distance[head], 1))
            dag.tight[arc] = lanes & candidates
