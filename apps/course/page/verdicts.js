// Shows what tinytest says of each stream, with what the program printed and the way to the wrong place.
import { fill, html } from "report/page/dom.js";
import { openInspector } from "./inspector.js";

/**
 * The playground's address of the wrong element, bin or block.
 * @param {Verdict["place"]} place
 */
function addressOf({ picture, bit, name, x, y }) {
  const shown = Number(picture) >= 0 ? `&picture=${picture}` : "";
  return shown + (bit !== undefined ? `&bit=${bit}&element=${name}` : x !== undefined ? `&at=${x},${y}` : "");
}

/**
 * Numbers the lines of what was printed, and marks one.
 * @param {HTMLElement} printed
 * @param {number} wrong
 */
function numberLines(printed, wrong) {
  const lines = (printed.textContent || "").trimEnd().split("\n");
  const numbered = lines.map((line, i) => html(i + 1 === wrong ? "mark" : "span", { "data-line": i + 1 }, `${line}\n`));
  fill(printed, numbered);
  if (numbered[wrong - 1]) printed.scrollTop = numbered[wrong - 1].offsetTop - printed.clientHeight / 2;
}

/**
 * Makes the listener for one step.
 * @param {HTMLElement} list
 * @param {(line: number) => void} goToLine
 */
export function verdictsInto(list, goToLine) {
  let [row, printed, stream, line] = [html("details"), html("pre"), /** @type {Uint8Array} */ (Uint8Array.of()), 0];
  return (/** @type {Progress} */ progress) => {
    if (progress.started && progress.stream) {
      [printed, stream, line] = [html("pre", { class: "printed", tabindex: 0 }), progress.stream, 0];
      row = html("details", { class: "verdict", open: true }, html("summary", {}, `… ${progress.started}`), printed);
      list.append(row);
    }
    if (progress.printed) printed.append(progress.printed);
    line = progress.line || line;
    if (progress.parts && progress.parts.length > 0) list.append(html("pre", {}, progress.parts.join("\n")));
    if (!progress.result) return;

    const [{ name, fault, details, place }, bytes, at] = [progress.result, stream, line];
    const inspect = () => openInspector("stream", bytes, addressOf(place));
    row.open = Boolean(fault) && !list.querySelector(".failed");
    row.classList.add(fault ? "failed" : "passed");
    fill(row, [
      html("summary", {}, fault ? `✗ ${name}: ${fault}` : `✓ ${name}`),
      ...details.map((detail) => html("p", {}, detail.replace(/, in docs\/format\/.*/, ""))),
      html(
        "p",
        {},
        at > 0 && html("button", { class: "line", click: () => goToLine(at) }, `Go to line ${at} of the program`),
        html(
          "button",
          { class: "inspect", click: inspect },
          place.picture === undefined ? "Inspect" : "Inspect the place",
        ),
      ),
      printed.hasChildNodes() && html("p", { class: "note" }, "What your program printed (at most the first 20 kB):"),
      printed.hasChildNodes() && printed,
    ]);
    if (place.line) numberLines(printed, Number(place.line));
    if (at > 0) printed.scrollTop = printed.scrollHeight; // There lies the traceback.
  };
}
