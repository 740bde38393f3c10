"use strict";
// The panel: search, the tables and the tip. Names are only ever set as textContent.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const loads = unpack(data.loads, Float64Array);
const bands = data.bands.map((band) => ({ ...band, values: unpack(band.values, Float64Array) }));
const shared = data.partners && {
  ...data.partners,
  starts: unpack(data.partners.starts, Uint32Array),
  items: unpack(data.partners.items, Uint32Array),
  totals: unpack(data.partners.totals, Uint32Array),
  values: unpack(data.partners.values, Float64Array),
};
const busiest = Array.from(loads.keys()).sort((a, b) => loads[b] - loads[a]);
const numbers = new Intl.NumberFormat("en", { maximumSignificantDigits: 7 });
const LISTED = 100;
let picture, selected = null, partners = [];

function element(tag, text = "") {
  return Object.assign(document.createElement(tag), { textContent: text, dir: "auto" });
}

/** Each row is some items, a value, and what a click on it does. */
function fillTable(table, rows) {
  table.replaceChildren(...rows.map(([items, value, onclick]) => {
    const row = Object.assign(document.createElement("tr"), { onclick, tabIndex: 0 });
    row.onkeydown = (event) => event.key === "Enter" && onclick();
    row.append(...items.map((item) => element("td", data.names[item])), element("td", numbers.format(value)));
    row.lastChild.title = value;
    return row;
  }));
}

/** As [item, partner, value], strongest first. A conditional value is C(partner|item). */
function partnersOf(item) {
  const found = [], form = byId("form").value;
  for (let k = shared.starts[item]; k < shared.starts[item + 1]; k++) {
    const other = shared.items[k], raw = shared.values[k];
    const divisor = form === "conditional" ? loads[item] : Math.sqrt(loads[item]) * Math.sqrt(loads[other]);
    found.push([item, other, form === "raw" ? raw : Math.min(1, raw / divisor)]);
  }
  found.sort((a, b) => b[2] - a[2] || a[1] - b[1]);
  return found.length < shared.totals[item] ? found.slice(0, shared.sure) : found;
}

function loadsOf(item) {
  if (bands.length === 1) return `${bands[0].meaning} ${numbers.format(loads[item])}`;
  const sides = bands.map(({ meaning, values }) => `, ${meaning} ${numbers.format(values[item])}`);
  return `load ${numbers.format(loads[item])}${data.marked.includes(item) ? "" : sides.join("")}`;
}

function aboutPartners(item) {
  if (!shared) return "";
  const total = shared.totals[item];
  if (!total) return loads[item] ? "; no partner is listed" : "";
  const kept = partners.length < total ? `, of which the ${partners.length} strongest are kept` : "";
  return `; shares paths with ${numbers.format(total)}${kept}`;
}

function select(item, partner = null) {
  selected = item;
  partners = item !== null && shared ? partnersOf(item) : [];
  byId("selection").hidden = item === null;
  const everyone = !data.areEdges && loads.length <= 80 ? busiest : null;
  if (item === null) {
    picture.drawPairs(shared?.top?.[byId("form").value] ?? [], [], everyone ?? []);
    return;
  }
  byId("name").textContent = data.names[item];
  byId("facts").textContent = loadsOf(item) + aboutPartners(item);
  fillTable(byId("partners"), partners.slice(0, LISTED).map(([, other, value]) => [[other], value, () => goTo(other)]));
  const chosen = partner === null ? [item] : [item, partner];
  picture.drawPairs(partners, chosen, everyone ?? chosen);
}

function goTo(item, partner = null) {
  picture.lookAt(picture.centre(item));
  select(item, partner);
  byId("selection").scrollIntoView({ block: "nearest" });
}

function showRanking() {
  const form = byId("form").value, top = shared?.top?.[form];
  byId("ranking").textContent = !top ? "Largest loads" : form === "conditional" ? "Top pairs, as C(u|v)" : "Top pairs";
  const rows = top
    ? top.map(([u, v, value]) => [[u, v], value, () => form === "conditional" ? goTo(v, u) : goTo(u, v)])
    : busiest.slice(0, 50).filter((item) => loads[item]).map((item) => [[item], loads[item], () => goTo(item)]);
  fillTable(byId("pairs"), rows);
}

/** An exact name comes first, and then the busiest. */
function matches() {
  const typed = byId("search").value, wanted = typed.trim().toLowerCase();
  if (!wanted) return [];
  const found = busiest.filter((item) => data.names[item].toLowerCase().includes(wanted));
  const exactness = (item) => (data.names[item] === typed) + (data.names[item].toLowerCase() === wanted);
  return found.sort((a, b) => exactness(b) - exactness(a)).slice(0, 8);
}

function choose(item) {
  byId("matches").replaceChildren();
  goTo(item);
}

function showMatches() {
  const buttons = matches().map((item) => Object.assign(element("button", data.names[item]), { onclick: () => choose(item) }));
  const isLost = !buttons.length && byId("search").value.trim();
  byId("matches").replaceChildren(...(isLost ? [element("p", "No name has that.")] : buttons));
}

function showTip(item) {
  byId("tip").hidden = item === null;
  if (item === null) return;
  const pair = partners.find(([, other]) => other === item);
  const together = pair ? `; with the selected ${numbers.format(pair[2])}` : "";
  byId("tip").replaceChildren(element("bdi", data.names[item]), element("p", loadsOf(item) + together));
}

function listen() {
  addEventListener("plot-tap", (event) => select(picture.itemAt(event.detail)));
  addEventListener("plot-mousemove", (event) => showTip(picture.itemAt(event.detail)));
  addEventListener("plot-mouseleave", () => showTip(null));
  addEventListener("pointermove", (event) => {
    Object.assign(byId("tip").style, { left: `${event.clientX + 14}px`, top: `${event.clientY + 14}px` });
  }, true);
  byId("search").oninput = showMatches;
  byId("search").onkeydown = (event) => event.key === "Enter" && matches().length && choose(matches()[0]);
  byId("form").onchange = () => {
    showRanking();
    select(selected);
  };
  byId("reset").onclick = () => {
    picture.lookAtAll();
    select(null);
  };
  // A plot of another size would stretch the picture.
  const keepAspect = () => {
    const middle = (range) => (range.start + range.end) / 2;
    picture.lookAt([middle(picture.plot.x_range), middle(picture.plot.y_range)]);
  };
  picture.plot.properties.inner_width.change.connect(keepAspect);
  picture.plot.properties.inner_height.change.connect(keepAspect);
}

async function start() {
  document.title = byId("title").textContent = data.title;
  byId("remarks").textContent = [...data.remarks, "Drag to pan, scroll to zoom, and click to select."].join(" ");
  const keys = shared ? [...bands, { meaning: "shared", color: PARTNER }] : bands;
  for (const { meaning, color } of keys) {
    byId("legend").appendChild(element("span", meaning)).style.borderColor = color;
  }
  byId("forms").hidden = !shared;
  byId("form").value = shared?.form ?? "raw";
  showRanking();

  await Bokeh.embed.embed_item(data.figure, "plot");
  picture = new Picture(data, Bokeh.documents.at(-1));
  while (!picture.plot.properties.inner_width.initialized || picture.plot.properties.inner_width.is_unset
         || !picture.plot.inner_width) await new Promise(requestAnimationFrame);
  picture.lookAtAll();
  picture.drawNetwork(loads, bands);
  select(null);
  listen();
  document.body.dataset.ready = true;
}

start();
