// Getting a stream in and out: files, the lessons, the demo and links.
import { streamInAddress, writeAddress } from "report/page/address.js";
import { embeddedBytes, fromBase64, inflated, toBase64 } from "report/page/chunks.js";
import { byId, download, html } from "report/page/dom.js";
import { entryOf } from "report/page/selection.js";
import { state } from "report/page/state.js";
import { act, tell } from "playground/page/actions.js";
import { runJob, stopJob } from "playground/page/engine.js";
import { wholeStream } from "playground/page/inspection.js";
import { play } from "playground/page/player.js";
import { restoreSession } from "playground/page/session.js";
import { addText, addVersion, canUndo, currentVersion, ensureVersion } from "playground/page/versions.js";
import { showVersion, undo, watchVersions } from "playground/page/versions.js";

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
  if (bytes.length === 0) throw new Error(`${name} is empty, and was not opened`);
  if (String.fromCharCode(...bytes.subarray(0, 9)) === "YUV4MPEG2") {
    throw new Error(`${name} is uncompressed Y4M video, and was not opened; tinyenc makes a Tiny stream of it`);
  }
  const text = asText(bytes);
  if (text !== null) return addText(text, name);
  try {
    return await addVersion(await runJob(["unwrap"], bytes), { name });
  } catch (error) {
    throw new Error(`${name} was not opened: ${/** @type {Error} */ (error).message}`);
  }
}

/** @param {FileList | null} files */
function openFiles(files) {
  const file = files && files[0];
  if (!file) return;
  act(async () => {
    history.replaceState(null, "", "#");
    await openContent(file.name, await readWithinLimit(/** @type {any} */ (file.stream())));
  });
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

/** Opens the stream, or takes up the work from before a reload, with the address's picture among those inspected. */
export async function openAddress() {
  const picture = parseInt(new URLSearchParams(location.hash.slice(1)).get("picture") || "", 10);
  const restored = await restoreSession();
  if (!restored && (streamInAddress() || !currentVersion())) await openNamed().finally(ensureVersion);
  if (picture > 0 && !entryOf(picture) && state.index.goesOn) await showVersion(picture, false);
}

async function share() {
  const { draft, text, typed } = currentVersion();
  const own = draft ? draft.text : typed && text;
  const bytes = own ? new TextEncoder().encode(own) : await wholeStream(currentVersion());
  if (bytes.length > LONGEST_LINK) throw new Error(`a link holds at most ${LONGEST_LINK} bytes; save the stream`);
  writeAddress(
    `${own ? "text" : "stream"}=${toBase64(bytes).replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "")}`,
  );
  tell("The page's address is now a link to this. What follows its # works on any copy of the playground.");
  if (navigator.clipboard) navigator.clipboard.writeText(location.href).catch(() => {});
}

async function save() {
  const version = currentVersion();
  if (version.draft) throw new Error("the text has an error, so there is no stream of it to save");
  download(`${version.name.replace(/(\.(txt|bin|ts|m2ts|gz))+$/i, "")}.bin`, await wholeStream(version));
}

function lessonMenu() {
  const names = Array.from(document.querySelectorAll("[id^=lesson-]"), ({ id }) => id.replace("lesson-", ""));
  const options = ["demo", ...names].map((name) => html("option", { value: name }, name));
  const menu = html("select", { id: "lessons", "aria-label": "Examples" }, html("option", {}, "Examples…"), ...options);
  menu.addEventListener("change", () => {
    const address = `#lesson=${menu.value}`;
    menu.selectedIndex = 0;
    menu.blur();
    act(async () => {
      history.replaceState(null, "", address);
      await openNamed();
    });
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
    html("button", { id: "save", click: () => act(save) }, "Save"),
    html("button", { id: "share", click: () => act(share) }, "Share"),
    undoButton,
    html("button", { id: "play", click: () => act(async () => play(await wholeStream(currentVersion()))) }, "Play"),
    html("label", {}, "From picture ", first),
    html("span", { id: "working" }, "Working… ", html("button", { id: "stop", click: stopJob }, "Stop")),
    picker,
  );
}
