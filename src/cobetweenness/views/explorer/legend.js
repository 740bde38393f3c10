"use strict";
// The legend and the scale bar. A legend is a list of [heading, entries], and an entry is [text, icon].

const CORNERS = { square: [4, 1], triangle: [3, -2], diamond: [4, 0], hex: [6, 0], inverted_triangle: [3, 2] };
const EARTH = 6378137;

function icon(width, height, paint) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * width, height: 2 * height });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext("2d");
  pen.setTransform(2, 0, 0, 2, width, height);
  paint(pen);
  return canvas;
}

function lineIcon(width, color) {
  return icon(22, 16, (pen) => Object.assign(pen, { fillStyle: color }).fillRect(-11, -width / 2, 22, width));
}

function arrowIcon(color) {
  return icon(22, 16, (pen) => Object.assign(pen, { strokeStyle: color, lineWidth: 2 }).stroke(new Path2D("M-11 0H11M-2 -5L4 0L-2 5")));
}

function dotIcon(diameter, color, shape = "circle", rim = 0.6) {
  const side = Math.ceil(diameter + 3), radius = diameter / 2;
  return icon(side, side, (pen) => {
    Object.assign(pen, { fillStyle: color, strokeStyle: "#222", lineWidth: rim });
    if (shape === "x" || shape === "plus") {
      pen.rotate(shape === "x" ? Math.PI / 4 : 0);
      pen.fillRect(-radius, -radius / 3, diameter, diameter / 3);
      return pen.fillRect(-radius / 3, -radius, diameter / 3, diameter);
    }
    const [count, eighths] = CORNERS[shape] ?? [60, 0];
    for (let i = 0; i < count; i++) {
      const angle = 2 * Math.PI * (i / count + eighths / 8);
      pen.lineTo(radius * Math.cos(angle), radius * Math.sin(angle));
    }
    pen.closePath();
    pen.fill();
    pen.stroke();
  });
}

function legendOf(picture, view) {
  const { colors, groups } = data, largest = largestOf(view.sizes), legend = [];
  const samples = (most, iconOf) => [most, roundBelow(most / 2), roundBelow(roundBelow(most / 2) / 4)].map((x) => [number(x), iconOf(x / most)]);
  const areAllMarked = data.areEdges && view.items.length <= view.marked.edges.length;
  const color = areAllMarked ? colors.MARKED : view.bands.length > 1 ? "#888888" : view.bands[0].color;
  if (view.arcs.length) legend.push([`Arc: ${view.arcMeaning}`, samples(largestOf(view.arcs.map((arc) => arc[2])), (x) => lineIcon(WIDEST_ARC * x, colors.SHARED))]);
  if (data.arrowMeaning && view.arcs.some((arc) => arc[3])) legend.push(["", [[data.arrowMeaning, arrowIcon(colors.SHARED)]]]);
  if (largest && data.areEdges) {
    const widest = view.corridors ? WIDEST_CORRIDOR : data.widest;
    legend.push([`Width: ${view.quantity}`, samples(largest, (x) => lineIcon(widest * x, color))]);
  } else if (largest) {
    legend.push([`Area: ${view.quantity}`, samples(largest, (x) => dotIcon(picture.largestDisc * Math.sqrt(x), groups ? "#fff" : `${color}a6`))]);
  }
  const entries = view.bands.length > 1 ? view.bands.map((band) => [band.meaning, lineIcon(6, band.color)]) : [];
  const { vertices, edges, meaning } = view.marked;
  if (vertices.length + edges.length) entries.push([meaning, meaning === "closed" ? dotIcon(14, colors.MARKED, "x") : dotIcon(12, "#fff", "circle", 2)]);
  if (picture.nEdges) entries.push(["edge of the network", lineIcon(1, colors.NETWORK)]);
  legend.push(["", entries]);
  if (groups) legend.push([`Vertices by ${shortened(groups.title)}`, groups.swatches.map(([name, fill, shape]) => [shortened(name), dotIcon(12, fill, shape)])]);
  return legend;
}

function showLegend(legend) {
  byId("legend").replaceChildren(...legend.map(([heading, entries]) => {
    const part = document.createElement("div");
    if (heading) part.append(element("b", heading));
    for (const [text, image] of entries) part.appendChild(document.createElement("span")).append(image, element("bdi", text));
    return part;
  }));
}

/** Its text and its width in pixels; null for a layout. */
function scaleBarOf(picture) {
  if (data.frame === "layout") return null;
  const metres = data.frame === "globe" ? 1 / Math.cosh(picture.middle[1] / EARTH) : data.metres;
  const perPixel = picture.unitsPerPixel * (metres ?? 1), length = roundBelow(140 * perPixel);
  const text = metres === null ? `${number(length)} units` : length >= 1000 ? `${number(length / 1000)} km` : `${number(length)} m`;
  return [text, length / perPixel];
}
