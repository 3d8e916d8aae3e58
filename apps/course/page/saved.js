// A student's work: it is kept in the browser, and can be saved to a file (docs/course.md has the format).
import { byId, download, fill } from "report/page/dom.js";

const FORMAT = "tiny-course";
const VERSION = 1;
const LONGEST_FILE = 8 << 20;

/** Each piece is a string, under a name such as "code/parser". @type {Record<string, string>} */
let work = {};
/** The browser holds work that this page cannot read. That is never written over. */
let foreign = false;
/** Whether the browser's copy is behind. */
let unkept = false;

/** @param {string} text */
export function warn(text) {
  fill(byId("warning"), [text]);
  byId("warning").hidden = !text;
}

/**
 * @param {string} text
 * @returns {Record<string, string>}
 */
function workIn(text) {
  let file = null;
  try {
    file = JSON.parse(text);
  } catch (_) {
    // It is refused below.
  }
  if (!file || file.format !== FORMAT) throw new Error("it is not work that was saved from this course");
  if (file.version !== VERSION) throw new Error(`it has version ${file.version}, and needs a newer course`);
  const pieces = Object.entries(file.work || { none: null });
  if (pieces.some(([, piece]) => typeof piece !== "string")) throw new Error("it is damaged");
  return Object.fromEntries(pieces);
}

function asText() {
  return JSON.stringify({ format: FORMAT, version: VERSION, work }, null, 1);
}

/** @param {Record<string, string>} changes */
export function keep(changes) {
  let kept = true;
  try {
    // Another tab may have stored more since.
    const stored = !unkept && !foreign && localStorage.getItem(FORMAT);
    work = { ...(stored ? workIn(stored) : work), ...changes };
    if (!foreign) localStorage.setItem(FORMAT, asText());
  } catch (_) {
    [work, kept] = [{ ...work, ...changes }, false];
  }
  unkept = !kept || foreign;
  if (unkept) warn("This browser cannot keep your work. Use “Save my work” before you close the page.");
}

/** @param {string} name */
export function saved(name) {
  return Object.hasOwn(work, name) ? work[name] : "";
}

/**
 * As an editor may have saved it.
 * @param {File} file
 */
export async function textOfFile(file) {
  if (file.size > LONGEST_FILE) throw new Error(`it is over ${LONGEST_FILE >> 20} MB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[(bytes[0] << 8) | bytes[1]] || "utf-8";
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
}

/**
 * @param {HTMLElement} button
 * @param {HTMLInputElement} picker
 * @param {(text: string) => void} take It throws if the file will not do.
 */
export function offerOpening(button, picker, take) {
  button.addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    const [file] = Array.from(picker.files || []);
    try {
      if (file) take(await textOfFile(file));
    } catch (error) {
      warn(`${file.name} was not loaded: ${/** @type {Error} */ (error).message}.`);
    }
    Object.assign(picker, { value: "" });
  });
}

/** @param {() => void} reshow Shows the work anew, once a file has been loaded. */
export function startSaving(reshow) {
  try {
    const stored = localStorage.getItem(FORMAT);
    foreign = Boolean(stored);
    work = stored ? workIn(stored) : {};
    foreign = false;
  } catch (_) {
    // `keep` tells the student.
  }
  keep({});
  window.addEventListener("beforeunload", (event) => unkept && Object.keys(work).length > 0 && event.preventDefault());
  byId("save-work").addEventListener("click", () => download("tiny-course.json", asText()));
  offerOpening(byId("load-work"), /** @type {HTMLInputElement} */ (byId("work-file")), (text) => {
    const loaded = workIn(text);
    const clashes = Object.keys(loaded).some(
      (name) => /^code/.test(name) && saved(name) && saved(name) !== loaded[name],
    );
    if (clashes && !confirm("The file has another version of a program than the workbench. Take the file's?")) return;
    warn("");
    keep(loaded);
    reshow();
  });
}
