"use strict";
// The views of a result that brings its own rows: a pair table, or corridors.

/** The row of the corridor that an edge is part of, or null. */
function corridorOf(edge) {
  data.corridorOf ??= new Map(data.corridors.flatMap(({ edges }, row) => edges.map((own) => [own, row])));
  return data.corridorOf.get(edge) ?? null;
}

function itemsOfRow(row) {
  return data.corridors[row]?.edges ?? data.listing.rows[row].items.filter((item) => typeof item !== "string");
}

/** The middle of that edge of a corridor which is furthest from both its ends. */
function middleOfCorridor(picture, { edges, ends }) {
  const gap = ([x, y]) => Math.min(...ends.map((v) => Math.hypot(picture.point(v)[0] - x, picture.point(v)[1] - y)));
  return edges.map((edge) => picture.middleOf(edge)).reduce((best, point) => gap(point) > gap(best) ? point : best);
}

/** With a row selected, all the others turn grey. */
function viewOfListing({ item, row, top, apart }) {
  const { heading, columns } = data.listing, all = data.listing.rows.map((own, index) => ({ ...own, index }));
  const wanted = all.filter((own) => !(apart && own.is_adjacent)), rows = wanted.slice(0, top);
  const drawn = new Set(rows.flatMap(({ index }) => itemsOfRow(index))), items = data.busiest.filter((own) => drawn.has(own));
  const sizes = items.map((own) => data.loads[own] || 0), isDimmed = (index) => row !== null && index !== row;
  const remarks = [
    wanted.length < all.length && `${number(all.length - wanted.length)} adjacent hidden`,
    rows.length < wanted.length && `only the first ${number(rows.length)} shown`,
  ];
  const view = {
    items,
    sizes,
    bands: [{ ...data.bands[0], parts: sizes }],
    quantity: data.quantity,
    marked: data.marked,
    pointedAt: item,
    arcs: [],
    heading,
    columns,
    rows: rows.map((own) => [own.items, own.values, own.texts, own.index]),
    remark: remarks.filter(Boolean).join("; "),
  };
  if (data.corridors.length) {
    return { ...view, corridors: rows.map(({ index }) => ({ ...data.corridors[index], index, isDimmed: isDimmed(index) })) };
  }
  const arcs = rows.filter(({ values }) => values[0] > 0).map((own) => [...own.items, own.values[0], own.has_arrow, isDimmed(own.index)]);
  const ends = row === null ? [] : itemsOfRow(row);
  return {
    ...view,
    arcs: arcs.sort((a, b) => a[4] - b[4]),
    arcMeaning: data.meanings.raw,
    marked: { vertices: data.areEdges ? [] : ends, edges: data.areEdges ? ends : [], meaning: "selected" },
    mayHideAdjacent: all.some((own) => own.is_adjacent),
  };
}
