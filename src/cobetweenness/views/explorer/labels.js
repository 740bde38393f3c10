"use strict";
// The names on the picture: those that matter most among what is in view, and never two in one place.

const DIRECTIONS = [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];
const PIXELS_PER_LABEL = 18000, FEW_IN_VIEW = 120;
const MAX_HIDDEN = 2; // dots of ink, under a name that is not needed
const ruler = document.createElement("canvas").getContext("2d");

const shortened = (text) => text.length > 32 ? `${text.slice(0, 16)}…${text.slice(-15)}` : text;

/** As [text, point, radius, style, whether it names an edge], the most important first. */
function* candidates(picture, view) {
  const ofVertex = (v, text = data.vertex_labels[v], style = "normal") => [text, picture.point(v), (picture.diameters.get(v) ?? 0) / 2 + (data.areEdges ? 7 : 4), style];
  const ofEdge = (edge) => {
    const ends = [data.ends[2 * edge], data.ends[2 * edge + 1]];
    if (picture.nVertices <= 40 && ends.every((v) => data.vertex_labels[v])) return ends.map((v) => ofVertex(v, data.vertex_labels[v], "bold"));
    return [[data.streets?.[edge] || data.names[edge], picture.middleOf(edge), 14, "bold", true]];
  };
  const isCrowded = data.areEdges && picture.countInView() > FEW_IN_VIEW; // then junctions' numbers would bury the map
  for (const corridor of view.corridors ?? []) {
    if (!corridor.isDimmed) yield [`No. ${corridor.index + 1}`, middleOfCorridor(picture, corridor), 9, "bold", true];
  }
  for (const { vertices, edges } of [view.marked, ...(view.pointedAt == null ? [] : [marking(view.pointedAt)])]) {
    for (const v of vertices) yield ofVertex(v, data.areEdges ? data.vertex_labels[v] : data.names[v], "bold");
    yield* data.areEdges ? edges.flatMap(ofEdge) : [];
  }
  if (!view.isFocused) yield* data.named.flatMap((item) => data.areEdges ? ofEdge(item) : [ofVertex(item, data.names[item], "bold")]);
  for (const [rank, [u, v]] of view.arcs.slice(0, 25).entries()) {
    if (data.areEdges) yield* rank < 5 ? [u, v].flatMap(ofEdge) : [];
    else for (const end of [u, v]) yield ofVertex(end, data.names[end], rank < 5 ? "bold" : "normal");
  }
  const lit = view.corridors?.filter((corridor) => !corridor.isDimmed);
  const ofView = !lit ? view.items : lit.length === 1 ? lit[0].edges : []; // or streets would bury the corridors' numbers
  const isSparing = picture.nVertices > 40 && (view.isFocused || (data.listing && picture.countInView() > 40));
  for (const items of [ofView, isSparing ? [] : data.busiest]) {
    for (const item of items) {
      if (!data.areEdges) yield ofVertex(item);
      else if (data.streets?.[item]) yield [data.streets[item], picture.middleOf(item), 6, "italic", true];
      else yield* [0, 1].map((end) => ofVertex(data.ends[2 * item + end])).filter(([text]) => !(isCrowded && /^\d*$/.test(text)));
    }
  }
}

/** Pixels on what is drawn largest. */
function inkOf(picture, view) {
  const least = 0.05 * largestOf(view.sizes), items = view.items.filter((_, i) => view.sizes[i] >= least).slice(0, 300);
  const along = (edge) => [picture.point(data.ends[2 * edge]), picture.middleOf(edge), picture.point(data.ends[2 * edge + 1])];
  return items.flatMap((item) => data.areEdges ? along(item) : [picture.point(item)]).map((point) => picture.pixelOf(point));
}

/** Returns their texts and boxes, in pixels. */
function drawLabels(picture, view) {
  const { inner_width: width, inner_height: height } = picture.plot, placed = [], said = new Set();
  const most = picture.nVertices <= 40 ? 60 : Math.max(8, width * height / PIXELS_PER_LABEL);
  const columns = { x: [], y: [], text: [], dx: [], dy: [], style: [] };
  const taken = [[width - 140, 0, width, 42], [0, height - 28, 170, height]]; // the button and the scale
  const isFree = (box) => box[0] >= 0 && box[1] >= 0 && box[2] <= width && box[3] <= height
    && !taken.some((other) => other[0] < box[2] && other[2] > box[0] && other[1] < box[3] && other[3] > box[1]);
  const ink = inkOf(picture, view);
  const hiddenBy = (box) => ink.reduce((n, [x, y]) => n + (x > box[0] && x < box[2] && y > box[1] && y < box[3]), 0);
  let tries = 0;
  for (const [whole, point, radius, style, isOfEdge] of candidates(picture, view)) {
    if (placed.length >= most || tries > 10 * most) break;
    const [x, y] = picture.pixelOf(point), text = shortened(whole), key = isOfEdge ? whole.toLowerCase() : `${point}`;
    if (!text || said.has(key) || x < 0 || y < 0 || x > width || y > height) continue;
    tries++;
    ruler.font = `${style} 12px sans-serif`;
    const half = [ruler.measureText(text).width / 2 + 2, 8];
    const offers = DIRECTIONS.map((side) => {
      const [dx, dy] = side.map((way, axis) => way * radius + Math.sign(way) * half[axis]);
      return { dx, dy, box: [x + dx - half[0], y + dy - half[1], x + dx + half[0], y + dy + half[1]] };
    }).filter(({ box }) => isFree(box)).map((offer) => ({ ...offer, hides: hiddenBy(offer.box) }));
    const [best] = offers.sort((a, b) => a.hides - b.hides);
    if (!best || (best.hides > MAX_HIDDEN && style !== "bold")) continue;
    const row = { x: point[0], y: point[1], text, dx: best.dx, dy: best.dy, style };
    for (const column in row) columns[column].push(row[column]);
    taken.push(best.box, [x - radius + 4, y - radius + 4, x + radius - 4, y + radius - 4]);
    placed.push({ text, box: best.box });
    said.add(key).add(whole.toLowerCase());
  }
  picture.model("labels").data = columns;
  return placed;
}
