// The bytes of a picture's units, and the chosen element: its line of help, and its bits.
import { byId, html, listenToKeys, paragraph, refill } from "report/page/dom.js";
import { LongList } from "report/page/long_list.js";
import { selectNode } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { PER_BYTE, elementsBetween, nodeName, nodeValue } from "report/page/syntax.js";
import { nodeBitsText } from "report/page/wording.js";

const BYTES_IN_ROW = 16;
const MOST_BYTES_AS_BITS = 4;

/**
 * The offset in the stream of each row.
 * @type {number[]}
 */
let hexRows = [];

/**
 * `undefined` for a byte of another picture, or one that damage made the decoder skip.
 * @param {Picture} picture
 * @param {number} offset
 */
function byteAt({ entry, bytes }, offset) {
  let start = 0;
  for (const unit of entry.units) {
    if (offset < unit.offset + unit.size) return offset < unit.offset ? undefined : bytes[start + offset - unit.offset];
    start += unit.size;
  }
  return undefined;
}

/** @param {Entry} entry */
function rowOffsets({ units }) {
  /** @type {Set<number>} */
  const rows = new Set();
  for (const { offset, size } of units) {
    for (let row = offset - (offset % BYTES_IN_ROW); row < offset + size; row += BYTES_IN_ROW) rows.add(row);
  }
  return Array.from(rows);
}

/**
 * A button for a byte or a bit. Several elements can share one, and each click goes on to the next.
 * @param {Syntax} syntax
 * @param {number} start
 * @param {number} end
 */
function linkToElements(syntax, start, end) {
  const elements = elementsBetween(syntax, start, end);
  const { node } = state;
  const click = () => {
    const next = elements[(elements.findIndex((each) => each === state.node) + 1) % elements.length];
    if (next) selectNode(next, Math.floor(start / PER_BYTE));
  };
  const chosen = node !== null && node.start < end && Math.max(node.end, node.start + 1) > start;
  return { elements, attributes: { class: chosen ? "chosen" : "", title: elements.map(nodeName).join(", "), click } };
}

/**
 * @param {Picture} picture
 * @param {number} offset
 */
function hexByte(picture, offset) {
  const byte = byteAt(picture, offset);
  if (byte === undefined) return html("span", { "data-offset": "" }, " ");
  const { elements, attributes } = linkToElements(picture.syntax, offset * PER_BYTE, (offset + 1) * PER_BYTE);
  const cell = html("span", { ...attributes, "data-offset": offset }, byte.toString(16).padStart(2, "0"));
  const [first] = elements;
  if (first && first.term.role === "bits")
    cell.classList.add(first.parent && first.parent.parent ? "header" : "framing");
  if (offset === state.byte) cell.classList.add("picked");
  if (state.index.faults.some((fault) => fault.offset === offset)) cell.classList.add("fault");
  return cell;
}

/** @param {number} row */
function hexRow(row) {
  const { picture } = state;
  const bytes = picture ? Array.from({ length: BYTES_IN_ROW }, (_, i) => hexByte(picture, hexRows[row] + i)) : [];
  return html("div", {}, html("span", { class: "offset" }, String(hexRows[row])), ...bytes);
}

/**
 * The first bytes that a node touches, bit by bit.
 * @param {Picture} picture
 * @param {SyntaxNode} node
 */
function bitStrip(picture, node) {
  const first = Math.floor(node.start / PER_BYTE);
  const touched = Math.max(1, Math.ceil(node.end / PER_BYTE) - first);
  const bytes = Array.from({ length: Math.min(touched, MOST_BYTES_AS_BITS) }, (_, i) => {
    const digits = (byteAt(picture, first + i) || 0).toString(2).padStart(8, "0");
    return html(
      "span",
      {},
      ...Array.from(digits, (digit, bit) => {
        const start = (first + i) * PER_BYTE + 100 * bit;
        return html("button", linkToElements(picture.syntax, start, start + 100).attributes, digit);
      }),
    );
  });
  return html("p", { class: "bits" }, ...bytes, touched > MOST_BYTES_AS_BITS && "…");
}

function elementDetails() {
  const { picture, node } = state;
  if (!picture || !node) {
    return [html("p", { class: "faint" }, "Click an element, a byte or a block: each leads to the others.")];
  }
  const bit = Math.floor(node.start / 100);
  const cost = nodeBitsText(node);
  const place = `${cost} bit${cost === "1" ? "" : "s"} at byte ${Math.floor(bit / 8)}, bit ${bit % 8}`;
  const arithmetic = node.term.role === "arithmetic" || node.area.w > 0;
  return [
    paragraph(html("b", { class: "mono" }, nodeName(node), node.term.role !== "structure" && ` = ${nodeValue(node)}`)),
    paragraph(node.term.help),
    html(
      "p",
      { class: "faint" },
      place,
      arithmetic && "; arithmetic-coded, so it shares these bits with its neighbours",
    ),
    bitStrip(picture, node),
  ];
}

/** The byte that was picked, or else the first of the chosen element. */
export function currentByte() {
  const units = state.picture ? state.picture.entry.units : [];
  if (state.byte !== null) return state.byte;
  return state.node ? Math.floor(state.node.start / PER_BYTE) : units.length > 0 ? units[0].offset : 0;
}

/** @param {number} by 0 goes to the next element in the same byte. */
function stepByte(by) {
  const start = (currentByte() + (state.node ? by : 0)) * PER_BYTE;
  const { picture } = state;
  if (picture) linkToElements(picture.syntax, start, start + PER_BYTE).attributes.click();
}

export function startHex() {
  const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -BYTES_IN_ROW, ArrowDown: BYTES_IN_ROW, Enter: 0 };
  listenToKeys(byId("hex"), Object.fromEntries(Object.entries(steps).map(([key, by]) => [key, () => stepByte(by)])));
  const list = new LongList(byId("hex"), hexRow);
  watch(["picture"], () => {
    hexRows = state.picture ? rowOffsets(state.picture.entry) : [];
  });
  watch(["picture", "node", "byte"], () => {
    const offset = currentByte();
    list.drawAt(
      hexRows.length,
      Math.max(
        0,
        hexRows.findIndex((row) => offset < row + BYTES_IN_ROW),
      ),
    );
    refill(byId("element"), elementDetails());
  });
}
