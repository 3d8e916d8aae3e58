// Getting a stream in and out: files, the lessons, the demo and links.
import { embeddedBytes, fromBase64, inflated } from "report/page/chunks.js";
import { byId, html } from "report/page/dom.js";
import { runJob } from "playground/page/engine.js";
import { play } from "playground/page/player.js";
import { act, addText, addVersion, canUndo, currentDraft, currentVersion } from "playground/page/versions.js";
import { ensureVersion, showVersion, tell, undo, watchVersions } from "playground/page/versions.js";

const LONGEST_FILE = 64 << 20;
const LONGEST_LINK = 60000;

/** @param {ReadableStream<Uint8Array>} source */
async function readWithinLimit(source) {
  const pieces = [];
  const reader = source.getReader();
  for (let size = 0, next = await reader.read(); next.value; next = await reader.read()) {
    size += pieces[pieces.push(next.value) - 1].length;
    if (size > LONGEST_FILE) throw new Error(`the playground takes at most ${LONGEST_FILE >> 20} MB`);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/**
 * As an editor may have saved it; or null if it is no text.
 * @param {Uint8Array} bytes
 */
function asText(bytes) {
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[(bytes[0] << 8) | bytes[1]] || "utf-8";
  const text = new TextDecoder(encoding).decode(bytes.subarray(0, 1 << 22));
  const isStream = bytes[0] === 0xd4 || Array.from(text.slice(0, 4096)).some((letter) => letter < "\t");
  if (!isStream && bytes.length > 1 << 22) throw new Error("the playground takes texts of at most 4 MB");
  return isStream ? null : text.replace(/\r\n?/g, "\n");
}

/**
 * A stream, a transport stream or a text, perhaps in gzip.
 * @param {string} name
 * @param {Uint8Array} content
 */
async function openContent(name, content) {
  const bytes = content[0] === 0x1f && content[1] === 0x8b ? await readWithinLimit(inflated(content, "gzip")) : content;
  const text = asText(bytes);
  if (text === null) await addVersion(await runJob(["unwrap"], bytes), { name });
  else await addText(text, name);
}

/** @param {FileList | null} files */
function openFiles(files) {
  const file = files && files[0];
  if (!file) return;
  history.replaceState(null, "", "#");
  act(async () => openContent(file.name, await readWithinLimit(/** @type {any} */ (file.stream()))));
}

/** @param {string} base64 With the two letters that suit an address. */
function sharedContent(base64) {
  try {
    return fromBase64(base64.replace(/-/g, "+").replace(/_/g, "/"));
  } catch (_) {
    throw new Error("the link is damaged");
  }
}

/** What the address names: a lesson's text, the demo, or a text or stream that is in the address itself. */
async function openNamed() {
  const given = new URLSearchParams(location.hash.slice(1));
  const shared = given.get("text") || given.get("stream");
  const lesson = given.get("lesson") || "move";
  if (shared) return openContent("shared", sharedContent(shared));
  if (lesson === "demo") return openContent("demo.bin", embeddedBytes("demo"));
  if (!byId(`lesson-${lesson}`)) throw new Error(`there is no lesson text named ${lesson}`);
  return openContent(`${lesson}.txt`, embeddedBytes(`lesson-${lesson}`));
}

export function openAddress() {
  return openNamed().finally(ensureVersion);
}

async function share() {
  const draft = currentDraft();
  const { text, typed, stream } = draft ? { ...currentVersion(), text: draft.text, typed: true } : currentVersion();
  const bytes = typed ? new TextEncoder().encode(text || "") : stream;
  if (bytes.length > LONGEST_LINK) throw new Error(`a link holds at most ${LONGEST_LINK} bytes; save the stream`);
  const base64 = btoa(String.fromCharCode(...bytes)).replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
  const view = location.hash.slice(1).replace(/(lesson|text|stream)=[^&]*&?/, "");
  history.replaceState(null, "", `#${typed ? "text" : "stream"}=${base64}&${view}`);
  tell("The page's address is now a link to this. What follows its # works on any copy of the playground.");
  if (navigator.clipboard) navigator.clipboard.writeText(location.href).catch(() => {});
}

function save() {
  const { name, stream } = currentVersion();
  const href = URL.createObjectURL(new Blob([stream]));
  html("a", { href, download: `${name.replace(/(\.(txt|bin|ts|m2ts|gz))+$/i, "")}.bin` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function lessonMenu() {
  const names = Array.from(document.querySelectorAll("[id^=lesson-]"), ({ id }) => id.replace("lesson-", ""));
  const options = ["demo", ...names].map((name) => html("option", { value: name }, name));
  const menu = html("select", { id: "lessons", "aria-label": "Examples" }, html("option", {}, "Examples…"), ...options);
  menu.addEventListener("change", () => {
    history.replaceState(null, "", `#lesson=${menu.value}`);
    menu.selectedIndex = 0;
    menu.blur();
    act(openAddress);
  });
  return menu;
}

export function fileBar() {
  const picker = html("input", { type: "file", id: "file", hidden: true });
  picker.addEventListener("change", () => openFiles(picker.files));
  const undoButton = html("button", { id: "undo", click: () => act(undo) }, "Undo");
  const first = html("input", { type: "number", id: "first", min: 0, value: 0 });
  first.addEventListener("change", () => act(() => showVersion(Math.max(0, Math.floor(Number(first.value))), false)));
  watchVersions(() => {
    undoButton.disabled = !canUndo();
    first.value = String((currentVersion().index || { first: 0 }).first);
    picker.value = "";
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    openFiles(event.dataTransfer && event.dataTransfer.files);
  });
  return html(
    "div",
    { id: "file-bar" },
    lessonMenu(),
    html("button", { click: () => picker.click(), title: "A stream or a text; or drop it on the page" }, "Open"),
    html("button", { id: "save", click: save }, "Save"),
    html("button", { id: "share", click: () => act(share) }, "Share"),
    undoButton,
    html("button", { id: "play", click: () => act(() => play(currentVersion().stream)) }, "Play"),
    html("label", {}, "From picture ", first),
    picker,
  );
}
