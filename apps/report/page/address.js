// Keeps the view in the address, as in #picture=4&overlay=vectors&at=96,64, so that a link can lead to it.
import { SETTINGS } from "report/page/controls.js";
import { byId, html } from "report/page/dom.js";
import { entryOf, orderedEntries, selectBit, showEntry } from "report/page/selection.js";
import { state, update, watch } from "report/page/state.js";

const KEPT_IN_ADDRESS = /** @type {const} */ (["stage", "plane", "overlay", "grid", "order"]);
const FIRST_VIEW = new URLSearchParams();
/** The timer of a write that is waiting. One that came after Back would overwrite the address that Back returns to. */
let lateWrite = 0;

/**
 * The part of the playground's address that says which stream it is; empty in a report.
 * @param {string} address
 */
export function streamInAddress(address = location.hash) {
  return (/[#&]((lesson|text|stream)=[^&]*)/.exec(address) || ["", ""])[1];
}

/** What the address leaves out, or gets wrong, is as on first opening. */
async function followAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  for (const name of KEPT_IN_ADDRESS) {
    const choice = SETTINGS[name]().find(({ id }) => id === given.get(name));
    update({ [name]: choice ? choice.id : FIRST_VIEW.get(name) });
  }
  const at = /^(\d+),(\d+)$/.exec(given.get("at") || "");
  const wanted = entryOf(parseInt(given.get("picture") || "", 10));
  const entry = wanted || orderedEntries()[0];
  if (entry) await showEntry(entry, at && { x: Number(at[1]), y: Number(at[2]) });
  if (byId("missing")) byId("missing").remove();
  if (given.has("picture") && !wanted) {
    const notice = `The link asks for picture ${given.get("picture")}, which is not among those on this page.`;
    byId("notices").prepend(html("p", { id: "missing" }, notice));
  }
  if (/^\d+$/.test(given.get("bit") || "")) selectBit(Number(given.get("bit")), given.get("element") || "");
}

/** @param {string} stream As `streamInAddress` gives it. */
export function writeAddress(stream = streamInAddress()) {
  clearTimeout(lateWrite);
  const parts = [stream, state.picture && `picture=${state.picture.entry.number}`];
  for (const name of KEPT_IN_ADDRESS) if (state[name] !== FIRST_VIEW.get(name)) parts.push(`${name}=${state[name]}`);
  if (state.point) parts.push(`at=${state.point.x},${state.point.y}`);
  history.replaceState(null, "", `#${parts.filter(Boolean).join("&")}`);
}

/**
 * Goes to another picture as a link would, so that the browser's Back returns.
 * @param {Entry} entry
 * @param {Area} [readArea] This is marked, and the block at its middle is chosen.
 */
export async function visitEntry(entry, readArea) {
  writeAddress();
  history.pushState(null, "", location.hash);
  const { width, height } = entry.header || { width: 1, height: 1 };
  const inside = (/** @type {number} */ at, /** @type {number} */ size) => Math.max(0, Math.min(size - 1, at | 0));
  const middle = readArea && {
    x: inside(readArea.x + readArea.w / 2, width),
    y: inside(readArea.y + readArea.h / 2, height),
  };
  await showEntry(entry, middle);
  update({ readArea: readArea || null });
  writeAddress();
}

export async function startAddress() {
  for (const name of KEPT_IN_ADDRESS) FIRST_VIEW.set(name, state[name]);
  await followAddress();
  // Browsers limit how often the address may change, and a held key would pass that limit.
  watch(["picture", "point", ...KEPT_IN_ADDRESS], () => {
    clearTimeout(lateWrite);
    lateWrite = setTimeout(() => writeAddress(), 150);
  });
  window.addEventListener("hashchange", () => {
    clearTimeout(lateWrite);
    followAddress();
  });
}
