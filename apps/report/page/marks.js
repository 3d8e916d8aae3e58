// What is drawn over any overlay: the partitions, lost areas, the values of samples, and the chosen block.
import { LIST_COLOURS } from "./colours.js";
import { vectorArrow } from "./overlays.js";
import { stageOf, stageValue } from "./stages.js";
import { state } from "./state.js";
import { chosenTransform } from "./why_transform.js";

/** @typedef {import("./pen.js").Pen} Pen */

export const GRID_KEYS = [
  { label: "coding unit", colour: "#ffffffc0" },
  { label: "prediction block", colour: "#5ff0ffd0" },
  { label: "transform", colour: "#101010a0" },
];

/**
 * The places where a block looks for candidates, in the decoder's order, and the side of the block that each is on.
 * @param {Block} block
 */
export function neighbourPlaces({ x, y, w, h, intra }) {
  const place = (/** @type {string} */ name, /** @type {number} */ px, /** @type {number} */ py) => ({
    name,
    sample: { x: px, y: py },
    away: { x: px < x || px === x + w - 1 ? -1 : 1, y: py < y || py === y + h - 1 ? -1 : 1 },
  });
  if (intra) return [place("left", x - 1, y), place("above", x, y - 1)];
  return [
    place("left", x - 1, y + h - 1),
    place("above", x + w - 1, y - 1),
    place("above-right", x + w, y - 1),
    place("below-left", x - 1, y + h),
    place("above-left", x - 1, y - 1),
  ];
}

/**
 * The coding tree units that have no blocks, because of a fault.
 * @param {Decoded} decoded
 */
function lostAreas({ blocks, width, height }) {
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
  for (const area of state.index.faultCount > 0 ? lostAreas(decoded) : []) pen.fill(area, "#e0202070", 0);
  if (state.grid === "off") return;
  const units = new Set(
    decoded.blocks.map(({ ordinal }) => /** @type {SyntaxNode} */ (syntax.blocks[ordinal].parent).area),
  );
  const [unit, block, transform] = GRID_KEYS;
  if (state.overlay !== "none") {
    pen.outline(decoded.blocks, "#00000070");
    return;
  }
  pen.context.globalAlpha = Math.min(1, 0.25 + pen.view.scale / 6); // Small blocks would drown in their lines.
  pen.outline(
    syntax.transforms.map(({ area }) => area),
    transform.colour,
  );
  pen.outline(
    decoded.blocks.filter(({ partition }) => partition !== "2Nx2N"),
    block.colour,
  );
  pen.outline(Array.from(units), unit.colour);
  pen.context.globalAlpha = 1;
}

/**
 * Once the zoom leaves room for them.
 * @param {Pen} pen
 * @param {Decoded} decoded
 */
export function drawSampleValues(pen, decoded) {
  const plane = state.plane === "colour" ? 0 : Number(state.plane);
  const side = plane === 0 ? 1 : 2;
  if (pen.view.scale * side < 24 * pen.unit) return;
  const { x: left, y: top, w, h } = pen.visible;
  const stage = stageOf(state.stage);
  for (let y = Math.max(0, top - (top % side)); y < Math.min(decoded.height, top + h); y += side) {
    for (let x = Math.max(0, left - (left % side)); x < Math.min(decoded.width, left + w); x += side) {
      const inset = { x: x + side / 8, y: y + side / 4, w: (side * 3) / 4, h: side / 2 };
      pen.label(inset, String(stageValue(decoded, stage, plane, x, y)));
    }
  }
}

/** @param {Pen} pen */
export function drawSelection(pen) {
  const { block, node } = state;
  if (node && node.area.w > 0) pen.outline([node.area], "white", 1.5, true);
  if (!block) return;
  const transform = chosenTransform();
  if (transform) pen.outline([transform.area], "#ff7ad9", 1.5, true);
  pen.outline([block], "#ffd34d", 2.5, true);
  if (block.inter) {
    for (const { list, mv } of block.inter.vectors) pen.arrows([vectorArrow(block, mv)], LIST_COLOURS[list], 2);
  }
  const hasCandidates = !block.inter || block.inter.lists.length > 0;
  if (hasCandidates && Math.min(block.w, block.h) * pen.view.scale >= 12) {
    neighbourPlaces(block).forEach(({ sample, away }, i) => pen.pin(sample, away, "ABCDE"[i]));
  }
}
