// The interpolation of an inter block: where each vector lands between samples, and the taps of each pass.
import { FAMILIES } from "report/page/colours.js";
import { html, paragraph, svg } from "report/page/dom.js";
import { contains } from "report/page/selection.js";
import { state } from "report/page/state.js";
import { areaText } from "report/page/wording.js";

/**
 * The quarter-sample positions of one sample, with a ring where the vector lands.
 * @param {Fetch} fetch
 */
function positionFigure({ mv, start }) {
  const [x, y] = start ? start.map((at) => (at & 1023) / 256) : mv.map((component) => (component & 15) / 4);
  const names = Array.from("■abcdefghijklmno", (name, i) =>
    svg("text", { x: i % 4, y: i >> 2, "font-size": 0.66, fill: i === 0 ? "var(--ink)" : "var(--faint)" }, name),
  );
  return svg(
    "svg",
    { viewBox: "-0.6 -0.6 4.6 4.6", style: "width: 4.6rem" },
    svg("circle", { cx: x, cy: y, r: 0.52, fill: "var(--chosen)", stroke: "var(--list)", "stroke-width": 0.12 }),
    ...names,
  );
}

/**
 * @param {string} way
 * @param {Filter} filter
 */
function tapPlot(way, { family, taps }) {
  const places = Math.max(taps.length, 8);
  const [pitch, axis, scale] = [18, 48, 0.14];
  const slant = way === "across" ? "falling" : "rising";
  const caption = `${family === "diagonal" ? slant : way}: ${FAMILIES[family].label}`;
  const bars = taps.flatMap((tap, i) => {
    const x = (i + 0.5 + (places - taps.length) / 2) * pitch;
    return [
      svg("rect", {
        x: x - 5,
        y: axis - Math.max(0, tap) * scale,
        width: 10,
        height: Math.abs(tap) * scale,
        fill: "var(--list)",
      }),
      svg("text", { class: "tap", x, y: axis - Math.max(0, tap) * scale - 6, "font-size": 8.5 }, String(tap)),
    ];
  });
  return svg(
    "svg",
    { viewBox: `0 0 ${places * pitch} 72`, style: "flex: 0 1 10.3rem; min-width: 0" },
    svg("path", { d: `M0 ${axis}H${places * pitch}`, stroke: "var(--faint)", "stroke-width": 0.6 }),
    ...bars,
    svg("text", { x: (places * pitch) / 2, y: 65, "font-size": 10, fill: "var(--faint)" }, caption),
  );
}

/** @param {Fetch} fetch */
function positionText({ position, step }) {
  if (step) {
    const [across, down] = step.map((size) => Number((size / 1024).toFixed(3)));
    return (
      `a scaled reference, read every ${across} samples across and ${down} down. ` +
      "The phase keeps changing; these are the taps of the first sample."
    );
  }
  if (position === "whole") return "a whole sample, so the block is copied.";
  return position === "fine" ? "off the quarter-sample grid." : `position ${position}.`;
}

/**
 * @param {Decoded} decoded
 * @param {Inter} inter
 */
export function filterSection({ filters }, { parts }) {
  const { point } = state;
  const part = parts.find((each) => point && contains(each, point)) || parts[0];
  const plot = (/** @type {string} */ way, /** @type {number | undefined} */ pass) =>
    pass !== undefined && tapPlot(way, filters[pass]);
  return html(
    "section",
    { id: "taps" },
    html("h3", {}, "Interpolation ", html("small", {}, "luma taps, in 1/256")),
    parts.length > 1 && paragraph(`For the part that was clicked, ${areaText(part)}:`),
    ...part.fetches.flatMap((fetch) => [
      paragraph(html("b", { class: `list${fetch.list}` }, `List ${fetch.list}: `), positionText(fetch)),
      fetch.position !== "whole" &&
        html(
          "div",
          { class: `beside list${fetch.list}`, style: "gap: 0.2rem" },
          positionFigure(fetch),
          plot("across", fetch.across),
          plot("down", fetch.down),
        ),
    ]),
  );
}
