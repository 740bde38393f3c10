"use strict";
// The picture: fills the layers that figure.py makes, and finds the item under the pointer.

const FAINT = 0.5, UNSEEN = 0.03; // pixels: a thinner line fades, and one thinner still is left out
const BOW = 0.14; // of an arc's length
const WIDEST_ARC = 9, WIDEST_CORRIDOR = 12;
// The sizes at which Bokeh's markers have a disc's area.
const SHAPE_SIZES = { circle: 1, square: 0.89, triangle: 1.35, diamond: 1.53, hex: 1.1, inverted_triangle: 1.35, plus: 1.13 };

const largestOf = (values) => values.reduce((a, b) => Math.max(a, b), 0);

/** The columns of Bokeh's sources of lines and of dots. */
class Layers {
  lines = { x: [], y: [], size: [], color: [], alpha: [] };
  dots = { x: [], y: [], size: [], color: [], alpha: [], shape: [], rim: [], rimColor: [] };

  addLine([x, y], size, color, alpha = 1) {
    const row = { x, y, size, color, alpha: alpha * Math.min(1, size / FAINT) };
    for (const column in row) this.lines[column].push(row[column]);
  }

  addDot([x, y], size, color, { alpha = 1, shape = "circle", rim = 0, rimColor = "#333" } = {}) {
    const row = { x, y, size: size * (SHAPE_SIZES[shape] ?? 1), color, alpha, shape, rim, rimColor };
    for (const column in row) this.dots[column].push(row[column]);
  }
}

class Picture {
  constructor(bokehDocument) {
    this.model = (name) => bokehDocument.get_model_by_name(name);
    this.plot = this.model("plot");
    this.nVertices = data.points.length / 2;
    this.nEdges = data.lineStarts.length - 1;
    this.largestDisc = data.largestDisc;
    this.hairline = this.nEdges < 200 ? 0.9 : this.nEdges < 3000 ? 0.6 : 0.4;
  }

  point(vertex) {
    return [data.points[2 * vertex], data.points[2 * vertex + 1]];
  }

  /** Add an edge, moved so many pixels to its right, and then a gap: one stroke is quicker than many. */
  trace(edge, [xs, ys], pixels = 0) {
    const { bends, lineStarts } = data, first = lineStarts[edge], last = lineStarts[edge + 1] - 1;
    const shift = pixels && pixels * this.unitsPerPixel;
    for (let i = first; i <= last; i++) {
      const before = Math.max(i - 1, first), after = Math.min(i + 1, last);
      const dx = bends[2 * after] - bends[2 * before], dy = bends[2 * after + 1] - bends[2 * before + 1];
      const factor = shift && shift / (Math.hypot(dx, dy) || Infinity);
      xs.push(bends[2 * i] + dy * factor);
      ys.push(bends[2 * i + 1] - dx * factor);
    }
    xs.push(NaN);
    ys.push(NaN);
    return [xs, ys];
  }

  middleOf(edge) {
    const middle = Math.floor((data.lineStarts[edge] + data.lineStarts[edge + 1]) / 2);
    return [0, 1].map((axis) => (data.bends[2 * middle - 2 + axis] + data.bends[2 * middle + axis]) / 2);
  }

  centre(item) {
    return data.areEdges ? this.middleOf(item) : this.point(item);
  }

  show(name, layers) {
    this.model(`${name} lines`).data = layers.lines;
    this.model(`${name} dots`).data = layers.dots;
  }

  drawNetwork() {
    const layers = new Layers();
    for (let first = 0; first < this.nEdges; first += 50) {
      const stroke = [[], []];
      for (let edge = first; edge < Math.min(first + 50, this.nEdges); edge++) this.trace(edge, stroke);
      layers.addLine(stroke, this.hairline, data.colors.NETWORK);
    }
    if (this.nVertices <= (data.areEdges ? 120 : 3000)) {
      for (let v = 0; v < this.nVertices; v++) layers.addDot(this.point(v), Math.min(4, this.largestDisc / 6), "#999");
    }
    this.show("network", layers);
  }

  draw(view) {
    const layers = new Layers(), largest = largestOf(view.sizes) || 1;
    this.diameters = new Map();
    if (view.corridors) {
      this.addCorridors(layers, view.corridors, WIDEST_CORRIDOR / largest);
    } else if (data.areEdges) {
      this.addBands(layers, view, data.widest / largest);
    } else {
      view.items.forEach((v, i) => this.diameters.set(v, this.largestDisc * Math.sqrt(view.sizes[i] / largest)));
    }
    this.addArcs(layers, view);
    this.addVertices(layers, view);
    this.addMarks(layers, view.marked);
    if (view.pointedAt != null) this.addMarks(layers, marking(view.pointedAt));
    this.show("loads", layers);
  }

  /** Bands lie side by side: to the right of a directed edge, and around an undirected one. */
  addBands(layers, view, pixelsPerLoad) {
    const strokes = new Map(), marked = new Set(view.marked.edges);
    const add = (edge, color, width, start) => {
      if (!(width >= UNSEEN)) return;
      const step = Math.round(50 * Math.log(width)), key = `${color} ${step}`; // within 1%
      if (!strokes.has(key)) strokes.set(key, [[[], []], Math.exp(step / 50), color]);
      this.trace(edge, strokes.get(key)[0], start + width / 2);
    };
    for (let i = view.items.length - 1; i >= 0; i--) {
      const edge = view.items[i], whole = view.sizes[i] * pixelsPerLoad;
      let start = data.directed ? 0.3 : -whole / 2;
      if (marked.has(edge)) add(edge, data.colors.MARKED, whole, start);
      for (const { parts, color } of marked.has(edge) ? [] : view.bands) {
        add(edge, color, parts[i] * pixelsPerLoad, start);
        start += parts[i] * pixelsPerLoad;
      }
    }
    for (const stroke of strokes.values()) layers.addLine(...stroke);
  }

  /** Each lies along the middle of its edges, with a dot at each end. */
  addCorridors(layers, corridors, pixelsPerLoad) {
    for (const { edges, ends, load, color, isDimmed } of corridors.toSorted((a, b) => b.isDimmed - a.isDimmed || b.load - a.load)) {
      const width = load * pixelsPerLoad, own = isDimmed ? data.colors.NETWORK : color;
      layers.addLine(edges.reduce((stroke, edge) => this.trace(edge, stroke), [[], []]), width, own);
      for (const v of isDimmed ? [] : ends) layers.addDot(this.point(v), Math.max(width, 6), "#fff", { rim: 2, rimColor: own });
    }
  }

  addArcs(layers, { arcs }) {
    const largest = largestOf(arcs.map((arc) => arc[2]));
    for (const [u, v, value, hasArrow, isDimmed] of arcs.toReversed()) {
      const [[ax, ay], [bx, by]] = [this.centre(u), this.centre(v)], share = value / largest;
      const at = (t, bow = 2 * BOW * t * (1 - t)) => [ax + t * (bx - ax) + bow * (by - ay), ay + t * (by - ay) - bow * (bx - ax)];
      const points = Array.from({ length: 17 }, (_, i) => at(i / 16));
      if (hasArrow) {
        const [x, y] = at(0.6), size = (4 + WIDEST_ARC * share) * this.unitsPerPixel / (Math.hypot(bx - ax, by - ay) || Infinity);
        const [dx, dy] = [(bx - ax) * size, (by - ay) * size];
        points.push([NaN, NaN], [x - dx - 0.6 * dy, y - dy + 0.6 * dx], [x, y], [x - dx + 0.6 * dy, y - dy - 0.6 * dx]);
      }
      layers.addLine([0, 1].map((axis) => points.map((p) => p[axis])), WIDEST_ARC * share, isDimmed ? data.colors.NETWORK : data.colors.SHARED, 0.35 + 0.55 * share);
    }
  }

  addVertices(layers, view) {
    const { groups } = data;
    const addMember = (v, diameter) => {
      const [, color, shape] = groups.swatches[groups.codes[v]];
      layers.addDot(this.point(v), Math.max(diameter, this.nVertices <= 1000 ? 7 : 3), color, { shape, rim: 0.6 });
    };
    if (!data.areEdges) {
      view.items.forEach((v, i) => {
        if (groups) return addMember(v, this.diameters.get(v));
        for (const { parts, color } of view.bands) {
          const diameter = this.diameters.get(v) * Math.sqrt(parts[i] / view.sizes[i]);
          if (diameter >= 0.7) layers.addDot(this.point(v), diameter, color, { alpha: 0.65, rim: diameter > 5 ? 0.6 : 0 });
        }
      });
    }
    if (!groups || view.isFocused) return;
    for (let v = 0; v < this.nVertices; v++) if (!this.diameters.has(v)) addMember(v, 0);
  }

  /** A cross for what is closed, and otherwise a ring. They also find an item that carries nothing. */
  addMarks(layers, { vertices, edges, meaning }) {
    const { MARKED } = data.colors;
    const mark = (point, size) => meaning === "closed"
      ? layers.addDot(point, 17, MARKED, { shape: "x", rim: 4, rimColor: MARKED })
      : layers.addDot(point, size, MARKED, { alpha: 0, rim: 2, rimColor: MARKED });
    for (const v of vertices) mark(this.point(v), Math.max((this.diameters.get(v) ?? 0) + 8, 14));
    for (const edge of edges) {
      layers.addLine(this.trace(edge, [[], []]), 1, MARKED);
      mark(this.middleOf(edge), 22);
    }
  }

  get unitsPerPixel() {
    return (this.plot.x_range.end - this.plot.x_range.start) / this.plot.inner_width;
  }

  get middle() {
    return [this.plot.x_range, this.plot.y_range].map((range) => (range.start + range.end) / 2);
  }

  /** From the picture's upper left corner. */
  pixelOf([x, y]) {
    return [(x - this.plot.x_range.start) / this.unitsPerPixel, (this.plot.y_range.end - y) / this.unitsPerPixel];
  }

  countInView() {
    const { x_range: xs, y_range: ys } = this.plot, [left, right, bottom, top] = [xs.start, xs.end, ys.start, ys.end];
    return data.points.reduce((n, x, i, all) => n + (i % 2 === 0 && x > left && x < right && all[i + 1] > bottom && all[i + 1] < top), 0);
  }

  lookAt([x, y], unitsPerPixel = this.unitsPerPixel) {
    const width = unitsPerPixel * this.plot.inner_width / 2, height = unitsPerPixel * this.plot.inner_height / 2;
    this.plot.x_range.setv({ start: x - width, end: x + width });
    this.plot.y_range.setv({ start: y - height, end: y + height });
  }

  /** The middle of some coordinates, x and y in turn, and the scale at which they fill the picture. */
  fitOf(...lists) {
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
    for (const coordinates of lists) {
      coordinates.forEach((value, i) => {
        low[i % 2] = Math.min(low[i % 2], value);
        high[i % 2] = Math.max(high[i % 2], value);
      });
    }
    const scale = Math.max((high[0] - low[0]) / (this.plot.inner_width - 70), (high[1] - low[1]) / (this.plot.inner_height - 70));
    return [[(low[0] + high[0]) / 2 || 0, (low[1] + high[1]) / 2 || 0], scale > 0 ? scale : 0];
  }

  lookAtAll() {
    const [middle, scale] = this.fitOf(data.points, data.bends);
    this.wholeScale = scale || 0.01;
    this.lookAt(middle, this.wholeScale);
  }

  /** Move only if a part of these items is out of view or, with `mayZoomIn`, if they are tiny in it. */
  keepInView(items, mayZoomIn) {
    const vertices = data.areEdges ? items.flatMap((edge) => [data.ends[2 * edge], data.ends[2 * edge + 1]]) : items;
    const points = vertices.map((v) => this.point(v)), [middle, scale] = this.fitOf(points.flat());
    const { inner_width: width, inner_height: height } = this.plot;
    const isInside = points.map((p) => this.pixelOf(p)).every(([x, y]) => x > 8 && x < width - 8 && y > 8 && y < height - 8);
    if (mayZoomIn && scale < this.unitsPerPixel / 4) {
      const closest = this.wholeScale * Math.min(1, 12 / Math.sqrt(this.nVertices)); // some neighbours still show
      this.lookAt(middle, Math.max(scale, Math.min(closest, this.unitsPerPixel)));
    } else if (!isInside) {
      this.lookAt(middle, Math.max(scale, this.unitsPerPixel));
    }
  }

  /** The squared distance to an item. Of two directions, the one on the pointer's side is nearer. */
  distance(item, x, y, aside) {
    const { points, bends, lineStarts } = data;
    if (!data.areEdges) return (points[2 * item] - x) ** 2 + (points[2 * item + 1] - y) ** 2;
    let least = Infinity;
    for (let i = lineStarts[item]; i + 1 < lineStarts[item + 1]; i++) {
      const dx = bends[2 * i + 2] - bends[2 * i], dy = bends[2 * i + 3] - bends[2 * i + 1], factor = aside / (Math.hypot(dx, dy) || Infinity);
      const ax = bends[2 * i] + dy * factor - x, ay = bends[2 * i + 1] - dx * factor - y;
      const along = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
      least = Math.min(least, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
    }
    return least;
  }

  /** The item under the pointer, or the nearest within a few pixels, or null. A large one has the edge. */
  itemAt([x, y]) {
    const scale = this.unitsPerPixel, largest = data.loads[data.busiest[0]] || 1;
    let found = null, least = 12;
    for (let item = 0; item < data.names.length; item++) {
      const share = data.loads[item] / largest || 0, aside = data.directed ? (0.3 + share * data.widest / 2) * scale : 0;
      const reach = data.areEdges ? share * data.widest / 2 : (this.diameters.get(item) ?? 0) / 2;
      const pixels = Math.sqrt(this.distance(item, x, y, aside)) / scale, gap = pixels - Math.min(reach, 2 + reach / 2) * Math.min(1, reach);
      if (gap < least) [found, least] = [item, gap];
    }
    return found;
  }
}
