// The workbench: an editor for the student's parser or decoder, and the steps of its track.
import { textOf } from "playground/page/engine.js";
import { embeddedBytes } from "report/page/chunks.js";
import { choiceButtons, download, fill, html, paragraph } from "report/page/dom.js";
import { makeEditor } from "./editor.js";
import { gradeStep, startPython, stopPython } from "./python.js";
import { keep, offerOpening, saved } from "./saved.js";
import { verdictsInto } from "./verdicts.js";

/** @type {Record<string, {label: string, lesson: string, usage: string}>} */
const ABOUT = {
  parser: { label: "Syntax track: a parser", lesson: "#07-your-parser", usage: "parser.py IN" },
  decoder: { label: "Ladder: a decoder", lesson: "#19-your-decoder", usage: "decoder.py IN OUT BINS" },
};
let running = false;

/**
 * @param {string} track
 * @param {Tracks[string]} about
 */
function trackPane(track, { starter, steps }) {
  const changed = (/** @type {string} */ code) => keep({ [`code/${track}`]: code });
  const editor = makeEditor(saved(`code/${track}`) || starter, { changed, run: () => run(Number(menu.value)) });
  const [menu, needs] = [html("select", { class: "steps", "aria-label": "Step" }), paragraph()];
  const [status, results] = [html("p", { class: "status", role: "status" }), html("div", { class: "results" })];

  const showStep = (/** @type {number} */ number) => {
    const mark = (/** @type {number} */ i) => (saved(`passed/${track}/${i + 1}`) ? " ✓" : "");
    fill(
      menu,
      steps.map(({ title }, i) => html("option", { value: i + 1 }, `Step ${i + 1}: ${title}${mark(i)}`)),
    );
    menu.value = String(number);
    keep({ [`step/${track}`]: menu.value });
    const links = steps[number - 1].sections.map(({ title, address }) => html("a", { href: address }, title));
    const lesson = html("a", { href: ABOUT[track].lesson }, "the lesson");
    fill(needs, [
      "Read ",
      lesson,
      ". In the specification:",
      ...links.flatMap((link, i) => [i ? "; " : " ", link]),
      ".",
    ]);
  };

  /** Goes on for as long as the steps pass. @param {number} first */
  const run = async (first, last = first) => {
    if (running) return;
    [running, pane.dataset.running] = [true, "1"];
    const code = editor.code();
    try {
      for (let step = first, passed = true; passed && step <= last; ++step) {
        showStep(step);
        fill(results, []);
        fill(status, [`Running step ${step}… (Python takes some seconds to start.)`]);
        passed = await gradeStep({ track, step, code }, verdictsInto(results, editor.goToLine));
        if (passed) keep({ [`passed/${track}/${step}`]: "yes" });
        showStep(passed ? Math.min(step + 1, steps.length) : step);
        const next = step < steps.length ? `Next is step ${step + 1}.` : "That is the top. Well done!";
        fill(status, [passed ? `Step ${step} is passed. ${next}` : `Step ${step} is not passed yet.`]);
      }
    } catch (error) {
      fill(status, [/** @type {Error} */ (error).message]);
    }
    [running, pane.dataset.running] = [false, "0"];
  };

  const button = (/** @type {string} */ name, /** @type {string} */ label, click = () => {}) =>
    html("button", { class: name, click }, label);
  const [open, picker] = [button("open", "Open a .py file"), html("input", { type: "file", hidden: true })];
  offerOpening(open, picker, (code) => {
    if (code.includes("\0")) throw new Error("it is not a text");
    editor.replace(code);
  });
  const files = paragraph(
    button("save", `Save ${track}.py`, () => download(`${track}.py`, editor.code())),
    open,
    button("restart", "Back to the starter", () => confirm("Replace your program?") && editor.replace(starter)),
    picker,
  );
  const help = `It is run as “python3 ${ABOUT[track].usage}”, and can read the specification's tables from the file \
“tables.md”. Ctrl+Enter runs the step. To leave the editor by keyboard, press Escape and then Tab.`;
  const controls = paragraph(
    button("run", "Run this step", () => void run(Number(menu.value))),
    button("climb", "Run all from step 1", () => void run(1, steps.length)),
    button("stop", "Stop", stopPython),
  );
  const pane = html(
    "div",
    { class: "track", id: `track-${track}`, "data-running": 0 },
    html("div", {}, editor.dom, files, html("p", { class: "note" }, help)),
    html("div", {}, menu, needs, controls, status, results),
  );
  menu.addEventListener("change", () => showStep(Number(menu.value)));
  showStep(Math.min(steps.length, Math.max(1, parseInt(saved(`step/${track}`), 10) || 1)));
  return pane;
}

export function makeWorkbench() {
  /** @type {Tracks} */
  const tracks = JSON.parse(textOf(embeddedBytes("tracks")));
  const panes = Object.entries(tracks).map(([name, track]) => trackPane(name, track));
  const choose = (/** @type {string} */ chosen) => {
    keep({ track: chosen });
    for (const pane of panes) pane.hidden = pane.id !== `track-${chosen}`;
    for (const tab of tabs) tab.setAttribute("aria-pressed", String(tab.dataset.id === chosen));
  };
  const tabs = choiceButtons(
    Object.entries(ABOUT).map(([id, { label }]) => ({ id, label })),
    "",
    choose,
  );
  choose(saved("track") === "decoder" ? "decoder" : "parser");
  startPython().catch(() => {}); // A run tells of the failure.
  return html("div", { id: "workbench" }, html("h1", { tabindex: -1 }, "The workbench"), paragraph(...tabs), ...panes);
}
