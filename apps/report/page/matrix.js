// From Y, Cb and Cr to red, green and blue, by the `matrix_coefficients` of ITU-T H.273.

/**
 * The shares of red and blue in luma, by code point.
 * @type {Record<number, number[]>}
 */
const LUMA_SHARES = {
  1: [0.2126, 0.0722],
  4: [0.3, 0.11],
  5: [0.299, 0.114],
  6: [0.299, 0.114],
  7: [0.212, 0.087],
  9: [0.2627, 0.0593],
};
const [MATRIX_IDENTITY, MATRIX_UNSPECIFIED, MATRIX_YCGCO] = [0, 2, 8];

/**
 * What the reader should know about a matrix that the page cannot apply; or nothing.
 * @param {number} matrix
 */
export function matrixNote(matrix) {
  if (matrix in LUMA_SHARES || [MATRIX_IDENTITY, MATRIX_UNSPECIFIED, MATRIX_YCGCO].includes(matrix)) return "";
  return `Colours are approximate: matrix_coefficients ${matrix} is not supported. The single planes are exact.`;
}

/**
 * A stream that does not say gets the matrix that is usual for its size. Those above 9 are kin to that of BT.2020.
 * @param {number} matrix
 * @param {boolean} fullRange
 * @param {number} height
 * @returns {(y: number, cb: number, cr: number) => number[]}
 */
export function toRgb(matrix, fullRange, height) {
  const level = (/** @type {number} */ value) => (fullRange ? value : ((value - 16) * 255) / 219);
  if (matrix === MATRIX_IDENTITY) return (green, blue, red) => [level(red), level(green), level(blue)];
  if (matrix === MATRIX_YCGCO) {
    return (y, cg, co) => [level(y - cg + co), level(y + cg - 128), level(y - cg - co + 256)];
  }
  const [red, blue] = LUMA_SHARES[matrix] || LUMA_SHARES[matrix > 9 ? 9 : height > 576 ? 1 : 6];
  const chromaScale = fullRange ? 2 : (2 * 255) / 224;
  return (y, cb, cr) => {
    const grey = level(y);
    const moreBlue = (cb - 128) * chromaScale * (1 - blue);
    const moreRed = (cr - 128) * chromaScale * (1 - red);
    return [grey + moreRed, grey - (red * moreRed + blue * moreBlue) / (1 - red - blue), grey + moreBlue];
  };
}
