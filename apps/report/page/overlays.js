// The overlays. Most colour each block by some property, and their legends follow from the colours in use.
import {
  DENSITIES,
  DENSITY_KEYS,
  FAMILIES,
  FLOWS,
  HITS,
  KINDS,
  LIST_COLOURS,
  MODES,
  PASSES,
  qpKeys,
  sliceKey,
} from "report/page/colours.js";
import { vectorText } from "report/page/wording.js";

/**
 * @typedef {object} Painting
 * @property {(decoded: Decoded) => Key[]} keys In the order of the legend.
 * @property {(block: Block, decoded: Decoded, syntax: Syntax) => Patch[]} [patches]
 * @property {(pen: import("report/page/pen.js").Pen, decoded: Decoded) => void} [draw]
 * @property {number} [opacity] Of the patches.
 * @typedef {Choice & Painting} Overlay
 */

/** @param {Block} block */
function kindOf({ inter }) {
  if (!inter) return "intra";
  return ["affine", "sbtmvp", "ciip", "skip", "merge"].find((tool) => inter.tools.includes(tool)) || "sent";
}

/**
 * A patch for each reference of each part.
 * @param {Block} block
 * @param {(fetch: Fetch) => {key: Key, text?: string}} describe
 * @returns {Patch[]}
 */
function fetchPatches({ inter }, describe) {
  return (inter ? inter.parts : []).flatMap((area) =>
    area.fetches.map((fetch) => ({ area, ...describe(fetch), half: area.fetches.length > 1 ? fetch.list : undefined })),
  );
}

/** @param {Fetch} fetch */
function positionPatch({ position, across, down }) {
  if (position.length > 1) return { key: PASSES[position] };
  return { key: across === undefined ? PASSES.down : down === undefined ? PASSES.across : PASSES.both, text: position };
}

/**
 * Where the two passes differ, the colour is that of the first.
 * @param {Fetch} fetch
 * @param {Decoded} decoded
 */
function filterPatch({ across, down }, { filters }) {
  const families = [across, down].flatMap((pass) => (pass === undefined ? [] : filters[pass].family));
  return { key: FAMILIES[families.includes("smoothing") ? "smoothing" : families[0] || "none"] };
}

/**
 * @param {Block} block
 * @returns {Patch[]}
 */
function flowPatches(block) {
  const { inter } = block;
  if (!inter) return [];
  if (inter.flowTests.length === 0) return [{ area: block, key: FLOWS[inter.flowFailures[0] || "applied"] }];
  return inter.flowTests.map((test) => ({ area: test, key: test.plain ? FLOWS.exit : FLOWS.applied }));
}

/**
 * From the middle of an area to where its prediction lies in the reference.
 * @param {Area} area
 * @param {number[]} mv
 */
export function vectorArrow({ x, y, w, h }, mv) {
  const from = { x: x + w / 2, y: y + h / 2 };
  return [from, { x: from.x + mv[0] / 16, y: from.y + mv[1] / 16 }];
}

/**
 * The way in which a direction copies samples, with a length of 1.
 * @param {Rules} rules
 * @param {number} mode
 */
export function modeDirection({ slopes }, mode) {
  const length = Math.hypot(32, slopes[mode]);
  const [away, along] = [32 / length, -slopes[mode] / length];
  return mode >= 18 ? { x: along, y: away } : { x: away, y: along };
}

/** @type {Required<Painting>["draw"]} */
function drawDirections(pen, { blocks, rules }) {
  pen.arrows(
    blocks.flatMap((block) => {
      if (!block.intra || block.intra.mode < 2 || !pen.sees(block)) return [];
      const way = modeDirection(rules, block.intra.mode);
      const reach = 0.4 * Math.min(block.w, block.h);
      return [
        [-reach, reach].map((t) => ({ x: block.x + block.w / 2 + t * way.x, y: block.y + block.h / 2 + t * way.y })),
      ];
    }),
    "white",
    1.1,
  );
}

/** @type {Required<Painting>["draw"]} */
function drawVectors(pen, { blocks }) {
  const parts = blocks.flatMap(({ inter }) => (inter ? inter.parts : []));
  LIST_COLOURS.forEach((colour, list) =>
    pen.arrows(
      parts.flatMap((part) =>
        part.fetches.filter((fetch) => fetch.list === list).map(({ mv }) => vectorArrow(part, mv)),
      ),
      colour,
    ),
  );
  for (const part of parts.filter((each) => each.w * pen.view.scale > 110 * pen.unit && pen.sees(each))) {
    part.fetches.forEach(({ mv }, i) =>
      pen.label({ ...part, y: part.y + (i * part.h * 3) / 4, h: part.h / 4 }, vectorText(mv)),
    );
  }
}

/** @type {Overlay[]} */
export const OVERLAYS = [
  { id: "none", label: "None", keys: () => [] },
  {
    id: "kinds",
    label: "Kinds",
    key: "K",
    help: "How each block is predicted.",
    keys: () => Object.values(KINDS),
    patches: (block) => [{ area: block, key: KINDS[kindOf(block)] }],
  },
  {
    id: "intra",
    label: "Intra",
    key: "I",
    help: "Intra modes. An arrow points the way that samples are copied.",
    keys: () => Object.values(MODES),
    draw: drawDirections,
    patches: (block) => (block.intra ? [{ area: block, key: MODES[Math.min(2, block.intra.mode)] }] : []),
  },
  {
    id: "mpm",
    label: "MPM",
    key: "M",
    help: "Whether an intra mode was among the most probable. The number is the mode.",
    keys: () => Object.values(HITS),
    patches: ({ intra, ...area }) =>
      intra ? [{ area, key: HITS[intra.hit ? intra.index : "miss"], text: String(intra.mode) }] : [],
  },
  {
    id: "vectors",
    label: "Vectors",
    key: "V",
    help: "Motion vectors, to scale: each points at where its prediction lies in the reference.",
    keys: () => LIST_COLOURS.map((colour, list) => ({ label: `list ${list}`, colour })),
    draw: drawVectors,
  },
  {
    id: "position",
    label: "Position",
    key: "P",
    help: "Where a vector lands between samples. With two references, list 0 has the upper triangle.",
    keys: () => Object.values(PASSES),
    patches: (block) => fetchPatches(block, positionPatch),
  },
  {
    id: "filter",
    label: "Filter",
    key: "F",
    help: "The interpolation filter of the first pass. With two references, list 0 has the upper triangle.",
    keys: () => Object.values(FAMILIES),
    patches: (block, decoded) => fetchPatches(block, (fetch) => filterPatch(fetch, decoded)),
  },
  {
    id: "flow",
    label: "Flow",
    key: "O",
    help: "Where optical flow ran, or else the first of its conditions that failed.",
    keys: () => Object.values(FLOWS),
    patches: flowPatches,
  },
  {
    id: "bits",
    label: "Bits",
    key: "B",
    help: "The colour is bits per luma sample, and the number is the block's bits.",
    opacity: 0.78,
    keys: () => DENSITY_KEYS,
    patches: (block, _decoded, { costs }) => {
      const bits = (costs[block.ordinal] || 0) / 100;
      const key = DENSITY_KEYS[DENSITIES.findIndex((end) => bits / (block.w * block.h) < end)];
      return [{ area: block, key, text: bits.toFixed(bits < 9.95 ? 1 : 0) }];
    },
  },
  {
    id: "qp",
    label: "QP",
    key: "Q",
    help: "The luma QP of each block. The quantiser's step doubles every 6.",
    keys: (decoded) => Array.from(qpKeys(decoded).values()),
    patches: (block, decoded) => [
      { area: block, key: /** @type {Key} */ (qpKeys(decoded).get(block.qp)), text: String(block.qp) },
    ],
  },
  {
    id: "slices",
    label: "Slices",
    key: "S",
    help: "Parsing stops at a slice's edge. So does prediction, unless prediction_edge says otherwise.",
    keys: ({ slices }) => Array.from(new Set(slices.map(({ slice }) => slice)), sliceKey),
    patches: (block) => [{ area: block, key: sliceKey(block.slice) }],
    draw: (pen, { slices }) => {
      pen.outline(slices, "white", 2, true);
      slices.forEach((area) => pen.label(area, String(area.slice)));
    },
  },
];

/** @param {string} id */
export function overlayOf(id) {
  return /** @type {Overlay} */ (OVERLAYS.find((overlay) => overlay.id === id));
}
