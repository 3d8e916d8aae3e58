// The stages of a picture, and turning one into an image.
import { contextOf, html } from "report/page/dom.js";
import { toRgb } from "report/page/matrix.js";
import { midGrey, sampleAt } from "report/page/samples.js";

/**
 * One with a `gain` shows a signed number, about mid-grey: its frame less another, or less mid-grey.
 * @typedef {Choice & {frame: keyof Frames, less?: keyof Frames, gain?: number}} Stage
 * @type {Stage[]}
 */
export const STAGES = [
  {
    id: "prediction",
    label: "Prediction",
    key: "1",
    frame: "prediction",
    help: "What the decoder guessed from neighbours and references.",
  },
  {
    id: "residual",
    label: "Residual",
    key: "2",
    frame: "residual",
    gain: 3,
    help: "What the coefficients add to the prediction: grey is 0, and contrast is ×3.",
  },
  {
    id: "unfiltered",
    label: "Unfiltered",
    key: "3",
    frame: "unfiltered",
    help: "Prediction plus residual, before the loop filters.",
  },
  { id: "final", label: "Final", key: "4", frame: "final", help: "The output, after the loop filters." },
  {
    id: "loop",
    label: "Δ loop",
    key: "5",
    frame: "final",
    less: "unfiltered",
    gain: 12,
    help: "What the loop filters changed: grey is 0, and contrast is ×12.",
  },
  {
    id: "flow",
    label: "Δ flow",
    key: "6",
    frame: "prediction",
    less: "withoutFlow",
    gain: 24,
    help: "What optical flow changed in the prediction: grey is 0, and contrast is ×24.",
  },
];

/** @param {string} id */
export function stageOf(id) {
  return /** @type {Stage} */ (STAGES.find((stage) => stage.id === id));
}

/**
 * @param {Decoded} decoded
 * @param {Stage} stage
 * @param {number} plane
 * @param {number} x In luma samples, for any plane.
 * @param {number} y
 */
export function stageValue({ frames, rules }, stage, plane, x, y) {
  const { shift } = frames.final[plane];
  const sample = sampleAt(frames[stage.frame][plane], x >> shift, y >> shift);
  if (stage.less) return sample - sampleAt(frames[stage.less][plane], x >> shift, y >> shift);
  return stage.gain ? sample - midGrey(rules) : sample;
}

/**
 * @param {Decoded} decoded
 * @param {Stage} stage
 * @param {string} planeId "colour", or the number of a plane.
 * @param {Area} area It is cut off at the picture's edge. The image has a pixel for each luma sample.
 */
export function stageImage(decoded, stage, planeId, area) {
  const width = Math.max(1, Math.min(area.w, decoded.width - area.x));
  const height = Math.max(1, Math.min(area.h, decoded.height - area.y));
  const canvas = html("canvas", { width, height });
  if (area.x >= decoded.width || area.y >= decoded.height) return canvas;

  const { gain } = stage;
  const level = (/** @type {number} */ plane, /** @type {number} */ x, /** @type {number} */ y) => {
    const value = (stageValue(decoded, stage, plane, area.x + x, area.y + y) * 128) / midGrey(decoded.rules);
    return gain ? 128 + gain * value : value;
  };
  const colour = planeId === "colour";
  const shown = colour ? 0 : Number(planeId);
  const rgb = toRgb(decoded.rules.matrix, Boolean(gain) || decoded.rules.fullRange, decoded.height);
  const image = new ImageData(width, height);
  const pixels = image.data;
  for (let y = 0, at = 0; y < height; ++y) {
    for (let x = 0; x < width; ++x, at += 4) {
      const grey = level(shown, x, y);
      const [red, green, blue] = colour ? rgb(grey, level(1, x, y), level(2, x, y)) : [grey, grey, grey];
      pixels[at] = red;
      pixels[at + 1] = green;
      pixels[at + 2] = blue;
      pixels[at + 3] = 255;
    }
  }
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}
