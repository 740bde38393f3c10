"""Small layers of lines for the tests."""

import pytest

import cobetweenness as cb

geopandas = pytest.importorskip("geopandas")
pyogrio = pytest.importorskip("pyogrio")
shapely = pytest.importorskip("shapely")


def layer(*lines, crs=32632, **columns):
    """Lines are WKT, or lists of points in metres from a place in Germany."""
    shapes = [
        shapely.from_wkt(x) if isinstance(x, str | None) else shapely.LineString(x) for x in lines
    ]
    frame = geopandas.GeoDataFrame(columns, geometry=shapes, crs=crs)
    return frame.set_geometry(frame.translate(500_000, 5_500_000)) if crs == 32632 else frame


def row_of_three(**columns):
    return layer([(0, 0), (30, 40)], [(100, 40), (30, 40)], [(100, 40), (100, 60)], **columns)


def by_row(graph, **options):
    return cb.flows(graph, "length", **options).edges.by_row().tolist()
