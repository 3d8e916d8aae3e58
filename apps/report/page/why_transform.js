// The transform block at the chosen sample, and its coefficients.
import { choiceButtons, html, paragraph, svg } from "report/page/dom.js";
import { contains, selectNode } from "report/page/selection.js";
import { state, update } from "report/page/state.js";
import { nodeName, subtree, transformSide } from "report/page/syntax.js";
import { PLANE_NAMES, bitsText, counted, planeChoices } from "report/page/wording.js";

/** @param {Decoded} decoded */
export function planeSwitch({ rules }) {
  const choose = (/** @type {string} */ detailPlane) => update({ detailPlane });
  const buttons = choiceButtons(planeChoices(), state.detailPlane, choose);
  return rules.planes > 1 && html("span", { class: "choices" }, ...buttons);
}

/** The transform blocks of the chosen block's coding unit, in the chosen plane. */
function unitTransforms() {
  const { picture, block } = state;
  const unit = picture && block && picture.syntax.blocks[block.ordinal].parent;
  const plane = Number(state.detailPlane);
  return unit ? subtree(unit).filter(({ term, index }) => term.name === "transform_block" && index === plane) : [];
}

export function chosenTransform() {
  const { point } = state;
  return (point && unitTransforms().find(({ area }) => contains(area, point))) || null;
}

/**
 * The step at the chosen sample and plane that has this part.
 * @param {Decoded} decoded
 * @param {"intra" | "residual"} part
 */
export function chosenStep({ steps, frames }, part) {
  const plane = Number(state.detailPlane);
  const { shift } = frames.final[plane];
  const point = state.point && { x: state.point.x >> shift, y: state.point.y >> shift };
  return (
    point &&
    steps.find(
      (step) =>
        step.plane === plane && step[part] && contains({ x: step.x, y: step.y, w: step.size, h: step.size }, point),
    )
  );
}

/** @param {SyntaxNode} transform */
function levelsOf({ children }) {
  return children.filter(({ term }) => term.name === "level");
}

/**
 * The unit's transforms as a map to choose from. Those with levels are dark.
 * @param {SyntaxNode[]} transforms
 * @param {SyntaxNode} chosen
 */
function transformMap(transforms, chosen) {
  const [first, last] = [transforms[0].area, transforms[transforms.length - 1].area];
  const side = last.x + last.w - first.x;
  return svg(
    "svg",
    { viewBox: `${first.x} ${first.y} ${side} ${side}`, style: "width: 4.5rem; cursor: pointer" },
    ...transforms.map((transform) =>
      svg("rect", {
        x: transform.area.x,
        y: transform.area.y,
        width: transform.area.w,
        height: transform.area.h,
        fill: transform === chosen ? "#ff7ad9" : levelsOf(transform).length > 0 ? "#7ea6ea" : "#e6eaf0",
        stroke: "white",
        "stroke-width": side / 50,
        click: () => selectNode(transform),
      }),
    ),
  );
}

/**
 * The corner of the block that holds its levels. A click on one leads to its element.
 * @param {SyntaxNode} transform
 * @param {Residual} residual
 */
function levelGrid(transform, residual) {
  const side = transformSide(transform);
  const levels = levelsOf(transform);
  const reach = Math.max(...levels.map(({ index }) => Math.max(index % side, Math.floor(index / side))));
  const shown = Math.min(side, Math.max(8, 4 * Math.ceil((reach + 1) / 4)));
  const largest = Math.max(...levels.map(({ value }) => Math.abs(value)));
  let nonzero = 0;
  const cells = levels.map((level) => {
    const { index, value } = level;
    const inState = level.state === undefined ? "" : ` in state ${level.state}`;
    const steps = value !== 0 && residual.halfSteps ? `, which is ${residual.halfSteps[nonzero]} half steps` : "";
    const scaled = value === 0 ? "" : `; dequantised, ${residual.values[nonzero++]}`;
    const [x, y] = [index % side, Math.floor(index / side)];
    const lightness = 84 - (24 * Math.log2(Math.abs(value) + 1)) / Math.log2(largest + 1);
    const colour = value === 0 ? "#e1e5eb" : `hsl(${value > 0 ? 25 : 212}, 95%, ${lightness}%)`;
    const fontSize = Math.min(0.6, shown / 14, 1.5 / String(value).length);
    return svg(
      "g",
      { class: "level", style: "cursor: pointer", click: () => selectNode(level) },
      svg(
        "title",
        {},
        `${nodeName(level)} = ${value}${inState}${steps}${scaled}; `,
        `${bitsText(level.end - level.start)} bits`,
      ),
      svg("rect", { x, y, width: 1, height: 1, fill: colour }),
      value !== 0 && svg("text", { x: x + 0.5, y: y + 0.5, "font-size": fontSize }, String(value)),
    );
  });
  const lines = Array.from({ length: shown + 1 }, (_, i) =>
    svg("path", {
      d: `M${i} 0V${shown}M0 ${i}H${shown}`,
      stroke: i % 4 === 0 ? "#8c96a5" : "#d5dae1",
      "stroke-width": shown / 300,
    }),
  );
  const width = `width: ${Math.min(100, 30 + 4 * shown)}%; margin: 0.4rem auto`;
  return [
    svg("svg", { viewBox: `0 0 ${shown} ${shown}`, style: width }, ...cells, ...lines),
    html(
      "p",
      { class: "faint" },
      shown < side && `The top-left ${shown}×${shown}. `,
      residual.basis !== "none" && "Frequency grows to the right and downwards. ",
      "Grey zeros were sent; blank ones cost nothing. Point at a level for the value that the decoder made of it.",
    ),
  ];
}

/**
 * How the block's QP becomes the one that scales this plane's levels.
 * @param {Rules} rules
 * @param {Residual} residual
 */
function qpText({ lossless, qpDepthOffset, depth }, { qp, step }) {
  if (lossless) return "The picture is lossless, so each level is a sample of the residual. ";
  const own = state.block ? state.block.qp : 0;
  const chroma = qp - qpDepthOffset - own;
  const changes = [
    chroma !== 0 && `${chroma > 0 ? "+" : ""}${chroma} for chroma`,
    qpDepthOffset > 0 && `+${qpDepthOffset} for ${depth}-bit samples`,
  ].filter(Boolean);
  const way = changes.length > 0 ? `The block's QP ${own}, ${changes.join(" and ")}, makes QP` : "The QP is";
  return `${way} ${qp}, with a step of ${Number((step / 64).toFixed(2))}. `;
}

/** @param {Residual} residual */
function scalingText({ basis, halfSteps }) {
  if (basis === "none") return "Level × step is added with no transform.";
  const scaled = halfSteps
    ? "Under dependent quantisation a level counts half steps of the next higher QP: twice the level, less one in an " +
      "odd state."
    : "Dequantisation multiplies each level by the step.";
  return `${scaled} The values are also scaled by 128 / side, and the inverse ${basis} turns them into samples.`;
}

/** @param {Decoded} decoded */
export function coefficientSection(decoded) {
  const transform = chosenTransform();
  if (!transform) {
    return html(
      "section",
      { id: "coefficients" },
      html("h3", {}, "Coefficients"),
      paragraph("None: the coding unit has no residual."),
    );
  }
  const step = chosenStep(decoded, "residual");
  const residual = step && step.residual;
  const side = transformSide(transform);
  const name = `The ${side}×${side} of ${PLANE_NAMES[transform.index]}`;
  const nonzero = levelsOf(transform).filter(({ value }) => value !== 0).length;
  const text = residual
    ? `${name} has ${counted(nonzero, "non-zero level")}, for ${bitsText(transform.end - transform.start)} bits. ` +
      qpText(decoded.rules, residual) +
      scalingText(residual)
    : `${name} has no levels.`;
  const all = unitTransforms();
  return html(
    "section",
    { id: "coefficients" },
    html("h3", {}, "Coefficients", planeSwitch(decoded)),
    html("div", { class: "beside" }, all.length > 1 && transformMap(all, transform), paragraph(text)),
    ...(residual ? levelGrid(transform, residual) : []),
  );
}
