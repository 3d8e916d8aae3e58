// Unpacks the files that build/main.js put into the page.
import { embeddedBytes, inflated } from "report/page/chunks.js";

/** @param {string} id */
export async function unpacked(id) {
  return new Uint8Array(await new Response(inflated(embeddedBytes(id), "gzip")).arrayBuffer());
}
