"use strict";
// The page's data, how a number is written, and the search.

const byId = (id) => document.getElementById(id);
let data;

/** A row of a listing may hold a name in place of an item. */
const nameOf = (item) => typeof item === "string" ? item : data.names[item];

/** Names are only ever set as text. */
function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text, dir: "auto" }, properties);
}

async function load() {
  const letters = atob(byId("arrays").textContent), packed = new Uint8Array(letters.length);
  for (let i = 0; i < packed.length; i++) packed[i] = letters.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const block = await new Response(stream).arrayBuffer(), kinds = { f8: Float64Array, u4: Uint32Array };
  data = JSON.parse(byId("data").textContent, (_, x) => x?.array in kinds ? new kinds[x.array](block, x.start, x.size) : x);
  data.ids = data.ids.map((id, item) => id || data.names[item]);
  data.loads = Float64Array.from(data.names, (_, item) => data.bands.reduce((sum, band) => sum + band.values[item], 0));
  data.busiest = Array.from(data.loads.keys()).sort((a, b) => (data.loads[b] || 0) - (data.loads[a] || 0));
  data.members = new Set(data.areEdges ? data.marked.edges : data.marked.vertices);
}

// As _utils/formatting.py has them.
const DIGITS = { maximumSignificantDigits: 3, roundingMode: "halfEven" };
const PLAIN = new Intl.NumberFormat("en", { ...DIGITS, maximumFractionDigits: 0, roundingPriority: "morePrecision" });
const EXTREME = new Intl.NumberFormat("en", { ...DIGITS, notation: "scientific" });

function number(value) {
  const size = Math.abs(value);
  return size && !(size >= 1e-6 && size < 1e15) ? EXTREME.format(value).replace(/E(\d)/, "e+$1").toLowerCase() : PLAIN.format(value + 0);
}

function percent(share) {
  if (share > 0 && share < 0.001) return "under 0.1%";
  if (share > 0.99 && share < 1 - 1e-9) return "over 99%";
  return `${Number((100 * share).toFixed(share < 0.0995 ? 1 : 0))}%`;
}

function amount(value, total = null) {
  if (!total || value > total * (1 + 1e-9)) return `${number(value)} ${number(value) === "1" ? data.unit.replace(/s\b/g, "") : data.unit}`;
  return `${number(value)} of ${amount(total)}, ${percent(value / total)}`;
}

/** The largest of 1, 2, 5, 10 and so on that is no greater. */
function roundBelow(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Math.max(...[0.5, 1, 2, 5].map((step) => step * power).filter((x) => x <= value * (1 + 1e-9)));
}

/** Without case, accents and punctuation. */
function folded(text) {
  return text.normalize("NFKD").toLowerCase().replace(/\p{M}|['’]/gu, "").replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

/** Whether one slip of the keyboard makes `typed` the start of `word`. */
function isSlip(typed, word) {
  let i = 0;
  while (i < typed.length && typed[i] === word[i]) i++;
  const swapped = typed[i + 1] + typed[i] + typed.slice(i + 2);
  return [[i + 1, i + 1], [i + 1, i], [i, i + 1]].some(([a, b]) => word.startsWith(typed.slice(a), b)) || word.startsWith(swapped, i);
}

/** The best matches first, and among equals the busiest. Each typed word must occur, in any order. */
function search(typed) {
  data.folded ??= data.names.map((name, item) => [name, data.ids[item], ...data.aliases[item].split(", ")].map(folded));
  const wanted = folded(typed), words = wanted.split(" ");
  const maySlip = (word) => word.length > 3 && !/^\d+$/.test(word);
  const fits = (text) => words.every((word) => text.includes(word) || (maySlip(word) && text.split(" ").some((own) => isSlip(word, own))));
  const isOnStreet = (item) => Boolean(data.streets) && fits(folded(data.streets[item]));
  const closeness = (item) => {
    if (typed === data.names[item] || typed === data.ids[item]) return 7;
    if (!wanted) return typed.trim() && data.names[item].includes(typed.trim()) ? 1 : 0;
    const texts = data.folded[item], all = ` ${texts.join(" ")} `;
    if (texts.includes(wanted)) return 6;
    if (` ${texts[0]} `.startsWith(` ${wanted} `)) return 5;
    if (words.every((word) => all.includes(` ${word} `))) return 4;
    if (words.every((word) => all.includes(` ${word}`))) return 3;
    if (words.every((word) => all.includes(word))) return 2;
    return fits(all) ? 1 : 0;
  };
  const found = data.busiest.map((item) => [item, closeness(item)]).filter(([, score]) => score);
  for (const match of found) if (isOnStreet(match[0])) match[1] += 0.5; // before those that only cross it
  return found.sort((a, b) => b[1] - a[1]).map(([item]) => item);
}
