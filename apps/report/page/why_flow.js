// Whether an inter block gets optical flow: each condition, and what the early exit made of each sub-block.
import { html, paragraph, svg, tableRow } from "report/page/dom.js";
import { stageImage, stageOf } from "report/page/stages.js";
import { areaText, vectorText } from "report/page/wording.js";

/**
 * What must hold, by the name of its failure.
 * @param {Rules} rules
 * @returns {Record<string, string>}
 */
function flowConditionTexts(rules) {
  const waived = (/** @type {number} */ i) => (rules.flowWaivers[i] ? " (waived)" : "");
  return {
    disabled: "the sequence enables it",
    not_bi: "there are two references",
    same_side: "one is earlier, one later",
    unequal_distance: `they are equally far${waived(0)}`,
    affine: "the block is not affine",
    sbtmvp: "it does not use sbtmvp",
    ciip: `it is not blended with intra${waived(2)}`,
    smvd: `its difference is not mirrored${waived(1)}`,
    bcw: "its two weights are equal",
    weighted: rules.flowWaivers[3] ? "both references have one weight" : "no reference is weighted",
    scaled: "no reference is scaled",
    too_small: `sides ≥ 8, area ≥ ${rules.flowArea}`,
    too_large: `sides ≤ ${rules.flowSide}`,
  };
}

/**
 * Each sub-block with the mean difference of its two predictions.
 * @param {Block} block
 * @param {Inter["flowTests"]} tests
 */
function exitFigure(block, tests) {
  const side = Math.max(block.w, block.h);
  return svg(
    "svg",
    {
      viewBox: `${block.x} ${block.y} ${block.w} ${block.h}`,
      style: `width: ${((3 + side / 10) * block.w) / side}rem`,
    },
    ...tests.flatMap(({ x, y, w, h, difference, samples, plain }) => [
      svg("rect", {
        x,
        y,
        width: w,
        height: h,
        fill: plain ? "#f5e642" : "#6fdcb8",
        stroke: "white",
        "stroke-width": 0.6,
      }),
      svg(
        "text",
        { x: x + w / 2, y: y + h / 2, "font-size": Math.min(5.5, w / 2.4) },
        difference < 0 ? "–" : (difference / samples / 64).toFixed(1),
      ),
    ]),
  );
}

/** @param {Rules} rules */
function exitText({ flowLower, flowUpper, flowExit }) {
  const limit = (/** @type {number} */ threshold) => Number((threshold / 64).toFixed(2));
  return (
    `How much the two predictions differ on average. Below ${limit(flowLower)}` +
    (flowUpper > 0 ? ` or above ${limit(flowUpper)}` : "") +
    ", a sub-block (yellow) just takes their mean" +
    (flowExit === "rest_of_block" ? "; after two below, so do all the rest." : ".")
  );
}

/**
 * @param {Decoded} decoded
 * @param {Block} block
 * @param {Inter} inter
 */
export function flowSection(decoded, block, { flowFailures, flowTests }) {
  const { rules } = decoded;
  const texts = flowConditionTexts(rules);
  const rows = rules.flowConditions.map((name) => {
    // The decoder compares the two references only if there are two.
    const moot = flowFailures.includes("not_bi") && (name === "same_side" || name === "unequal_distance");
    const [mark, style] = flowFailures.includes(name) ? ["✗", "fail"] : moot ? ["–", "faint"] : ["✓", "pass"];
    return tableRow({ class: style }, mark, texts[name], style === "fail" && html("code", {}, name));
  });
  const eligible = flowFailures.length === 0;
  const moves = flowTests.filter(({ refinement }) => refinement.some(Boolean));
  const stage = stageOf("flow");
  return html(
    "section",
    { id: "flow" },
    html(
      "h3",
      {},
      "Optical flow ",
      html("span", { class: eligible ? "pass" : "fail" }, eligible ? "is allowed" : "is ruled out"),
    ),
    html(
      "div",
      { class: "beside" },
      html("table", {}, ...rows),
      eligible &&
        html(
          "div",
          { class: "sum" },
          html("figure", {}, stageImage(decoded, stage, "0", block), `its change ×${stage.gain}`),
        ),
    ),
    flowTests.length > 0 && html("div", { class: "beside" }, exitFigure(block, flowTests), paragraph(exitText(rules))),
    ...moves.map((sub) => paragraph(`Refinement moves the ${areaText(sub)} by ±${vectorText(sub.refinement)}.`)),
  );
}
