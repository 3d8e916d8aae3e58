// Steps the arithmetic decoder from the chosen element on, and draws how each bin cuts the interval.
import { fill, html, paragraph, svg } from "report/page/dom.js";
import { selectNode } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { nodeName, nodeValue, subtree } from "report/page/syntax.js";
import { act, tell } from "playground/page/actions.js";
import { unitOf } from "playground/page/edits.js";
import { runJob, textOf } from "playground/page/engine.js";
import { currentVersion } from "playground/page/versions.js";

const BINS_DRAWN = 6;
/** @type {{elements: SyntaxNode[], steps: BinStep[], at: number}} */
let stepping = { elements: [], steps: [], at: 0 };

/** @param {BinStep} step */
function splitOf({ range, one }) {
  return range - Math.floor((range * one) / 32768);
}

/**
 * The part of the interval that a step keeps, in shares of it.
 * @param {BinStep} step
 */
function keptPart(step) {
  if (step.bypassBits > 0) return [step.value, step.value + 1].map((edge) => edge / 2 ** step.bypassBits);
  const cut = splitOf(step) / step.range;
  return step.value ? [cut, 1] : [0, cut];
}

/**
 * Each bar is the part that the one above it kept, enlarged. The mark is the stream's fraction.
 * @param {BinStep[]} steps
 */
function intervalDrawing(steps) {
  const shapes = steps.flatMap((step, i) => {
    const [y, [from, to]] = [34 * i + 2, keptPart(step).map((share) => 300 * share)];
    const mark = (300 * step.offset) / step.range;
    const label = step.bypassBits > 0 ? `${step.bypassBits} bypass` : step.context;
    const funnel = `${from},${y + 16} ${to},${y + 16} 300,${y + 34} 0,${y + 34}`;
    return [
      i + 1 < steps.length && svg("polygon", { points: funnel }),
      svg("rect", { x: 0, y, width: 300, height: 16 }),
      svg("rect", { class: "kept", x: from, y, width: Math.max(1, to - from), height: 16 }),
      svg("line", { x1: mark, x2: mark, y1: y - 2, y2: y + 18 }),
      svg("text", { x: 306, y: y + 12 }, `${step.value} · ${label}`),
    ];
  });
  return svg("svg", { id: "interval", viewBox: `-2 0 440 ${34 * steps.length - 12}` }, ...shapes);
}

/** @param {BinStep} step */
function stepText(step) {
  const { range, offset, one, value, bypassBits } = step;
  const start = `range ${range}, offset ${offset}. `;
  if (bypassBits > 0) return `${start}Of ${2 ** bypassBits} equal parts, the fraction lies in part ${value}.`;
  const cost = -Math.log2(value ? one / 32768 : 1 - one / 32768);
  return (
    `${start}The probability of a 1 is ${one}/32768, so split = ${splitOf(step)}. ` +
    `The offset is ${value ? "not below" : "below"} that: the bin is ${value}, for ${cost.toFixed(2)} bits.`
  );
}

/**
 * Fetches the bins from an element on.
 * @param {SyntaxNode} node
 * @param {number} later How many elements after that to start.
 */
async function startStepping(node, later = 0) {
  const { offset, elements } = unitOf(node);
  const first = subtree(node).find(({ term }) => term.role !== "structure");
  const number = state.picture ? Math.max(0, state.picture.entry.number) : 0;
  const words = ["bins", offset, Math.max(0, elements.indexOf(first || node)) + later, number];
  const steps = JSON.parse(textOf(await runJob(words, currentVersion().stream)));
  if (steps.length > 0) stepping = { elements, steps, at: 0 };
  else tell("The slice has no more bins.");
}

/** @param {number} by */
async function stepBin(by) {
  const { steps, at, elements } = stepping;
  const { node, picture } = state;
  const slices = picture ? picture.syntax.units.filter((unit) => nodeName(unit) === "slice unit") : [];
  const goesOn = steps[at] && elements[steps[at].ordinal] === node;
  if (goesOn && at + by < steps.length) stepping.at = Math.max(0, at + by);
  else if (goesOn) await startStepping(elements[steps[at].ordinal], 1);
  else if (node && slices.some(({ start, end }) => node.start >= start && node.start < end)) await startStepping(node);
  else if (slices.length > 0) await startStepping(slices[0]);
  const step = stepping.steps[stepping.at];
  if (step && (goesOn || stepping.steps !== steps)) selectNode(stepping.elements[step.ordinal]);
}

export function binPane() {
  const shown = html("div", { id: "bin" });
  const show = () => {
    const { steps, at, elements } = stepping;
    const element = steps[at] && elements[steps[at].ordinal];
    if (!element || element !== state.node) {
      return fill(shown, [paragraph("Next bin starts at the chosen element, or else at the start of the slice.")]);
    }
    return fill(shown, [
      intervalDrawing(steps.slice(Math.max(0, at + 1 - BINS_DRAWN), at + 1)),
      paragraph(html("b", { class: "mono" }, `${nodeName(element)} = ${nodeValue(element)}`)),
      paragraph(stepText(steps[at])),
    ]);
  };
  watch(["node"], show);
  const button = (/** @type {string} */ id, /** @type {string} */ label, /** @type {number} */ by) =>
    html("button", { id, click: () => act(() => stepBin(by).then(show)) }, label);
  return html("div", {}, paragraph(button("last-bin", "Back", -1), button("next-bin", "Next bin", 1)), shown);
}
