"""The explorer's Bokeh figure: empty layers, which picture.js fills by their names."""

from __future__ import annotations

from typing import Any

from bokeh.embed import json_item
from bokeh.models import ColumnDataSource, CustomJS, Range1d
from bokeh.plotting import figure
from bokeh.resources import Resources

from ..scene import Frame, Scene


def library() -> str:
    return "\n".join(Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw)


def as_json(scene: Scene) -> Any:
    plot: Any = figure(
        name="plot",
        tools="pan,wheel_zoom",
        active_scroll="wheel_zoom",
        toolbar_location=None,
        sizing_mode="stretch_both",
        x_range=Range1d(start=0, end=1),
        y_range=Range1d(start=0, end=1),
        min_border=0,
        outline_line_color=None,
    )
    plot.toolbar.active_scroll.zoom_on_axis = False
    plot.grid.visible = False
    plot.axis.visible = scene.frame is not Frame.LAYOUT
    plot.axis.formatter.use_scientific = False
    if scene.frame is Frame.GLOBE:
        plot.xaxis.axis_label, plot.yaxis.axis_label = "longitude", "latitude"

    def source(name: str, *columns: str) -> ColumnDataSource:
        return ColumnDataSource({column: [] for column in ("x", "y", *columns)}, name=name)

    # What a click changes lies on Bokeh's upper canvas, so that the network is not drawn again.
    for name, level in (("network", "glyph"), ("chosen", "overlay")):
        style = {"color": "color", "alpha": "alpha", "level": level}
        lines = source(f"{name} lines", "size", "color", "alpha")
        plot.multi_line("x", "y", line_width="size", line_cap="round", source=lines, **style)
        dots = source(f"{name} dots", "size", "color", "alpha")
        plot.scatter("x", "y", size="size", line_width=0, source=dots, **style)
    names = source("names", "text")
    plot.text(
        "x",
        "y",
        "text",
        x_offset=9,
        y_offset=-6,
        background_fill_color="white",
        background_fill_alpha=0.8,
        text_font_size="12px",
        text_color="#111",
        source=names,
        level="overlay",
    )

    for event in ("tap", "mousemove", "mouseleave"):
        code = f"dispatchEvent(new CustomEvent('plot-{event}', {{detail: [cb_obj.x, cb_obj.y]}}))"
        plot.js_on_event(event, CustomJS(code=code, module=False))
    return json_item(plot)
