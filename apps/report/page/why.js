// The pane that explains the chosen block, or else sums up the picture. The files why_*.js make its sections.
import { byId, html, paragraph, refill } from "report/page/dom.js";
import { stageImage, stageOf } from "report/page/stages.js";
import { state, watch } from "report/page/state.js";
import { blockBitsSection, pictureSections } from "report/page/why_bits.js";
import { edgeSection } from "report/page/why_edge.js";
import { filterSection } from "report/page/why_filters.js";
import { flowSection } from "report/page/why_flow.js";
import { intraSection } from "report/page/why_intra.js";
import { motionSections } from "report/page/why_motion.js";
import { coefficientSection } from "report/page/why_transform.js";
import { areaText, bitsText } from "report/page/wording.js";

/**
 * The block at each stage.
 * @param {Decoded} decoded
 * @param {Block} block
 */
function stageSum(decoded, block) {
  const figure = (/** @type {string} */ id) => {
    const stage = stageOf(id);
    return html(
      "figure",
      {},
      stageImage(decoded, stage, state.plane, block),
      id,
      Boolean(stage.gain) && ` ×${stage.gain}`,
    );
  };
  const sign = (/** @type {string} */ text) => html("b", {}, text);
  return html(
    "div",
    { class: "sum" },
    figure("prediction"),
    sign("+"),
    figure("residual"),
    sign("="),
    figure("unfiltered"),
    sign("→"),
    figure("final"),
  );
}

/**
 * @param {Syntax} syntax
 * @param {Decoded} decoded
 * @param {Block} block
 */
function blockSections(syntax, decoded, block) {
  const { intra, inter } = block;
  const tags = [
    `${bitsText(syntax.costs[block.ordinal] || 0)} bits`,
    `QP ${block.qp}`,
    block.partition,
    ...(decoded.slices.length > 1 ? [`slice ${block.slice}`] : []),
    ...(inter ? inter.tools : []),
  ];
  return [
    html("h2", {}, `${intra ? "Intra" : "Inter"} block `, html("small", {}, areaText(block))),
    paragraph(...tags.map((tag) => html("span", { class: "tag" }, tag))),
    stageSum(decoded, block),
    ...(intra ? [intraSection(decoded, block, intra)] : []),
    ...(inter
      ? [...motionSections(block, inter), filterSection(decoded, inter), flowSection(decoded, block, inter)]
      : []),
    edgeSection(decoded),
    coefficientSection(decoded),
    blockBitsSection(syntax, block),
  ];
}

export function startWhy() {
  let showedBlock = false;
  watch(["picture", "block", "point", "plane", "detailPlane", "blockOrder"], () => {
    const { picture, block } = state;
    const pane = byId("why");
    // The pane stays where it is, so that one section can be compared from block to block.
    const { scrollTop } = pane;
    if (!picture) refill(pane, []);
    else if (picture.decoded && block) refill(pane, blockSections(picture.syntax, picture.decoded, block));
    else refill(pane, pictureSections(picture));
    pane.scrollTop = Boolean(block) === showedBlock ? scrollTop : 0;
    showedBlock = Boolean(block);
  });
}
