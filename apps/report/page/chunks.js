// Unpacks the chunks that tinydec put at the end of the page (chunk.hpp).
import { byId } from "./dom.js";

/** @param {string} id */
export async function chunkBytes(id) {
  const Inflater = Reflect.get(window, "DecompressionStream");
  if (!Inflater) throw new Error("this browser is too old: it lacks DecompressionStream");
  if (!byId(id)) throw new Error("the file is cut short");
  const text = atob(byId(id).textContent || "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const stream = /** @type {ReadableStream} */ (new Response(packed).body).pipeThrough(new Inflater("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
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
