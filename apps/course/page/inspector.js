// Shows a text or a stream in the playground, which lies whole in this page.
import { toBase64 } from "report/page/chunks.js";
import { html } from "report/page/dom.js";
import { unpacked } from "./payloads.js";

/** Its address. @type {Promise<string> | null} */
let playground = null;

/**
 * @param {"text" | "stream"} kind
 * @param {Uint8Array} content
 * @param {string} view More of the playground's address, such as "&picture=2".
 */
export async function openInspector(kind, content, view = "") {
  playground =
    playground || unpacked("playground").then((page) => URL.createObjectURL(new Blob([page], { type: "text/html" })));
  const src = `${await playground}#${kind}=${encodeURIComponent(toBase64(content))}${view}`;
  const close = html("form", { method: "dialog" }, "The inspector", html("button", {}, "Back to the course"));
  const dialog = html("dialog", { id: "inspector" }, close, html("iframe", { src, title: "The inspector" }));
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}
