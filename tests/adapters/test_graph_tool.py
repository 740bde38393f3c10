from dataclasses import replace

import numpy as np
import pytest
from cases import assert_close, cases
from hypothesis import given
from reference import Case

import cobetweenness as cb

gt = pytest.importorskip("graph_tool", reason="`make test-graph-tool` runs these")


def build(case):
    graph = gt.Graph(directed=case.directed)
    graph.add_vertex(case.n)
    graph.add_edge_list(case.edges)
    graph.ep["length"] = graph.new_edge_property("double")
    graph.ep["length"].a = [float(x) for x in case.lengths or [1] * len(case.edges)]
    return graph


def assert_matches(graph, case, weight="length"):
    """The case's edges are those of the graph, by index; some may be filtered out."""
    kept = [int(v) for v in graph.vertices()]
    result = cb.co_betweenness(graph, weight)
    assert result.labels == kept
    assert_close(result, case.matrix()[kept][:, kept])
    indices = [graph.edge_index[edge] for edge in graph.edges()]
    order = np.argsort(np.argsort(indices))
    assert_close(cb.edge_co_betweenness(graph, weight), case.matrix(True)[order][:, order])


@given(case=cases([3, 5, 8, 12, 33], ()))
def test_graphs_and_views_equal_the_reference(case):
    case.merge = False
    graph = build(case)
    assert_matches(graph, case)
    assert_matches(gt.GraphView(graph, directed=False), replace(case, directed=False))
    turned = replace(case, edges=[edge[::-1] for edge in case.edges])
    assert_matches(gt.GraphView(graph, reversed=True), turned, graph.ep.length)

    view = gt.GraphView(graph, vfilt=np.arange(case.n) != 1, efilt=np.arange(len(case.edges)) != 0)
    kept = [i for i, edge in enumerate(case.edges) if i and 1 not in edge]
    lengths = case.lengths and [case.lengths[i] for i in kept]
    smaller = Case(case.n, [case.edges[i] for i in kept], lengths, case.directed)
    assert_matches(view, smaller, graph.ep.length)


def test_a_reversed_view_swaps_sources_and_targets():
    view = gt.GraphView(build(Case(3, [(0, 1), (1, 2)], directed=True)), reversed=True)
    assert [cb.co_betweenness(view, sources=[s])[1, 1] for s in (0, 2)] == [0, 1]
    assert sorted(cb.edge_co_betweenness(view).labels) == [(1, 0), (2, 1)]


def test_the_method_agrees_with_graph_tool_after_removals():
    from graph_tool.centrality import betweenness

    cb.register()
    graph = build(
        Case(6, [(0, 5), (0, 1), (1, 2), (1, 2), (2, 3), (3, 4), (4, 0)], [1, 2, 1, 1, 3, 1, 2])
    )
    graph.remove_edge(graph.edge(0, 5))
    vertices, edges = betweenness(graph, weight=graph.ep.length, norm=False)
    result = graph.co_betweenness("length")
    assert_close(result.betweenness, vertices.a)
    assert result[graph.vertex(1), 1] == pytest.approx(vertices[1])
    result = graph.edge_co_betweenness(graph.ep.length)
    assert_close(result.betweenness, [edges[edge] for edge in graph.edges()])
    assert result[(2, 1, 3), (1, 2, 3)] == pytest.approx(edges.a[3])


def test_bad_property_maps():
    graph, other = build(Case(2, [(0, 1)])), build(Case(2, [(0, 1)]))
    for weight, message in [
        ("weight", "'length'"),
        (graph.new_vertex_property("double"), "of edges"),
        (other.ep.length, "another graph"),
        (graph.new_edge_property("string", val="x"), "is 'x'"),
    ]:
        with pytest.raises(ValueError, match=message):
            cb.co_betweenness(graph, weight)


def test_its_own_vertices_and_edges_are_labels():
    graph = build(Case(4, [(2, 3), (0, 1), (1, 2)]))
    first, last = graph.edge(0, 1), graph.edge(2, 3)
    assert cb.edge_co_betweenness(graph, edges=[last, first])[first, last] == 1
    assert cb.co_betweenness(graph, sources=graph.vertices())[graph.vertex(1), graph.vertex(2)] == 1


def test_property_arrays_go_by_edge_index():
    case = Case(4, [(2, 3), (1, 3), (0, 3), (0, 2), (0, 1)], [1, 2, 8, 4, 1])
    graph = build(case)
    w = graph.ep["length"]
    assert_matches(graph, case, w.a)
    assert_matches(graph, replace(case, lengths=[8, 4, 1, 2, 8]), 1 / w.a)
    view = gt.GraphView(graph, efilt=w.a != 2)
    kept = Case(4, [(2, 3), (0, 3), (0, 2), (0, 1)], [1, 8, 4, 1])
    for array in (w.a, view.own_property(w).fa, view.own_property(w).ma):
        assert_matches(view, kept, array)
    with pytest.warns(UserWarning, match="order of g.edges"):
        assert_matches(graph, case, [w[edge] for edge in graph.edges()])


def test_flows():
    cb.register()
    graph = build(Case(4, [(2, 3), (0, 1), (1, 2)]))
    assert graph.flows("length", through_edges=[graph.edge(0, 1)]).edges[2, 1] == 2
