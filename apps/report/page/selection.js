// Choosing a picture, a block or a node of the syntax. Each choice brings the others along.
import { chunkBytes, chunkJson } from "report/page/chunks.js";
import { loadFrames } from "report/page/samples.js";
import { currentDecoded, state, update } from "report/page/state.js";
import { elementsBetween, enclosing, loadSyntax } from "report/page/syntax.js";

/**
 * The latest entry that was asked for. It may still be loading.
 * @type {Entry | null}
 */
let wantedEntry = null;

/**
 * @param {Area} area
 * @param {Point} point
 */
export function contains(area, { x, y }) {
  return x >= area.x && x < area.x + area.w && y >= area.y && y < area.y + area.h;
}

/**
 * @param {Decoded | null} decoded
 * @param {Point | null} point
 */
export function blockAt(decoded, point) {
  return (decoded && point && decoded.blocks.find((block) => contains(block, point))) || null;
}

/** In the order of the timeline. */
export function orderedEntries() {
  const entries = state.index.entries.slice();
  const place = (/** @type {Entry} */ entry) => (entry.number < 0 ? Number.MAX_SAFE_INTEGER : entry.number);
  return state.order === "display" ? entries.sort((a, b) => place(a) - place(b)) : entries;
}

/** @param {number} number */
export function entryOf(number) {
  const entries = state.index.entries.filter((entry) => entry.number === number);
  return entries.find((entry) => entry.decoded) || entries[0] || null;
}

/**
 * @param {Entry} entry
 * @returns {Promise<Decoded | null>}
 */
export async function loadDecoded({ id, header, decoded }) {
  if (!header || !decoded) return null;
  const { width, height } = header;
  const record = await chunkJson(`${id}-record`);
  return { ...record, frames: await loadFrames(id, width, height, record.rules), width, height };
}

/**
 * @param {Picture} picture
 * @param {Point | null} point
 */
function selectionAt(picture, point) {
  const block = blockAt(picture.decoded, point);
  return { point, block, node: block && picture.syntax.blocks[block.ordinal].parent, byte: null, readArea: null };
}

/**
 * Where the picked sample lies in another picture, which may have another size.
 * @param {Entry} entry
 */
export function matchingPoint({ header }) {
  const [{ point }, from] = [state, state.picture && state.picture.entry.header];
  if (!point || !from || !header) return point;
  const scaled = (/** @type {number} */ at, /** @type {number} */ ratio) => Math.floor((at + 0.5) * ratio);
  return { x: scaled(point.x, header.width / from.width), y: scaled(point.y, header.height / from.height) };
}

/**
 * The picked sample stays, so that one place can be followed from picture to picture.
 * @param {Entry} entry
 * @param {Point | null} point
 * @param {Index} index Another one than now takes over together with the picture.
 */
export async function showEntry(entry, point = matchingPoint(entry), index = state.index) {
  wantedEntry = entry;
  const [syntax, bytes, decoded] = await Promise.all([
    loadSyntax(entry, index.terms),
    chunkBytes(`${entry.id}-bytes`),
    loadDecoded(entry),
  ]);
  const picture = { entry, syntax, bytes, decoded };
  const grey = decoded && decoded.rules.planes === 1;
  const planes = grey ? { detailPlane: "0", plane: state.plane === "colour" ? "colour" : "0" } : {};
  const inside = !decoded || !point || contains({ x: 0, y: 0, w: decoded.width, h: decoded.height }, point);
  if (entry === wantedEntry) update({ index, picture, ...planes, ...selectionAt(picture, inside ? point : null) });
}

/** @param {number} steps */
export function stepPicture(steps) {
  const entries = orderedEntries();
  if (!wantedEntry) return;
  const entry = entries[Math.max(0, Math.min(entries.length - 1, entries.indexOf(wantedEntry) + steps))];
  if (entry !== wantedEntry) showEntry(entry);
}

/** @param {Point | null} point */
export function selectPoint(point) {
  if (state.picture) update(selectionAt(state.picture, point));
}

/** @param {number} steps In stream order. */
export function stepBlock(steps) {
  const decoded = currentDecoded();
  const block = decoded && decoded.blocks[state.block ? decoded.blocks.indexOf(state.block) + steps : 0];
  if (block) selectPoint({ x: block.x, y: block.y });
}

/**
 * The picture's blocks in the order that the user has chosen.
 * @param {Picture} picture
 */
export function sortedBlocks({ decoded, syntax }) {
  const cost = (/** @type {Block} */ { ordinal, w, h }) =>
    (syntax.costs[ordinal] || 0) / (state.blockOrder === "density" ? w * h : 1);
  const blocks = decoded ? decoded.blocks.slice() : [];
  return state.blockOrder === "stream" ? blocks : blocks.sort((a, b) => cost(b) - cost(a));
}

/** @param {number} steps In the order of `sortedBlocks`. */
export function stepSortedBlock(steps) {
  const blocks = state.picture ? sortedBlocks(state.picture) : [];
  const block = blocks[state.block ? blocks.indexOf(state.block) + steps : 0];
  if (block) selectPoint({ x: block.x, y: block.y });
}

/**
 * @param {SyntaxNode} node
 * @param {number | null} byte
 */
export function selectNode(node, byte = null) {
  const decoded = currentDecoded();
  if (!decoded || node.area.w === 0) return update({ node, byte, block: null, point: null, readArea: null });
  const point = { x: node.area.x, y: node.area.y };
  const transform = enclosing(node, "transform_block");
  const detailPlane = transform ? String(transform.index) : state.detailPlane;
  return update({ node, byte, point, block: blockAt(decoded, point), detailPlane, readArea: null });
}

/**
 * Shows the element that holds a bit of the current picture, or else the last one before it.
 * @param {number} bit From the start of the stream.
 * @param {string} [name] Several arithmetic-coded elements can share a bit; this picks among them.
 */
export function selectBit(bit, name) {
  const before = state.picture ? elementsBetween(state.picture.syntax, 0, 100 * (bit + 1)) : [];
  const named = before.find(({ term, start }) => term.name === name && start >= 100 * bit);
  update({ tab: "syntax" });
  if (before.length > 0) selectNode(named || before[before.length - 1], Math.floor(bit / 8));
}
