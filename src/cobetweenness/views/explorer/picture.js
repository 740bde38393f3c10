"use strict";
// The picture: fills the layers that figure.py makes, and finds the item under the pointer.

const GREY = "#c4c4c4", PARTNER = "#d55e00", CHOSEN = "#111111";

function unpack(text, Kind) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

function largestOf(values) {
  return values.reduce((a, b) => Math.max(a, b), 0) || 1;
}

/** The columns of a Bokeh source of lines or dots. */
class Layer {
  data = { x: [], y: [], size: [], color: [], alpha: [] };

  add([x, y], size, color, alpha = 1) {
    for (const [column, value] of Object.entries({ x, y, size, color, alpha })) this.data[column].push(value);
  }
}

class Picture {
  constructor(data, bokehDocument) {
    this.data = data;
    this.model = (name) => bokehDocument.get_model_by_name(name);
    this.plot = this.model("plot");
    this.points = unpack(data.points, Float64Array);
    this.bends = unpack(data.bends, Float64Array);
    this.lineStarts = unpack(data.lineStarts, Uint32Array);
    this.rows = unpack(data.rows, Uint32Array);
    this.widest = Math.min(10, Math.max(5, 200 / Math.sqrt(this.lineStarts.length)));
  }

  point(vertex) {
    return [this.points[2 * vertex], this.points[2 * vertex + 1]];
  }

  /** The xs and ys of some edges, with gaps between them: one stroke is much quicker than many. */
  lines(edges) {
    const xs = [], ys = [];
    for (const edge of edges) {
      for (let i = this.lineStarts[edge]; i < this.lineStarts[edge + 1]; i++) {
        xs.push(this.bends[2 * i]);
        ys.push(this.bends[2 * i + 1]);
      }
      xs.push(NaN);
      ys.push(NaN);
    }
    return [xs, ys];
  }

  centre(item) {
    if (!this.data.areEdges) return this.point(this.rows[item]);
    return this.lines([this.rows[item]]).map((axis) => {
      const middle = Math.floor((axis.length - 1) / 2);
      return (axis[middle - 1] + axis[middle]) / 2;
    });
  }

  /** Draw items with strengths from 0 to 1, as widths or as areas. */
  addItems(layers, strengths, color, alpha) {
    const byWidth = new Map();
    for (const [item, strength] of strengths) {
      if (this.data.areEdges) {
        const width = Math.ceil(2 * this.widest * strength) / 2;
        if (!byWidth.has(width)) byWidth.set(width, []);
        byWidth.get(width).push(this.rows[item]);
      } else {
        layers.dots.add(this.centre(item), 3 + 3 * this.widest * Math.sqrt(strength), color, alpha);
      }
    }
    for (const [width, edges] of byWidth) layers.lines.add(this.lines(edges), width, color, alpha);
  }

  show(name, layers) {
    this.model(`${name} lines`).data = layers.lines.data;
    this.model(`${name} dots`).data = layers.dots.data;
  }

  drawNetwork(loads, bands) {
    const layers = { lines: new Layer(), dots: new Layer() }, largest = largestOf(loads);
    const nEdges = this.lineStarts.length - 1, nVertices = this.points.length / 2;
    for (let first = 0; first < nEdges; first += 50) {
      const edges = Array.from({ length: Math.min(50, nEdges - first) }, (_, i) => first + i);
      layers.lines.add(this.lines(edges), nEdges > 2000 ? 0.5 : 1, GREY);
    }
    if (!this.data.areEdges || nVertices < 300) {
      for (let v = 0; v < nVertices; v++) layers.dots.add(this.point(v), nVertices < 300 ? 5 : 2, "#999");
    }
    for (const { values, color } of bands) {
      const strengths = Array.from(values, (value, item) => [item, value / largest]);
      this.addItems(layers, strengths.filter(([, strength]) => strength > 0), color, 0.6);
    }
    this.addItems(layers, this.data.marked.map((item) => [item, 1]), CHOSEN, 1);
    this.show("network", layers);
  }

  /** Pairs are [item, item, value]; the `chosen` items are black, and the `named` get names. */
  drawPairs(pairs, chosen, named) {
    const layers = { lines: new Layer(), dots: new Layer() };
    const largest = largestOf(pairs.map((pair) => pair[2]));
    if (!this.data.areEdges) {
      for (const [u, v, value] of pairs.slice(0, 50)) {
        const [a, b] = [this.centre(u), this.centre(v)];
        layers.lines.add([[a[0], b[0]], [a[1], b[1]]], 0.5 + 0.6 * this.widest * value / largest, PARTNER, 0.45);
      }
    }
    if (chosen.length) this.addItems(layers, pairs.map(([, v, value]) => [v, value / largest]), PARTNER, 0.9);
    this.addItems(layers, chosen.map((item) => [item, 0.8]), CHOSEN, 1);
    this.show("chosen", layers);
    const centres = named.map((item) => this.centre(item));
    this.model("names").data = {
      x: centres.map(([x]) => x),
      y: centres.map(([, y]) => y),
      text: named.map((item) => this.data.names[item]),
    };
  }

  get unitsPerPixel() {
    return (this.plot.x_range.end - this.plot.x_range.start) / this.plot.inner_width;
  }

  lookAt([x, y], unitsPerPixel = this.unitsPerPixel) {
    const width = unitsPerPixel * this.plot.inner_width / 2;
    const height = unitsPerPixel * this.plot.inner_height / 2 / this.data.aspect;
    this.plot.x_range.setv({ start: x - width, end: x + width });
    this.plot.y_range.setv({ start: y - height, end: y + height });
  }

  lookAtAll() {
    const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
    for (const coordinates of [this.points, this.bends]) {
      coordinates.forEach((value, i) => {
        low[i % 2] = Math.min(low[i % 2], value);
        high[i % 2] = Math.max(high[i % 2], value);
      });
    }
    if (!this.points.length) return;
    const across = (high[0] - low[0]) / this.plot.inner_width;
    const down = (high[1] - low[1]) * this.data.aspect / this.plot.inner_height;
    this.lookAt([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2], 1.2 * Math.max(across, down) || 0.01);
  }

  /** The squared distance to an item, in units of x. */
  distance(item, x, y) {
    const row = this.rows[item], { aspect, areEdges } = this.data;
    if (!areEdges) return (this.points[2 * row] - x) ** 2 + ((this.points[2 * row + 1] - y) * aspect) ** 2;
    let least = Infinity;
    for (let i = this.lineStarts[row]; i + 1 < this.lineStarts[row + 1]; i++) {
      const ax = this.bends[2 * i] - x, ay = (this.bends[2 * i + 1] - y) * aspect;
      const dx = this.bends[2 * i + 2] - x - ax, dy = (this.bends[2 * i + 3] - y) * aspect - ay;
      const along = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
      least = Math.min(least, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
    }
    return least;
  }

  /** The nearest item within a few pixels, or null. */
  itemAt([x, y]) {
    let found = null, least = (12 * this.unitsPerPixel) ** 2;
    for (let item = 0; item < this.rows.length; item++) {
      const distance = this.distance(item, x, y);
      if (distance < least) [found, least] = [item, distance];
    }
    return found;
  }
}
