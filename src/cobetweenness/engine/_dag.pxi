# The shortest-path DAGs of one batch of roots, one lane per root.

cdef extern from "lanes.h" nogil:
    enum: LANES
    ctypedef uint32_t Mask
    ctypedef struct Lanes:
        pass
    bint RARELY(bint condition)
    bint IS_SET(const uint8_t* flag)
    void PREFETCH(const void* address)
    void lanes_fill(Lanes* a, double x)
    void lanes_copy(Lanes* a, const Lanes* b)
    void lanes_scale(Lanes* a, const Lanes* b, double x)
    void lanes_add(Lanes* a, const Lanes* b, Mask mask)
    void lanes_add_product(Lanes* a, const Lanes* b, const Lanes* c, Mask mask)
    void lanes_settle(Lanes* count, Lanes* credit, const Lanes* below, double share,
                      bint keep_count, Mask mask)
    Mask lanes_shorter(const Lanes* a, double x, const Lanes* b)
    Mask lanes_within(const Lanes* a, double x, const Lanes* b, double slack)
    double lanes_extend(const Lanes* a, double x, Lanes* b, Mask mask)
    bint lanes_exceed(const Lanes* a, double x)
    double lanes_sum(const Lanes* a)

cdef Mask ALL_LANES = 0xFFFFFFFF


cdef struct Step:  # a vertex, in some of the lanes
    int32_t vertex
    Mask lanes


cdef struct Frame:  # a step that waits for its children, from `arc` on
    int32_t vertex
    Mask lanes
    int32_t arc


cdef struct Waiting:  # a vertex in the heap
    double key
    int32_t vertex


cdef struct Dag:
    # The graph; see `Arcs` in network.py.
    const int32_t* offsets
    const int32_t* heads
    const double* lengths
    const double* exact_below
    Py_ssize_t n_vertices, n_arcs, n_tiers
    double beyond, slack

    # What a search finds. `reached` and `tight` are zero outside `visited`.
    Step roots[2 * LANES]
    int n_roots
    Mask* reached  # per vertex: the lanes whose root reaches it
    Mask* tight  # per arc: the lanes in whose DAG it lies
    int32_t* visited
    Py_ssize_t n_visited
    Step* steps  # in each lane, every vertex comes once and before its children
    Py_ssize_t n_steps

    # What the recursion works on.
    Lanes* count
    Lanes* credit
    bint scaled  # whether a count stands for count * 2**exponent
    int32_t* exponent

    # Scratch. `pending` and `place` are zero between uses.
    Mask* pending
    int32_t* place
    Waiting* heap
    Frame* stack
    Step* children
    Lanes* spare

    const uint8_t* cancelled


cdef inline double* values(const Lanes* lanes) noexcept nogil:
    return <double*> lanes


cdef inline Mask lane_bit(Py_ssize_t lane) noexcept nogil:
    return (<Mask> 1) << lane


cdef inline void reach(Dag* dag, int32_t vertex, Mask lanes) noexcept nogil:
    dag.visited[dag.n_visited] = vertex
    dag.n_visited += dag.reached[vertex] == 0
    dag.reached[vertex] |= lanes


cdef inline Py_ssize_t list_children(Dag* dag, Step step) noexcept nogil:
    """Put the step's children in `dag.children`, and return their number."""
    cdef const int32_t* heads = dag.heads
    cdef const Mask* tight = dag.tight
    cdef Step* children = dag.children
    cdef Py_ssize_t arc, found = 0
    cdef Mask lanes
    # Written without a branch: whether an arc is tight cannot be predicted.
    for arc in range(dag.offsets[step.vertex], dag.offsets[step.vertex + 1]):
        lanes = tight[arc] & step.lanes
        children[found].vertex = heads[arc]
        children[found].lanes = lanes
        found += lanes != 0
    return found


cdef void forget(Dag* dag) noexcept nogil:
    """Clear the last search, in time proportional to what it visited."""
    cdef Py_ssize_t i
    cdef int32_t vertex
    if 4 * dag.n_visited > dag.n_vertices:
        memset(dag.reached, 0, dag.n_vertices * sizeof(Mask))
        memset(dag.tight, 0, dag.n_arcs * sizeof(Mask))
    else:
        for i in range(dag.n_visited):
            vertex = dag.visited[i]
            dag.reached[vertex] = 0
            memset(dag.tight + dag.offsets[vertex], 0,
                   (dag.offsets[vertex + 1] - dag.offsets[vertex]) * sizeof(Mask))
    dag.n_visited = dag.n_steps = dag.n_roots = 0


cdef inline void add_root(Dag* dag, int32_t vertex, Py_ssize_t lane) noexcept nogil:
    dag.roots[dag.n_roots] = Step(vertex, lane_bit(lane))
    dag.n_roots += 1
