// Unpacks a picture's samples at each stage (samples.hpp).
import { chunkBytes } from "report/page/chunks.js";

/**
 * @param {string} id
 * @param {number} width
 * @param {number} height
 * @param {Rules} rules
 * @returns {Promise<Frames>}
 */
export async function loadFrames(id, width, height, { depth, planes, chromaShift }) {
  const bytes = await chunkBytes(`${id}-samples`);
  const all = depth > 8 ? new Uint16Array(bytes.slice().buffer) : bytes;
  const grey = 1 << (depth - 1);
  let start = 0;

  /** @param {(plane: Plane, number: number) => void} addGuesses Turns a plane's differences into its samples. */
  const nextFrame = (addGuesses) =>
    [0, chromaShift, chromaShift].map((shift, number) => {
      const size = { width: (width + shift) >> shift, height: (height + shift) >> shift, shift };
      if (number >= planes) return { ...size, samples: new Uint16Array(size.width * size.height).fill(grey) };
      const plane = { ...size, samples: all.subarray(start, (start += size.width * size.height)) };
      addGuesses(plane, number);
      return plane;
    });
  const frameLike = (/** @type {Plane[]} */ base) =>
    nextFrame(({ samples }, number) => {
      for (let i = 0; i < samples.length; ++i) samples[i] += base[number].samples[i];
    });

  const final = nextFrame(({ samples, width: stride }) => {
    // The guess is left + above - above-left: summing along the rows and then down the columns undoes that.
    for (let i = 0; i < samples.length; ++i) if (i % stride > 0) samples[i] += samples[i - 1];
    for (let i = stride; i < samples.length; ++i) samples[i] += samples[i - stride];
  });
  const unfiltered = frameLike(final);
  const prediction = frameLike(unfiltered);
  const withoutFlow = frameLike(prediction);
  const residual = nextFrame(({ samples }, number) => {
    const [sum, part] = [unfiltered[number].samples, prediction[number].samples];
    for (let i = 0; i < samples.length; ++i) samples[i] += grey + sum[i] - part[i];
  });
  return { final, unfiltered, prediction, withoutFlow, residual };
}

/**
 * @param {Plane} plane
 * @param {number} x
 * @param {number} y
 */
export function sampleAt(plane, x, y) {
  return plane.samples[y * plane.width + x];
}

/** @param {Rules} rules */
export function midGrey({ depth }) {
  return 1 << (depth - 1);
}
