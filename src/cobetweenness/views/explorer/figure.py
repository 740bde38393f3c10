"""The explorer's Bokeh figure: empty layers, which picture.js fills by their names."""

from __future__ import annotations

from typing import Any

from bokeh.core.properties import value
from bokeh.embed import json_item
from bokeh.models import ColumnDataSource, CustomJS, Range1d, TMSTileSource, WMTSTileSource
from bokeh.plotting import figure
from bokeh.resources import Resources


def library() -> str:
    return "\n".join(Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw)


def as_json(tiles: tuple[str, int, bool] | None) -> Any:
    """`tiles` are a base map's URL, its deepest level, and whether its rows count northwards."""
    plot: Any = figure(
        name="plot",
        tools="pan,wheel_zoom",
        active_scroll="wheel_zoom",
        toolbar_location=None,
        sizing_mode="stretch_both",
        x_range=Range1d(start=0, end=1),
        y_range=Range1d(start=0, end=1),
        x_axis_location=None,
        y_axis_location=None,
        min_border=0,
        outline_line_color=None,
    )
    plot.grid.visible = False
    if tiles is not None:
        url, deepest, counts_north = tiles
        kind = TMSTileSource if counts_north else WMTSTileSource
        plot.add_tile(kind(url=url, max_zoom=deepest), alpha=0.5)

    def source(name: str, *columns: str) -> ColumnDataSource:
        return ColumnDataSource({column: [] for column in ("x", "y", *columns)}, name=name)

    # What a click changes lies on Bokeh's upper canvas, so that the network is not drawn again.
    for name, level in (("network", "glyph"), ("loads", "overlay")):
        lines = source(f"{name} lines", "size", "color", "alpha")
        style = {"line_cap": "round", "line_join": "round", "source": lines, "level": level}
        plot.multi_line("x", "y", line_width="size", color="color", alpha="alpha", **style)
        dots = source(f"{name} dots", "size", "color", "alpha", "shape", "rim", "rimColor")
        style = {"line_width": "rim", "line_color": "rimColor", "source": dots, "level": level}
        plot.scatter(
            "x", "y", size="size", marker="shape", fill_color="color", fill_alpha="alpha", **style
        )
    plot.text(
        "x",
        "y",
        "text",
        x_offset="dx",
        y_offset="dy",
        text_align="center",
        text_baseline="middle",
        text_font=value("sans-serif"),
        text_font_size="12px",
        text_font_style="style",
        text_color="#111",
        background_fill_color="white",
        background_fill_alpha=0.65,
        source=source("labels", "text", "dx", "dy", "style"),
        level="overlay",
    )

    for event in ("tap", "mousemove", "mouseleave"):
        code = f"dispatchEvent(new CustomEvent('plot-{event}', {{detail: [cb_obj.x, cb_obj.y]}}))"
        plot.js_on_event(event, CustomJS(code=code, module=False))
    return json_item(plot)
