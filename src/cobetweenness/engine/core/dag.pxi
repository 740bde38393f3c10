# The shortest-path DAGs of one batch of roots, one lane per root.

cdef extern from "lanes.h" nogil:
    enum: LANES
    enum: STRIP
    ctypedef uint32_t Mask
    ctypedef struct Lanes:
        pass
    bint RARELY(bint condition)
    bint IS_SET(const uint8_t* flag)
    int first_lane(Mask mask)
    void PREFETCH(const void* address)
    void lanes_prefetch(const Lanes* a)
    void row_prefetch(const char* row)
    void lanes_to_row(const Lanes* a, double* row)
    void lanes_from_rows(Lanes* strip, double** rows, size_t at)
    void lanes_to_rows(const Lanes* strip, double** rows, size_t at)
    void lanes_fill(Lanes* a, double x)
    void lanes_copy(Lanes* a, const Lanes* b)
    void lanes_scale(Lanes* a, const Lanes* b, double x)
    void lanes_divide(Lanes* a, const Lanes* b, const Lanes* c, Mask mask)
    void lanes_add(Lanes* a, const Lanes* b, Mask mask)
    void lanes_add_product(Lanes* a, const Lanes* b, const Lanes* c, Mask mask)
    void lanes_multiply(Lanes* a, const Lanes* b, const Lanes* c)
    void lanes_add_all(Lanes* a, const Lanes* b)
    Mask lanes_shorter(const Lanes* a, double x, const Lanes* b)
    Mask lanes_within(const Lanes* a, double x, const Lanes* b, double slack)
    double lanes_extend(const Lanes* a, double x, Lanes* b, Mask mask)
    void lanes_lower(Lanes* a, const Lanes* b, double x)
    bint lanes_replace(Lanes* a, const Lanes* b)
    double lanes_least(const Lanes* a)
    bint lanes_exceed(const Lanes* a, double x)
    double lanes_sum(const Lanes* a)
    void add_squares(double* a, size_t a_stride, double* b, size_t b_stride, double factor)

    enum: MAX_COUNT16
    ctypedef struct Counts16:
        int16_t x[LANES]
    void counts16_add(Counts16* a, const Counts16* b, Mask mask)
    int lanes_from_counts16(Lanes* a, const Counts16* b)

    enum: NO_DEPTH
    ctypedef struct Depths:
        int16_t x[LANES]
    void depths_fill(Depths* a, int16_t x)
    void depths_next(Depths* a, const Depths* b)
    bint depths_lower(Depths* a, const Depths* b)
    Mask depths_equal(const Depths* a, const Depths* b)

cdef Mask ALL_LANES = 0xFFFFFFFF

cdef enum:
    FEW_VERTICES = 2 * LANES  # too few batches to gain from a better order, search or folding
    ROOTS_PER_LANE = 2  # an undirected link is searched from both ends
    AHEAD = 8  # how far down a list to prefetch; `steps` has that much padding at both ends
    SPARE_SCANS = 1024  # for the corrections among the roots themselves

cdef enum:  # a vertex's `state` in a search; QUEUED has all bits of SCANNED
    UNSCANNED = 0
    SCANNED = 1
    QUEUED = 3


cdef enum HopSearch:  # see `Methods` in methods.py
    BY_TRIAL
    BY_LEVELS
    MERGED
    BY_DEPTHS


cdef struct Step:  # a vertex, in some of the lanes
    int32_t vertex
    Mask lanes
    int32_t n_children


cdef struct Child:  # where a step leads, in some of its lanes
    int32_t vertex
    Mask lanes


cdef struct Lead:  # an arc, in some of the lanes; a search keeps these where the children will be
    int32_t arc
    Mask lanes


cdef struct OpenStep:  # a step that waits for its children, from `arc` on
    int32_t vertex
    Mask lanes
    int32_t arc


cdef struct Waiting:  # a vertex in the heap
    double key
    int32_t vertex


cdef struct Graph:  # see `Arcs` in network.py
    const int32_t* offsets
    const int32_t* heads
    const double* lengths
    const double* exact_below
    Py_ssize_t n_vertices, n_arcs, n_tiers
    const uint8_t* is_zone  # NULL, or per vertex: whether paths may only start and end there
    double beyond  # the first distance that the cutoff excludes
    double slack  # distances tie up to this factor


cdef struct Adjacency:  # see `WeightedAdjacency` and `Passes` in distances.py
    const int32_t* offsets
    const int32_t* vertices
    const double* lengths


cdef struct Passes:
    const int32_t* order  # NULL for the heap
    Adjacency pulls, climbs


cdef struct Scratch:  # between uses `pending`, `place` and `state` are zero, and `depths` NO_DEPTH
    Mask* pending
    int32_t* place
    Waiting* heap
    OpenStep* stack
    int32_t* queue
    uint8_t* state
    Depths* depths
    bint has_depths  # they are filled at their first use
    Lanes* spare


cdef struct Dag:
    Graph graph
    Passes passes
    Scratch scratch
    bint lists_every_step  # also those without children
    HopSearch forced_hops
    bint always_scaled  # set when `Methods` forces counts with exponents
    bint by_levels  # see `choose_search`
    bint rounds_failed  # see `find_distances_by_passes`

    # What a search finds. `reached` and `tight` are zero outside `visited`.
    Child roots[ROOTS_PER_LANE * LANES]
    int n_roots
    Mask* leaving  # per vertex: the lanes that start there, and so may leave even a zone
    Mask* reached  # per vertex: the lanes whose root reaches it
    Mask* tight  # per arc: the lanes in whose DAG it lies
    int32_t* visited
    Py_ssize_t n_visited
    Step* steps  # in each lane, every vertex comes once and before its children
    Py_ssize_t n_steps
    Child* children  # those of the first step, then of the second, and so on
    Child* padded_children  # the same memory, from AHEAD places before
    Py_ssize_t n_children, room_for_children

    Lanes* distance  # per vertex, until the recursion takes that memory for `credit`
    Lanes* decay  # a rule's factor for that distance, which takes the same memory in between

    # What the recursion works on.
    Lanes* count
    Lanes* credit
    Lanes* onward
    Counts16* counts16  # NULL once counts have outgrown them
    bint scaled  # whether each arc has a factor, which `rescale` applies
    int32_t* exponent  # a count stands for count * 2**exponent
    Lanes* even_share  # NULL, or per vertex the factor of the arcs into it; see `share_evenly`

    const uint8_t* cancelled


cdef inline double* values(const Lanes* lanes) noexcept nogil:
    return <double*> lanes


cdef inline Mask lane_bit(Py_ssize_t lane) noexcept nogil:
    return (<Mask> 1) << lane


cdef inline Mask may_leave(const Dag* dag, int32_t vertex) noexcept nogil:
    if dag.graph.is_zone and dag.graph.is_zone[vertex]:
        return dag.leaving[vertex]
    return ALL_LANES


cdef inline void reach(Dag* dag, int32_t vertex, Mask lanes) noexcept nogil:
    dag.visited[dag.n_visited] = vertex
    dag.n_visited += dag.reached[vertex] == 0
    dag.reached[vertex] |= lanes


cdef inline int make_room(Dag* dag, Py_ssize_t n_children) except -1 nogil:
    """Grow the list of children on demand: its worst case, every arc in every lane, is rare."""
    cdef Py_ssize_t room = 2 * n_children + 1
    cdef Child* larger
    if RARELY(n_children >= dag.room_for_children):
        larger = <Child*> realloc(dag.padded_children, (AHEAD + room) * sizeof(Child))
        if larger == NULL:
            with gil:
                raise MemoryError("no memory is left for the shortest paths of a batch")
        memset(larger, 0, AHEAD * sizeof(Child))
        dag.padded_children, dag.children, dag.room_for_children = larger, larger + AHEAD, room
    return 0


cdef inline bint is_widespread(Dag* dag) noexcept nogil:
    return 4 * dag.n_visited > dag.graph.n_vertices


cdef const int32_t* sort_visited(Dag* dag, int32_t* vertices) noexcept nogil:
    """List the visited vertices so that a pass over them goes through memory in order."""
    cdef Py_ssize_t vertex, found = 0
    for vertex in range(dag.graph.n_vertices):
        vertices[found] = vertex
        found += dag.reached[vertex] != 0
    return vertices


cdef void forget(Dag* dag) noexcept nogil:
    """Clear the last search, in time proportional to what it visited."""
    cdef Py_ssize_t i
    cdef int32_t vertex
    if is_widespread(dag):
        memset(dag.reached, 0, dag.graph.n_vertices * sizeof(Mask))
        memset(dag.tight, 0, dag.graph.n_arcs * sizeof(Mask))
    else:
        for i in range(dag.n_visited):
            vertex = dag.visited[i]
            dag.reached[vertex] = 0
            memset(dag.tight + dag.graph.offsets[vertex], 0,
                   (dag.graph.offsets[vertex + 1] - dag.graph.offsets[vertex]) * sizeof(Mask))
    for i in range(dag.n_roots):
        dag.leaving[dag.roots[i].vertex] = 0
    dag.n_visited = dag.n_steps = dag.n_children = dag.n_roots = 0


cdef inline void add_root(Dag* dag, int32_t vertex, Py_ssize_t lane) noexcept nogil:
    add_link_end(dag, vertex, lane)
    dag.leaving[vertex] |= lane_bit(lane)


cdef inline void add_link_end(Dag* dag, int32_t vertex, Py_ssize_t lane) noexcept nogil:
    """Add a link's end as a root. If it is a zone, only paths that start there may pass it."""
    dag.roots[dag.n_roots] = Child(vertex, lane_bit(lane))
    dag.n_roots += 1


cdef inline Py_ssize_t count_batches(Py_ssize_t n_roots) noexcept nogil:
    return (n_roots + LANES - 1) // LANES


cdef inline Py_ssize_t batch_size(Py_ssize_t first, Py_ssize_t total) noexcept nogil:
    return min(<Py_ssize_t> LANES, total - first)
