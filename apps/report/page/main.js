// Starts the page. It shows what the decoder recorded, and decodes nothing itself.
import { startAddress } from "report/page/address.js";
import { chunkJson } from "report/page/chunks.js";
import { byId, html } from "report/page/dom.js";
import { startInspector } from "report/page/inspector.js";
import { update } from "report/page/state.js";

async function start() {
  update({ index: await chunkJson("index") });
  startInspector();
  await startAddress();
  // The first picture is drawn in the next frame. Tests wait for this mark, and its time is the time to open.
  requestAnimationFrame(() => performance.mark("ready"));
}

window.addEventListener("unhandledrejection", ({ reason }) => {
  byId("notices").prepend(html("p", { class: "fault" }, `The report cannot be shown: ${reason.message}.`));
});
start();
