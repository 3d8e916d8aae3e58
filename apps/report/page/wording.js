// Numbers and names as the page spells them.

/** Why a neighbouring sample could not be used, by the decoder's word for it. @type {Record<string, string>} */
/** @type {Record<string, string>} */
export const UNAVAILABLE = {
  outside: "outside the picture",
  not_decoded: "not yet decoded",
  slice_edge: "beyond the slice's edge",
  row_edge: "above the row: prediction_edge=row",
};

export const PLANE_NAMES = ["Y", "Cb", "Cr"];

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} hundredths Of a bit. */
export function bitsText(hundredths) {
  return (hundredths / 100).toFixed(2);
}

/**
 * Outside slice data, costs are whole bits.
 * @param {SyntaxNode} node
 */
export function nodeBitsText({ start, end, area }) {
  return area.w === 0 && (end - start) % 100 === 0 ? String((end - start) / 100) : bitsText(end - start);
}

/** @param {number} bytes */
export function bytesText(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999500 ? `${(bytes / 1e3).toPrecision(3)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** @param {number} share */
export function percentText(share) {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`;
}

/** @param {Area} area */
export function areaText(area) {
  return `${area.w}×${area.h} at (${area.x}, ${area.y})`;
}

/** @param {number[]} mv Shown in samples. */
export function vectorText(mv) {
  return `(${mv[0] / 16}, ${mv[1] / 16})`;
}

/** @param {number} mode */
export function modeText(mode) {
  /** @type {Record<number, string>} */
  const names = { 0: "planar", 1: "DC", 10: "horizontal", 26: "vertical" };
  return mode in names ? `${mode} ${names[mode]}` : String(mode);
}

/** @param {Entry} entry */
export function entryText(entry) {
  return entry.number < 0 ? "Units of no picture" : `Picture ${entry.number}`;
}

export function planeChoices(count = PLANE_NAMES.length) {
  return PLANE_NAMES.slice(0, count).map((label, plane) => ({ id: String(plane), label }));
}
