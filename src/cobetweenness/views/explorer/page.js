"use strict";
// The page: one state, from which the picture, the panel and the address all follow.

const LISTED = 100;
const WORTH_SEEING = 0.05; // of the largest: such a part of a flow is kept in view
let picture, state, usual, view, labels;

function idsOf(item) {
  return [...new Set([data.ids[item], data.aliases[item]])].filter((id) => id && id !== data.names[item]).join("; id ");
}

function named(tag, item) {
  if (typeof item === "string") return element(tag, item);
  const cell = element(tag, data.names[item]);
  if (idsOf(item)) cell.append(element("small", idsOf(item)));
  return cell;
}

function showTable() {
  const nItems = view.rows[0]?.[0].length ?? 1, head = document.createElement("thead"), body = document.createElement("tbody");
  head.insertRow().append(...view.columns.map((name, i) => element("th", name, { className: i < nItems ? "" : "number" })));
  for (const [items, values, texts, index] of view.rows.slice(0, LISTED)) {
    const onclick = () => index !== undefined ? goToRow(index) : goTo(state.form === "conditional" ? items.at(-1) : items[0]);
    const row = Object.assign(body.insertRow(), { onclick, tabIndex: 0, onkeydown: (event) => event.key === "Enter" && onclick() });
    row.append(...items.map((item) => named("td", item)), ...values.map((x, i) => element("td", texts?.[i] ?? number(x), { className: "number", title: x ?? "" })));
    if (index === state.row) row.ariaSelected = true;
  }
  byId("heading").textContent = view.heading;
  byId("table").replaceChildren(head, body);
  if (state.row === null) byId("rows").scrollTop = 0;
  byId("more").textContent = view.rows.length > LISTED ? `The first ${LISTED} of ${number(view.rows.length)} rows, which the CSV has in full.` : "";
  if (view.remark) byId("heading").append(element("small", ` (${view.remark})`));
}

function showPanel() {
  const { item } = state;
  byId("finding").textContent = topPairsOf(state)[1] ?? data.finding;
  byId("selection").hidden = item === null && state.row === null;
  if (state.row !== null) {
    const { items, words } = data.listing.rows[state.row];
    byId("name").textContent = items.map(nameOf).join(" and ");
    byId("ids").textContent = item === null ? "" : data.names[item];
    byId("facts").textContent = `${words}.`;
  } else if (item !== null) {
    byId("name").textContent = data.names[item];
    byId("ids").textContent = idsOf(item);
    byId("facts").textContent = `${loadInWords(item)}.${partnersInWords(item, view)}`;
  }
  const counts = [...new Set([5, 10, 20, 50, 100, 200, state.top, Infinity])].sort((a, b) => a - b);
  byId("top").replaceChildren(...counts.map((x) => new Option(x === Infinity ? "all" : `the top ${x}`, x, false, x === state.top)));
  byId("form").value = state.form;
  byId("forms").hidden = !(view.isFocused || data.partners?.top);
  byId("apart").checked = state.apart;
  byId("apart-label").hidden = !view.mayHideAdjacent;
  showTable();
}

/** All that depends on the zoom. */
function paint() {
  clearTimeout(paint.due);
  picture.draw(view);
  labels = drawLabels(picture, view);
  const bar = scaleBarOf(picture);
  byId("scale").hidden = !bar;
  if (bar) [byId("scale").textContent, byId("scale").style.width] = [bar[0], `${bar[1]}px`];
}

function paintSoon() {
  clearTimeout(paint.due);
  paint.due = setTimeout(paint, 80);
}

function change(changes, mayZoomIn = false) {
  state = { ...state, ...("item" in changes && { row: corridorOf(changes.item) }), ...changes };
  view = viewOf(state);
  if (changes.row != null) {
    if (itemsOfRow(state.row).length) picture.keepInView(itemsOfRow(state.row), mayZoomIn);
  } else if (changes.item != null) {
    const least = WORTH_SEEING * (view.sizes[1] ?? 0);
    picture.keepInView([state.item, ...(view.isFocused ? view.items.filter((_, i) => view.sizes[i] >= least) : [])], mayZoomIn);
  }
  paint();
  showLegend(legendOf(picture, view));
  showPanel();
  writeAddress(state, usual);
}

function goTo(item) {
  byId("matches").replaceChildren();
  change({ item }, true);
  document.querySelector("main").scrollIntoView({ block: "nearest" });
}

function goToRow(row) {
  change({ item: null, row }, true);
  document.querySelector("main").scrollIntoView({ block: "nearest" });
}

function showMatches() {
  const typed = byId("search").value, found = search(typed);
  const buttons = found.slice(0, 8).map((item) => Object.assign(named("button", item), { onclick: () => goTo(item) }));
  const remark = found.length > 8 ? `And ${number(found.length - 8)} more.` : !found.length && typed.trim() ? "No name or id is like that." : "";
  byId("matches").replaceChildren(...buttons, ...(remark ? [element("p", remark)] : []));
}

function showTip(item) {
  byId("tip").hidden = item === null || matchMedia("(hover: none)").matches;
  if (item === null) return;
  const at = view.isFocused ? view.items.indexOf(item) : -1;
  const together = at > 0 ? `; ${view.columns[1]}: ${number(view.sizes[at])}` : "";
  byId("tip").replaceChildren(named("bdi", item), element("p", loadInWords(item) + together));
}

function savePicture() {
  const lines = byId("selection").hidden ? [byId("finding").textContent] : [`Selected: ${byId("name").textContent}. ${byId("facts").textContent}`];
  try {
    downloadView(picture, legendOf(picture, view), lines, view.remark);
  } catch (error) {
    if (error.name !== "SecurityError") throw error;
    byId("trouble").textContent = "The base map's server does not allow its tiles to be saved; take a screenshot instead.";
  }
}

function listen() {
  addEventListener("plot-tap", (event) => {
    byId("matches").replaceChildren();
    change({ item: picture.itemAt(event.detail) });
  });
  addEventListener("plot-mousemove", (event) => showTip(picture.itemAt(event.detail)));
  addEventListener("plot-mouseleave", () => showTip(null));
  addEventListener("pointermove", (event) => {
    Object.assign(byId("tip").style, { left: `${event.clientX + 14}px`, top: `${event.clientY + 14}px` });
  }, true);
  addEventListener("hashchange", () => change(readAddress(usual), true));
  byId("search").oninput = showMatches;
  byId("search").onkeydown = (event) => event.key === "Enter" && byId("matches").querySelector("button")?.click();
  byId("form").onchange = () => change({ form: byId("form").value });
  byId("top").onchange = () => change({ top: Number(byId("top").value) });
  byId("apart").onchange = () => change({ apart: byId("apart").checked, row: null });
  byId("clear").onclick = () => change({ item: null });
  byId("csv").onclick = () => downloadTable(view);
  byId("png").onclick = savePicture;
  byId("reset").onclick = () => {
    picture.lookAtAll();
    paint();
  };
  const { plot } = picture;
  for (const range of [plot.x_range, plot.y_range]) range.change.connect(paintSoon);
  // A plot of another size would stretch the picture.
  for (const side of [plot.properties.inner_width, plot.properties.inner_height]) side.change.connect(() => picture.lookAt(picture.middle));
}

async function start() {
  await load();
  document.title = byId("title").textContent = data.title;
  byId("finding").textContent = data.finding; // it takes room, so it comes before the picture
  byId("provenance").textContent = `${data.facts.join("; ")}.`;
  byId("credit").textContent = data.credit ?? "";
  byId("search").placeholder = data.streets ? "Search by street or id" : "Search by name or id";
  document.body.classList.toggle("wide", data.listing?.columns.length > 5 || Boolean(data.listing && data.streets && !data.corridors.length));
  usual = { item: null, row: null, apart: false, form: data.partners?.form ?? "raw", top: data.top ?? Infinity };

  await Bokeh.embed.embed_item(data.figure, "plot");
  picture = new Picture(Bokeh.documents.at(-1));
  const width = picture.plot.properties.inner_width;
  while (!width.initialized || width.is_unset || !picture.plot.inner_width) await new Promise(requestAnimationFrame);
  picture.lookAtAll();
  picture.drawNetwork();
  listen();
  change(readAddress(usual), true);
  document.body.dataset.ready = true;
}

start();
