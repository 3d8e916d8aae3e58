// Starts the page. It shows what the decoder recorded, and decodes nothing itself.
import { startAddress } from "./address.js";
import { chunkJson } from "./chunks.js";
import { startControls } from "./controls.js";
import { byId, html } from "./dom.js";
import { showHeading } from "./heading.js";
import { startHex } from "./hex_view.js";
import { update } from "./state.js";
import { startTimeline } from "./timeline.js";
import { startTree } from "./tree_view.js";
import { startViewer } from "./viewer.js";
import { startWhy } from "./why.js";

async function start() {
  update({ index: await chunkJson("index") });
  showHeading();
  startControls();
  startTimeline();
  startViewer();
  startWhy();
  startTree();
  startHex();
  await startAddress();
  // The first picture is drawn in the next frame. Tests wait for this mark, and its time is the time to open.
  requestAnimationFrame(() => performance.mark("ready"));
}

window.addEventListener("unhandledrejection", ({ reason }) => {
  byId("notices").prepend(html("p", { class: "fault" }, `The report cannot be shown: ${reason.message}.`));
});
start();
