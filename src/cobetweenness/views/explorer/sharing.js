"use strict";
// What leaves the page: its address, the table as CSV and the view as PNG.

/** An item goes by its id, and by its place among those with the same id. */
function writeAddress(state, usual) {
  const parts = new URLSearchParams();
  if (state.item !== null) {
    parts.set("select", data.ids[state.item]);
    const twins = data.ids.slice(0, state.item).filter((id) => id === data.ids[state.item]).length;
    if (twins) parts.set("nth", twins + 1);
  }
  if (state.row !== null) parts.set("row", state.row + 1);
  if (state.apart) parts.set("adjacent", "hidden");
  if (state.form !== usual.form) parts.set("form", state.form);
  if (state.top !== usual.top) parts.set("top", state.top === Infinity ? "all" : state.top);
  if (location.protocol !== "about:") history.replaceState(null, "", `#${parts}`); // a notebook's frame has no address
}

function readAddress(usual) {
  const parts = new URLSearchParams(location.hash.slice(1)), top = parts.get("top");
  const wanted = parts.get("select"), matching = (fits) => data.ids.flatMap((_, item) => fits(item) ? [item] : []);
  let items = matching((item) => data.ids[item] === wanted);
  if (wanted && !items.length) items = matching((item) => data.names[item] === wanted || data.aliases[item].split(", ").includes(wanted));
  byId("trouble").textContent = wanted && !items.length ? `The address selects “${wanted}”, but nothing here has that name or id.` : "";
  const item = items[(parts.get("nth") ?? 1) - 1] ?? null, row = parts.get("row") - 1;
  return {
    item,
    row: data.listing?.rows[row] ? row : corridorOf(item),
    apart: parts.get("adjacent") === "hidden",
    form: Object.keys(data.meanings).includes(parts.get("form")) ? parts.get("form") : usual.form,
    top: top === "all" ? Infinity : /^[1-9]\d*$/.test(top) ? Number(top) : usual.top,
  };
}

function download(blob, name) {
  const link = element("a", "", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A name that a spreadsheet would take for a formula gets an apostrophe, as in files/writing.py. */
function csvCell(cell) {
  if (typeof cell !== "string") return cell ?? "";
  const isNumber = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$/.test(cell);
  const text = (/^\s*[=+\-@]/.test(cell) && !isNumber) || /^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return `"${text.replaceAll('"', '""')}"`;
}

function downloadTable({ columns, rows }) {
  const nItems = rows[0]?.[0].length ?? 1, hasIds = data.ids.some((id, item) => id !== data.names[item]);
  const further = [["id", data.ids, hasIds], ["id in the table", data.aliases, data.aliases.some(Boolean)]].filter((x) => x[2] && !data.corridors.length);
  const lines = [
    [...columns, ...further.flatMap(([title]) => columns.slice(0, nItems).map((name) => `${name} ${title}`))],
    ...rows.map(([items, values]) => [
      ...items.map(nameOf),
      ...values,
      ...further.flatMap(([, texts]) => items.map((item) => texts[item])),
    ]),
  ];
  const text = lines.map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("");
  download(new Blob(["\ufeff", text], { type: "text/csv" }), "co-betweenness.csv");
}

/** Sets words and icons from left to right, in as many lines as they take. */
class Typesetter {
  x = 12;
  y = 18;

  constructor(pen, width) {
    Object.assign(this, { pen, width });
  }

  newLine(height = 20) {
    [this.x, this.y] = [12, this.y + height];
  }

  put(text, font, image = null, lineHeight = 20) {
    Object.assign(this.pen, { font: `${font} sans-serif`, fillStyle: "#222", textBaseline: "middle" });
    const indent = image ? image.width / 2 + 3 : 0, room = indent + this.pen.measureText(text).width;
    if (this.x > 12 && this.x + room > this.width - 12) this.newLine(lineHeight);
    if (image) this.pen.drawImage(image, this.x, this.y - image.height / 4, image.width / 2, image.height / 2);
    this.pen.fillText(text, this.x + indent, this.y, this.width - 24);
    this.x += room + (image ? 10 : 4);
  }

  paragraph(text, font) {
    for (const word of text.split(" ")) this.put(word, font);
    if (text) this.newLine();
  }
}

/** With its title, legend and scale, so that it explains itself. */
function downloadView(picture, legend, lines, remark) {
  const { inner_width: plotWidth, inner_height: plotHeight } = picture.plot, width = Math.max(plotWidth, 480);
  const image = Bokeh.index.get_one(picture.plot).export("png", true).canvas, canvas = document.createElement("canvas");
  const compose = () => {
    const pen = canvas.getContext("2d"), setter = new Typesetter(pen, width), bar = scaleBarOf(picture);
    Object.assign(pen, { fillStyle: "#fff" }).fillRect(0, 0, canvas.width, canvas.height);
    pen.scale(2, 2);
    setter.paragraph(data.title, "bold 16px");
    for (const line of lines) setter.paragraph(line, "13px");
    pen.drawImage(image, (width - plotWidth) / 2, setter.y, plotWidth, plotHeight);
    setter.newLine(plotHeight + 14);
    if (bar) setter.put(bar[0], "12px", icon(Math.round(bar[1]), 4, (own) => own.fillRect(-200, -1, 400, 2)));
    for (const [heading, entries] of legend) {
      setter.newLine(24);
      for (const word of heading ? heading.split(" ") : []) setter.put(word, "bold 12px");
      for (const [text, own] of entries) setter.put(text, "12px", own, 28);
    }
    setter.newLine(28);
    setter.paragraph([...data.facts, remark, data.credit].filter(Boolean).join("; "), "11px");
    return setter.y;
  };
  Object.assign(canvas, { height: 2 * compose(), width: 2 * width }); // the first time only measures
  compose();
  canvas.toBlob((blob) => download(blob, "co-betweenness.png"));
}
