// The stream and its earlier versions. Every edit ends here, and the inspector follows.
import { liveChunks } from "report/page/chunks.js";
import { byId, fill } from "report/page/dom.js";
import { showEntry } from "report/page/selection.js";
import { state, update } from "report/page/state.js";
import { firstLine, runJob, textOf } from "playground/page/engine.js";

const LONGEST_AS_TEXT = 16384;
const MOST_VERSIONS = 100;

/** @type {Version[]} */
const versions = [];
/** @type {(() => void)[]} */
const versionWatchers = [];
/** @type {Promise<unknown>} */
let latestAction = Promise.resolve();
/** @type {Draft | null} */
let draft = null;
let inspections = 0;
let actionsDue = 0;

export function currentVersion() {
  return versions[versions.length - 1];
}

/** The one that the latest edit started from, if the latest thing was an edit. */
export function versionBefore() {
  return versions.length > 1 && currentVersion().change ? versions[versions.length - 2] : null;
}

export function currentDraft() {
  return draft;
}

export function canUndo() {
  return draft !== null || versions.length > 1;
}

/** @param {() => void} react */
export function watchVersions(react) {
  versionWatchers.push(react);
}

/** @param {string} text */
export function tell(text, isFault = false) {
  fill(byId("status"), [text]);
  byId("status").className = isFault ? "fault" : "";
}

/**
 * Actions take turns, so each starts from the result of the one before. One that fails changes nothing, and says why.
 * @param {() => Promise<unknown>} action
 */
export function act(action) {
  document.body.dataset.due = String(++actionsDue);
  latestAction = latestAction
    .then(action)
    .catch((error) => tell(error.message, true))
    .then(() => (document.body.dataset.due = String(--actionsDue)));
  return latestAction;
}

/**
 * Gives a version its index, and the inspector its chunks.
 * @param {Version} version
 * @param {number} first
 */
async function inspect(version, first) {
  const prefix = `${++inspections}/`;
  let output = await runJob(["inspect", first], version.stream);
  while (output.length > 0) {
    const { words, rest } = firstLine(output);
    liveChunks.set(prefix + words[0], rest.subarray(0, Number(words[1])));
    output = rest.subarray(Number(words[1]));
  }
  const chunk = liveChunks.get(`${prefix}index`);
  if (!chunk) throw new Error("this is not a Tiny stream");
  /** @type {Index} */
  const index = { ...JSON.parse(textOf(chunk)), name: version.name, live: true };
  for (const entry of index.entries) entry.id = prefix + entry.id;
  return Object.assign(version, { index }).index;
}

/** Only the latest two keep their pictures. */
function forgetOldPictures() {
  for (const version of versions.slice(0, -2)) delete version.index;
  const kept = versions.flatMap(({ index }) => (index ? index.entries : [])).map(({ id }) => id.split("/")[0]);
  for (const id of liveChunks.keys()) if (!kept.includes(id.split("/")[0])) liveChunks.delete(id);
}

/**
 * Shows the current version. After an edit, the same picture stays in sight.
 * @param {number} first
 * @param {boolean} stays
 */
export async function showVersion(first, stays) {
  const [version, before] = [currentVersion(), versionBefore()];
  const indexOf = (/** @type {Version} */ v) => (v.index && v.index.first === first ? v.index : inspect(v, first));
  const index = await indexOf(version);
  if (before) await indexOf(before);
  const number = stays && state.picture ? state.picture.entry.number : first;
  const entry = index.entries.find((each) => each.number === number) || index.entries[0];
  if (entry) await showEntry(entry, stays ? state.point : null, index);
  else update({ index, picture: null, block: null, node: null });
  forgetOldPictures();
  const [fault] = index.faults;
  const more = before ? version.stream.length - before.stream.length : 0;
  const size = `${version.stream.length} bytes${before ? `, ${Math.abs(more)} ${more < 0 ? "fewer" : "more"}` : ""}`;
  const verdict = fault ? `First fault: ${fault.text}` : "No fault in these pictures";
  tell(`${version.change || "Opened"}: ${size}. ${verdict}.`, Boolean(fault));
  for (const react of versionWatchers) react();
}

/**
 * @param {Uint8Array} stream
 * @param {{change?: string, name?: string, text?: string}} about A name for a new stream, or else the change.
 */
export async function addVersion(stream, { change = "", name = currentVersion().name, text }) {
  /** @type {Version} */
  const version = { name, stream, change, text: text === undefined ? null : text, typed: text !== undefined };
  const first = change ? state.index.first : 0;
  await inspect(version, first);
  if (!version.typed && stream.length <= LONGEST_AS_TEXT) version.text = textOf(await runJob(["disassemble"], stream));
  if (versions.push(version) > MOST_VERSIONS) versions.shift();
  draft = null;
  if (change) history.replaceState(null, "", "#"); // It named the stream before.
  await showVersion(first, Boolean(change));
}

/** The page needs some stream to work on, even if the first that was asked for is bad. */
export async function ensureVersion() {
  if (!currentVersion()) await addText("sequence\npicture\nslice\n", "grey.txt");
}

/**
 * A text that does not assemble stays as the draft, so that it can be mended.
 * @param {string} text
 * @param {string} [name] For a new stream; otherwise it is an edit.
 */
export async function addText(text, name) {
  try {
    const stream = await runJob(["assemble"], new TextEncoder().encode(text));
    await addVersion(stream, name ? { name, text } : { change: "Edited the text", text });
  } catch (error) {
    await ensureVersion();
    draft = { text, name };
    for (const react of versionWatchers) react();
    throw error;
  }
}

export async function undo() {
  if (!canUndo()) return;
  if (draft) {
    draft = null;
    await showVersion(state.index.first, true);
    return;
  }
  const stays = Boolean(versions.splice(-1)[0].change);
  history.replaceState(null, "", "#");
  await showVersion(stays ? state.index.first : 0, stays);
}
