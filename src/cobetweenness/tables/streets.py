"""The edges of a layer of lines: by its end columns, or by where the lines end."""

from __future__ import annotations

import numpy as np

from ..spatial import geometry
from . import column_names, directions, junctions
from . import ends as end_columns
from .ends import EndColumns
from .errors import TableError
from .layer import Layer
from .listing import Listed, Ties, by_columns
from .options import TableOptions
from .sheet import Sheet

_FITS = 0.8  # of the ends that share a name must lie together, for those columns to be the ends
_MAX_DEGREE = 20  # on average, for columns whose headings say nothing
_JOINS = 1.1  # names for each point, at most, for columns whose headings say nothing


def list_edges(sheet: Sheet, column: int, choices: TableOptions, is_wanted: np.ndarray) -> Listed:
    """Its end columns, if the lines bear them out: `from` and `to` may be cross streets."""
    if choices.snap is not None and choices.names_ends:
        raise TableError("--snap joins lines by their end points, so it cannot go with end columns")
    named = column_names.named_ends(sheet.header or [])
    is_sure = choices.names_ends or any(column_names.are_nodes(*map(sheet.name, x)) for x in named)
    if choices.snap is None and (named or is_sure) and not geometry.is_installed():
        return by_columns(sheet, choices, is_wanted)
    layer, doubt = Layer.of(sheet, column), []
    if choices.snap is None:
        try:
            listed = by_columns(sheet, choices, is_wanted)
        except TableError as error:
            if is_sure:
                raise TableError(f"{error}; or --snap 0 joins the lines by their ends") from None
            doubt = [str(error).partition(";")[0]] if named else []
        else:
            ties = listed[0]
            if ties.rows is not None and is_sure:  # a row is not one edge
                return listed
            may_fit = is_sure or named or _MAX_DEGREE * len(ties.network.names) > sheet.height
            if ties.rows is None and column not in ties.ends.columns and may_fit:
                fit, spread = layer.place(ties.network)
                if is_sure or (fit >= _FITS and (named or spread < _JOINS) and _meet(ties, named)):
                    ties.layer, ties.pieces = layer, ties.row_numbers()
                    ties.are_ends_sure = fit >= _FITS
                    return listed
                doubt = [f"{sheet.title(*ties.ends.pair)} do not fit the lines"] if named else []
    network, rows = junctions.join(layer, choices.snap or 0)
    against = directions.drawn_backwards(sheet)[rows]
    ends = np.array([network.tails, network.heads])
    network.tails, network.heads = np.where(against, ends[::-1], ends)
    ties = Ties(network, EndColumns(column, (column,)), rows=rows, layer=layer)
    ties.pieces, ties.are_ends_sure = np.arange(len(rows)), True
    if not isinstance(sheet.index, range):  # a frame's junctions are numbers
        ties.originals = dict(zip(network.names, range(len(network.names)), strict=True))
    ties.warnings += junctions.about_rows(sheet, layer, rows)
    ties.warnings += [
        f"the lines are joined by their end points, as {cause}; --snap 0 confirms that, and "
        f"{end_columns.SETTLE} overrule it"
        for cause in doubt
    ]
    return ties, is_wanted[rows], set()


def _meet(ties: Ties, named: list[column_names.Pair]) -> bool:
    """Columns whose names never repeat are borne out by nothing but their headings."""
    return bool(named) or len(ties.network.names) < 2 * len(ties.network.tails)


def review(sheet: Sheet, ties: Ties, layer: Layer, choices: TableOptions) -> None:
    sizes = junctions.component_sizes(ties.network)
    ties.notes.append(f"{len(sizes):,} component{'s' * (len(sizes) != 1)}")
    if layer.is_guess:
        ties.notes.append("coordinates taken as degrees")
    if len(sizes) > 1 and (ties.is_by_points or sheet.geometry is not None):
        ties.warnings.append(
            f"the layer falls into {len(sizes):,} pieces that no path joins; the largest has "
            f"{sizes.max():,} of {sizes.sum():,} edges"
        )
    if choices.directed is None:
        ties.warnings += directions.about_layer(sheet, ties.roles)
    if ties.is_by_points:
        lines = layer.lines[ties.pieces]
        ties.warnings += junctions.about_gaps(layer, ties.network, lines, ties.rows, sheet)
    is_measured = choices.weight == "length" and sheet.look_up("length") is None
    if is_measured and str(layer.crs).upper() == "EPSG:3857":
        ties.notes.append("lengths in Web Mercator's unit, which is not the metre")
