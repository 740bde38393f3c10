# From roots to DAGs: the choice of a search, and the order of the steps.

cdef enum:
    MAX_LEVELS_PER_VERTEX = 6  # on average; a batch with more is merged, whatever the trial said
    TOO_FEW_TO_TRY = 4 * FEW_VERTICES  # vertices; one batch more would not pay

cdef double COST_OF_MERGING = 1.6  # it pays if the levels have so many times as many steps


cdef int search(Dag* dag) except -1 nogil:
    """Find the DAGs of `dag.roots`."""
    cdef Py_ssize_t tier
    cdef bint is_ordered = False
    if dag.graph.n_tiers:
        for tier in range(dag.graph.n_tiers):
            if tier == 0 and dag.passes.order:
                find_distances_by_passes(dag)
            else:
                find_distances(dag, tier)
            find_tight_arcs(dag, tier)
        if dag.passes.order and not dag.passes.climbs.offsets:
            is_ordered = order_trees(dag)
    elif (dag.by_levels or not dag.scratch.depths or dag.graph.beyond < INFINITY
          or not search_by_depths(dag)):
        search_by_levels(dag, dag.by_levels)
        is_ordered = dag.by_levels and (dag.n_steps <= MAX_LEVELS_PER_VERTEX * dag.n_visited
                                        or dag.forced_hops == BY_LEVELS)
    if not is_ordered:
        order_steps(dag)
    if not dag.lists_every_step:
        drop_childless_steps(dag)
    if IS_SET(dag.cancelled):  # the DAGs may be unfinished, and later passes need not run
        forget(dag)
    elif is_widespread(dag):
        sort_visited(dag, dag.visited)
    return 0


cdef void drop_childless_steps(Dag* dag) noexcept nogil:
    """Remove the steps without children, at which the recursion has nothing to do."""
    cdef Step* steps = dag.steps
    cdef Py_ssize_t i, kept = 0
    for i in range(dag.n_steps):
        steps[kept] = steps[i]
        kept += steps[i].n_children != 0
    dag.n_steps = kept


cdef int traverse(Dag* dag, const int32_t* roots, Py_ssize_t n_roots) except -1 nogil:
    """Search and count from one batch of roots."""
    cdef Py_ssize_t lane
    forget(dag)
    for lane in range(n_roots):
        add_root(dag, roots[lane], lane)
    search(dag)
    count_paths(dag)
    return 0


cdef int choose_search(Dag* dag) except -1 nogil:
    """Try on one batch whether the levels serve as steps, or a merged order is much shorter.

    Levels win in graphs of random wiring. The batch is always the same, so every thread
    chooses alike.
    """
    cdef Py_ssize_t vertex, on_levels
    dag.by_levels = dag.forced_hops in (BY_TRIAL, BY_LEVELS)
    if dag.forced_hops != BY_TRIAL or dag.graph.n_tiers or dag.graph.n_vertices <= TOO_FEW_TO_TRY:
        return 0
    for vertex in range(dag.graph.n_vertices // (4 * LANES) * LANES, dag.graph.n_vertices):
        if dag.n_roots < LANES and dag.graph.offsets[vertex] < dag.graph.offsets[vertex + 1]:
            add_root(dag, vertex, dag.n_roots)
    search_by_levels(dag, False)
    on_levels = dag.n_steps
    order_steps(dag)
    dag.by_levels = on_levels <= COST_OF_MERGING * dag.n_steps
    forget(dag)
    return 0


cdef int order_trees(Dag* dag) except -1 nogil:
    """Without ties each lane's DAG is a tree, and its levels order it, which in a shallow graph
    is quicker than `order_steps`. Returns False at the first tie.
    """
    cdef const int32_t* offsets = dag.graph.offsets
    cdef const Mask* tight = dag.tight
    cdef Mask* arriving = dag.scratch.pending
    cdef Mask* seen = <Mask*> dag.scratch.place
    cdef Step* steps = dag.steps
    cdef Child* children
    cdef Py_ssize_t i, arc, first, listed, level_start, level_end = 0, top = 0, found = 0
    cdef int32_t vertex
    cdef Mask tied = 0
    for i in range(dag.n_roots):
        vertex = steps[top].vertex = dag.roots[i].vertex
        top += arriving[vertex] == 0
        arriving[vertex] |= dag.roots[i].lanes
        seen[vertex] |= dag.roots[i].lanes
    while top > level_end:
        level_start, level_end, first = level_end, top, found
        make_room(dag, found + dag.graph.n_arcs)
        children = dag.children
        for i in range(level_start, level_end):
            vertex, listed = steps[i].vertex, found
            steps[i].lanes, arriving[vertex] = arriving[vertex], 0
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                children[found] = Child(dag.graph.heads[arc], tight[arc] & steps[i].lanes)
                found += children[found].lanes != 0
            steps[i].n_children = found - listed
        for i in range(first, found):
            vertex = children[i].vertex
            tied |= seen[vertex] & children[i].lanes
            if tied:
                break
            steps[top].vertex = vertex
            top += arriving[vertex] == 0
            arriving[vertex] |= children[i].lanes
            seen[vertex] |= children[i].lanes
        if tied or IS_SET(dag.cancelled):
            memset(arriving, 0, dag.graph.n_vertices * sizeof(Mask))
            break
    memset(seen, 0, dag.graph.n_vertices * sizeof(Mask))
    dag.n_steps, dag.n_children = top, found
    return not tied


cdef int order_steps(Dag* dag) except -1 nogil:
    """Sort all lanes' DAGs topologically, in as few steps as comes cheaply.

    A depth-first search starts from the last vertices found, in all their lanes. Where a
    child is still pending, it first takes that child in the lanes that need it.
    """
    cdef const int32_t* offsets = dag.graph.offsets
    cdef const int32_t* heads = dag.graph.heads
    cdef const Mask* tight = dag.tight
    cdef Mask* pending = dag.scratch.pending
    cdef OpenStep* stack = dag.scratch.stack
    cdef OpenStep frame
    cdef Py_ssize_t i, depth
    cdef int32_t vertex, end
    cdef Mask needed

    dag.n_steps = dag.n_children = 0
    for i in range(dag.n_visited):
        pending[dag.visited[i]] = dag.reached[dag.visited[i]]
    for i in reversed(range(dag.n_visited)):
        vertex = dag.visited[i]
        if IS_SET(dag.cancelled):
            pending[vertex] = 0
        if not pending[vertex] or add_step(dag, vertex, pending[vertex]):
            continue
        frame, depth = OpenStep(vertex, pending[vertex], offsets[vertex]), 0
        while True:
            needed, end = 0, offsets[frame.vertex + 1]
            while frame.arc < end and not needed:
                vertex = heads[frame.arc]
                needed = tight[frame.arc] & frame.lanes & pending[vertex]
                frame.arc += 1
            if not needed:
                add_step(dag, frame.vertex, frame.lanes)
                if not depth:
                    break
                depth -= 1
                frame = stack[depth]
            elif not add_step(dag, vertex, needed):
                if depth == dag.n_visited:  # the stack is a path in one lane, so this is a cycle
                    with gil:
                        raise ValueError("the lengths are too far apart to order the paths")
                stack[depth] = frame
                frame, depth = OpenStep(vertex, needed, offsets[vertex]), depth + 1
    reverse_steps(dag)
    return 0


cdef inline int add_step(Dag* dag, int32_t vertex, Mask lanes) except -1 nogil:
    """List the vertex with its children, and return 1; or 0 if any of them is pending."""
    cdef const int32_t* heads = dag.graph.heads
    cdef const Mask* tight = dag.tight
    cdef Mask* pending = dag.scratch.pending
    cdef Py_ssize_t arc, found = 0
    cdef Mask leading, blocked = 0
    make_room(dag, dag.n_children + dag.graph.n_arcs)
    cdef Child* children = dag.children + dag.n_children
    # Written without a branch: whether an arc is tight cannot be predicted.
    for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
        leading = tight[arc] & lanes
        blocked |= leading & pending[heads[arc]]
        children[found] = Child(heads[arc], leading)
        found += leading != 0
    if blocked:
        return 0
    pending[vertex] &= ~lanes
    dag.steps[dag.n_steps] = Step(vertex, lanes, found)
    dag.n_steps += 1
    dag.n_children += found
    return 1


cdef void reverse_steps(Dag* dag) noexcept nogil:
    cdef Step* steps = dag.steps
    cdef Child* children = dag.children
    cdef Py_ssize_t i, last = dag.n_steps - 1
    for i in range(dag.n_steps // 2):
        steps[i], steps[last - i] = steps[last - i], steps[i]
    last = dag.n_children - 1
    for i in range(dag.n_children // 2):
        children[i], children[last - i] = children[last - i], children[i]
