// Starts the views that the report and the playground share.
import { startControls } from "report/page/controls.js";
import { startHeading } from "report/page/heading.js";
import { startHex } from "report/page/hex_view.js";
import { startTimeline } from "report/page/timeline.js";
import { startTree } from "report/page/tree_view.js";
import { startViewer } from "report/page/viewer.js";
import { startWhy } from "report/page/why.js";

export function startInspector() {
  startHeading();
  startControls();
  startTimeline();
  startViewer();
  startWhy();
  startTree();
  startHex();
}
