// The two checksums that a stream can hold. A browser offers neither.
import { firstLine, runJob } from "playground/page/engine.js";

/**
 * That of zlib, as in the specification.
 * @param {Uint8Array} bytes
 */
export function unitCrc(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; ++bit) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
const SINES = Int32Array.from({ length: 64 }, (_, i) => Math.abs(Math.sin(i + 1)) * 2 ** 32);

/**
 * As RFC 1321 has it, in hex.
 * @param {Uint8Array} bytes
 */
function md5(bytes) {
  const padded = new Uint8Array(64 * Math.ceil((bytes.length + 9) / 64));
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  const words = new Int32Array(padded.buffer);
  words[words.length - 2] = 8 * bytes.length;
  const sums = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let start = 0; start < words.length; start += 16) {
    let [a, b, c, d] = sums;
    for (let i = 0; i < 64; ++i) {
      const round = i >> 4;
      const mixed = [(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)][round];
      const sum = a + mixed + SINES[i] + words[start + ([i, 5 * i + 1, 3 * i + 5, 7 * i][round] & 15)];
      const by = ROTATIONS[4 * round + (i & 3)];
      [a, b, c, d] = [d, (b + ((sum << by) | (sum >>> (32 - by)))) | 0, b, c];
    }
    [a, b, c, d].forEach((value, i) => (sums[i] += value));
  }
  return Array.from(new Uint8Array(sums.buffer), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * The first of the inspected pictures that lacks the MD5 which the stream gives for it, in words; or nothing.
 * @param {Uint8Array} stream
 * @param {Index} index
 */
export async function hashMismatch(stream, { entries, first, count }) {
  const hasOtherUnits = entries.some(({ units }) => units.some(({ offset }) => (stream[offset + 1] & 15) > 3));
  if (hasOtherUnits) await runJob(["play"], stream);
  for (let number = 0; hasOtherUnits && number < first + count; ++number) {
    const output = await runJob(["next"]);
    if (output.length === 0) break;
    const { words, rest } = firstLine(output);
    if (words[7] && number >= first && md5(rest) !== words[7]) {
      return `hash mismatch: picture ${number} has the MD5 ${md5(rest)}, but the stream says ${words[7]}`;
    }
  }
  return "";
}
