// Has the decoder inspect a version, and keeps the chunks from which the inspector draws it.
import { liveChunks } from "report/page/chunks.js";
import { hashMismatch } from "playground/page/checksums.js";
import { firstLine, runJob, textOf } from "playground/page/engine.js";

let inspections = 0;

/**
 * The index of a version's pictures from `first` on. It is made if the version has none, or one of another range.
 * @param {Version} version
 * @param {number} first
 */
export async function inspect(version, first) {
  if (version.index && version.index.first === first) return version.index;
  if (version.index || first > 0) await wholeStream(version);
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
  index.goesOn = index.goesOn || Boolean(version.postponed);
  const mismatch = index.faultCount > 0 ? "" : await hashMismatch(version.stream, index);
  return Object.assign(version, { index, mismatch }).index;
}

/**
 * Does the rewriting that was put off.
 * @param {Version} version
 */
export async function wholeStream(version) {
  if (!version.postponed) return version.stream;
  let stream = version.postponed.stream;
  for (const words of version.postponed.jobs) stream = await runJob(words, stream);
  delete version.postponed;
  return (version.stream = stream);
}

/**
 * The shortest start of a stream that is whole in itself, and holds the pictures before `end`.
 * @param {Uint8Array} stream
 * @param {number} end
 */
export async function startOf(stream, end) {
  /** @type {{offset: number, type: string, picture?: number}[]} */
  const units = JSON.parse(textOf(await runJob(["view", "info"], stream))).units;
  let [count, highest] = [0, -1];
  for (const { offset, type, picture = -1 } of units.filter((unit) => /^(sequence|picture)$/.test(unit.type))) {
    if (count >= end && count === highest + 1) return stream.subarray(0, offset);
    if (type === "picture") [count, highest] = [count + 1, Math.max(highest, picture)];
  }
  return stream;
}

/**
 * The pictures of `now` whose samples are not as in `before`, in display order.
 * @param {Index} before
 * @param {Index} now
 */
export function changedEntries(before, now) {
  const samples = (/** @type {Entry | undefined} */ entry) => (entry && liveChunks.get(`${entry.id}-samples`)) || [];
  const changed = now.entries.filter((entry) => {
    const [a, b] = [samples(entry), samples(before.entries.find(({ number }) => number === entry.number))];
    return entry.decoded && (a.length !== b.length || Array.prototype.some.call(a, (byte, i) => byte !== b[i]));
  });
  return changed.sort((a, b) => a.number - b.number);
}

/** @param {Version[]} kept */
export function forgetChunksBut(kept) {
  const prefixes = kept.flatMap(({ index }) => (index ? index.entries : [])).map(({ id }) => id.split("/")[0]);
  for (const id of liveChunks.keys()) if (!prefixes.includes(id.split("/")[0])) liveChunks.delete(id);
}
