// Four ways to change a stream: its text, an element's value, one bit, and the loss of a slice.
import { html, paragraph, refill } from "report/page/dom.js";
import { currentByte } from "report/page/hex_view.js";
import { entryOf, selectBit, selectNode, showEntry } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { PER_BYTE, elementsBetween, nodeName, nodeValue, subtree } from "report/page/syntax.js";
import { act } from "playground/page/actions.js";
import { unitCrc } from "playground/page/checksums.js";
import { wholeStream } from "playground/page/inspection.js";
import { addRewritten, addText, addVersion, currentVersion, watchVersions } from "playground/page/versions.js";

const NOT_FAITHFUL = "# This text cannot be edited: it lacks part of the damaged stream. Undo goes back.\n";

export function textPane() {
  const area = html("textarea", { id: "text", spellcheck: false, wrap: "off", "aria-label": "The stream as text" });
  let [typing, run, lineOfRun] = [0, 0, -1];
  area.addEventListener("blur", () => (lineOfRun = -1));
  area.addEventListener("input", () => {
    const line = area.value.slice(0, area.selectionStart).split("\n").length;
    if (line !== lineOfRun) ++run;
    lineOfRun = line;
    ++typing;
    act(async () => {
      // Of keys that come faster than their results, only the last counts.
      if (--typing > 0) return;
      const { draft } = currentVersion();
      await addText(area.value, draft ? draft.name : undefined, run);
    });
  });
  watchVersions(() => {
    const { draft, text, faithful } = currentVersion();
    area.readOnly = !draft && !faithful;
    const own = text === null ? "# The stream is too long to edit as text." : (faithful ? "" : NOT_FAITHFUL) + text;
    const shown = draft ? draft.text : own;
    if (typing === 0 && area.value !== shown) area.value = shown;
  });
  return area;
}

/**
 * An edit that names a place in the stream holds only for the version that was in sight when it was asked for.
 * @param {() => Promise<unknown>} edit
 * @param {string} [harmless] The start of a change that leaves the place as it is.
 */
function editInPlace(edit, harmless) {
  const seen = currentVersion();
  act(async () => {
    const now = currentVersion();
    if (now === seen || (harmless && now.change.startsWith(harmless))) return edit();
    throw new Error("the stream changed before this edit had its turn, so it was not made");
  });
}

/**
 * After an edit that may have led to another picture, goes back to the one that was edited.
 * @param {Picture | null} picture
 */
async function returnTo(picture) {
  const entry = picture && entryOf(picture.entry.number);
  if (entry && state.picture && entry !== state.picture.entry) await showEntry(entry);
}

/**
 * The unit that a node lies in: its place, and its elements.
 * @param {SyntaxNode} node
 * @returns {{offset: number, elements: SyntaxNode[]}}
 */
export function unitOf(node) {
  if (node.parent) return unitOf(node.parent);
  return { offset: node.start / PER_BYTE, elements: subtree(node).filter(({ term }) => term.role !== "structure") };
}

/**
 * @param {SyntaxNode} node
 * @param {string} value
 */
async function changeElement(node, value) {
  if (node.term.words.length === 0 && !/^-?\d+$/.test(value)) throw new Error(`${nodeName(node)} needs a whole number`);
  const { offset, elements } = unitOf(node);
  const ordinal = elements.indexOf(node);
  const words = ["change-one", offset, ordinal, node.term.name, value];
  await addRewritten(words, `Set ${nodeName(node)} to ${value}`);
  const unit = state.picture && state.picture.syntax.units.find(({ start }) => start === offset * PER_BYTE);
  if (unit && unitOf(unit).elements[ordinal]) selectNode(unitOf(unit).elements[ordinal]);
}

function valueEditor() {
  const { node } = state;
  if (!node || node.term.role === "structure") return paragraph("Choose an element in the syntax tree to change it.");
  // Framing, and what only measures other things, follows from the rest.
  if (!node.parent || !node.parent.parent || ["padding", "row_length"].includes(node.term.name)) {
    return paragraph(html("code", {}, nodeName(node)), " is worked out, but its bits can be flipped.");
  }
  const options = node.term.words.map((word) => html("option", {}, word));
  const field = options.length > 0 ? html("select", {}, ...options) : html("input", { type: "number" });
  Object.assign(field, { id: "value", value: nodeValue(node) });
  field.addEventListener("change", () => editInPlace(() => changeElement(node, field.value), `Set ${nodeName(node)} `));
  return html("label", {}, html("code", {}, `${nodeName(node)} = `), field);
}

/**
 * The names of the elements that share a bit of the current picture.
 * @param {number} bit From the start of the stream.
 */
function ownersOf(bit) {
  const owners = state.picture ? elementsBetween(state.picture.syntax, 100 * bit, 100 * bit + 100) : [];
  return owners.slice(0, 4).map(nodeName).join(", ") + (owners.length > 4 ? " and more" : "");
}

/**
 * @param {number} bit From the start of the stream.
 * @param {boolean} mendsCrc Otherwise the decoder would drop the whole unit.
 */
async function flipBit(bit, mendsCrc) {
  const [{ picture }, offset] = [state, Math.floor(bit / 8)];
  const change = `Flipped bit ${bit % 8} of byte ${offset}, in ${ownersOf(bit) || "no element"}`;
  const stream = (await wholeStream(currentVersion())).slice();
  stream[offset] ^= 128 >> (bit % 8);
  for (const unit of mendsCrc ? state.index.entries.flatMap(({ units }) => units) : []) {
    const end = unit.offset + unit.size - 4;
    if (offset < unit.offset || offset >= end) continue;
    new DataView(stream.buffer).setUint32(end, unitCrc(stream.subarray(unit.offset, end)));
  }
  await addVersion(stream, { change });
  await returnTo(picture);
  selectBit(bit);
}

/** @param {{offset: number, size: number}} unit */
async function dropUnit({ offset, size }) {
  const stream = (await wholeStream(currentVersion())).filter((_, at) => at < offset || at >= offset + size);
  return addVersion(stream, { change: `Dropped the slice at byte ${offset}` });
}

/**
 * The second click of a double click does nothing, since by then another button may lie under the pointer.
 * @param {() => Promise<unknown>} edit
 */
function singleClick(edit) {
  return (/** @type {Event} */ event) => event instanceof MouseEvent && event.detail <= 1 && editInPlace(edit);
}

function sliceButtons() {
  const { entry, syntax } = state.picture || { entry: { units: [] }, syntax: { units: [] } };
  const slices = entry.units.filter((_, i) => nodeName(syntax.units[i]) === "slice unit");
  const buttons = slices.map((unit, i) => html("button", { click: singleClick(() => dropUnit(unit)) }, String(i)));
  return html("p", { id: "slices" }, "Drop a slice of this picture: ", ...buttons);
}

/** @param {HTMLInputElement} mends */
function flipButtons(mends) {
  const offset = currentByte();
  const byte = state.picture ? currentVersion().stream[offset] : undefined;
  if (byte === undefined) return [];
  const buttons = Array.from(byte.toString(2).padStart(8, "0"), (digit, i) => {
    const click = singleClick(() => flipBit(8 * offset + i, mends.checked));
    return html("button", { click, title: ownersOf(8 * offset + i) }, digit);
  });
  return [`Flip a bit of byte ${offset}: `, ...buttons];
}

export function changePane() {
  const [value, bits, slices] = [html("div"), html("p", { id: "flips" }), html("div")];
  const mends = html("input", { type: "checkbox", id: "mends", checked: true });
  watch(["picture", "node", "byte"], () => {
    refill(value, [valueEditor()]);
    refill(bits, flipButtons(mends));
    refill(slices, [sliceButtons()]);
  });
  return html("div", {}, value, bits, html("label", {}, mends, " and mend the unit's checksum"), slices);
}
