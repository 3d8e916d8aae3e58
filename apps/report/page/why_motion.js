// An inter block's vectors, and how its lists of candidates were built.
import { visitEntry } from "report/page/address.js";
import { html, paragraph, tableRow } from "report/page/dom.js";
import { neighbourPlaces } from "report/page/marks.js";
import { entryOf } from "report/page/selection.js";
import { state } from "report/page/state.js";
import { vectorText } from "report/page/wording.js";

/** @type {Record<string, string>} */
const CANDIDATE_SOURCES = {
  temporal: "temporal",
  history: "history (HMVP)",
  mean: "mean of 0, 1",
  zero: "zero",
  plain: "plain list",
};
/** @type {Record<string, string>} */
const REFUSALS = {
  unavailable: "not available",
  intra: "intra",
  same_unit: "the unit's other block",
  not_affine: "not affine",
  other_reference: "another reference",
};
/** @type {Record<string, string>} */
const RESOLUTIONS = { quarter: "1/4", half: "1/2", integer: "1", eighth: "1/8" };

/**
 * Plain text if the report lacks the picture.
 * @param {number} number
 * @param {Area} [readArea]
 */
export function pictureLink(number, readArea) {
  const entry = entryOf(number);
  return entry
    ? html("button", { class: "link", click: () => visitEntry(entry, readArea) }, `picture ${number}`)
    : `picture ${number}`;
}

/**
 * The rectangle around all that a block's parts read from the reference of one list, without the filter's margin.
 * @param {Inter} inter
 * @param {number} list
 */
function areaRead({ parts }, list) {
  const areas = parts.flatMap(({ x, y, w, h, fetches }) =>
    fetches
      .filter((fetch) => fetch.list === list)
      .map(({ mv, start, step }) =>
        start && step
          ? [start[0], start[1], start[0] + w * step[0], start[1] + h * step[1]].map((edge) => edge / 1024)
          : [x + mv[0] / 16, y + mv[1] / 16, x + w + mv[0] / 16, y + h + mv[1] / 16],
      ),
  );
  const [x, y, right, bottom] = [0, 1, 2, 3].map((i) => (i < 2 ? Math.min : Math.max)(...areas.map((area) => area[i])));
  return areas.length > 0 ? { x, y, w: right - x, h: bottom - y } : undefined;
}

/** @param {number[]} warp In 1/128 of 1/16 sample, for each sample. */
function warpText([zoom, turn]) {
  const degrees = (Math.atan2(turn, 2048 + zoom) * 180) / Math.PI;
  return `zoom ${((100 * zoom) / 2048).toFixed(2)}%, turn ${degrees.toFixed(2)}°`;
}

/** @param {Candidate} candidate */
function offerLines({ vectors = [], filter, share1 }) {
  const note = (/** @type {string} */ text) => html("div", { class: "faint" }, text);
  return [
    ...vectors.flatMap(({ list, mv, picture, warp }) => [
      html(
        "div",
        { class: `vector list${list}` },
        html("b", {}, `L${list} `),
        vectorText(mv),
        picture !== undefined && ` in ${picture}`,
      ),
      warp ? note(warpText(warp)) : null,
    ]),
    filter ? note(`${filter} filter`) : null,
    share1 ? note(`weights ${8 - share1}:${share1}`) : null,
  ];
}

/**
 * @param {Block} block
 * @param {Inter} inter
 * @param {number} list
 */
function differenceText({ ordinal }, { tools }, list) {
  const mirrored = tools.includes("smvd") && list === 1;
  const elements = state.picture ? state.picture.syntax.blocks[ordinal].children : [];
  const steps = elements
    .filter(({ term, index }) => term.name.startsWith("mvd_") && index === (mirrored ? 0 : list))
    .map(({ value }) => value)
    .join(", ");
  return mirrored
    ? `List 0's difference of (${steps}) steps is subtracted.`
    : `The difference of (${steps}) steps is added.`;
}

/**
 * @param {Block} block
 * @param {Inter} inter
 * @param {CandidateList} candidates
 */
function candidateSection(block, inter, { chosen, list, steps }) {
  const places = neighbourPlaces(block);
  let listed = 0;
  const rows = steps.map((step, i) => {
    const from =
      step.source === "neighbour"
        ? [html("span", { class: "pin" }, places[i].letter), places[i].name]
        : CANDIDATE_SOURCES[step.source];
    if (step.fate !== "listed") {
      return tableRow(
        { class: "passed-over" },
        from,
        step.vectors ? offerLines(step) : REFUSALS[step.fate],
        step.fate === "repeat" && "a repeat",
      );
    }
    const entry = listed++;
    return tableRow({ class: entry === chosen ? "chosen" : "" }, from, offerLines(step), `→ ${entry}`);
  });
  const kind = list === undefined ? "Merge candidates" : `Vector predictors of list ${list}`;
  const choice =
    list === undefined
      ? [
          html("code", {}, `merge_idx = ${chosen}`),
          " copies all the motion of that entry.",
          inter.tools.includes("merge_offset") && " Then merge_offset moves it a little.",
        ]
      : [
          html("code", {}, `mvp_idx = ${chosen}`),
          ` picks one, which is rounded to steps of ${RESOLUTIONS[inter.resolution || ""]} sample. `,
          differenceText(block, inter, list),
        ];
  return html(
    "section",
    { class: "candidates" },
    html("h3", {}, inter.tools.includes("affine") ? `Affine ${kind.toLowerCase()}` : kind),
    html("table", {}, ...rows),
    paragraph(...choice),
  );
}

/**
 * @param {Block} block
 * @param {Inter} inter
 */
export function motionSections(block, inter) {
  const { tools, share1 } = inter;
  const vectors = inter.vectors.map(({ list, mv, picture = 0, warp }) =>
    paragraph(
      html("b", { class: `list${list}` }, `List ${list}: `),
      `${vectorText(mv)} samples, in `,
      pictureLink(picture, areaRead(inter, list)),
      warp ? `; ${warpText(warp)}` : null,
    ),
  );
  const motion = html(
    "section",
    { id: "motion" },
    html("h3", {}, "Motion"),
    ...vectors,
    tools.includes("affine") &&
      paragraph("That is at the centre. Each 8×8 takes the vector that the zoom and turn give at its own."),
    tools.includes("sbtmvp") &&
      paragraph(
        "That is for the first 8×8. Each takes its motion from the collocated picture, ",
        "or else from the first merge candidate, so there is no list to choose from.",
      ),
    share1 ? paragraph(`The two predictions are weighted ${8 - share1}/8 and ${share1}/8.`) : null,
    tools.includes("weighted") && paragraph("The picture header gives a reference a weight and an offset."),
  );
  return [motion, ...inter.lists.map((candidates) => candidateSection(block, inter, candidates))];
}
