# Flows: the load of the paths that meet any, or all, of some members.
#
# It is the recursion of recursion.pxi, with a second count and a second credit for the selected
# paths. It goes by arcs instead of children, since a member may be one of several parallel edges.
# Every load is a sum of products, never a difference, so it is exactly 0 where no path goes.

cdef struct Selection:
    const uint8_t* is_member  # per vertex
    const double* member_share  # per arc: the fraction of its paths that use a member edge
    Py_ssize_t needed  # how many members a path must meet
    bint is_any  # whether `needed` is 1 of several


cdef struct Layers:  # per vertex
    Lanes* selected  # how many paths to it are selected; for "all", meet the most members
    Lanes* missed  # for "any": how many are not yet selected
    Lanes* met  # for "all": that number of members
    Lanes* onward  # the credit of the paths from it on that complete the selection
    # For "all", so that only the surroundings of the selected paths cost arithmetic:
    Mask* past  # the lanes in which `met` is above 0
    Mask* live  # those in which `onward` is; in the others it means nothing
    uint8_t* is_filled  # whether `selected` and `met` are


cdef struct Loads:  # OUT. BEFORE and AFTER mean something only with a single member.
    double* on_arcs[3]
    double* passing[2]
    double* origins
    double* destinations
    double* trips  # NULL, or a row for each lane, by the caller's vertices
    Py_ssize_t width


cdef enum:
    BEFORE = 0
    AFTER = 1
    AS_MEMBER = 2  # what an arc would carry if all its paths used a member edge


cdef Selection as_selection(selection) except *:
    cdef const uint8_t[::1] is_member = selection.is_member
    cdef const double[::1] member_share = selection.member_share
    return Selection(&is_member[0], &member_share[0], selection.needed, selection.is_any)


cdef void count_any(Dag* dag, const Selection* chosen, Layers layers) noexcept nogil:
    cdef Lanes hit, missed, zero
    cdef Step step
    cdef Child child
    cdef Py_ssize_t i, arc
    cdef double share
    start_counts(dag, layers.missed)
    lanes_fill(&zero, 0)
    for i in range(dag.n_visited):
        lanes_fill(&layers.selected[dag.visited[i]], 0)
    for i in range(dag.n_steps):
        step = dag.steps[i]
        if IS_SET(dag.cancelled):
            break
        if chosen.is_member[step.vertex]:
            lanes_add(&layers.selected[step.vertex], &layers.missed[step.vertex], step.lanes)
            lanes_extend(&zero, 0, &layers.missed[step.vertex], step.lanes)
        for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
            child = Child(dag.graph.heads[arc], dag.tight[arc] & step.lanes)
            if not child.lanes:
                continue
            share = chosen.member_share[arc]
            lanes_scale(&hit, &layers.missed[step.vertex], share)
            lanes_add(&hit, &layers.selected[step.vertex], ALL_LANES)
            lanes_scale(&missed, &layers.missed[step.vertex], 1 - share)
            lanes_add(&layers.selected[child.vertex], rescale(dag, &hit, step.vertex, child),
                      child.lanes)
            lanes_add(&layers.missed[child.vertex], rescale(dag, &missed, step.vertex, child),
                      child.lanes)


cdef inline void fill_layers(Dag* dag, Layers layers, int32_t vertex) noexcept nogil:
    """Start a vertex with all its paths, since none has met a member yet."""
    if not layers.is_filled[vertex]:
        layers.is_filled[vertex] = True
        lanes_copy(&layers.selected[vertex], &dag.count[vertex])
        lanes_fill(&layers.met[vertex], 0)


cdef void count_all(Dag* dag, const Selection* chosen, Layers layers) noexcept nogil:
    """In a DAG, paths meet the members in one order. So a path to a vertex that has met fewer
    than another path to it has missed one for good, and only those with the most are counted.
    """
    cdef Lanes* met = layers.met
    cdef Lanes offer, paths, zero
    cdef Step step
    cdef Child child
    cdef Py_ssize_t i, arc
    cdef double share
    cdef Mask more
    cdef int32_t vertex
    lanes_fill(&zero, 0)
    for i in range(dag.n_roots if dag.n_visited else 0):
        vertex = dag.roots[i].vertex
        if chosen.is_member[vertex]:
            fill_layers(dag, layers, vertex)
            lanes_extend(&zero, 1, &met[vertex], dag.roots[i].lanes)
            layers.past[vertex] |= dag.roots[i].lanes
    for i in range(dag.n_steps):
        step = dag.steps[i]
        if IS_SET(dag.cancelled):
            break
        for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
            child = Child(dag.graph.heads[arc], dag.tight[arc] & step.lanes)
            share = chosen.member_share[arc]
            if not (share or chosen.is_member[child.vertex]):
                child.lanes &= layers.past[step.vertex]
            if not child.lanes:
                continue
            fill_layers(dag, layers, step.vertex)
            fill_layers(dag, layers, child.vertex)
            layers.past[child.vertex] |= child.lanes
            lanes_fill(&offer, (share > 0) + chosen.is_member[child.vertex])
            lanes_add(&offer, &met[step.vertex], ALL_LANES)
            more = child.lanes & lanes_shorter(&met[child.vertex], 0, &offer)
            if more:
                lanes_extend(&offer, 0, &met[child.vertex], more)
                lanes_extend(&zero, 0, &layers.selected[child.vertex], more)
            child.lanes &= lanes_within(&met[child.vertex], 0, &offer, 1)
            lanes_scale(&paths, &layers.selected[step.vertex], share if share else 1)
            lanes_add(&layers.selected[child.vertex], rescale(dag, &paths, step.vertex, child),
                      child.lanes)


cdef inline void follow_any(Dag* dag, const Selection* chosen, Layers layers, Step step,
                            Lanes* onward, Lanes* carried,  # INOUT: sums over the step's arcs
                            Loads* loads) noexcept nogil:
    """Follow a step's arcs for "any". `dag.credit` must hold the credits of all paths."""
    cdef Lanes every, completing, load, as_member
    cdef Child child
    cdef Py_ssize_t arc
    cdef double share
    for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
        child = Child(dag.graph.heads[arc], dag.tight[arc] & step.lanes)
        if not child.lanes:
            continue
        lanes_copy(&every, rescale(dag, &dag.credit[child.vertex], step.vertex, child))
        if chosen.is_member[child.vertex]:
            lanes_copy(&completing, &every)
        else:
            lanes_copy(&completing, rescale(dag, &layers.onward[child.vertex], step.vertex, child))
        lanes_fill(&load, 0)
        lanes_add_product(&load, &layers.selected[step.vertex], &every, child.lanes)
        lanes_add_product(&load, &layers.missed[step.vertex], &completing, child.lanes)
        loads.on_arcs[BEFORE][arc] += lanes_sum(&load)
        share = chosen.member_share[arc]
        if share:
            lanes_fill(&as_member, 0)
            lanes_add_product(&as_member, &dag.count[step.vertex], &every, child.lanes)
            loads.on_arcs[AS_MEMBER][arc] += lanes_sum(&as_member)
            blend(&load, &as_member, share)
            blend(&completing, &every, share)
        lanes_add(onward, &completing, child.lanes)
        lanes_add(carried, &load, child.lanes)


cdef inline void blend(Lanes* a, const Lanes* b, double share) noexcept nogil:
    """Set a to (1 - share) * a + share * b."""
    cdef Lanes part
    lanes_scale(a, a, 1 - share)
    lanes_scale(&part, b, share)
    lanes_add(a, &part, ALL_LANES)


cdef inline void follow_all(Dag* dag, const Selection* chosen, Layers layers, Step step, Mask done,
                            Lanes* onward, Lanes* carried,  # INOUT: sums over the step's arcs
                            Loads* loads) noexcept nogil:
    """Follow a step's arcs for "all". In the lanes `done`, paths have met all members."""
    cdef Lanes credit, load
    cdef Child child
    cdef Py_ssize_t arc
    cdef double share
    for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
        child = Child(dag.graph.heads[arc], dag.tight[arc] & step.lanes)
        child.lanes &= layers.live[child.vertex]
        if not child.lanes:
            continue
        share = chosen.member_share[arc]
        child.lanes &= ~lanes_shorter(&layers.met[step.vertex],
                                      (share > 0) + chosen.is_member[child.vertex],
                                      &layers.met[child.vertex])
        lanes_copy(&credit, rescale(dag, &layers.onward[child.vertex], step.vertex, child))
        lanes_fill(&load, 0)
        lanes_add_product(&load, &layers.selected[step.vertex], &credit, child.lanes)
        if share:
            loads.on_arcs[AS_MEMBER][arc] += lanes_sum(&load)
            lanes_scale(&load, &load, share)
            lanes_scale(&credit, &credit, share)
        else:
            loads.on_arcs[BEFORE][arc] += sum_of(&load, child.lanes & ~done)
            loads.on_arcs[AFTER][arc] += sum_of(&load, child.lanes & done)
        lanes_add(onward, &credit, child.lanes)
        lanes_add(carried, &load, child.lanes)


cdef inline bint leads_on(Dag* dag, Layers layers, Step step) noexcept nogil:
    cdef Mask live = 0
    cdef Py_ssize_t arc
    for arc in range(dag.graph.offsets[step.vertex], dag.graph.offsets[step.vertex + 1]):
        live |= dag.tight[arc] & layers.live[dag.graph.heads[arc]]
    return (live & step.lanes) != 0


cdef void add_loads(Workspace space, const Selection* chosen, Layers layers,
                    Loads* loads) noexcept nogil:
    """Go up the steps. `layers.onward` comes in as each target's weight for one path."""
    cdef Dag* dag = &space.dag
    cdef Lanes onward, carried, ending, needed, zero
    cdef Step step
    cdef Mask done, starting
    cdef Py_ssize_t i
    cdef int32_t vertex
    lanes_fill(&needed, chosen.needed)
    lanes_fill(&zero, 0)
    for i in reversed(range(dag.n_steps)):
        step = dag.steps[i]
        vertex, done = step.vertex, step.lanes
        if IS_SET(dag.cancelled):
            break
        if not chosen.is_any:
            done &= layers.past[vertex]
            if not (leads_on(dag, layers, step)
                    or (done and done & lanes_shorter(&zero, 0, &layers.onward[vertex]))):
                continue
            fill_layers(dag, layers, vertex)
            done &= lanes_within(&needed, 0, &layers.met[vertex], 1)
        lanes_fill(&ending, 0)
        lanes_add_product(&ending, &layers.selected[vertex], &layers.onward[vertex], done)
        loads.destinations[vertex] += lanes_sum(&ending)
        if loads.trips:
            write_by_pair(space, &ending, vertex, loads.trips, loads.width)

        lanes_fill(&onward, 0)
        lanes_fill(&carried, 0)
        if chosen.is_any:
            follow_any(dag, chosen, layers, step, &onward, &carried, loads)
        else:
            lanes_add(&onward, &layers.onward[vertex], done)
            follow_all(dag, chosen, layers, step, done, &onward, &carried, loads)
            layers.live[vertex] |= step.lanes & lanes_shorter(&zero, 0, &onward)
        lanes_extend(&onward, 0, &layers.onward[vertex], step.lanes)
        if lanes_exceed(&carried, 0):
            starting = dag.leaving[vertex]
            loads.origins[vertex] += sum_of(&carried, starting)
            loads.passing[BEFORE][vertex] += sum_of(&carried, step.lanes & ~done & ~starting)
            loads.passing[AFTER][vertex] += sum_of(&carried, done & ~starting)


cdef double stranded(Workspace space, SourceBatch batch, const int32_t[::1] place) noexcept nogil:
    """Return the batch's demand for the vertices that its roots do not reach."""
    cdef Py_ssize_t target, lane
    cdef Mask missing
    cdef double total = 0
    for target in range(batch.width):
        missing = ALL_LANES if place[target] < 0 else ~space.dag.reached[place[target]]
        if not missing:
            continue
        for lane in range(batch.n):
            if missing & lane_bit(lane):
                total += batch.demand[lane * batch.width + target]
    return total


def selected_loads(Workspace space, network, senders, selection,
                   sums,  # INOUT: see `SelectedLoads` in kernel_args.py
                   double[:, ::1] trips):  # OUT: None, or zeros with a row for each source
    """Add these sources' loads to the sums; return their demand that has no path."""
    cdef Dag* dag = space.along(network.forward)
    cdef SourceBatch sources = as_source_batch(senders), batch
    cdef const int32_t[::1] place = network.place
    cdef Selection chosen = as_selection(selection)
    cdef double[:, ::1] on_arcs = sums.on_arcs, passing = sums.passing, ends = sums.ends
    cdef Layers layers = Layers(space.layer(0), NULL, space.layer(1), dag.credit,
                                <Mask*> dag.scratch.place, dag.scratch.pending, dag.scratch.state)
    cdef Loads loads
    cdef Py_ssize_t i, j
    cdef int32_t vertex
    cdef double unrouted = 0
    dag.lists_every_step = True
    if chosen.is_any:  # `dag.credit` is needed for all paths
        layers.missed, layers.met, layers.onward = layers.met, NULL, dag.onward
    loads.on_arcs = [&on_arcs[BEFORE, 0], &on_arcs[AFTER, 0], &on_arcs[AS_MEMBER, 0]]
    loads.passing = [&passing[BEFORE, 0], &passing[AFTER, 0]]
    loads.origins, loads.destinations, loads.trips = &ends[0, 0], &ends[1, 0], NULL
    with nogil:
        for i in range(count_batches(sources.n)):
            batch = batch_of(sources, i)
            if trips is not None:
                loads.trips, loads.width = &trips[i * LANES, 0], trips.shape[1]
            start_batch(space, batch, False)
            note_visited(space)
            unrouted += stranded(space, batch, place)
            if chosen.is_any:
                for j in range(dag.n_visited):
                    lanes_copy(&layers.onward[dag.visited[j]], &dag.credit[dag.visited[j]])
                accumulate(dag, False, NULL)
                count_any(dag, &chosen, layers)
            else:
                count_all(dag, &chosen, layers)
            add_loads(space, &chosen, layers, &loads)
            for j in range(dag.n_visited):  # they are scratch, which the next search needs clear
                vertex = dag.visited[j]
                layers.past[vertex] = layers.live[vertex] = layers.is_filled[vertex] = 0
    return unrouted


cdef double keep_selected_pairs(Dag* dag, const Selection* chosen, Layers layers) noexcept nogil:
    """Take the weight off the pairs that have no selected path; return the selected load."""
    cdef Lanes load, zero
    cdef Py_ssize_t i
    cdef int32_t vertex
    lanes_fill(&load, 0)
    lanes_fill(&zero, 0)
    count_any(dag, chosen, layers)
    for i in range(dag.n_visited):
        vertex = dag.visited[i]
        lanes_add_product(&load, &layers.selected[vertex], &dag.credit[vertex], ALL_LANES)
        lanes_extend(&zero, 0, &dag.credit[vertex],
                     ~lanes_shorter(&zero, 0, &layers.selected[vertex]))
    return lanes_sum(&load)


cdef void write_by_pair(Workspace space, const Lanes* amount, int32_t vertex, double* rows,
                        Py_ssize_t width) noexcept nogil:  # OUT: rows
    """Write each pair's amount if it is above 0, so that pages of zeros stay untouched."""
    cdef Lanes zero
    lanes_fill(&zero, 0)
    cdef Mask lanes = lanes_shorter(&zero, 0, amount) & space.dag.reached[vertex]
    while lanes:
        rows[first_lane(lanes) * width + space.original[vertex]] = values(amount)[first_lane(lanes)]
        lanes &= lanes - 1


def all_loads(Workspace space, network, senders,
              double[:, ::1] at_vertices,  # INOUT: what passes each, starts there and ends there
              double[::1] on_arcs,  # INOUT
              double[:, ::1] trips,  # OUT: as for `selected_loads`
              double[:, ::1] distances=None,  # OUT: laid out as `trips` is
              selection=None):
    """Add the loads of all paths, which needs no second count and takes each vertex once.

    With a selection it takes all paths of the pairs that have any selected one, and returns the
    load of the selected ones.
    """
    cdef Dag* dag = space.along(network.forward)
    cdef SourceBatch sources = as_source_batch(senders), batch
    cdef const int32_t[::1] place = network.place
    cdef Lanes ending
    cdef Selection chosen
    cdef Layers layers
    cdef Py_ssize_t i, j
    cdef int32_t vertex
    cdef double found = 0
    cdef bint is_selective = selection is not None
    if is_selective:
        chosen = as_selection(selection)
        layers = Layers(space.layer(0), space.layer(1), NULL, NULL, NULL, NULL, NULL)
    with nogil:
        for i in range(count_batches(sources.n)):
            batch = batch_of(sources, i)
            start_batch(space, batch, False)
            note_visited(space)
            if is_selective:
                found += keep_selected_pairs(dag, &chosen, layers)
            else:
                found += stranded(space, batch, place)
            for j in range(dag.n_visited):
                vertex = dag.visited[j]
                if not space.target_weight[vertex]:
                    continue
                lanes_multiply(&ending, &dag.count[vertex], &dag.credit[vertex])
                at_vertices[2, vertex] += lanes_sum(&ending)
                if trips is not None:
                    write_by_pair(space, &ending, vertex, &trips[i * LANES, 0], trips.shape[1])
            accumulate(dag, False, NULL)
            add_arc_loads(dag, &on_arcs[0], &at_vertices[0, 0], &at_vertices[1, 0])
            if distances is not None:
                add_up_lengths(dag, 0, dag.distance)
                for j in range(dag.n_visited):
                    write_by_pair(space, &dag.distance[dag.visited[j]], dag.visited[j],
                                  &distances[i * LANES, 0], distances.shape[1])
    return found
