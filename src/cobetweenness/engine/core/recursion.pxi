# Brandes's recursion on the DAGs: the one that every measure uses.
#
# In the paper's terms `count` is σ, the number of shortest paths from the root. With
#
#     credit[v] = weight[v] / count[v] + Σ credit[child]
#
# the dependency δ of the root on v is count[v] · Σ credit[child], and the flow on an arc
# is count[tail] · credit[head].

cdef double LARGEST_PLAIN_COUNT = 1e250  # leaves room for weight / count

cdef enum:  # what a vertex does to paths, in the measures of groups
    OPEN = 0
    STOPS_PASSING = 1
    STOPS_ALL = 2


cdef void count_paths(Dag* dag) noexcept nogil:
    """Fill `dag.count`; only a batch whose counts overflow pays for exponents."""
    dag.scaled = False
    if not spread_counts(dag, dag.count, NULL):
        find_exponents(dag)
        dag.scaled = True
        spread_counts(dag, dag.count, NULL)


cdef void start_counts(Dag* dag, Lanes* count) noexcept nogil:
    cdef Lanes one
    cdef Py_ssize_t i
    for i in range(dag.n_visited):
        lanes_fill(&count[dag.visited[i]], 0)
    lanes_fill(&one, 1)
    for i in range(dag.n_roots):
        lanes_add(&count[dag.roots[i].vertex], &one, dag.roots[i].lanes)


cdef bint spread_counts(Dag* dag, Lanes* count, const uint8_t* barrier) noexcept nogil:
    """Count the paths that pass no barrier; return whether the counts stayed in range."""
    cdef const Step* steps = dag.steps
    cdef const Child* children = dag.children
    cdef const Child* child
    cdef bint scaled = dag.scaled
    cdef Lanes here
    cdef Step step
    cdef Py_ssize_t i

    start_counts(dag, count)
    for i in range(dag.n_steps):
        step, child = steps[i], children
        children += step.n_children
        if IS_SET(dag.cancelled):
            break
        if barrier and barrier[step.vertex]:
            continue
        if RARELY(scaled):
            while child < children:
                lanes_add(&count[child.vertex],
                          rescale(dag, &count[step.vertex], step.vertex, child[0]), child.lanes)
                child += 1
            continue
        lanes_prefetch(count + steps[i + AHEAD].vertex)
        lanes_copy(&here, &count[step.vertex])
        if lanes_exceed(&here, LARGEST_PLAIN_COUNT):
            return False
        while child < children:
            lanes_add(&count[child.vertex], &here, child.lanes)
            child += 1
    return True


cdef void accumulate(Dag* dag, const double* share, const uint8_t* barrier) noexcept nogil:
    """Turn the target weights in `dag.credit` into credits.

    With `share`, the dependencies replace `dag.count`; share[v] is the part of the paths
    ending at v that count as lying on it. Without, the counts stay, for `add_arc_flow`.
    """
    cdef const Step* steps = dag.steps
    cdef const Child* children = dag.children + dag.n_children
    cdef Lanes* count = dag.count
    cdef Lanes* credit = dag.credit
    cdef bint scaled = dag.scaled
    cdef Lanes below
    cdef Step step
    cdef Py_ssize_t i, j

    for i in reversed(range(dag.n_steps)):
        step = steps[i]
        children -= step.n_children
        if IS_SET(dag.cancelled):
            break
        if RARELY(scaled or barrier and barrier[step.vertex]):
            settle_with_care(dag, step, children, share, barrier)
            continue
        lanes_prefetch(count + steps[i - AHEAD].vertex)
        lanes_prefetch(credit + steps[i - AHEAD].vertex)
        lanes_fill(&below, 0)
        for j in range(step.n_children):
            lanes_add(&below, &credit[children[j].vertex], children[j].lanes)
        if share:
            lanes_settle(&count[step.vertex], &credit[step.vertex], &below, share[step.vertex],
                         False, step.lanes)
        else:
            lanes_settle(&count[step.vertex], &credit[step.vertex], &below, 0, True, step.lanes)


cdef void settle_with_care(Dag* dag, Step step, const Child* children, const double* share,
                           const uint8_t* barrier) noexcept nogil:
    """A step of `accumulate` with exponents or at a barrier, kept out of its inner loop."""
    cdef Lanes* count = &dag.count[step.vertex]
    cdef Lanes* credit = &dag.credit[step.vertex]
    cdef int stops = barrier[step.vertex] if barrier else OPEN
    cdef Lanes below, passed_on
    cdef Child child
    cdef Py_ssize_t j, lane

    lanes_fill(&below, 0)
    for j in range(step.n_children):
        child = children[j]
        lanes_add(&below, rescale(dag, &dag.credit[child.vertex], step.vertex, child), child.lanes)
    lanes_fill(&passed_on, 0)
    if stops == STOPS_PASSING:
        for lane in range(LANES):
            values(&passed_on)[lane] = values(credit)[lane] / values(count)[lane]
    lanes_settle(count, credit, &below, share[step.vertex] if share else 0, not share, step.lanes)
    if stops:
        lanes_extend(&passed_on, 0, credit, step.lanes)


cdef inline void add_arc_flow(Dag* dag, Lanes* flow, int32_t tail, int32_t arc) noexcept nogil:
    cdef Child child = Child(dag.graph.heads[arc], dag.tight[arc])
    if child.lanes:
        lanes_add_product(flow, &dag.count[tail],
                          rescale(dag, &dag.credit[child.vertex], tail, child), child.lanes)


cdef inline int32_t* exponents(Dag* dag, Py_ssize_t vertex) noexcept nogil:
    return dag.exponent + vertex * LANES


cdef inline const Lanes* rescale(Dag* dag, const Lanes* amount, int32_t parent,
                                 Child child) noexcept nogil:
    """The parent's count in the child's unit, or the child's credit in the parent's."""
    cdef Py_ssize_t lane
    cdef int32_t shift
    if not RARELY(dag.scaled):
        return amount
    lanes_copy(dag.scratch.spare, amount)
    for lane in range(LANES):
        shift = exponents(dag, parent)[lane] - exponents(dag, child.vertex)[lane]
        if shift and child.lanes & lane_bit(lane):
            values(dag.scratch.spare)[lane] = ldexp(values(amount)[lane], shift)
    return dag.scratch.spare


cdef void find_exponents(Dag* dag) noexcept nogil:
    """Choose a unit for each count, by counting in numbers that carry their exponent.

    Units go in strides of 2**256, so most arcs join two counts of the same unit.
    """
    cdef double stride = ldexp(1, 256)
    cdef double* here
    cdef double* there
    cdef int32_t* unit
    cdef int32_t* child_unit
    cdef Step step
    cdef Child child
    cdef Py_ssize_t i, lane, listed = 0

    start_counts(dag, dag.count)
    for i in range(dag.n_visited):
        memset(exponents(dag, dag.visited[i]), 0, LANES * sizeof(int32_t))
    for i in range(dag.n_steps):
        if IS_SET(dag.cancelled):
            break
        step = dag.steps[i]
        here, unit = values(&dag.count[step.vertex]), exponents(dag, step.vertex)
        for lane in range(LANES):
            if here[lane] > stride:
                here[lane] /= stride
                unit[lane] += 256
        for _ in range(step.n_children):
            child = dag.children[listed]
            listed += 1
            there, child_unit = values(&dag.count[child.vertex]), exponents(dag, child.vertex)
            for lane in range(LANES):
                if not child.lanes & lane_bit(lane):
                    continue
                if child_unit[lane] < unit[lane]:
                    there[lane] = ldexp(there[lane], child_unit[lane] - unit[lane])
                    child_unit[lane] = unit[lane]
                if child_unit[lane] == unit[lane]:
                    there[lane] += here[lane]
                else:
                    there[lane] += ldexp(here[lane], unit[lane] - child_unit[lane])
