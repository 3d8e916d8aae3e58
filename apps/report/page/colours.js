// The colours of the overlays, with their labels.

export const LIST_COLOURS = ["#ff9d2e", "#3fd4ff"];
/** None is grey, which is the colour of what an overlay leaves out. */
const HUES = {
  red: "#e8452c",
  orange: "#ffa41b",
  yellow: "#f5e642",
  green: "#00b383",
  sky: "#62c4ff",
  blue: "#2f74ff",
  pink: "#f08ad0",
  violet: "#7d3fd1",
  navy: "#101f6b",
};
const HEAT = ["#1a1145", "#4a1486", "#9c2a8c", "#e0485f", "#fa8b2d", "#fcd43c", "#fffbc9"];

/**
 * @param {Record<string, string[]>} table A label and a colour for each name.
 * @returns {Record<string, Key>}
 */
function keyTable(table) {
  return Object.fromEntries(Object.entries(table).map(([name, [label, colour]]) => [name, { label, colour }]));
}

export const KINDS = keyTable({
  intra: ["intra", HUES.red],
  sent: ["vector sent", HUES.blue],
  merge: ["merge", HUES.sky],
  skip: ["skip", HUES.green],
  affine: ["affine", HUES.yellow],
  sbtmvp: ["sbtmvp", HUES.pink],
  ciip: ["ciip", HUES.orange],
});
export const MODES = keyTable({ 0: ["planar", HUES.green], 1: ["DC", HUES.orange], 2: ["a direction", HUES.blue] });
export const HITS = keyTable({
  0: ["mpm_idx 0", HUES.green],
  1: ["mpm_idx 1", HUES.sky],
  2: ["mpm_idx 2", HUES.blue],
  3: ["mpm_idx 3", HUES.violet],
  miss: ["miss", HUES.red],
});
export const PASSES = keyTable({
  whole: ["whole sample", HUES.navy],
  across: ["a b c: one pass across", HUES.sky],
  down: ["d h l: one pass down", HUES.green],
  both: ["two passes", HUES.orange],
  fine: ["finer than 1/4", HUES.pink],
  scaled: ["scaled reference", HUES.yellow],
});
export const FAMILIES = keyTable({
  none: ["no filter", HUES.navy],
  fixed: ["fixed", HUES.blue],
  trained_1: ["trained 1", HUES.sky],
  trained_2: ["trained 2", HUES.green],
  trained_3: ["trained 3", HUES.violet],
  stored: ["stored 4 to 7", "#00666b"],
  diagonal: ["along a diagonal", "#8c5a2b"],
  smooth: ["the block's smooth", "#a8b820"],
  sharp: ["the block's sharp", "#b0004e"],
  transmitted: ["transmitted", HUES.red],
  smoothing: ["half-sample smoothing", HUES.orange],
  phases: ["16-phase table", HUES.pink],
  resampling: ["resampling", HUES.yellow],
});
export const FLOWS = keyTable({
  applied: ["applied", HUES.green],
  exit: ["eligible, early exit", HUES.yellow],
  disabled: ["disabled", HUES.navy],
  not_bi: ["not_bi", HUES.navy],
  same_side: ["same_side", "#00666b"],
  unequal_distance: ["unequal_distance", HUES.blue],
  affine: ["affine", HUES.pink],
  sbtmvp: ["sbtmvp", HUES.violet],
  ciip: ["ciip", "#8c5a2b"],
  smvd: ["smvd", HUES.orange],
  bcw: ["bcw", HUES.sky],
  weighted: ["weighted", "#a8b820"],
  scaled: ["scaled", "#b0004e"],
  too_small: ["too_small", HUES.red],
  too_large: ["too_large", "#ff8a75"],
});
/** The upper ends of the classes of bits per luma sample. */
export const DENSITIES = [0.01, 0.03, 0.1, 0.3, 1, 3, Infinity];
export const DENSITY_KEYS = DENSITIES.map((end, i) => ({
  label: end < Infinity ? `under ${end}` : `${DENSITIES[i - 1]} or more`,
  colour: HEAT[i],
}));

/** @type {WeakMap<Decoded, Map<number, Key>>} */
const qpKeyCache = new WeakMap();

/**
 * The colours span the QPs of this picture.
 * @param {Decoded} decoded
 */
export function qpKeys(decoded) {
  const known = qpKeyCache.get(decoded);
  if (known) return known;
  const qps = Array.from(new Set(decoded.blocks.map(({ qp }) => qp))).sort((a, b) => a - b);
  const keys = new Map(
    qps.map((qp, i) => [qp, { label: String(qp), colour: `hsl(${20 + (220 * i) / qps.length}, 90%, 52%)` }]),
  );
  qpKeyCache.set(decoded, keys);
  return keys;
}

/** @param {number} slice */
export function sliceKey(slice) {
  const colours = Object.values(HUES);
  return { label: `slice ${slice}`, colour: colours[(4 * slice + 5) % colours.length] };
}
