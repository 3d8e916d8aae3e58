// Switches a variant of one of the five tools throughout the stream. All blocks stay as they are sent.
import { html, tableRow } from "report/page/dom.js";
import { state, watch } from "report/page/state.js";
import { runJob, textOf } from "playground/page/engine.js";
import { act, addVersion, currentVersion } from "playground/page/versions.js";

const V2 = "format_version=2";
const FLOW = "bdof_enabled_flag=1";
const SCALED = "scaled_references_enabled_flag=1";

/** For each tool: an element, its values, and what else it needs. */
const VARIANTS = {
  "Switched filters": [
    ["filter_set", "1 2 3"],
    ["filter_idx", "0 1 2 3", "filter_set=2 filter_reuse_flag=0"],
    ["tap_lengths", "6_4 8_6 8_8 10_6 10_8", V2],
    ["filter_idx_bits", "1 2 3", V2],
    ["nonseparable_flag", "0 1", V2],
    ["filter_coeffs_rule", "taps weights", V2],
  ],
  "Most probable modes": [
    ["mpm_rule", "adjacent default neighbours table history"],
    ["mpm_count", "2 3 4"],
    ["mpm_miss_rule", "relative direct"],
    ["mpm_step", "1 2 4", `${V2} mpm_rule=adjacent`],
  ],
  "Constrained intra, selective DC": [
    ["constrained_intra_flag", "0 1"],
    ["substitution_rule", "copy mean weighted constant"],
    ["selective_dc_flag", "0 1"],
    ["dc_rule", "all_groups top_left single constant", "selective_dc_flag=1"],
  ],
  "Scaled references": [
    ["scaled_filter_rule", "ignore reset unsignalled second_set", SCALED],
    ["scaled_filter_rule", "subset", `${V2} ${SCALED}`],
    ["default_filter_idx", "0 1"],
    ["filter_idx_rule", "implied explicit", V2],
  ],
  "Optical flow": [
    ["bdof_enabled_flag", "0 1"],
    ["bdof_solver", "basic cross full unclipped saturated", FLOW],
    ["bdof_window", "4 6", FLOW],
    ["bdof_min_area", "64 128", FLOW],
    ["bdof_exit_rule", "sub_block rest_of_block none", FLOW],
    ["bdof_waives", "0 1", `${V2} ${FLOW}`],
    ["bdof_max_size", "16 32 128", `${V2} ${FLOW}`],
    ["mv_refinement_flag", "0 1", `${V2} ${FLOW}`],
  ],
};

/** @param {string} assignments */
async function switchTo(assignments) {
  const stream = await runJob(["change-all", ...assignments.split(/[ =]/)], currentVersion().stream);
  await addVersion(stream, { change: `Set ${assignments}` });
}

/**
 * Marks the values that the headers of the shown picture send.
 * @param {HTMLElement} table
 */
async function markInForce(table) {
  const number = state.picture ? state.picture.entry.number : -1;
  const sent = number < 0 ? "" : textOf(await runJob(["headers", number], currentVersion().stream));
  const assignments = new Set(sent.split("\n"));
  for (const button of Array.from(table.querySelectorAll("button"))) {
    button.setAttribute("aria-pressed", String(assignments.has(button.title.replace(/.* /, ""))));
  }
}

export function variantPane() {
  const row = (/** @type {string[]} */ [name, values, needs]) => {
    const button = (/** @type {string} */ value) => {
      const title = `${needs || ""} ${name}=${value}`.trim();
      return html("button", { title, click: () => act(() => switchTo(title)) }, value);
    };
    return tableRow({}, html("code", {}, name), values.split(" ").map(button));
  };
  const rows = Object.entries(VARIANTS).flatMap(([tool, variants]) => [
    html("tr", {}, html("th", { colspan: 2 }, tool)),
    ...variants.map(row),
  ]);
  const table = html("table", { id: "variants" }, ...rows);
  watch(["picture"], () => act(() => markInForce(table)));
  return table;
}
