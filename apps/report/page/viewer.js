// The picture on its canvas: zoom, pan and picking, and the legend below.
import { byId, contextOf, fill, legendItem, paragraph } from "report/page/dom.js";
import { drawGrid, drawSampleValues, drawSelection, gridKeys } from "report/page/marks.js";
import { overlayOf } from "report/page/overlays.js";
import { Pen } from "report/page/pen.js";
import { blockAt, contains, selectPoint } from "report/page/selection.js";
import { stageImage, stageOf, stageValue } from "report/page/stages.js";
import { currentDecoded, state, watch } from "report/page/state.js";
import { PLANE_NAMES, percentText } from "report/page/wording.js";

const MOST_ZOOM = 64;
/** Where sample (0, 0) lies on the canvas, and the pixels for each sample. While `fits`, it follows the window. */
const view = { x: 0, y: 0, scale: 1, fits: true };
/** @type {HTMLCanvasElement | null} */
let shownImage = null;
/** @type {Patch[]} */
let shownPatches = [];
let drawingDue = false;

/** @param {Decoded} decoded */
function wholeArea({ width, height }) {
  return { x: 0, y: 0, w: width, h: height };
}

/** @param {Decoded} decoded */
function fittingScale({ width, height }) {
  const { clientWidth, clientHeight } = byId("canvas");
  return Math.min(MOST_ZOOM, (0.98 * clientWidth) / width, (0.98 * clientHeight) / height);
}

/**
 * Fits the picture, or else keeps some of it in the middle of the canvas.
 * @param {Decoded} decoded
 */
function settleView(decoded) {
  const { clientWidth, clientHeight } = byId("canvas");
  if (view.fits) view.scale = fittingScale(decoded);
  const settled = (/** @type {number} */ at, /** @type {number} */ room, /** @type {number} */ size) =>
    view.fits ? (room - size) / 2 : Math.max(room / 2 - size, Math.min(room / 2, at));
  view.x = settled(view.x, clientWidth, decoded.width * view.scale);
  view.y = settled(view.y, clientHeight, decoded.height * view.scale);
}

/**
 * @param {number} x In pixels of the canvas.
 * @param {number} y
 */
function sampleUnder(x, y) {
  return { x: Math.floor((x - view.x) / view.scale), y: Math.floor((y - view.y) / view.scale) };
}

function visibleArea() {
  const { clientWidth, clientHeight } = byId("canvas");
  return { ...sampleUnder(0, 0), w: clientWidth / view.scale + 1, h: clientHeight / view.scale + 1 };
}

function drawViewer() {
  drawingDue = false;
  const canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const decoded = currentDecoded();
  if (!state.picture || !decoded || !shownImage) return;
  settleView(decoded);
  fill(byId("zoom-fit"), [percentText(view.scale)]);
  const context = contextOf(canvas);
  context.scale(devicePixelRatio, devicePixelRatio);
  const pen = new Pen(context, view, visibleArea());
  const { x, y, w, h } = pen.box(wholeArea(decoded));
  context.imageSmoothingEnabled = view.scale * devicePixelRatio < 3;
  context.drawImage(shownImage, x, y, w, h);

  // Blocks reach past the edge of a picture whose size is no multiple of 8.
  context.save();
  context.beginPath();
  context.rect(x, y, w + 1, h + 1);
  context.clip();
  if (state.overlay !== "none") {
    context.globalCompositeOperation = "saturation"; // A grey picture leaves the colours to the overlay.
    pen.fill(wholeArea(decoded), "grey");
    context.globalCompositeOperation = "source-over";
  }
  const patches = shownPatches.filter(({ area }) => pen.sees(area));
  const { draw, opacity = 0.52 } = overlayOf(state.overlay);
  context.globalAlpha = opacity;
  for (const { area, key, half } of patches) pen.fill(area, key.colour, half);
  context.globalAlpha = 1;
  drawGrid(pen, state.picture.syntax, decoded);
  if (draw) draw(pen, decoded);
  for (const { area, text, half } of patches) {
    const quarter = (/** @type {number} */ i) => ({
      x: area.x + (i * area.w) / 2,
      y: area.y + (i * area.h) / 2,
      w: area.w / 2,
      h: area.h / 2,
    });
    if (text) pen.label(half === undefined ? area : quarter(half), text);
  }
  if (state.overlay === "none") drawSampleValues(pen, decoded);
  context.restore();
  drawSelection(pen);
}

function redraw() {
  if (!drawingDue) requestAnimationFrame(drawViewer);
  drawingDue = true;
}

export function fitPicture() {
  view.fits = true;
  redraw();
}

/**
 * @param {number} factor
 * @param {Point} [fixed] The pixel that stays in place. By default the chosen block moves to the middle.
 */
export function zoomBy(factor, fixed) {
  const decoded = currentDecoded();
  if (!decoded) return;
  const { block } = state;
  const to = fixed || { x: byId("canvas").clientWidth / 2, y: byId("canvas").clientHeight / 2 };
  const sample =
    !fixed && block
      ? { x: block.x + block.w / 2, y: block.y + block.h / 2 }
      : { x: (to.x - view.x) / view.scale, y: (to.y - view.y) / view.scale };
  const scale = Math.min(MOST_ZOOM, view.scale * factor);
  Object.assign(view, {
    x: to.x - sample.x * scale,
    y: to.y - sample.y * scale,
    scale,
    fits: scale <= fittingScale(decoded),
  });
  redraw();
}

/** A block that was chosen in the tree, or by key, may lie out of sight. */
function revealBlock() {
  const { block } = state;
  const seen = visibleArea();
  const inSight =
    !block ||
    (block.x + block.w > seen.x &&
      block.x < seen.x + seen.w &&
      block.y + block.h > seen.y &&
      block.y < seen.y + seen.h);
  if (!view.fits && !inSight) zoomBy(1);
}

/** @param {Point | null} point */
function describeSample(point) {
  const decoded = currentDecoded();
  if (!state.picture || !decoded || !point || !contains(wholeArea(decoded), point)) return "";
  const stage = stageOf(state.stage);
  const names = PLANE_NAMES.slice(0, decoded.rules.planes);
  const values = names.map((name, plane) => `${name} ${stageValue(decoded, stage, plane, point.x, point.y)}`);
  const block = blockAt(decoded, point);
  const kind = block ? `${block.w}×${block.h} ${block.intra ? "intra" : "inter"}` : "lost";
  return `(${point.x}, ${point.y}) · ${values.join(", ")} · ${kind}`;
}

/** @param {HTMLElement} canvas */
function listenToPointer(canvas) {
  /** @type {{x: number, y: number, moved: boolean} | null} */
  let drag = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    drag = { x: event.clientX, y: event.clientY, moved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (drag && (drag.moved || Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 4)) {
      Object.assign(view, { x: view.x + event.clientX - drag.x, y: view.y + event.clientY - drag.y, fits: false });
      drag = { x: event.clientX, y: event.clientY, moved: true };
      redraw();
    }
    fill(byId("pointer"), [describeSample(sampleUnder(event.offsetX, event.offsetY))]);
  });
  canvas.addEventListener("pointerup", (event) => {
    const decoded = currentDecoded();
    const point = sampleUnder(event.offsetX, event.offsetY);
    if (drag && !drag.moved && decoded) selectPoint(contains(wholeArea(decoded), point) ? point : null);
    drag = null;
  });
  canvas.addEventListener("pointerleave", () => fill(byId("pointer"), []));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      zoomBy(2 ** (-pixels / 300), { x: event.offsetX, y: event.offsetY });
    },
    { passive: false },
  );
}

/** Each colour in use, with its share of the picture. */
function showLegend() {
  const decoded = currentDecoded();
  if (!decoded) return fill(byId("legend"), []);
  const overlay = overlayOf(state.overlay);
  /** @type {Map<string, number>} */
  const shares = new Map();
  for (const { area, key, half } of shownPatches) {
    const samples =
      Math.max(0, Math.min(area.w, decoded.width - area.x)) * Math.max(0, Math.min(area.h, decoded.height - area.y));
    const share = samples / (half === undefined ? 1 : 2) / (decoded.width * decoded.height);
    shares.set(key.label, (shares.get(key.label) || 0) + share);
  }
  const keys = overlay.keys(decoded).filter(({ label }) => !overlay.patches || shares.has(label));
  const items = keys.map((key) => legendItem(key, overlay.patches && percentText(shares.get(key.label) || 0)));
  items.push(...gridKeys(decoded).map((key) => legendItem(key)));
  const unused = overlay.patches && keys.length === 0 && " This picture has none.";
  return fill(byId("legend"), [...items, paragraph(overlay.help || stageOf(state.stage).help || "", unused || null)]);
}

export function startViewer() {
  watch(["picture", "stage", "plane"], () => {
    const decoded = currentDecoded();
    shownImage = decoded && stageImage(decoded, stageOf(state.stage), state.plane, wholeArea(decoded));
    byId("zoom").hidden = !decoded;
    byId("no-picture").hidden = !state.picture || Boolean(decoded);
    fill(byId("pointer"), []);
  });
  watch(["picture", "overlay"], () => {
    const { picture } = state;
    const decoded = currentDecoded();
    const { patches } = overlayOf(state.overlay);
    shownPatches =
      picture && decoded && patches ? decoded.blocks.flatMap((block) => patches(block, decoded, picture.syntax)) : [];
  });
  watch(["picture", "overlay", "stage", "grid", "readArea"], showLegend);
  watch(["block"], revealBlock);
  watch(["picture", "stage", "plane", "overlay", "grid", "point", "node", "detailPlane", "readArea"], redraw);
  new ResizeObserver(redraw).observe(byId("canvas"));
  listenToPointer(byId("canvas"));
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  byId("zoom-fit").addEventListener("click", fitPicture);
}
