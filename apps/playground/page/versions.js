// The stream and its earlier versions. Every edit ends here, and the inspector follows.
import { byId, fill } from "report/page/dom.js";
import { showEntry } from "report/page/selection.js";
import { state, update } from "report/page/state.js";
import { tell } from "playground/page/actions.js";
import { runJob, textOf } from "playground/page/engine.js";
import { changedEntries, forgetChunksBut, inspect, startOf } from "playground/page/inspection.js";

const LONGEST_AS_TEXT = 16384;
const MOST_VERSIONS = 100;

/** @type {Version[]} */
export const versions = [];
/** @type {(() => void)[]} */
const versionWatchers = [];

export function currentVersion() {
  return versions[versions.length - 1];
}

/** The one that the latest edit started from, if the latest thing was an edit. */
export function versionBefore() {
  return versions.length > 1 && currentVersion().change ? versions[versions.length - 2] : null;
}

export function canUndo() {
  return Boolean(currentVersion().draft) || versions.length > 1;
}

/** @param {() => void} react */
export function watchVersions(react) {
  versionWatchers.push(react);
}

function announce() {
  const { draft, name } = currentVersion();
  fill(byId("name"), [draft && draft.name ? `${draft.name} has an error; the pictures are those of ${name}` : name]);
  for (const react of versionWatchers) react();
}

/** @param {Index} index That of the current version. */
function tellVerdict(index) {
  const [version, before] = [currentVersion(), versionBefore()];
  const fault = index.faults.length > 0 ? index.faults[0].text : version.mismatch;
  const more = before && !before.postponed ? version.stream.length - before.stream.length : 0;
  const growth = more === 0 ? "" : `, ${Math.abs(more)} ${more < 0 ? "fewer" : "more"}`;
  const size = version.postponed ? "" : `: ${version.stream.length} bytes${growth}`;
  const verdict = fault ? `First fault: ${fault}` : "No fault in these pictures";
  tell(`${version.change || "Opened"}${size}. ${verdict}.`, Boolean(fault));
}

/**
 * Shows the current version. After an edit the same picture stays in sight, unless only others have changed.
 * @param {number} first
 * @param {boolean} stays
 * @returns {Promise<boolean>} Whether any of the inspected pictures has changed.
 */
export async function showVersion(first, stays) {
  const before = versionBefore();
  const index = await inspect(currentVersion(), first);
  const changed = before ? changedEntries(await inspect(before, first), index) : [];
  const number = stays && state.picture ? state.picture.entry.number : first;
  const same = index.entries.find((each) => each.number === number);
  const entry =
    stays && changed.length > 0 && !(same && changed.includes(same)) ? changed[0] : same || index.entries[0];
  if (entry) await showEntry(entry, stays ? state.point : null, index);
  else update({ index, picture: null, block: null, node: null });
  for (const version of versions.slice(0, -2)) delete version.index;
  forgetChunksBut(versions);
  tellVerdict(index);
  announce();
  return changed.length > 0;
}

/**
 * The text of a stream, and whether that text gives the very same stream. That of a damaged one does not.
 * @param {Version} version
 */
async function describe({ stream, postponed }) {
  if (postponed || stream.length > LONGEST_AS_TEXT) return { text: null, faithful: false };
  const text = await runJob(["disassemble"], stream);
  const again = await runJob(["assemble"], text).catch(() => new Uint8Array());
  return { text: textOf(text), faithful: String(again) === String(stream) };
}

/**
 * @param {Uint8Array} stream
 * @param {Partial<Version>} about A name for a new stream, or else the change. A text is what the user typed.
 */
export async function addVersion(stream, about) {
  const { change = "", name = currentVersion().name, typingRun } = about;
  const typed = about.text !== undefined;
  if (change && !typed && currentVersion().draft) throw new Error("the text has an error; mend it or undo it first");
  /** @type {Version} */
  const version = { text: null, ...about, name, stream, change, typed, faithful: true };
  const first = change ? state.index.first : 0;
  await inspect(version, first);
  if (!typed) Object.assign(version, await describe(version));
  if (typingRun !== undefined) {
    delete currentVersion().draft;
    if (currentVersion().typingRun === typingRun) versions.pop();
  }
  if (versions.push(version) > MOST_VERSIONS) versions.shift();
  if (change) history.replaceState(null, "", "#"); // It named the stream before.
  return showVersion(first, Boolean(change));
}

/**
 * Writes the stream anew. Of a long one only the inspected start is done now, and the rest when it is needed.
 * @param {(string | number)[]} words A job that rewrites a stream.
 * @param {string} change
 */
export async function addRewritten(words, change) {
  const { stream, postponed } = currentVersion();
  const cuts = !postponed && stream.length > LONGEST_AS_TEXT && state.index.goesOn && state.index.first === 0;
  const start = cuts ? await startOf(stream, state.index.count) : stream;
  const rest = postponed || (start.length < stream.length && { stream, jobs: [] });
  const later = rest ? { postponed: { stream: rest.stream, jobs: [...rest.jobs, words] } } : {};
  return addVersion(await runJob(words, start), { change, ...later });
}

/** The page needs some stream to work on, even if the first that was asked for is bad. */
export async function ensureVersion() {
  if (!currentVersion()) await addText("sequence\npicture\nslice\n", "grey.txt");
}

/**
 * A text that does not assemble stays as the draft, so that it can be mended.
 * @param {string} text
 * @param {string} [name] For a new stream; otherwise it is an edit.
 * @param {number} [typingRun] Edits with the same number make one version.
 */
export async function addText(text, name, typingRun) {
  try {
    const stream = await runJob(["assemble"], new TextEncoder().encode(text));
    await addVersion(stream, { ...(name ? { name } : { change: "Edited the text" }), text, typingRun });
  } catch (error) {
    await ensureVersion();
    currentVersion().draft = { text, name };
    announce();
    throw error;
  }
}

export async function undo() {
  if (!canUndo()) return;
  const stays = Boolean(currentVersion().draft || currentVersion().change);
  if (currentVersion().draft) delete currentVersion().draft;
  else versions.pop();
  history.replaceState(null, "", "#");
  await showVersion(stays ? state.index.first : 0, stays);
}
