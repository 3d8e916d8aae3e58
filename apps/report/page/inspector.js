// Starts the views that the report and the playground share.
import { startControls } from "./controls.js";
import { startHeading } from "./heading.js";
import { startHex } from "./hex_view.js";
import { startTimeline } from "./timeline.js";
import { startTree } from "./tree_view.js";
import { startViewer } from "./viewer.js";
import { startWhy } from "./why.js";

export function startInspector() {
  startHeading();
  startControls();
  startTimeline();
  startViewer();
  startWhy();
  startTree();
  startHex();
}
