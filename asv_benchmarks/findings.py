"""The pair table, its stability and the corridors, each against the measure that it builds on."""

from functools import partial

from suite import graphs
from timing import heading, in_process, in_turns, row

import cobetweenness as cb


def pair_tables(names: list[str], n: int = 4900) -> None:
    heading("graph", "top_pairs, s", "table, s", "matrix, s", "table apart, s")
    for name in names:
        graph = graphs.load(name, n)
        weight = graphs.weight(graph)
        calls = [partial(measure, graph, 100, weight) for measure in (cb.top_pairs, cb.pair_table)]
        if weight is None and graph.vcount() <= 20_000:
            calls.append(partial(cb.co_betweenness, graph))
        if weight is None:
            calls.append(partial(cb.pair_table, graph, 100, min_distance=2))
        times = in_turns(5 if n < 10_000 else 1, *calls)
        row(name, *times[:2], *[None] * (4 - len(times)), *times[2:])


def corridors() -> None:
    heading("graph", "matrix, s", "ten corridors, s", "peak MB")
    for name in graphs.real_or(["austin", "sydney"], ["grid/length"]):
        setup = f"g = graphs.load({name!r})"
        seconds, peak = in_process(setup, "cb.corridors(g, 10, 'length')", 1)
        matrix = None
        if (graph := graphs.load(name)).vcount() < 20_000:
            calls = (
                partial(cb.co_betweenness, graph, "length"),
                partial(cb.corridors, graph, 10, "length"),
            )
            matrix, seconds = in_turns(5, *calls)
        row(name, matrix, seconds, peak)


def checks() -> None:
    heading("graph", "table, s", "100 runs of stability, s", "199 of significance, s")
    (name,) = graphs.real_or(["polblogs"], ["scale-free"])
    table = partial(cb.pair_table, graphs.load(name))
    times = in_turns(3, table, partial(table().stability, seed=1))
    row(name, *times, *in_turns(1, partial(table().significance, seed=1)))


if __name__ == "__main__":
    pair_tables(graphs.real_or(graphs.SPEED_SET, ["scale-free", "grid/length"]))
    pair_tables(["scale-free", "grid/length"], 20_000)
    corridors()
    checks()
