// Unpacks the chunks that tinydec put at the end of the page (chunk.hpp).
import { byId } from "report/page/dom.js";

/**
 * The playground makes its chunks as it goes.
 * @type {Map<string, Uint8Array>}
 */
export const liveChunks = new Map();

/**
 * @param {Uint8Array} packed
 * @param {string} format
 * @returns {ReadableStream<Uint8Array>}
 */
export function inflated(packed, format) {
  /** @type {any} */
  const Inflater = Reflect.get(window, "DecompressionStream");
  if (!Inflater) throw new Error("this browser is too old: it lacks DecompressionStream");
  return /** @type {ReadableStream} */ (new Response(/** @type {BodyInit} */ (packed)).body).pipeThrough(
    new Inflater(format),
  );
}

/** @param {string} base64 */
export function fromBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** @param {string} id */
export function embeddedBytes(id) {
  if (!byId(id)) throw new Error("the file is cut short");
  return fromBase64(byId(id).textContent || "");
}

/** @param {string} id */
export async function chunkBytes(id) {
  const live = liveChunks.get(id);
  return live ? live.slice() : new Uint8Array(await new Response(inflated(embeddedBytes(id), "deflate")).arrayBuffer());
}

/** @param {string} id */
export async function chunkJson(id) {
  return JSON.parse(new TextDecoder().decode(await chunkBytes(id)));
}

/**
 * A column of numbers, to be read one after another.
 * @param {string} id
 */
export async function chunkNumbers(id) {
  const bytes = await chunkBytes(id);
  let at = 0;
  return {
    done: () => at >= bytes.length,
    next() {
      // A CRC does not fit the signed 32 bits of JavaScript's shifts.
      let count = 0;
      for (let scale = 1, more = true; more; scale *= 128, ++at) {
        count += (bytes[at] & 127) * scale;
        more = bytes[at] >= 128;
      }
      return count % 2 === 0 ? count / 2 : -(count + 1) / 2;
    },
  };
}
