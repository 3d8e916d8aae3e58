// What is drawn over any overlay: the partitions, lost areas, the values of samples, and the chosen block.
import { LIST_COLOURS } from "report/page/colours.js";
import { vectorArrow } from "report/page/overlays.js";
import { stageOf, stageValue } from "report/page/stages.js";
import { state } from "report/page/state.js";
import { chosenTransform } from "report/page/why_transform.js";

/** @typedef {import("report/page/pen.js").Pen} Pen */

const LOST_KEY = { label: "lost, and concealed", colour: "#e0202070" };
const READ_KEY = { label: "read by the block that you came from", colour: "#39ff7a" };
const GRID_KEYS = [
  { label: "coding unit", colour: "#ffffffc0" },
  { label: "prediction block", colour: "#5ff0ffd0" },
  { label: "transform", colour: "#101010a0" },
];

/**
 * The places where a block looks for candidates, in the decoder's order, and the side of the block that each is on.
 * @param {Block} block
 */
export function neighbourPlaces({ x, y, w, h, intra }) {
  /**
   * @param {string} letter As in the specification, L is left and A above.
   * @param {string} name
   * @param {number} px
   * @param {number} py
   */
  const place = (letter, name, px, py) => ({
    letter,
    name,
    sample: { x: px, y: py },
    away: { x: px < x || px === x + w - 1 ? -1 : 1, y: py < y || py === y + h - 1 ? -1 : 1 },
  });
  if (intra) return [place("L", "left", x - 1, y), place("A", "above", x, y - 1)];
  return [
    place("L", "left", x - 1, y + h - 1),
    place("A", "above", x + w - 1, y - 1),
    place("R", "above-right", x + w, y - 1),
    place("B", "below-left", x - 1, y + h),
    place("C", "above-left", x - 1, y - 1),
  ];
}

/**
 * The coding tree units that have no blocks, because of a fault.
 * @param {Decoded} decoded
 */
function lostAreas({ blocks, width, height }) {
  if (state.index.faultCount === 0) return [];
  const side = 16; // Every coding tree unit is made of such squares.
  const columns = Math.ceil(width / side);
  const covered = new Uint8Array(columns * Math.ceil(height / side));
  for (const { x, y, w, h } of blocks) {
    for (let row = Math.floor(y / side); row * side < y + h; ++row) {
      covered.fill(1, row * columns + Math.floor(x / side), row * columns + Math.ceil((x + w) / side));
    }
  }
  return Array.from(covered.keys())
    .filter((i) => !covered[i])
    .map((i) => ({ x: (i % columns) * side, y: Math.floor(i / columns) * side, w: side, h: side }));
}

/**
 * @param {Pen} pen
 * @param {Syntax} syntax
 * @param {Decoded} decoded
 */
export function drawGrid(pen, syntax, decoded) {
  if (state.grid === "off") return;
  for (const area of lostAreas(decoded)) pen.fill(area, LOST_KEY.colour, 0);
  const units = new Set(
    decoded.blocks.map(({ ordinal }) => /** @type {SyntaxNode} */ (syntax.blocks[ordinal].parent).area),
  );
  const [unit, block, transform] = GRID_KEYS;
  pen.context.globalAlpha = Math.min(1, 0.25 + pen.view.scale / 6); // Small blocks would drown in their lines.
  if (state.overlay !== "none") {
    pen.outline(decoded.blocks, "#000000a0");
  } else {
    pen.outline(
      syntax.transforms.map(({ area }) => area),
      transform.colour,
    );
    pen.outline(
      decoded.blocks.filter(({ partition }) => partition !== "2Nx2N"),
      block.colour,
    );
    pen.outline(Array.from(units), unit.colour);
  }
  pen.context.globalAlpha = 1;
}

/**
 * The legend of what `drawGrid` draws.
 * @param {Decoded} decoded
 */
export function gridKeys(decoded) {
  const read = state.readArea ? [READ_KEY] : [];
  if (state.grid === "off") return read;
  const lost = lostAreas(decoded).length > 0 ? [LOST_KEY] : [];
  return [...read, ...(state.overlay === "none" ? GRID_KEYS : []), ...lost];
}

/**
 * Once the zoom leaves room for them.
 * @param {Pen} pen
 * @param {Decoded} decoded
 */
export function drawSampleValues(pen, decoded) {
  const plane = state.plane === "colour" ? 0 : Number(state.plane);
  const side = 1 << decoded.frames.final[plane].shift;
  if (pen.view.scale * side < 30 * pen.unit) return;
  const { x: left, y: top, w, h } = pen.visible;
  const stage = stageOf(state.stage);
  for (let y = Math.max(0, top - (top % side)); y < Math.min(decoded.height, top + h); y += side) {
    for (let x = Math.max(0, left - (left % side)); x < Math.min(decoded.width, left + w); x += side) {
      const inset = { x: x + side / 8, y: y + side / 8, w: (side * 3) / 4, h: (side * 3) / 4 };
      pen.label(inset, String(stageValue(decoded, stage, plane, x, y)));
    }
  }
}

/** @param {Pen} pen */
export function drawSelection(pen) {
  const { block, node, readArea } = state;
  if (readArea) pen.outline([readArea], READ_KEY.colour, 4, true);
  if (node && node.area.w > 0) pen.outline([node.area], "white", 1.5, true);
  if (!block) return;
  const transform = chosenTransform();
  if (transform) pen.outline([transform.area], "#ff7ad9", 1.5, true);
  pen.outline([block], "#ffd34d", 2.5, true);
  if (block.inter) {
    for (const { list, mv } of block.inter.vectors) pen.arrows([vectorArrow(block, mv)], LIST_COLOURS[list], 2);
  }
  if (Math.min(block.w, block.h) * pen.view.scale < 12) return;
  // A list that fills early leaves the later places unvisited.
  const lists = block.inter && block.inter.lists;
  const visited = (/** @type {number} */ i) =>
    !lists || lists.some(({ steps }) => steps[i] && steps[i].source === "neighbour");
  neighbourPlaces(block).forEach(({ sample, away, letter }, i) => visited(i) && pen.pin(sample, away, letter));
}
