// The reference samples of the chosen transform block: which were valid, and what filled the rest.
import { html, legendItem, paragraph, svg, tableRow } from "report/page/dom.js";
import { modeDirection } from "report/page/overlays.js";
import { sampleAt } from "report/page/samples.js";
import { chosenStep, planeSwitch } from "report/page/why_transform.js";
import { PLANE_NAMES, UNAVAILABLE, modeText } from "report/page/wording.js";

/** @type {Record<string, Key>} */
const EDGE_STATES = {
  valid: { label: "valid", colour: "#00a870" },
  not_for_dc: { label: "inter: not used for DC", colour: "#f5d020" },
  inter: { label: "inter: not allowed", colour: "#e8452c" },
  not_decoded: { label: UNAVAILABLE.not_decoded, colour: "#ffa41b" },
  slice_edge: { label: UNAVAILABLE.slice_edge, colour: "#7d3fd1" },
  row_edge: { label: UNAVAILABLE.row_edge, colour: "#b0004e" },
  outside: { label: UNAVAILABLE.outside, colour: "#62a8ff" },
};

/** @type {Record<string, string>} */
const SUBSTITUTIONS = {
  copy: "a gap copies the valid sample before it, counting from below-left, or else the one after it",
  mean: "a gap takes the mean of the valid samples at its ends",
  weighted: "a gap slopes between the valid samples at its ends",
  constant: "a gap becomes mid-grey",
};

/**
 * The runs of the edge, with each sample's place relative to the block, and its value.
 * @param {Decoded} decoded
 * @param {Step} step
 * @param {IntraStep} intra
 */
function edgeRuns({ frames }, step, intra) {
  let next = -2 * step.size;
  return intra.edge.map(({ state: status, count, filled }) => {
    const samples = Array.from({ length: count }, (_, i) => {
      const [x, y] = [Math.max(next + i, 0) - 1, Math.max(-next - i, 0) - 1];
      return {
        x,
        y,
        value: filled ? filled[i % filled.length] : sampleAt(frames.unfiltered[step.plane], step.x + x, step.y + y),
      };
    });
    next += count;
    return { key: EDGE_STATES[status], filled: Boolean(filled), samples };
  });
}

/**
 * @param {Area} area
 * @param {number} value
 * @param {number} fontSize 0 for no number.
 * @param {Rules} rules
 */
function greyCell({ x, y, w, h }, value, fontSize, { depth }) {
  const shade = value >> (depth - 8);
  return svg(
    "g",
    {},
    svg("title", {}, String(value)),
    svg("rect", {
      x,
      y,
      width: w,
      height: h,
      fill: `rgb(${shade}, ${shade}, ${shade})`,
      "shape-rendering": "crispEdges",
    }),
    fontSize > 0 &&
      svg(
        "text",
        { x: x + w / 2, y: y + h / 2, "font-size": fontSize, fill: shade < 128 ? "white" : "black" },
        String(value),
      ),
  );
}

/**
 * The prediction, in the corner of its reference samples. A coloured band outside them tells their state.
 * @param {Decoded} decoded
 * @param {Step} step
 * @param {IntraStep} intra
 * @param {ReturnType<typeof edgeRuns>} runs
 */
function edgeFigure(decoded, step, intra, runs) {
  const { size } = step;
  const thick = Math.max(1, size / 8); // Of the edge, so that a large block's can still be seen.
  const band = size / 12;
  const fontSize = size <= 8 ? 0.34 + size / 64 : 0;
  const cell = (/** @type {Point} */ { x, y }, /** @type {number} */ depth) => ({
    x: x < 0 ? -depth : x,
    y: y < 0 ? -depth : y,
    w: x < 0 ? depth : 1,
    h: y < 0 ? depth : 1,
  });
  const bands = runs.flatMap(({ key, samples }) =>
    samples.map((sample) => {
      const { x, y, w, h } = cell(sample, thick + band);
      return svg("rect", { x, y, width: w, height: h, fill: key.colour, "shape-rendering": "crispEdges" });
    }),
  );
  const edge = runs.flatMap(({ samples }) =>
    samples.map((sample) => greyCell(cell(sample, thick), sample.value, fontSize, decoded.rules)),
  );

  const plane = decoded.frames.prediction[step.plane];
  const inside = [];
  for (let y = 0; y < Math.min(size, plane.height - step.y); ++y) {
    for (let x = 0; x < Math.min(size, plane.width - step.x); ++x) {
      inside.push(greyCell({ x, y, w: 1, h: 1 }, sampleAt(plane, step.x + x, step.y + y), fontSize, decoded.rules));
    }
  }
  const way = modeDirection(decoded.rules, intra.mode);
  const degrees = (Math.atan2(way.y, way.x) * 180) / Math.PI;
  const arrow =
    intra.mode >= 2 &&
    svg("path", {
      d: "M-1 0H1M.6 -.3L1 0L.6 .3",
      fill: "none",
      stroke: "var(--bad)",
      "stroke-width": 0.1,
      transform: `translate(${1.5 * size} ${size / 2}) rotate(${degrees}) scale(${size / 4})`,
    });
  const frame = svg("rect", { width: size, height: size, fill: "none", stroke: "#ff7ad9", "stroke-width": size / 60 });
  const margin = thick + band;
  return svg(
    "svg",
    {
      viewBox: `${-margin} ${-margin} ${2 * size + margin} ${2 * size + margin}`,
      style: `width: ${size === 8 ? 95 : 66}%; margin: 0.4rem auto`,
    },
    ...bands,
    ...edge,
    ...inside,
    frame,
    arrow,
  );
}

/** @param {ReturnType<typeof edgeRuns>[number]} run */
function edgeRow({ key, filled, samples }) {
  const placeText = (/** @type {Point} */ { x, y }) => (x >= 0 ? `top ${x}` : y >= 0 ? `left ${y}` : "corner");
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const values = first.value === last.value ? `set to ${first.value}` : `set to ${first.value}…${last.value}`;
  return tableRow(
    {},
    first === last ? placeText(first) : `${placeText(first)} to ${placeText(last)}`,
    legendItem(key),
    filled && values,
  );
}

/**
 * Empty unless the chosen place was predicted from its neighbours.
 * @param {Decoded} decoded
 */
export function edgeSection(decoded) {
  const step = chosenStep(decoded, "intra");
  if (!step || !step.intra) return null;
  const { intra } = step;
  const { rules } = decoded;
  const runs = edgeRuns(decoded, step, intra);
  const filling = runs.every(({ filled }) => filled)
    ? "with no valid sample, all become mid-grey"
    : SUBSTITUTIONS[rules.substitution];
  const code = (/** @type {string} */ text) => html("code", {}, text);
  return html(
    "section",
    { id: "edge" },
    html("h3", {}, "Reference samples", planeSwitch(decoded)),
    paragraph(
      `The ${step.size}×${step.size} of ${PLANE_NAMES[step.plane]} at (${step.x}, ${step.y}) `,
      `uses mode ${modeText(intra.mode)}`,
      intra.smoothed ? ", after a [1 2 1] filter has smoothed these samples." : ".",
    ),
    edgeFigure(decoded, step, intra, runs),
    html("table", {}, ...runs.map(edgeRow)),
    runs.some(({ filled }) => filled) &&
      paragraph("By ", code(`substitution_rule = ${rules.substitution}`), `, ${filling}.`),
    intra.mode === 1 &&
      intra.selectiveDc &&
      paragraph("Selective DC, by ", code(`dc_rule = ${rules.dc}`), ", uses no filled or inter sample."),
    intra.ciip &&
      paragraph(
        `Under ciip, ${intra.weight}/4 of this planar prediction is blended with the inter one. `,
        "The figure shows the blend.",
      ),
    !intra.ciip &&
      intra.weight !== 0 &&
      paragraph(
        "Chroma from luma (CfL) adds the detail of the luma block, scaled by ",
        code(`cfl_alpha = ${intra.weight}`),
        ".",
      ),
  );
}
