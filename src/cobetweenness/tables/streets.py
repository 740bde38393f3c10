"""The edges of a layer of lines: by its end columns, or by where the lines end."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._utils.messages import option
from ..spatial import geometry
from . import column_names, components, directions, junctions
from .edge_table import EdgeTable
from .ends import end_options
from .errors import TableError
from .layer import Layer
from .listing import Listing, by_columns
from .options import TableOptions
from .sheet import MISSING, Sheet, is_among

_FITS = 0.8  # of the ends that share a name must lie together, for those columns to be the ends
_MAX_DEGREE = 20  # on average, for columns whose headings say nothing
_AGREES = 0.9  # of the ends that coincide must share a name, if the headings say nothing
_CONTRADICTS = 0.5  # with either share below this, even trusted columns get a warning
_MEASURED = "measured_length"  # the weight that asks for the lines' own lengths
_LEEWAY = 1.5  # the factor by which a row's length may depart from the usual proportion
_MAX_ODD = 0.2  # of the rows may depart further


def list_edges(sheet: Sheet, column: int, options: TableOptions, is_wanted: np.ndarray) -> Listing:
    """List the edges by the end columns if the lines confirm those, and else by the end points.

    Names alone do not decide, since `from` and `to` may be the cross streets.
    """
    ignores_columns = options.snap is not None or options.junctions == "shared"
    if ignores_columns and options.names_ends:
        given = option("junctions", "shared") if options.snap is None else option("snap")
        raise TableError(f"{given} joins lines by their points, so it cannot go with end columns")
    named = column_names.named_ends(sheet.header or [])
    is_sure = options.names_ends or any(column_names.are_nodes(*map(sheet.name, x)) for x in named)
    if not ignores_columns and (named or is_sure) and not geometry.is_installed():
        return by_columns(sheet, options, is_wanted)
    layer, objection, by_points = Layer.of(sheet, column), "", option("snap", 0)
    if not ignores_columns:
        try:
            listed = by_columns(sheet, options, is_wanted)
        except TableError as error:
            if is_sure:
                raise TableError(f"{error}; or {by_points} joins the lines by their ends") from None
            objection = str(error).partition(";")[0]
        else:
            table = listed.table
            is_sure = options.names_ends or column_names.are_nodes(
                *map(sheet.name, table.ends.pair)
            )
            if table.rows is not None and is_sure:  # a row is not one edge
                return listed
            may_fit = is_sure or named or _MAX_DEGREE * len(table.names) > sheet.height
            if table.rows is None and column not in table.ends.columns and may_fit:
                fit, agreement = layer.place(table)
                have_repeats = len(table.names) < 2 * len(table.tails)  # or nothing confirms them
                is_confirmed = agreement >= _AGREES and have_repeats
                if is_sure or (fit >= _FITS and (table.ends.pair in named or is_confirmed)):
                    is_drawn = not np.isnan(np.asarray(layer.points)).all()
                    if is_drawn and min(fit, agreement) < _CONTRADICTS and not options.names_ends:
                        table.warnings.append(
                            f"{sheet.title(*table.ends.pair)} are taken as the ends, but the lines "
                            f"meet elsewhere on the map; {by_points} joins the lines by their end "
                            f"points, and {end_options(*map(sheet.handle, table.ends.pair))} "
                            "confirm the columns"
                        )
                    table.layer, table.pieces = layer, table.row_numbers()
                    return listed._replace(fits_lines=fit >= _FITS)
                objection = f"{sheet.title(*table.ends.pair)} do not fit the lines"
    splits = None if options.junctions is None else options.junctions == "shared"
    if splits is None and not is_sure and _is_openstreetmap(sheet):
        splits = True
    table, rows = junctions.join(sheet, layer, options.snap or 0, splits, is_wanted)
    table.reverse(directions.drawn_backwards(sheet)[rows])
    table.layer, table.pieces = layer, np.arange(len(rows))
    if not isinstance(sheet.index, range):  # a frame's junctions are numbers
        table.originals = {name: i for i, name in enumerate(table.names)}
    if objection and any(_is_mostly_filled(sheet, pair) for pair in named):
        table.warnings.append(
            f"the lines are joined by their end points, as {objection}; {by_points} confirms "
            f"that, and {end_options()} overrule it"
        )
    return Listing(table, is_wanted[rows], fits_lines=True)


def _is_mostly_filled(sheet: Sheet, columns: tuple[int, int]) -> bool:
    """Whether most rows have a value in each column, unlike OpenStreetMap's tag `source`."""
    return all(is_among(sheet.column(j), MISSING).mean() <= 0.5 for j in columns)


def _is_openstreetmap(sheet: Sheet) -> bool:
    """Whether the lines are OpenStreetMap's ways, which meet at every vertex that they share."""
    return any(name.lower() in ("osm_id", "highway") for name in sheet.header or ())


def refuse_options(options: TableOptions) -> None:
    """Raise if an option for lines is given, as the table has none."""
    for name in ("snap", "junctions"):
        if getattr(options, name) is not None:
            raise TableError(f"{option(name)} is for layers of lines, but no column holds lines")


def review(sheet: Sheet, table: EdgeTable, layer: Layer, options: TableOptions) -> None:
    """Add notes and warnings on how well the lines join up, and on their directions."""
    sizes = components.edge_counts(table)
    table.notes.append(f"{len(sizes):,} component{'s' * (len(sizes) != 1)}")
    if layer.is_guess:
        table.notes.append("coordinates taken as degrees")
    elif layer.crs is not None and not layer.geographic and geometry.is_geographic(layer.crs):
        table.warnings.append(
            "the layer's CRS is in degrees, but its coordinates cannot be, so they are taken to "
            "lie in a plane; give the layer its true CRS"
        )
    is_map = table.is_by_points or sheet.geometry is not None
    if len(sizes) > 1 and is_map and not options.largest_component:
        table.warnings.append(
            f"the layer falls into {len(sizes):,} pieces that no path joins; the largest has "
            f"{sizes.max():,} of {sizes.sum():,} edges, and "
            f"{option('largest_component', True)} keeps only one"
        )
    if table.is_by_points:
        table.warnings += junctions.about_gaps(layer, table)
    weight = options.weight or ""
    column = sheet.look_up(weight) if weight.casefold() in ("length", _MEASURED) else None
    is_measured = weight in ("length", _MEASURED) and column is None
    if is_measured and weight == _MEASURED:
        table.columns[weight] = layer.lengths()[table.pieces].tolist()
    elif column is not None and weight.casefold() == "length":
        table.warnings += _about_lengths(sheet, column, np.unique(table.row_numbers()), layer)
    if is_measured and str(layer.crs).upper() == "EPSG:3857":
        table.notes.append("lengths in Web Mercator's unit, which is not the metre")


def _about_lengths(sheet: Sheet, column: int, rows: np.ndarray, layer: Layer) -> Iterator[str]:
    """A warning if these rows' lengths are out of proportion to their lines, in whatever unit.

    A column that is mostly blank is refused.
    """
    remedy = f"{option('weight', _MEASURED)} measures the lines instead"
    stated, shapes = sheet.numbers(column)[rows], layer.shapes[rows]
    if 2 * (n_blank := np.isnan(stated).sum()) > len(rows):
        raise TableError(
            f"{sheet.title(column)} has no number in {n_blank:,} of {len(rows):,} rows; {remedy}"
        )
    measured = geometry.lengths(shapes, layer.geographic)
    is_known = (measured > 0) & (stated >= 0)
    if not is_known.any():
        return
    ratios = stated[is_known] / measured[is_known]
    usual = np.median(ratios)
    # A straight line may stand for a winding road, which is longer.
    has_bends = geometry.library().get_num_coordinates(shapes[is_known]) > 2
    is_odd = (ratios * _LEEWAY < usual) | (has_bends & (ratios > usual * _LEEWAY))
    if is_odd.sum() > max(_MAX_ODD * len(ratios), 2):
        yield (
            f"{sheet.title(column)} is out of proportion to the lines in {is_odd.sum():,} of "
            f"{len(ratios):,} rows, from {sheet.where(int(rows[is_known][is_odd.argmax()]))} on; "
            f"{remedy}"
        )
