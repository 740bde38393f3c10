# The memory that one thread works in.

HOP_SEARCHES = {None: BY_TRIAL, "levels": BY_LEVELS, "merged": MERGED, "depths": BY_DEPTHS}


cdef const int32_t* indices(const int32_t[::1] array) except? NULL:
    return &array[0] if array.shape[0] else NULL


cdef Adjacency as_lists(lists) except *:
    cdef Adjacency found = Adjacency(NULL, NULL, NULL)
    cdef const double[::1] lengths
    if lists is not None:
        found.offsets, found.vertices = indices(lists.offsets), indices(lists.vertices)
        lengths = lists.lengths
        if lengths.shape[0]:
            found.lengths = &lengths[0]
    return found


cdef struct Rule:  # see `RuleParameters` in kernel_args.py
    const int32_t* groups
    const double* destinations
    double rate, unit
    bint has_function, constrained


cdef Rule as_rule(rule) except *:
    if rule is None:
        return Rule(NULL, NULL, 0, 1, False, False)
    cdef Rule found = Rule(NULL, NULL, rule.rate, rule.unit, rule.decay is not None,
                           rule.constrained)
    cdef const double[::1] destinations = rule.destinations
    if rule.groups is not None:
        found.groups = indices(rule.groups)
    if destinations is not None:
        found.destinations = &destinations[0]
    return found


cdef class Workspace:
    """Buffers for the traversals of one network, by one thread at a time."""

    cdef Dag dag
    cdef list buffers
    cdef object arcs  # keeps alive what `dag` points to
    cdef const uint8_t[::1] cancelled, is_zone
    cdef const int32_t[::1] link_tails, link_arcs, original
    cdef const double[::1] source_weight, source_share, target_weight, target_share
    cdef Lanes* layers[2]
    cdef Workspace other
    cdef Rule rule
    cdef object decay_function
    cdef int32_t* noted  # see reach.pxi
    cdef uint8_t* is_noted
    cdef Py_ssize_t n_noted
    cdef Py_ssize_t first  # see `start_at`
    cdef public object sums  # for totals.py, which keeps them zero between tasks

    def __init__(self, network, const uint8_t[::1] cancelled):
        cdef Dag* dag = &self.dag
        cdef Py_ssize_t n = len(network.original), n_arcs = len(network.forward.heads)
        self.buffers = [network.rule]
        self.rule = as_rule(network.rule)
        self.decay_function = network.rule and network.rule.decay
        self.cancelled = cancelled
        self.original = network.original
        self.source_weight, self.source_share = network.sources
        self.target_weight, self.target_share = network.targets
        self.is_zone = network.is_zone
        if self.is_zone is not None:
            dag.graph.is_zone = &self.is_zone[0]
        dag.cancelled = &cancelled[0]
        dag.graph.n_vertices, dag.graph.n_arcs = n, n_arcs
        dag.graph.beyond, dag.graph.slack = network.beyond, network.slack
        # Lists that are filled without a branch are written one place past their end.
        # Pages of `steps` and `exponent` that no batch needs are never touched.
        dag.reached = <Mask*> self.allocate(n * sizeof(Mask))
        dag.scratch.pending = <Mask*> self.allocate(n * sizeof(Mask))
        dag.leaving = <Mask*> self.allocate(n * sizeof(Mask))
        dag.tight = <Mask*> self.allocate(n_arcs * sizeof(Mask))
        dag.scratch.place = <int32_t*> self.allocate(n * sizeof(int32_t))
        dag.visited = <int32_t*> self.allocate((n + 1) * sizeof(int32_t))
        dag.steps = <Step*> self.allocate((n * LANES + 2 * AHEAD) * sizeof(Step), False) + AHEAD
        dag.scratch.queue = <int32_t*> self.allocate((3 * n + SPARE_SCANS + 1) * sizeof(int32_t),
                                                     False)
        dag.scratch.state = <uint8_t*> self.allocate(n)
        dag.scratch.heap = <Waiting*> self.allocate((n + 1) * sizeof(Waiting), False)
        dag.scratch.stack = <OpenStep*> self.allocate((n + 1) * sizeof(OpenStep), False)
        dag.exponent = <int32_t*> self.allocate(n * LANES * sizeof(int32_t), False)
        dag.count = self.allocate_lanes(n)
        dag.onward = self.allocate_lanes(n)
        dag.distance = dag.decay = dag.credit = self.allocate_lanes(n)
        self.noted = <int32_t*> self.allocate((n + 1) * sizeof(int32_t))
        self.is_noted = <uint8_t*> self.allocate(n)
        dag.scratch.spare = self.allocate_lanes(1)
        if network.splits_at_hops:
            dag.even_share = self.allocate_lanes(n)
        hops, counts = network.methods.hops, network.methods.counts
        dag.forced_hops, dag.always_scaled = HOP_SEARCHES[hops], counts == "exponents"
        if counts is None:
            dag.counts16 = <Counts16*> self.allocate_lanes(n // 4 + 1, True)
        wants_depths = n > FEW_VERTICES if hops is None else hops == "depths"
        if wants_depths and n < NO_DEPTH and self.is_zone is None:
            dag.scratch.depths = <Depths*> self.allocate_lanes(n // 4 + 1)  # a quarter the size
        make_room(dag, n_arcs)

    def __dealloc__(self):
        free(self.dag.padded_children)

    cdef void start_at(self, Py_ssize_t first) noexcept nogil:
        """Let the lanes of the vertices from `first` on use the memory from its start.

        No search may reach an earlier vertex then. Small components thus take turns in the
        same few cache lines, and the rest of the memory is never touched.
        """
        cdef Dag* dag = &self.dag
        if dag.passes.order:  # they visit every vertex
            first = 0
        cdef Py_ssize_t shift = self.first - first
        self.first = first
        dag.count += shift
        dag.onward += shift
        dag.distance = dag.decay = dag.credit = dag.credit + shift
        if dag.counts16:
            dag.counts16 += shift

    cdef Lanes* layer(self, int i) except NULL:
        """Return a further array by vertex and lane, for the measures that need one."""
        if self.layers[i] == NULL:
            self.layers[i] = self.allocate_lanes(self.dag.graph.n_vertices)
        return self.layers[i]

    cpdef Workspace twin(self, network):
        """Return a second workspace, for the other direction or for a network with a closure."""
        if self.other is None:
            self.other = Workspace(network, self.cancelled.base)
        return self.other

    cdef void* allocate(self, Py_ssize_t size, bint zeroed=True) except NULL:
        """Allocate through NumPy, which asks for the huge pages that large graphs gain from."""
        if size <= 1 << 15:
            buffer = bytearray(size or 1)
        elif zeroed and 1 << 18 < size < 1 << 22:  # the system clears only the pages that are used
            buffer = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
        else:
            buffer = np.zeros(size, "B") if zeroed else np.empty(size, "B")
        self.buffers.append(buffer)
        cdef Py_buffer view
        PyObject_GetBuffer(buffer, &view, 0)
        PyBuffer_Release(&view)
        return view.buf

    cdef Lanes* allocate_lanes(self, Py_ssize_t size, bint zeroed=False) except NULL:
        cdef size_t address = <size_t> self.allocate(size * sizeof(Lanes) + 63, zeroed)
        return <Lanes*> ((address + 63) & ~(<size_t> 63))

    cdef Dag* along(self, arcs) except NULL:
        """Return the DAG, set to follow the network's forward or backward arcs."""
        self.dag.lists_every_step = False
        self.start_at(0)
        if arcs is self.arcs:
            return &self.dag
        cdef const int32_t[::1] offsets = arcs.offsets, heads = arcs.heads
        cdef const double[:, ::1] lengths
        cdef const double[::1] exact_below
        forget(&self.dag)
        self.arcs = arcs
        self.link_tails, self.link_arcs = arcs.link_tails, arcs.link_arcs
        self.dag.graph.offsets, self.dag.graph.heads = &offsets[0], &heads[0]
        if arcs.lengths is not None:
            lengths, exact_below = arcs.lengths, arcs.exact_below
            self.dag.graph.n_tiers = lengths.shape[0]
            self.dag.graph.lengths, self.dag.graph.exact_below = &lengths[0, 0], &exact_below[0]
        self.dag.rounds_failed = False
        self.dag.passes.order, passes = NULL, arcs.passes(self.cancelled)
        if passes is not None:
            self.dag.passes = Passes(indices(passes.order), as_lists(passes.pulls),
                                     as_lists(passes.climbs))
        with nogil:
            choose_search(&self.dag)
        return &self.dag
