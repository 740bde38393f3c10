# Both sweeps with lists of entries in place of rows, so that they cost what the searches reach.

cdef enum Wanted:  # which items, for a root
    ALL_ITEMS
    OTHER_ITEMS
    LATER_ITEMS


cdef class EntryList:
    """A growing list of the loads above 0, each with its root and its item."""

    cdef list arrays
    cdef int32_t[::1] roots, items
    cdef double[::1] loads
    cdef Py_ssize_t n

    def __init__(self, Py_ssize_t n_roots):
        self.allocate(8 * n_roots + LANES)

    cdef int allocate(self, Py_ssize_t size) except -1:
        self.arrays = [np.empty(size, kind) for kind in (np.int32, np.int32, float)]
        self.roots, self.items, self.loads = self.arrays
        return 0

    cdef int grow(self) except -1:
        full = self.arrays
        self.allocate(2 * self.loads.shape[0])
        for array, entries in zip(self.arrays, full):
            array[:self.n] = entries[:self.n]
        return 0

    cdef tuple filled(self):
        """Return the arrays, shrunk in place: a copy would cost as much as the sweep."""
        self.roots = self.items = self.loads = None
        for array in self.arrays:
            array.resize(self.n, refcheck=False)
        return tuple(self.arrays)

    cdef inline int add(self, const int32_t* roots, int32_t item, const Lanes* load,
                        Wanted wanted) except -1 nogil:
        cdef Lanes zero
        cdef Py_ssize_t lane
        lanes_fill(&zero, 0)
        cdef Mask lanes = lanes_shorter(&zero, 0, load)
        if RARELY(self.n + LANES > self.loads.shape[0]):
            with gil:
                self.grow()
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            self.roots[self.n], self.items[self.n] = roots[lane], item
            self.loads[self.n] = values(load)[lane]
            self.n += (roots[lane] < item or wanted == ALL_ITEMS
                       or (wanted == OTHER_ITEMS and roots[lane] != item))
        return 0


cdef int list_loads(Dag* dag, const int32_t* roots, const int32_t* item_of, bint of_vertices,
                    Wanted wanted, EntryList found) except -1 nogil:
    """List the loads above 0. `item_of` has each vertex's or arc's item, or -1 to skip it."""
    cdef Lanes load
    cdef Py_ssize_t i
    cdef int32_t vertex, arc
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        if of_vertices:
            if item_of[vertex] >= 0:
                read_dependency(dag, vertex, &load)
                found.add(roots, item_of[vertex], &load, wanted)
            continue
        for arc in range(dag.graph.offsets[vertex], dag.graph.offsets[vertex + 1]):
            if dag.tight[arc] and item_of[arc] >= 0:
                lanes_fill(&load, 0)
                add_arc_flow(dag, &load, vertex, arc)
                found.add(roots, item_of[arc], &load, wanted)
    return 0


cdef Py_ssize_t next_size(const int32_t[::1] firsts, Py_ssize_t start) noexcept nogil:
    """A batch ends before a component that it would cut in two, unless that leaves it half empty:
    both batches would visit all of that component.
    """
    cdef Py_ssize_t size = LANES
    if start + LANES >= firsts.shape[0]:
        return firsts.shape[0] - start
    while size > LANES // 2 and firsts[start + size - 1] == firsts[start + size]:
        size -= 1
    return LANES if firsts[start + size - 1] == firsts[start + size] else size


def list_sweep_one(Workspace space, arcs, senders, const int32_t[::1] firsts,
                   const int32_t[::1] item_of, bint of_vertices, bint only_later,
                   double[::1] own_loads):  # OUT, by vertex; or None
    """Return the dependency table's sources, items and loads, and `finish_batch`'s entries of P.

    `firsts` has the first vertex of each source's component, and ascends. `own_loads` are only for
    the vertices of an undirected network, and let a batch finish at once.
    """
    cdef Dag* dag = space.along(arcs)
    cdef SourceBatch sources = as_source_batch(senders), batch
    cdef EntryList found = EntryList(sources.n), finished = EntryList(sources.n)
    cdef bint may_finish = own_loads is not None
    cdef Py_ssize_t first = 0
    with nogil:
        while first < sources.n:
            batch = sub_batch(sources, first, next_size(firsts, first))
            space.start_at(firsts[first])
            first += batch.n
            start_batch(space, batch, of_vertices)
            find_dependencies(space, of_vertices, NULL)
            if may_finish and dag.n_visited == batch.n:
                finish_batch(space, batch, &item_of[0], &own_loads[0])
                list_loads(dag, batch.vertices, &item_of[0], True,
                           LATER_ITEMS if only_later else OTHER_ITEMS, finished)
            else:
                list_loads(dag, batch.vertices, &item_of[0], of_vertices, ALL_ITEMS, found)
    return found.filled(), finished.filled()


cdef void finish_batch(Workspace space, SourceBatch batch, const int32_t* item_of,
                       double* own_loads) noexcept nogil:  # OUT
    """Run sweep 2 for a batch that reaches nothing but itself, such as a few small components.

    No other source reaches it either, so its part of the table is whole, and its DAGs serve again.
    """
    cdef Dag* dag = &space.dag
    cdef Lanes table[LANES]
    cdef Lanes zero, load
    cdef Mask lanes
    cdef Py_ssize_t i, lane
    cdef double total
    lanes_fill(&zero, 0)
    for i in range(batch.n):
        lanes_fill(&table[i], 0)
    for i in range(batch.n):
        if item_of[batch.vertices[i]] < 0:
            continue
        read_dependency(dag, batch.vertices[i], &load)
        lanes, total = lanes_shorter(&zero, 0, &load), 0
        while lanes:
            lane = first_lane(lanes)
            lanes &= lanes - 1
            values(&table[lane])[i] = values(&load)[lane]
            total += values(&load)[lane]
        own_loads[batch.vertices[i]] = total
    for i in range(batch.n):
        weigh(dag, batch.vertices[i], &table[i], &space.source_share[0])
    accumulate(dag, True, NULL)


def list_sweep_two(Workspace space, arcs, const int32_t[::1] roots, const int32_t[::1] firsts,
                   table, const int32_t[::1] item_of, bint of_vertices, bint only_later):
    """Return P's entries in these rows. `table` is the dependency table as CSR, by item."""
    cdef Dag* dag = space.along(arcs)
    cdef const Py_ssize_t[::1] offsets = table[0]
    cdef const int32_t[::1] sources = table[1]
    cdef const double[::1] loads = table[2]
    cdef const double* share = &space.source_share[0] if of_vertices else NULL
    cdef EntryList found = EntryList(roots.shape[0])
    cdef Py_ssize_t first = 0, size, i, lane
    with nogil:
        while first < roots.shape[0]:
            size = next_size(firsts, first)
            space.start_at(firsts[first])
            add_items_as_roots(space, &roots[first], size, not of_vertices)
            search(dag)
            count_paths(dag)
            for i in range(dag.n_visited):
                lanes_fill(&dag.credit[dag.visited[i]], 0)
            for lane in range(size):
                for i in range(offsets[roots[first + lane]], offsets[roots[first + lane] + 1]):
                    values(&dag.credit[sources[i]])[lane] = loads[i]
            for i in range(dag.n_visited):
                weigh(dag, dag.visited[i], &dag.credit[dag.visited[i]], share)
            accumulate(dag, of_vertices, NULL)
            list_loads(dag, &roots[first], &item_of[0], of_vertices,
                       LATER_ITEMS if only_later else OTHER_ITEMS, found)
            first += size
    return found.filled()
