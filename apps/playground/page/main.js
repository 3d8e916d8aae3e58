// Starts the playground: the inspector, and beside it a bench for changing the stream.
import { startAddress } from "report/page/address.js";
import { choiceButtons, fill, html, refill } from "report/page/dom.js";
import { startInspector } from "report/page/inspector.js";
import { update } from "report/page/state.js";
import { act } from "playground/page/actions.js";
import { binPane } from "playground/page/bins.js";
import { comparisonPane } from "playground/page/comparison.js";
import { changePane, textPane } from "playground/page/edits.js";
import { runJob } from "playground/page/engine.js";
import { fileBar, openAddress } from "playground/page/files.js";
import { variantPane } from "playground/page/variants.js";

function bench() {
  const panes = { Text: textPane(), Change: changePane(), Variants: variantPane(), Bins: binPane() };
  const [tabs, shown] = [html("div", { id: "bench-tabs", class: "choices" }), html("div", { id: "bench-pane" })];
  const choices = Object.keys(panes).map((id) => ({ id, label: id }));
  const choose = (/** @type {string} */ chosen) => {
    refill(tabs, choiceButtons(choices, chosen, choose));
    for (const [id, pane] of Object.entries(panes)) pane.hidden = id !== chosen;
    if (chosen === "Change") update({ tab: "syntax" }); // There the elements and bytes can be picked.
  };
  fill(shown, Object.values(panes));
  choose("Text");
  const status = html("p", { id: "status", role: "status" }, "Starting the decoder…");
  return html("aside", { id: "bench" }, fileBar(), tabs, shown, status, comparisonPane());
}

async function startPlayground() {
  document.body.classList.add("playground");
  startInspector();
  document.body.append(bench());
  await act(openAddress);
  await startAddress();
  Object.assign(window, { runJob }); // For tests, and for the curious at the console.
  requestAnimationFrame(() => performance.mark("ready"));
}

startPlayground();
