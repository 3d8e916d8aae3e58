// A live example: an assembler text to edit, and the views of it that the lesson is about.
import { runJob, textOf } from "playground/page/engine.js";
import { contextOf, fill, html } from "report/page/dom.js";
import { openInspector } from "./inspector.js";
import { keep, saved } from "./saved.js";

const LONGEST_OPEN_TEXT = 12;
const LARGEST_DRAWN = 4096;

/**
 * The pictures of tinyshow's view `video`, which are PGM files one after another.
 * @param {Uint8Array} video
 * @param {ExampleView} view
 */
function sheet(video, { columns, zoom }) {
  /** @type {HTMLElement[]} */
  const pictures = [];
  for (let at = 0, head; (head = /^P5 (\d+) (\d+) 255\n/.exec(textOf(video.subarray(at, at + 32))));) {
    const [width, height] = [Number(head[1]), Number(head[2])];
    const samples = video.subarray(at + head[0].length, (at += head[0].length + width * height));
    const image = new ImageData(width, height);
    samples.forEach((sample, i) => image.data.fill(sample, 4 * i, 4 * i + 3).fill(255, 4 * i + 3, 4 * i + 4));
    const style = `width: ${Math.min(LARGEST_DRAWN, width * zoom)}px`;
    const canvas = html("canvas", { width, height, style, role: "img", "aria-label": `Picture ${pictures.length}` });
    contextOf(canvas).putImageData(image, 0, 0);
    pictures.push(canvas);
  }
  const layout = `grid-template-columns: repeat(${Math.min(columns, pictures.length)}, minmax(0, max-content))`;
  return html("div", { class: "sheet", style: layout }, ...pictures);
}

/**
 * Says what a view changes by itself, since an edit of the same element would seem to have no effect.
 * @param {string} words
 */
function remarkOn(words) {
  const set = Array.from(words.matchAll(/--set (\S+)/g), ([, each]) => each.replace(/,(?![^[]*\])/g, ", then "));
  return set.length > 0 && html("p", { class: "note" }, `Whatever the text says, this view has ${set.join("; ")}.`);
}

/**
 * @param {HTMLElement} cell
 * @param {string} page
 */
export function startCell(cell, page) {
  /** @type {Example} */
  const { name, text, views, listed } = JSON.parse(cell.dataset.example || "");
  const key = `example/${page}/${name} ${views.map(({ words }) => words).join("; ")}`;
  const area = html("textarea", {
    spellcheck: false,
    autocapitalize: "off",
    wrap: "off",
    "aria-label": `Edit ${name}`,
  });
  const outputs = views.map(() => html("div", { class: "view" }));
  const fault = html("p", { class: "fault", role: "status", hidden: true });
  const original = text.trimEnd();
  let keys = 0;

  const follow = async () => {
    const lines = area.value.split("\n");
    area.rows = lines.length + Number(lines.some((line) => line.length > 72)); // A scroll bar takes a row.
    reset.disabled = area.value === original;
    cell.dataset.due = "1";
    if (keys++ > 0) return; // The work that is running will take up the newest text.
    for (let shown = null; shown !== area.value;) {
      const input = new TextEncoder().encode((shown = area.value));
      try {
        const results = await Promise.all(views.map(({ words }) => runJob(["show", words], input)));
        if (views.length === 0) await runJob(["assemble"], input);
        results.forEach((result, i) => {
          const drawn = views[i].words.startsWith("video");
          const content = drawn ? sheet(result, views[i]) : html("pre", { tabindex: 0 }, textOf(result));
          fill(outputs[i], [remarkOn(views[i].words), content]);
        });
        fault.hidden = true;
      } catch (error) {
        fill(fault, [/** @type {Error} */ (error).message]);
        fault.hidden = false;
      }
    }
    cell.classList.toggle("stale", !fault.hidden);
    [keys, cell.dataset.due] = [0, "0"];
  };
  const edited = () => {
    keep({ [key]: area.value === original ? "" : area.value });
    follow();
  };
  const reset = html("button", { class: "reset" }, "Reset");
  reset.addEventListener("click", () => {
    area.value = original;
    edited();
  });
  const inspect = () => openInspector("text", new TextEncoder().encode(area.value));

  area.value = saved(key) || original;
  area.addEventListener("input", edited);
  const editor = html("details", {}, html("summary", {}, "Edit ", html("code", {}, name)), area);
  editor.open = listed || area.value !== original || original.split("\n").length <= LONGEST_OPEN_TEXT;
  const buttons = html(
    "div",
    { class: "buttons" },
    reset,
    html("button", { class: "inspect", click: inspect }, "Inspect"),
  );
  fill(cell, [buttons, editor, fault, ...outputs]);
  follow();
}
