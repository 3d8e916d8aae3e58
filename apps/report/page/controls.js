// The buttons and keys that change the view, and the help that lists them.
import { byId, choiceButtons, fill, html, tableRow } from "report/page/dom.js";
import { OVERLAYS } from "report/page/overlays.js";
import { selectPoint, stepBlock, stepPicture, stepSortedBlock } from "report/page/selection.js";
import { STAGES } from "report/page/stages.js";
import { currentDecoded, state, update, watch } from "report/page/state.js";
import { fitPicture, zoomBy } from "report/page/viewer.js";
import { planeChoices } from "report/page/wording.js";

function planeCount() {
  const decoded = currentDecoded();
  return decoded ? decoded.rules.planes : 3;
}

/** The values of each setting. */
export const SETTINGS = {
  stage: () => STAGES,
  plane: () => [{ id: "colour", label: "Colour" }, ...planeChoices(planeCount())],
  overlay: () => OVERLAYS,
  grid: () => [
    { id: "on", label: "Partitions", key: "G" },
    { id: "off", label: "" },
  ],
  order: () => [
    { id: "display", label: "Display order" },
    { id: "decoding", label: "Decoding order" },
  ],
  tab: () => [
    { id: "why", label: "Explanation" },
    { id: "syntax", label: "Syntax and bytes" },
  ],
};

/** @param {keyof SETTINGS} name */
function nextValue(name) {
  const ids = SETTINGS[name]().map(({ id }) => id);
  update({ [name]: ids[(ids.indexOf(state[name]) + 1) % ids.length] });
}

/** @param {string} id Choosing the current overlay again switches it off. */
function toggleOverlay(id) {
  update({ overlay: id === state.overlay ? "none" : id });
}

/**
 * @param {string} id
 * @param {keyof SETTINGS} name
 * @param {Choice[]} choices
 * @param {(id: string) => void} choose
 */
function addButtons(id, name, choices = SETTINGS[name](), choose = (value) => update({ [name]: value })) {
  const buttons = choiceButtons(choices, state[name], choose);
  fill(byId(id), buttons);
  watch([name], () => {
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.id === state[name]));
  });
}

function openHelp() {
  /** @type {HTMLDialogElement} */ (byId("help")).showModal();
}

/**
 * Each has the keys as `KeyboardEvent` names them, and is told which of them was pressed.
 * @returns {{keys: string[], help: string, act: (which: number) => void}[]}
 */
function shortcuts() {
  const overlays = OVERLAYS.slice(1);
  const listed = (/** @type {Choice[]} */ choices) => choices.map(({ label }) => label).join(", ");
  const keysOf = (/** @type {Choice[]} */ choices) => choices.map(({ key }) => key || "");
  return [
    { keys: ["ArrowLeft", "ArrowRight"], help: "the previous or next picture", act: (i) => stepPicture(2 * i - 1) },
    { keys: ["Home", "End"], help: "the first or last picture", act: (i) => stepPicture(i ? Infinity : -Infinity) },
    { keys: [",", "."], help: "the previous or next block in the stream", act: (i) => stepBlock(2 * i - 1) },
    { keys: ["[", "]"], help: "the next costlier or cheaper block", act: (i) => stepSortedBlock(2 * i - 1) },
    { keys: ["Escape"], help: "no block: sum up the picture", act: () => selectPoint(null) },
    { keys: ["-", "+", "="], help: "zoom out or in", act: (i) => zoomBy(i ? 2 : 0.5) },
    { keys: ["0"], help: "fit the picture", act: fitPicture },
    { keys: keysOf(STAGES), help: `stages: ${listed(STAGES)}`, act: (i) => update({ stage: STAGES[i].id }) },
    { keys: ["C"], help: "colour, or one plane", act: () => nextValue("plane") },
    { keys: ["G"], help: "partitions on or off", act: () => nextValue("grid") },
    { keys: keysOf(overlays), help: `overlays: ${listed(overlays)}`, act: (i) => toggleOverlay(overlays[i].id) },
    { keys: ["D"], help: "display or decoding order", act: () => nextValue("order") },
    { keys: ["?"], help: "this help", act: openHelp },
  ];
}

function addKeys() {
  const all = shortcuts();
  const keyCap = (/** @type {string} */ key) =>
    html("kbd", {}, key.replace("ArrowLeft", "←").replace("ArrowRight", "→"));
  fill(
    byId("keys"),
    all.map(({ keys, help }) => tableRow({}, keys.map(keyCap), help)),
  );
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.querySelector("dialog[open], input:focus, textarea:focus, select:focus")) return;
    for (const { keys, act } of all) {
      const which = keys.indexOf(event.key.length === 1 ? event.key.toUpperCase() : event.key);
      if (which < 0) continue;
      event.preventDefault();
      act(which);
    }
  });
}

export function startControls() {
  addButtons("stages", "stage");
  addButtons("planes", "plane");
  watch(["picture"], () => {
    for (const [i, button] of Array.from(byId("planes").querySelectorAll("button")).entries()) {
      button.hidden = i > planeCount();
    }
  });
  addButtons("order", "order");
  addButtons("tabs", "tab");
  addButtons("grid", "grid", SETTINGS.grid().slice(0, 1), () => nextValue("grid"));
  addButtons("overlays", "overlay", OVERLAYS.slice(1), toggleOverlay);
  watch(["tab"], () => document.getElementsByTagName("main")[0].setAttribute("data-tab", state.tab));
  byId("open-help").addEventListener("click", openHelp);
  addKeys();
}
