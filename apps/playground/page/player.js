// Plays the whole stream at its frame rate, or as fast as the decoder can.
import { contextOf, fill, html } from "report/page/dom.js";
import { stageImage, stageOf } from "report/page/stages.js";
import { firstLine, runJob } from "playground/page/engine.js";

/**
 * A picture from the job "next", with as much of the inspector's `Decoded` as it takes to draw one.
 * @param {Uint8Array} output
 */
function playedPicture(output) {
  const { words, rest } = firstLine(output);
  const [width, height, depth, chroma, fullRange, matrix, milliseconds] = words.map(Number);
  let all = depth > 8 ? new Uint16Array(rest.slice().buffer) : rest;
  const final = [0, 1, 2].map((plane) => {
    const shift = plane > 0 && chroma === 0 ? 1 : 0;
    const size = { width: (width + shift) >> shift, height: (height + shift) >> shift, shift };
    const count = size.width * size.height;
    const samples = all.length > 0 ? all.subarray(0, count) : new Uint16Array(count).fill(1 << (depth - 1));
    all = all.subarray(count);
    return { ...size, samples };
  });
  const decoded = /** @type {any} */ ({ width, height, frames: { final }, rules: { depth, fullRange, matrix } });
  return { image: stageImage(decoded, stageOf("final"), "colour", { x: 0, y: 0, w: width, h: height }), milliseconds };
}

/** @param {Uint8Array} stream */
export async function play(stream) {
  const [canvas, counter] = [html("canvas"), html("span", { id: "played" })];
  const heading = html("form", { method: "dialog" }, html("h2", {}, counter, html("button", {}, "Close")));
  const dialog = html("dialog", { id: "player" }, heading, canvas);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  await runJob(["play"], stream);
  let due = performance.now();
  for (let number = 0, next = runJob(["next"]); dialog.open; ++number) {
    const output = await next;
    if (output.length === 0) return;
    next = runJob(["next"]);
    const { image, milliseconds } = playedPicture(output);
    await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
    // The first picture's size holds for all, as under --output-size sequence.
    if (number === 0) Object.assign(canvas, { width: image.width, height: image.height });
    contextOf(canvas).drawImage(image, 0, 0, canvas.width, canvas.height);
    fill(counter, [`Picture ${number}`]);
    due = Math.max(due + Math.min(milliseconds, 2000), performance.now());
  }
}
