// Four ways to change a stream: its text, an element's value, one bit, and the loss of a slice.
import { byId, fill, html, paragraph } from "report/page/dom.js";
import { selectNode } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { PER_BYTE, elementsBetween, nodeName, nodeValue, subtree } from "report/page/syntax.js";
import { runJob } from "playground/page/engine.js";
import { act, addText, addVersion, currentDraft, currentVersion, watchVersions } from "playground/page/versions.js";

export function textPane() {
  const area = html("textarea", { id: "text", spellcheck: false, wrap: "off", "aria-label": "The stream as text" });
  let typing = 0;
  area.addEventListener("input", () => {
    ++typing;
    act(async () => {
      // Of keys that come faster than their results, only the last counts.
      if (--typing > 0) return;
      const draft = currentDraft();
      await addText(area.value, draft ? draft.name : undefined);
    });
  });
  watchVersions(() => {
    const { text } = currentDraft() || currentVersion();
    area.disabled = text === null;
    if (typing === 0 && area.value !== text) area.value = text === null ? "Too long to edit as text." : text;
  });
  return area;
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
  await addVersion(await runJob(words, currentVersion().stream), { change: `Set ${nodeName(node)} to ${value}` });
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
  field.addEventListener("change", () => act(() => changeElement(node, field.value)));
  return html("label", {}, html("code", {}, `${nodeName(node)} = `), field);
}

/**
 * That of zlib, as in the specification.
 * @param {Uint8Array} bytes
 */
function unitCrc(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; ++bit) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/**
 * @param {number} offset
 * @param {number} bit From the highest.
 * @param {boolean} mendsCrc Otherwise the decoder would drop the whole unit.
 */
async function flipBit(offset, bit, mendsCrc) {
  const stream = currentVersion().stream.slice();
  stream[offset] ^= 128 >> bit;
  for (const unit of mendsCrc ? state.index.entries.flatMap(({ units }) => units) : []) {
    const end = unit.offset + unit.size - 4;
    if (offset < unit.offset || offset >= end) continue;
    new DataView(stream.buffer).setUint32(end, unitCrc(stream.subarray(unit.offset, end)));
  }
  await addVersion(stream, { change: `Flipped bit ${bit} of byte ${offset}` });
}

/** @param {{offset: number, size: number}} unit */
function dropUnit({ offset, size }) {
  const stream = currentVersion().stream.filter((_, at) => at < offset || at >= offset + size);
  return addVersion(stream, { change: `Dropped the slice at byte ${offset}` });
}

function sliceButtons() {
  const { entry, syntax } = state.picture || { entry: { units: [] }, syntax: { units: [] } };
  const slices = entry.units.filter((_, i) => nodeName(syntax.units[i]) === "slice unit");
  const buttons = slices.map((unit, i) => html("button", { click: () => act(() => dropUnit(unit)) }, String(i)));
  return html("p", { id: "slices" }, "Drop a slice of this picture: ", ...buttons);
}

export function changePane() {
  const [value, bits, slices] = [html("div"), html("p", { id: "flips" }), html("div")];
  const mends = html("input", { type: "checkbox", id: "mends", checked: true });
  let offset = 0;
  const showByte = () => {
    const byte = currentVersion() ? currentVersion().stream[offset] : 0;
    const flip = (/** @type {number} */ bit) => {
      const start = offset * PER_BYTE + 100 * bit;
      const owners = state.picture ? elementsBetween(state.picture.syntax, start, start + 100) : [];
      const click = () => act(() => flipBit(offset, bit, mends.checked));
      return html("button", { click, title: owners.map(nodeName).join(", ") }, String((byte >> (7 - bit)) & 1));
    };
    fill(bits, byte === undefined ? [] : [`Flip a bit of byte ${offset}: `, ...[0, 1, 2, 3, 4, 5, 6, 7].map(flip)]);
  };
  // A click on a byte also chooses an element, which may start earlier. So the byte is taken after that.
  const takeByte = (/** @type {Event} */ event) => {
    const clicked = event.target instanceof HTMLElement && event.target.dataset.offset;
    if (!clicked) return;
    setTimeout(() => {
      offset = Number(clicked);
      showByte();
    });
  };
  byId("hex").addEventListener("click", takeByte, { capture: true });
  watch(["picture", "node"], () => {
    const typed = document.activeElement && document.activeElement.id === "value";
    fill(value, [valueEditor()]);
    if (typed && byId("value")) byId("value").focus();
    fill(slices, [sliceButtons()]);
    const units = state.picture ? state.picture.entry.units : [];
    if (units[0] && !units.some((unit) => offset >= unit.offset && offset < unit.offset + unit.size)) {
      offset = units[0].offset;
    }
    if (state.node && state.node.term.role !== "structure") offset = Math.floor(state.node.start / PER_BYTE);
    showByte();
  });
  return html("div", {}, value, bits, html("label", {}, mends, " and mend the unit's checksum"), slices);
}
