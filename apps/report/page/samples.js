// Unpacks a picture's samples at each stage (samples.hpp).
import { chunkBytes } from "./chunks.js";

/**
 * @param {string} id
 * @param {number} width
 * @param {number} height
 * @returns {Promise<Frames>}
 */
export async function loadFrames(id, width, height) {
  const bytes = await chunkBytes(`${id}-samples`);
  let start = 0;

  /** @param {(plane: Plane, number: number) => void} addGuesses Turns a plane's differences into its samples. */
  const nextFrame = (addGuesses) =>
    [1, 2, 2].map((divisor, number) => {
      const size = { width: Math.ceil(width / divisor), height: Math.ceil(height / divisor) };
      const plane = { ...size, samples: bytes.subarray(start, (start += size.width * size.height)) };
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
    for (let i = 0; i < samples.length; ++i) samples[i] += 128 + sum[i] - part[i];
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
