// Keeps the view in the address, as in #picture=4&overlay=vectors&at=96,64, so that a link can lead to it.
import { SETTINGS } from "report/page/controls.js";
import { entryOf, orderedEntries, showEntry } from "report/page/selection.js";
import { state, update, watch } from "report/page/state.js";

const KEPT_IN_ADDRESS = /** @type {const} */ (["stage", "plane", "overlay", "grid", "order"]);
const FIRST_VIEW = new URLSearchParams();

/** What the address leaves out, or gets wrong, is as on first opening. */
async function followAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  for (const name of KEPT_IN_ADDRESS) {
    const choice = SETTINGS[name]().find(({ id }) => id === given.get(name));
    update({ [name]: choice ? choice.id : FIRST_VIEW.get(name) });
  }
  const at = /^(\d+),(\d+)$/.exec(given.get("at") || "");
  const entry = entryOf(parseInt(given.get("picture") || "", 10)) || orderedEntries()[0];
  if (entry) await showEntry(entry, at && { x: Number(at[1]), y: Number(at[2]) });
}

function writeAddress() {
  if (!state.picture) return;
  // The playground's address also says which stream it is.
  const parts = location.hash.slice(1).split("&").filter((part) => /^(lesson|text|stream)=/.test(part));
  parts.push(`picture=${state.picture.entry.number}`);
  for (const name of KEPT_IN_ADDRESS) if (state[name] !== FIRST_VIEW.get(name)) parts.push(`${name}=${state[name]}`);
  if (state.point) parts.push(`at=${state.point.x},${state.point.y}`);
  history.replaceState(null, "", `#${parts.join("&")}`);
}

export async function startAddress() {
  for (const name of KEPT_IN_ADDRESS) FIRST_VIEW.set(name, state[name]);
  await followAddress();
  // Browsers limit how often the address may change, and a held key would pass that limit.
  let timer = 0;
  watch(["picture", "point", ...KEPT_IN_ADDRESS], () => {
    clearTimeout(timer);
    timer = setTimeout(writeAddress, 150);
  });
  window.addEventListener("hashchange", followAddress);
}
