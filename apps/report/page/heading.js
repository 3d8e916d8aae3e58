// The top of the page: the stream's name and figures, which pictures the report covers, and the faults.
import { byId, fill, html, paragraph } from "report/page/dom.js";
import { matrixNote } from "report/page/matrix.js";
import { entryOf, selectBit, showEntry } from "report/page/selection.js";
import { currentDecoded, state, watch } from "report/page/state.js";
import { entryBytes } from "report/page/timeline.js";
import { bytesText, counted } from "report/page/wording.js";

function streamSummary() {
  const { entries, fps } = state.index;
  const headers = entries.flatMap(({ header }) => header || []);
  if (headers.length === 0) return "";
  const bytes = entries.reduce((sum, entry) => sum + entryBytes(entry), 0);
  const rate = fps[0] / fps[1];
  return [
    `${headers[0].width}×${headers[0].height}`,
    counted(headers.length, "picture"),
    `${Number(rate.toFixed(3))} a second`,
    bytesText(bytes),
    `${((8 * bytes * rate) / headers.length / 1000).toFixed(1)} kbit/s`,
  ].join(" · ");
}

function rangeNotice() {
  const { entries, first, count, goesOn, faultCount, live } = state.index;
  const numbers = entries.map(({ number }) => number).filter((number) => number >= 0);
  if (numbers.length === 0) return faultCount === 0 && paragraph(`The stream has no pictures from number ${first} on.`);
  if (!goesOn && first === 0) return null;
  const last = numbers.reduce((a, b) => Math.max(a, b));
  const covered = `pictures ${first} to ${last}${goesOn ? ", and the stream goes on" : ""}. `;
  if (live) return paragraph(`These are ${covered}For others, set From picture.`);
  return paragraph(
    `This report covers ${covered}`,
    "For others, give tinydec a range: ",
    html("code", {}, `--skip ${goesOn ? first + count : 0} --frames ${count}`),
  );
}

/**
 * Goes to the element at the fault, or to the last one before it.
 * @param {Entry} entry
 * @param {Fault} fault
 */
async function showFault(entry, fault) {
  await showEntry(entry);
  selectBit(8 * fault.offset + 7);
}

/**
 * The entry that holds the bytes of a fault, or else that of its picture.
 * @param {Fault} fault
 */
function entryAt({ offset, picture }) {
  const holds = (/** @type {Entry} */ { number, units }) =>
    (picture < 0 || number === picture) &&
    units.some((unit) => offset >= unit.offset && offset <= unit.offset + unit.size);
  return state.index.entries.filter(holds).pop() || (picture >= 0 ? entryOf(picture) : null);
}

function faultNotices() {
  const { faults, faultCount, conceal, live } = state.index;
  const advice = conceal ? [] : ["The report ends there; ", html("code", {}, "--conceal"), " goes on. "];
  const unchecked = [html("code", {}, "--ignore-crc"), " decodes the unit all the same. "];
  const notices = faults.map((fault) => {
    const entry = entryAt(fault);
    const link = entry && html("button", { class: "link", click: () => showFault(entry, fault) }, "Show");
    const more = fault.element === "unit_crc" && !live ? unchecked : [];
    return html("p", { class: "fault" }, html("b", {}, "Fault: "), `${fault.text}. `, ...more, ...advice, link);
  });
  if (faultCount > faults.length) notices.push(paragraph(`${faultCount - faults.length} more faults are not listed.`));
  return notices;
}

export function startHeading() {
  watch(["index"], () => {
    document.title = `${state.index.name} – Tiny inspector`;
    fill(byId("name"), [state.index.name]);
    fill(byId("summary"), [streamSummary()]);
    fill(byId("notices"), [rangeNotice(), ...faultNotices()]);
  });
  const colours = html("p", { id: "matrix-note" });
  watch(["picture"], () => {
    const decoded = currentDecoded();
    colours.textContent = decoded ? matrixNote(decoded.rules.matrix) : "";
    if (colours.textContent) byId("notices").append(colours);
    else colours.remove();
  });
}
