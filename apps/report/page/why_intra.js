// An intra block's mode, and how its list of most probable modes was built.
import { html, paragraph, svg, tableRow } from "report/page/dom.js";
import { neighbourPlaces } from "report/page/marks.js";
import { modeDirection } from "report/page/overlays.js";
import { UNAVAILABLE, modeText } from "report/page/wording.js";

/**
 * All directions as rays towards where they copy from, with those of the list and the chosen one marked.
 * @param {Rules} rules
 * @param {Intra} intra
 */
function modeFan(rules, { mode, mpm }) {
  const style = (/** @type {number} */ each) =>
    each === mode
      ? { colour: "var(--bad)", width: 3 }
      : mpm.includes(each)
        ? { colour: "var(--accent)", width: 2 }
        : { colour: "#c3cad4", width: 0.8 };
  const rays = rules.slopes
    .map((_slope, each) => each)
    .slice(2)
    .flatMap((each) => {
      const way = modeDirection(rules, each);
      const reach = -38 / Math.max(Math.abs(way.x), Math.abs(way.y));
      const { colour, width } = style(each);
      const [x, y] = [reach * way.x, reach * way.y];
      return [
        svg("line", { x2: x, y2: y, stroke: colour, "stroke-width": width }),
        each % 8 === 2 && svg("text", { x: 1.2 * x, y: 1.2 * y, "font-size": 9, fill: "var(--faint)" }, String(each)),
      ];
    });
  const flat = ["planar", "DC"].map((name, each) =>
    svg(
      "text",
      {
        x: 28,
        y: 18 + 14 * each,
        "font-size": 11,
        fill: style(each).colour,
        "font-weight": style(each).width > 1 ? "bold" : "normal",
      },
      name,
    ),
  );
  return svg("svg", { viewBox: "-52 -52 104 104", style: "width: 7.5rem" }, ...rays, ...flat);
}

/**
 * @param {Decoded} decoded
 * @param {Block} block
 * @param {Intra} intra
 */
export function intraSection(decoded, block, intra) {
  const { rules } = decoded;
  const places = neighbourPlaces(block);
  const rows = intra.offers.map(({ source, mode, repeat, refusal }, i) => {
    const reason = refusal ? ` (${UNAVAILABLE[refusal] || refusal})` : "";
    const from =
      i < places.length
        ? [html("span", { class: "pin" }, places[i].letter), source + reason]
        : source === "rule"
          ? ["rule ", html("code", {}, rules.mpm)]
          : "fallback";
    const style = repeat ? "passed-over" : intra.hit && mode === intra.mode ? "chosen" : "";
    return tableRow({ class: style }, from, modeText(mode), repeat ? "a repeat" : `→ entry ${intra.mpm.indexOf(mode)}`);
  });
  const missed =
    rules.mpmMiss === "relative" ? "is its rank among the modes that are not listed" : "is the mode itself";
  const outcome = intra.hit
    ? [
        html("b", { class: "pass" }, "A hit: "),
        html("code", {}, `mpm_idx = ${intra.index}`),
        " picks it from the list.",
      ]
    : [html("b", { class: "fail" }, "A miss: "), html("code", {}, `rem_mode = ${intra.index}`), ` ${missed}.`];
  return html(
    "section",
    { id: "mpm" },
    html("h3", {}, "Most probable modes"),
    html(
      "div",
      { class: "beside" },
      modeFan(rules, intra),
      html(
        "div",
        {},
        paragraph(
          "The luma mode is ",
          html("b", {}, modeText(intra.mode)),
          "; chroma is ",
          html("code", {}, intra.chromaMode),
          ".",
        ),
        paragraph(...outcome),
      ),
    ),
    html("table", {}, ...rows),
    html(
      "p",
      { class: "faint" },
      `The first ${intra.mpm.length} different modes make the list`,
      intra.mpm.length === 2 ? ", which is then sorted." : ".",
    ),
  );
}
