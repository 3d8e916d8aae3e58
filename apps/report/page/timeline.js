// The strip of pictures: a bar for the size of each, and arcs to the pictures that it is predicted from.
import { byId, fill, html, svg } from "report/page/dom.js";
import { orderedEntries, showEntry } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { bytesText, counted, entryText } from "report/page/wording.js";

/** @param {Entry} entry */
export function entryBytes(entry) {
  return entry.units.reduce((sum, unit) => sum + unit.size, 0);
}

/** @param {Entry | null} entry */
function referencesOf(entry) {
  return entry && entry.header ? entry.header.references : [];
}

/**
 * @param {Entry} entry
 * @param {number} mostBytes
 */
function timelineCard(entry, mostBytes) {
  const type = entry.header ? entry.header.type : "?";
  const damaged = !entry.decoded || state.index.faults.some((fault) => fault.picture === entry.number);
  const attributes = {
    class: damaged ? "card damaged" : "card",
    style: `--type: var(--type-${entry.header ? type : "unknown"})`,
    title: `${entryText(entry)}: ${counted(entryBytes(entry), "byte")}${damaged ? ", damaged" : ""}`,
    click: () => showEntry(entry),
  };
  return html(
    "button",
    attributes,
    html("small", {}, damaged ? "fault" : bytesText(entryBytes(entry))),
    html("i", { style: `height: ${(1.9 * entryBytes(entry)) / mostBytes}rem` }),
    html("span", {}, html("b", {}, type), entry.number >= 0 && ` ${entry.number}`),
  );
}

/**
 * Every picture's nearest references faintly, which shows the structure, and all those of the current one in colour.
 * @param {Entry[]} entries
 * @param {Entry | null} current
 */
function referenceArcs(entries, current) {
  const places = new Map(entries.map(({ number }, place) => [number, place]));
  const arc = (/** @type {number} */ from, /** @type {number} */ number, /** @type {string} */ style) => {
    // The arc to a picture outside the report leaves the strip.
    const to = places.get(number);
    const end =
      to !== undefined ? to : state.order === "display" && number > entries[from].number ? entries.length : -1;
    const depth = Math.min(1.25, 0.3 + 0.24 * Math.log2(Math.max(1, Math.abs(end - from))));
    return svg("path", {
      class: style,
      d: `M${from + 0.5} 0 C${from + 0.5} ${depth} ${end + 0.5} ${depth} ${end + 0.5} 0`,
    });
  };
  const faint = entries.flatMap((entry, place) => referencesOf(entry).map((list) => arc(place, list[0], "")));
  const own = referencesOf(current).map((numbers, list) =>
    numbers.map((number) =>
      arc(
        entries.findIndex((entry) => entry === current),
        number,
        `list${list}`,
      ),
    ),
  );
  return [...faint, ...own.reverse().flat()];
}

export function startTimeline() {
  /** @type {Map<Entry, HTMLElement>} */
  let cards = new Map();
  const row = html("div", { class: "cards" });
  const arcs = svg("svg", { preserveAspectRatio: "none" });
  watch(["index"], () => {
    const mostBytes = state.index.entries.reduce((most, entry) => Math.max(most, entryBytes(entry)), 1);
    cards = new Map(state.index.entries.map((entry) => [entry, timelineCard(entry, mostBytes)]));
    arcs.setAttribute("viewBox", `0 0 ${cards.size} 1`);
    const width = `min-width: ${3.3 * cards.size}rem; max-width: ${6.5 * cards.size}rem`;
    fill(byId("timeline"), [html("div", { style: width }, row, arcs)]);
  });
  watch(["index", "order"], () =>
    fill(
      row,
      orderedEntries().map((entry) => cards.get(entry) || null),
    ),
  );
  watch(["order", "picture"], () => {
    const current = state.picture && state.picture.entry;
    const [list0 = [], list1 = []] = referencesOf(current);
    for (const [entry, card] of cards) {
      card.setAttribute("aria-current", String(entry === current));
      card.classList.toggle("list0", list0.includes(entry.number));
      card.classList.toggle("list1", list1.includes(entry.number) && !list0.includes(entry.number));
      if (entry === current) card.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
    fill(arcs, referenceArcs(orderedEntries(), current));
  });
}
