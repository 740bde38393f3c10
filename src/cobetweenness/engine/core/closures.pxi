# The length that each of many closures adds to the trips, and the demand that it strands.
#
# A closure changes only the distances of the vertices that it cuts off from the DAG. Those are
# found again from their neighbours that it does not cut off, so its cost follows its reach.
# On chains and trees that reach is most of the graph, and has no way round. There the harm is
# read from sums over each source's tree instead; see `settle_stranding`.

from cpython.pyport cimport PY_SSIZE_T_MAX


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


cdef struct Loss:  # of the trips from one source to some targets, if they are stranded
    double amount
    double extra  # what a first closure had added to them


cdef struct Subtree:  # of one vertex, its top, in a tree whose vertices are numbered depth first
    int32_t first, end  # the range of its numbers; `first` is -1 for a vertex outside the tree
    int32_t parent, arc  # which lead to its top
    int32_t lowest, highest  # the numbers of the tails of the arcs that end below its top
    Loss loss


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


cdef bint add_harm(Dag* dag, const Trips* trips, Py_ssize_t n_lost, const Lanes* detour,
                   int32_t left_out, double* extra, double* stranded) noexcept nogil:  # INOUT
    """Add the further harm, and return whether any pair is stranded.

    A pair that is now stranded no longer counts its extra length.
    """
    cdef bint strands = False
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
                strands = True
                stranded[0] += amount
                extra[0] -= amount * growth(trips, values(&trips.distance[vertex])[lane], before)
    return strands


cdef void grow_tree(Dag* dag, Py_ssize_t lane, Subtree* tree) noexcept nogil:  # OUT
    """Number a tree of one lane's shortest paths depth first, and list it in `scratch.queue`."""
    cdef int32_t vertex, head, arc, size = 1
    for vertex in range(dag.graph.n_vertices):
        tree[vertex].first = -1
    vertex = dag.scratch.queue[0] = dag.roots[lane].vertex
    tree[vertex].first, tree[vertex].parent, tree[vertex].arc = 0, -1, -1
    arc = dag.graph.offsets[vertex]
    while vertex >= 0:
        if arc == dag.graph.offsets[vertex + 1]:
            tree[vertex].end = size
            arc, vertex = tree[vertex].arc + 1, tree[vertex].parent
        elif dag.tight[arc] & lane_bit(lane) and tree[dag.graph.heads[arc]].first < 0:
            head = dag.scratch.queue[size] = dag.graph.heads[arc]
            tree[head].first, tree[head].parent, tree[head].arc = size, vertex, arc
            vertex, arc, size = head, dag.graph.offsets[head], size + 1
        else:
            arc += 1


cdef inline bint contains(const Subtree* subtree, int32_t number) noexcept nogil:
    return subtree.first <= number < subtree.end


cdef inline bint is_passable(const Dag* dag, Py_ssize_t lane, int32_t tail,
                             int32_t arc) noexcept nogil:
    return ((dag.reached[tail] & may_leave(dag, tail) & lane_bit(lane)) != 0
            and dag.graph.lengths[arc] < INFINITY)


cdef inline Loss own_loss(const Dag* dag, const Trips* trips, Py_ssize_t lane,
                          int32_t vertex) noexcept nogil:
    if not trips.wanted[vertex] & lane_bit(lane):
        return Loss(0, 0)
    cdef double amount = values(&trips.amount[vertex])[lane]
    return Loss(amount, amount * growth(trips, values(&trips.distance[vertex])[lane],
                                        values(&dag.distance[vertex])[lane]))


cdef inline void add_loss(Loss* total, Loss more) noexcept nogil:
    total.amount += more.amount
    total.extra += more.extra


cdef void sum_subtrees(Dag* dag, Incoming incoming, const Trips* trips, Py_ssize_t lane,
                       Subtree* tree) noexcept nogil:  # INOUT
    """Find each subtree's loss, and where the arcs into it come from."""
    cdef int32_t i, j, vertex, size = tree[dag.roots[lane].vertex].end
    cdef Subtree* here
    cdef Subtree* parent
    for i in range(size):
        vertex = dag.scratch.queue[i]
        tree[vertex].loss = own_loss(dag, trips, lane, vertex)
        tree[vertex].lowest = tree[vertex].highest = i
    for i in reversed(range(1, size)):
        vertex = dag.scratch.queue[i]
        here, parent = &tree[vertex], &tree[tree[vertex].parent]
        add_loss(&parent.loss, here.loss)
        parent.lowest = min(parent.lowest, here.lowest)
        parent.highest = max(parent.highest, here.highest)
        for j in range(incoming.offsets[vertex], incoming.offsets[vertex + 1]):
            if is_passable(dag, lane, incoming.tails[j], incoming.arcs[j]):
                parent.lowest = min(parent.lowest, tree[incoming.tails[j]].first)
                parent.highest = max(parent.highest, tree[incoming.tails[j]].first)


cdef bint is_sealed(Dag* dag, Incoming incoming, const uint8_t* is_closed, Py_ssize_t lane,
                    const Subtree* tree, int32_t top) noexcept nogil:
    """Return whether the closure leaves no way into the subtree of `top`."""
    cdef Py_ssize_t j
    if not (contains(&tree[top], tree[top].lowest) and contains(&tree[top], tree[top].highest)):
        return False
    for j in range(incoming.offsets[top], incoming.offsets[top + 1]):
        if (not is_closed[incoming.arcs[j]]
                and not contains(&tree[top], tree[incoming.tails[j]].first)
                and is_passable(dag, lane, incoming.tails[j], incoming.arcs[j])):
            return False
    return True


cdef Loss loss_without(Dag* dag, const Trips* trips, Py_ssize_t lane, const Subtree* tree,
                       int32_t top, int32_t left_out) noexcept nogil:
    """Return a subtree's loss without one vertex. To subtract it could cancel all digits."""
    cdef Loss total = Loss(0, 0)
    cdef int32_t vertex, i = tree[top].first
    while i < tree[top].end:
        vertex = dag.scratch.queue[i]
        if left_out >= 0 and contains(&tree[vertex], tree[left_out].first):
            if vertex != left_out:
                add_loss(&total, own_loss(dag, trips, lane, vertex))
            i += 1
        else:
            add_loss(&total, tree[vertex].loss)
            i = tree[vertex].end
    return total


cdef bint settle_stranding(Dag* dag, Incoming incoming, const Trips* trips,
                           const uint8_t* is_closed, const int32_t* arcs, Py_ssize_t n_arcs,
                           int32_t left_out, Py_ssize_t lane, const Subtree* tree,
                           double* extra, double* stranded) noexcept nogil:  # INOUT
    """Add one lane's harm if the closure does nothing but seal one subtree; return whether so.

    Every vertex outside that subtree keeps its path in the tree, and so its distance.
    """
    cdef Py_ssize_t i
    cdef int32_t head, top = -1
    for i in range(n_arcs):
        head = dag.graph.heads[arcs[i]]
        if is_in_tree(dag, tree, arcs[i]) and (top < 0 or tree[head].first < tree[top].first):
            top = head
    if top < 0:
        return True
    for i in range(n_arcs):
        head = dag.graph.heads[arcs[i]]
        if is_in_tree(dag, tree, arcs[i]) and not contains(&tree[top], tree[head].first):
            return False
    if not is_sealed(dag, incoming, is_closed, lane, tree, top):
        return False
    cdef Loss loss = loss_without(dag, trips, lane, tree, top, left_out)
    stranded[0] += loss.amount
    extra[0] -= loss.extra
    return True


cdef inline bint is_in_tree(const Dag* dag, const Subtree* tree, int32_t arc) noexcept nogil:
    return tree[dag.graph.heads[arc]].first > 0 and tree[dag.graph.heads[arc]].arc == arc


cdef inline void mark(uint8_t* is_closed, const int32_t* arcs, Py_ssize_t n_arcs,
                      bint value) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n_arcs):
        is_closed[arcs[i]] = value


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
    cdef Mask[::1] hit = np.empty(chosen.shape[0], np.uint32)  # the lanes that are left to weigh
    cdef uint8_t[::1] memory = np.empty(dag.graph.n_vertices * sizeof(Subtree), np.uint8)
    cdef Subtree* tree = <Subtree*> &memory[0]
    cdef const int32_t* closed
    cdef Py_ssize_t b, i, j, c, lane, n_closed, n_lost, allowance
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
                hit[i] = lanes
                if lanes:
                    harm[<Py_ssize_t> IS_USED, c] = 1

            # The trees are grown only once the closures that strand trips have cost as much.
            allowance = batch.n * dag.graph.n_vertices
            for i in range(chosen.shape[0]):
                if allowance < 0:
                    allowance = PY_SSIZE_T_MAX
                    for lane in range(batch.n):
                        if IS_SET(dag.cancelled):
                            break
                        grow_tree(dag, lane, tree)
                        sum_subtrees(dag, incoming, &trips, lane, tree)
                        for j in range(i, chosen.shape[0]):
                            if not hit[j] & lane_bit(lane):
                                continue
                            c = chosen[j]
                            closed, n_closed = listed + offsets[c], offsets[c + 1] - offsets[c]
                            mark(&is_closed[0], closed, n_closed, True)
                            if settle_stranding(dag, incoming, &trips, &is_closed[0], closed,
                                                n_closed, vertices[c], lane, tree,
                                                &harm[<Py_ssize_t> EXTRA, c],
                                                &harm[<Py_ssize_t> STRANDED, c]):
                                hit[j] &= ~lane_bit(lane)
                            mark(&is_closed[0], closed, n_closed, False)
                if not hit[i] or IS_SET(dag.cancelled):
                    continue
                c = chosen[i]
                closed, n_closed = listed + offsets[c], offsets[c + 1] - offsets[c]
                mark(&is_closed[0], closed, n_closed, True)
                n_lost = cut_off(dag, incoming, &is_closed[0], closed, n_closed, hit[i])
                find_detours(dag, incoming, &is_closed[0], n_lost, dag.count)
                if add_harm(dag, &trips, n_lost, dag.count, vertices[c],
                            &harm[<Py_ssize_t> EXTRA, c], &harm[<Py_ssize_t> STRANDED, c]):
                    allowance -= n_lost
                mark(&is_closed[0], closed, n_closed, False)
