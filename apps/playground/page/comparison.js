// The current picture before the latest edit and after it, and what differs.
import { contextOf, fill, html } from "report/page/dom.js";
import { loadDecoded } from "report/page/selection.js";
import { stageImage, stageOf, stageValue } from "report/page/stages.js";
import { currentDecoded, state, watch } from "report/page/state.js";
import { entryBytes } from "report/page/timeline.js";
import { counted } from "report/page/wording.js";
import { versionBefore } from "playground/page/versions.js";

/**
 * Black where the two are equal in all planes. Even a difference of 1 shows.
 * @param {Decoded} before
 * @param {Decoded} now
 * @returns {[HTMLCanvasElement, string]}
 */
function differenceImage(before, now) {
  const [width, height] = [Math.min(before.width, now.width), Math.min(before.height, now.height)];
  const image = new ImageData(width, height);
  const stage = stageOf(state.stage);
  let [changed, most] = [0, 0];
  for (let y = 0; y < height; ++y) {
    for (let x = 0; x < width; ++x) {
      let apart = 0;
      for (let plane = 0; plane < 3; ++plane) {
        apart = Math.max(apart, Math.abs(stageValue(now, stage, plane, x, y) - stageValue(before, stage, plane, x, y)));
      }
      image.data.set(apart > 0 ? [120 + 12 * apart, 6 * apart, apart, 255] : [0, 0, 0, 255], 4 * (y * width + x));
      changed += apart > 0 ? 1 : 0;
      most = Math.max(most, apart);
    }
  }
  const canvas = html("canvas", { width, height });
  contextOf(canvas).putImageData(image, 0, 0);
  const verdict = changed > 0 ? `${counted(changed, "pixel")}, by up to ${most}` : "no difference";
  const resized = before.width !== now.width || before.height !== now.height;
  return [canvas, resized ? `another size; where both are, ${verdict}` : verdict];
}

/**
 * @param {HTMLElement | null} image
 * @param {string} caption
 */
function captioned(image, caption) {
  return html("figure", {}, image || html("div", {}, "no picture"), html("figcaption", {}, caption));
}

export function comparisonPane() {
  const pane = html("div", { id: "comparison" });
  const imageOf = (/** @type {Decoded | null} */ d) =>
    d && stageImage(d, stageOf(state.stage), state.plane, { x: 0, y: 0, w: d.width, h: d.height });
  watch(["picture", "stage", "plane"], async () => {
    const [{ picture }, now, version] = [state, currentDecoded(), versionBefore()];
    const entries = version && version.index ? version.index.entries : [];
    const entry = picture && entries.find(({ number }) => number === picture.entry.number);
    const before = entry ? await loadDecoded(entry) : null;
    if (picture !== state.picture) return;
    const hint = html("p", { class: "faint" }, "After a change, this shows the picture before and after it.");
    fill(pane, [hint]);
    if (!picture || !entry) return;
    const origin = version && version.change ? `after “${version.change}”` : "as it was opened";
    fill(pane, [
      html("p", { class: "faint" }, `Picture ${entry.number}. “Before” is the stream ${origin}.`),
      captioned(imageOf(before), `before: ${8 * entryBytes(entry)} bits`),
      captioned(imageOf(now), `now: ${8 * entryBytes(picture.entry)} bits`),
      before && now && captioned(...differenceImage(before, now)),
    ]);
  });
  return pane;
}
