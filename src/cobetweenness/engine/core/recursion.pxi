# Brandes's recursion on the DAGs: the one that every measure uses.
#
# In the paper's terms `count` is σ, the number of shortest paths from the root. With
#
#     credit[v] = weight[v] / count[v] + Σ credit[child]
#
# and onward[v] = Σ credit[child], the dependency δ of the root on v is count[v] · onward[v], and
# the flow on an arc is count[tail] · credit[head].
#
# Each arc may also have a factor, and a path then counts as the product of its arcs' factors.

cdef double LARGEST_PLAIN_COUNT = 1e250  # leaves room for weight / count


cdef void count_paths(Dag* dag) noexcept nogil:
    """Fill `dag.count`, in the narrowest numbers that hold the counts: 16 bits, doubles, or
    doubles with exponents.
    """
    if dag.even_share:
        share_evenly(dag)
        return
    dag.scaled = False
    if dag.counts16 and count_in_16_bits(dag):
        return
    dag.counts16 = NULL
    if dag.always_scaled or not spread_counts(dag, dag.count, NULL):
        find_exponents(dag)
        dag.scaled = True
        spread_counts(dag, dag.count, NULL)


cdef void share_evenly(Dag* dag) noexcept nogil:
    """Split as routers do. The roots are destinations, so the arcs into a vertex are its next
    hops. Each gets the factor 1 / their number, so a path counts as its probability.
    """
    cdef Lanes one, zero
    cdef Lanes* share
    cdef Py_ssize_t i
    cdef int32_t vertex
    lanes_fill(&one, 1)
    lanes_fill(&zero, 0)
    for i in range(dag.n_visited):
        lanes_fill(&dag.even_share[dag.visited[i]], 0)
    for i in range(dag.n_children):
        lanes_add(&dag.even_share[dag.children[i].vertex], &one, dag.children[i].lanes)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        share = &dag.even_share[vertex]
        lanes_divide(share, &one, share, lanes_shorter(&zero, 0, share))
        lanes_fill(&dag.count[vertex], 0)
        lanes_add(&dag.count[vertex], &one, dag.reached[vertex])
    dag.scaled = True


cdef bint count_in_16_bits(Dag* dag) noexcept nogil:
    """Count paths in 16 bits, and return whether they fit. `counts16` is zero before and after."""
    cdef const Step* steps = dag.steps
    cdef const Child* child = dag.children
    cdef const Child* end
    cdef Counts16* counts16 = dag.counts16
    cdef Counts16 here
    cdef Py_ssize_t i
    cdef int most = 0
    cdef int32_t vertex
    if not dag.n_visited:  # the search was cancelled
        return True
    for i in range(LANES):
        here.x[i] = 1
    for i in range(dag.n_roots):
        counts16_add(&counts16[dag.roots[i].vertex], &here, dag.roots[i].lanes)
    for i in range(dag.n_steps):
        here, end = counts16[steps[i].vertex], child + steps[i].n_children
        while child < end:
            counts16_add(&counts16[child.vertex], &here, child.lanes)
            child += 1
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        most = max(most, lanes_from_counts16(&dag.count[vertex], &counts16[vertex]))
        memset(&counts16[vertex], 0, sizeof(Counts16))
    return most < MAX_COUNT16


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


cdef inline void weigh(Dag* dag, int32_t vertex, const Lanes* weight,
                       const double* share) noexcept nogil:
    """Make the vertex a target. share[vertex] is the part of the paths ending there that count as
    lying on it; without `share`, only the flows on arcs are wanted.
    """
    cdef Lanes own
    lanes_divide(&own, weight, &dag.count[vertex], dag.reached[vertex])
    lanes_copy(&dag.credit[vertex], &own)
    if share:
        lanes_scale(&dag.onward[vertex], &own, share[vertex])


cdef void accumulate(Dag* dag, bint of_vertices, const uint8_t* barrier) noexcept nogil:
    """Add the children's credits to `credit` and, for the loads of vertices, to `onward`.

    Every visited vertex must have been weighed. A barrier passes no credit on.
    """
    cdef const Step* steps = dag.steps
    cdef const Child* children = dag.children + dag.n_children
    cdef Lanes* credit = dag.credit
    cdef Lanes* onward = dag.onward
    cdef bint scaled = dag.scaled
    cdef Lanes below
    cdef Step step
    cdef Child child
    cdef Py_ssize_t i, j

    for i in reversed(range(dag.n_steps)):
        step = steps[i]
        children -= step.n_children
        if IS_SET(dag.cancelled):
            break
        lanes_prefetch(credit + steps[i - AHEAD].vertex)
        if of_vertices:
            lanes_prefetch(onward + steps[i - AHEAD].vertex)
        lanes_fill(&below, 0)
        if RARELY(scaled):
            for j in range(step.n_children):
                child = children[j]
                lanes_add(&below, rescale(dag, &credit[child.vertex], step.vertex, child),
                          child.lanes)
        else:
            for j in range(step.n_children):
                lanes_prefetch(credit + children[j - AHEAD].vertex)
                lanes_add(&below, &credit[children[j].vertex], children[j].lanes)
        if not RARELY(barrier and barrier[step.vertex]):
            lanes_add_all(&credit[step.vertex], &below)
        if of_vertices:
            lanes_add_all(&onward[step.vertex], &below)


cdef inline void read_dependency(const Dag* dag, int32_t vertex,
                                 Lanes* load) noexcept nogil:  # OUT
    lanes_multiply(load, &dag.count[vertex], &dag.onward[vertex])


cdef inline void add_arc_flow(Dag* dag, Lanes* flow, int32_t tail, int32_t arc) noexcept nogil:
    cdef Child child = Child(dag.graph.heads[arc], dag.tight[arc])
    if child.lanes:
        lanes_add_product(flow, &dag.count[tail],
                          rescale(dag, &dag.credit[child.vertex], tail, child), child.lanes)


cdef inline double sum_of(const Lanes* amount, Mask lanes) noexcept nogil:
    cdef Lanes kept
    if not lanes:
        return 0
    lanes_fill(&kept, 0)
    lanes_add(&kept, amount, lanes)
    return lanes_sum(&kept)


cdef inline int32_t* exponents(Dag* dag, Py_ssize_t vertex) noexcept nogil:
    return dag.exponent + vertex * LANES


cdef inline const Lanes* rescale(Dag* dag, const Lanes* amount, int32_t parent,
                                 Child child) noexcept nogil:
    """Return the parent's count in the child's unit, or the child's credit in the parent's."""
    cdef Py_ssize_t lane
    cdef int32_t shift
    if not RARELY(dag.scaled):
        return amount
    if dag.even_share:
        lanes_multiply(dag.scratch.spare, amount, &dag.even_share[child.vertex])
        return dag.scratch.spare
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
