// Switches a variant of one of the five tools throughout the stream. All blocks stay as they are sent.
import { embeddedBytes } from "report/page/chunks.js";
import { byId, html, tableRow } from "report/page/dom.js";
import { state, watch } from "report/page/state.js";
import { act } from "playground/page/actions.js";
import { runJob, textOf } from "playground/page/engine.js";
import { addRewritten, addVersion, currentVersion } from "playground/page/versions.js";

const V2 = "format_version=2";
const FLOW = "bdof_enabled_flag=1";
const SCALED = "scaled_references_enabled_flag=1";

/** For each tool: an element, its values, a stream where it acts (scripts/play embeds it), and what else it needs. */
const VARIANTS = {
  "Switched filters": [
    ["filter_set", "1 2 3", "streams/filter-set-2.bin"],
    ["filter_idx", "0 1 2 3", "streams/filter-set-2.bin", "filter_set=2 filter_reuse_flag=0"],
    ["tap_lengths", "6_4 8_6 8_8 10_6 10_8", "streams/filter-set-2.bin", V2],
    ["filter_idx_bits", "1 2 3", "streams/v2-choices-eight.bin", V2],
    ["nonseparable_flag", "0 1", "streams/v2-diagonal.bin", V2],
    ["filter_coeffs_rule", "taps weights", "streams/v2-weights.bin", V2],
  ],
  "Most probable modes": [
    ["mpm_rule", "adjacent default neighbours table history", "streams/mpm-adjacent.bin"],
    ["mpm_count", "2 3 4", "streams/mpm-adjacent.bin"],
    ["mpm_miss_rule", "relative direct", "streams/mpm-adjacent.bin"],
    ["mpm_step", "1 2 4", "streams/v2-mpm-step.bin", `${V2} mpm_rule=adjacent`],
  ],
  "Constrained intra, selective DC": [
    ["constrained_intra_flag", "0 1", "streams/constrained-copy.bin"],
    ["substitution_rule", "copy mean weighted constant", "streams/constrained-copy.bin"],
    ["selective_dc_flag", "0 1", "streams/selective-dc-all-groups.bin"],
    ["dc_rule", "all_groups top_left single constant", "streams/selective-dc-all-groups.bin", "selective_dc_flag=1"],
  ],
  "Scaled references": [
    ["scaled_filter_rule", "ignore reset unsignalled second_set", "streams/scaled-filter-ignore.bin", SCALED],
    ["scaled_filter_rule", "subset", "streams/scaled-filter-ignore.bin", `${V2} ${SCALED}`],
    ["default_filter_idx", "0 1", "streams/scaled-filter-default-1.bin"],
    ["filter_idx_rule", "implied explicit", "streams/v2-subset-explicit.bin", V2],
  ],
  "Optical flow": [
    ["bdof_enabled_flag", "0 1", "streams/bdof.bin"],
    ["bdof_solver", "basic cross full unclipped saturated", "streams/bdof.bin", FLOW],
    ["bdof_window", "4 6", "streams/bdof.bin", FLOW],
    ["bdof_min_area", "64 128", "streams/bdof-area-64.bin", FLOW],
    ["bdof_exit_rule", "sub_block rest_of_block none", "streams/bdof-exit-sub-block.bin", FLOW],
    ["bdof_waives", "0 1", "streams/v2-flow-waivers.bin", `${V2} ${FLOW}`],
    ["bdof_max_size", "16 32 128", "streams/v2-flow-size.bin", `${V2} ${FLOW}`],
    ["mv_refinement_flag", "0 1", "streams/v2-refinement.bin", `${V2} ${FLOW}`],
  ],
};

/**
 * @param {string} assignments
 * @param {string} example
 */
async function switchTo(assignments, example) {
  if (await addRewritten(["change-all", ...assignments.split(/[ =]/)], `Set ${assignments}`)) return;
  const name = example.replace(/.*\//, "");
  const click = () => act(() => addVersion(embeddedBytes(example), { name }));
  const offer = currentVersion().name !== name && html("button", { id: "offer", click }, `Open ${name}, where it acts`);
  byId("status").append(
    " No picture has changed: the value was in force, or nothing here depends on it. ",
    offer || "",
  );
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
  const row = (/** @type {string[]} */ [name, values, example, needs]) => {
    const button = (/** @type {string} */ value) => {
      const title = `${needs || ""} ${name}=${value}`.trim();
      return html("button", { title, click: () => act(() => switchTo(title, example)) }, value);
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
