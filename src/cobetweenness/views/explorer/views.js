"use strict";
// What is on show, for the picture, the legend, the table and the downloads alike.
//
// A view has `items`, largest first, with their `sizes`; `bands`, whose `parts` of those add up;
// `arcs` as [from, to, value, whether it has an arrow]; and a table of `rows`, each some items and then some numbers.

const kindOfItem = () => data.areEdges ? "link" : "vertex";

/** The matrix's top pairs, their finding and whether there are more; or nothing, on other pages. */
const topPairsOf = ({ form, apart }) => ((apart && data.partners?.apart) || data.partners?.top)?.[form] ?? [];

function overview(state) {
  const { form, top } = state, [ranked, , hasMore] = topPairsOf(state);
  const loaded = data.busiest.filter((item) => data.loads[item] > 0 || data.members.has(item));
  const pairs = ranked?.slice(0, top), hasArcs = pairs && !data.areEdges;
  let room = hasArcs ? Infinity : top;
  const items = loaded.filter((item) => data.members.has(item) || room-- > 0);
  const view = {
    items,
    sizes: items.map((item) => data.loads[item]),
    bands: data.bands.map((band) => ({ ...band, parts: items.map((item) => band.values[item]) })),
    quantity: data.quantity,
    marked: data.marked,
    arcs: hasArcs ? pairs.map(([u, v, value]) => [v, u, value, form === "conditional"]) : [],
    arcMeaning: data.meanings[form] + (form === "conditional" ? ", to which it points" : ""),
    remark: items.length < loaded.length ? `only the top ${number(top)} shown` : "",
  };
  if (pairs) {
    const columns = [`${kindOfItem()} u`, `${kindOfItem()} v`, data.columns[form]];
    const isCut = hasMore || pairs.length < ranked.length;
    const remark = isCut ? `only the strongest ${number(pairs.length)} pairs shown` : "";
    const mayHideAdjacent = Boolean(data.partners.apart), rows = pairs.map(([u, v, x]) => [[u, v], [x]]);
    const heading = `The strongest pairs${mayHideAdjacent && state.apart ? " that are not adjacent" : ""}`;
    return { ...view, remark, heading, columns, rows, mayHideAdjacent };
  }
  const rows = items.map((item) => [[item], numbersOf(item)]), meanings = data.bands.map((band) => band.meaning);
  if (isOfChanges()) return { ...view, heading: "The largest changes", columns: [kindOfItem(), `change in ${data.unit}`], rows };
  const columns = [kindOfItem(), ...(meanings.length > 1 ? [data.unit, ...meanings] : [data.quantity])];
  return { ...view, heading: data.marked.meaning === "member" ? "The members" : `The largest ${data.are_loads ? "loads" : "values"}`, columns, rows };
}

const isOfChanges = () => data.bands[0].meaning === "loses";

/** A member is neither upstream nor downstream of itself. */
function numbersOf(item) {
  const parts = data.bands.map((band) => band.values[item]);
  if (isOfChanges()) return [parts[1] - parts[0]];
  return parts.length === 1 ? parts : [data.loads[item], ...parts.map((x) => data.members.has(item) ? 0 : x)];
}

/** As [partner, value, its upstream part], strongest first. A conditional value is C(partner|item). */
function partnersOf(item, form) {
  const shared = data.partners, { loads } = data, found = [];
  for (let k = shared.starts[item]; k < shared.starts[item + 1]; k++) {
    const other = shared.items[k], raw = shared.values[k];
    const divisor = form === "conditional" ? loads[item] : Math.sqrt(loads[item]) * Math.sqrt(loads[other]);
    const value = form === "raw" ? raw : Math.min(1, raw / divisor);
    found.push([other, value, shared.upstream ? value * (shared.upstream[k] / raw) : value]);
  }
  found.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  return found.length < shared.totals[item] ? found.slice(0, shared.sure) : found;
}

function marking(item) {
  return { vertices: data.areEdges ? [] : [item], edges: data.areEdges ? [item] : [], meaning: "selected" };
}

/** What shares paths with an item; all the rest turns grey. */
function viewOfItem({ item, form, top }) {
  const kept = partnersOf(item, form), partners = kept.slice(0, top), { colors, unit } = data;
  const own = form === "raw" ? data.loads[item] || 0 : 1, kind = kindOfItem();
  const upstream = partners.map((x) => x[2]), downstream = partners.map((x) => x[1] - x[2]);
  const hasUpstream = Boolean(data.partners.upstream);
  const bands = !hasUpstream ? [{ color: colors.SHARED, meaning: "shared", parts: [own, ...upstream] }] : [
    { color: colors.UPSTREAM, meaning: "upstream", parts: [own, ...upstream] },
    { color: colors.DOWNSTREAM, meaning: "downstream", parts: [0, ...downstream] },
  ];
  const [quantity, column] = {
    raw: [`${unit} shared with the selected ${kind}`, `shared ${unit}`],
    standardized: [`how much it shares with the selected ${kind}, from 0 to 1`, "standardized"],
    conditional: [`share of the selected ${kind}'s ${unit}`, `share of its ${unit}`],
  }[form];
  return {
    items: [item, ...partners.map((x) => x[0])],
    sizes: [own, ...partners.map((x) => x[1])],
    bands,
    quantity,
    marked: marking(item),
    arcs: [],
    isFocused: true,
    nKept: kept.length,
    remark: partners.length < data.partners.totals[item] ? `only the strongest ${number(partners.length)} partners shown` : "",
    heading: "What shares most with it",
    columns: [kind, column, ...(hasUpstream ? ["upstream", "downstream"] : [])],
    rows: partners.map(([other, value], i) => [[other], hasUpstream ? [value, upstream[i], downstream[i]] : [value]]),
  };
}

function viewOf(state) {
  if (data.listing) return viewOfListing(state);
  if (state.item !== null && data.partners) return viewOfItem(state);
  return { ...overview(state), pointedAt: state.item };
}

/** An item's own load, in words. */
function loadInWords(item) {
  const [load, ...parts] = numbersOf(item);
  if (data.corridors.length) return load ? `It is part of corridor ${corridorOf(item) + 1}` : "It is part of no corridor";
  if (Number.isNaN(load)) return data.listing ? "It is in no listed pair" : "It was not measured";
  if (isOfChanges()) return load ? `It ${load > 0 ? "gains" : "loses"} ${amount(Math.abs(load))}` : "Its load does not change";
  if (data.marked.meaning === "member") return data.members.has(item) ? `It adds ${number(load)}` : "It is no member";
  if (!data.are_loads) return `Its value is ${load > 0 ? number(load) : "not above 0"}`;
  const said = parts.map((value, i) => value ? `; ${number(value)} ${data.bands[i].meaning}` : "");
  return `It carries ${amount(load, data.total)}${data.marked.meaning ? " of those selected" : ""}${said.join("")}`;
}

function partnersInWords(item, view) {
  if (!view.isFocused || !(data.loads[item] > 0)) return "";
  const total = data.partners.totals[item];
  if (!total) return " This page lists no partner for it.";
  const others = `${number(total)} other ${total === 1 ? kindOfItem() : data.areEdges ? "links" : "vertices"}`;
  const kept = view.nKept < total ? `; this page keeps the strongest ${number(view.nKept)}` : "";
  return ` It shares them with ${others}${kept}.`;
}
