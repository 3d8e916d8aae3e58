// Draws on the picture. Places are in luma samples; the widths of lines and the sizes of letters are in pixels.
import { remSize } from "report/page/dom.js";

export class Pen {
  /**
   * @param {CanvasRenderingContext2D} context
   * @param {{x: number, y: number, scale: number}} view Where sample (0, 0) lies, and the pixels for each sample.
   * @param {Area} visible
   */
  constructor(context, view, visible) {
    this.context = context;
    this.view = view;
    this.visible = visible;
    /** One pixel at the usual size of type. */
    this.unit = remSize() / 13;
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineCap: "butt" });
  }

  /** @param {Area} area */
  sees({ x, y, w, h }) {
    const seen = this.visible;
    return x + w >= seen.x && y + h >= seen.y && x <= seen.x + seen.w && y <= seen.y + seen.h;
  }

  /** @param {Point} point */
  place({ x, y }) {
    return { x: this.view.x + x * this.view.scale, y: this.view.y + y * this.view.scale };
  }

  /**
   * In whole pixels, so that edges are sharp.
   * @param {Area} area
   */
  box(area) {
    const from = this.place(area);
    const to = this.place({ x: area.x + area.w, y: area.y + area.h });
    const [x, y] = [Math.round(from.x), Math.round(from.y)];
    return { x, y, w: Math.round(to.x) - x, h: Math.round(to.y) - y };
  }

  /**
   * @param {Area} area
   * @param {string} colour
   * @param {number} [half] 0 for only the upper left triangle, 1 for the lower right.
   */
  fill(area, colour, half) {
    const { x, y, w, h } = this.box(area);
    const { context } = this;
    context.fillStyle = colour;
    if (half === undefined) return context.fillRect(x, y, w, h);
    context.beginPath();
    context.moveTo(x + w, y);
    context.lineTo(x, y + h);
    context.lineTo(x + half * w, y + half * h);
    return context.fill();
  }

  /**
   * @param {Path2D} path
   * @param {string} colour
   * @param {number} width
   * @param {boolean} rim A dark one, for a line that must show on any picture.
   */
  stroke(path, colour, width, rim) {
    const { context } = this;
    if (rim) {
      Object.assign(context, { strokeStyle: "#000a", lineWidth: width + 1.6 * this.unit });
      context.stroke(path);
    }
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.stroke(path);
  }

  /**
   * @param {Area[]} areas
   * @param {string} colour
   */
  outline(areas, colour, width = 1, rim = false) {
    const path = new Path2D();
    for (const area of areas.filter((each) => this.sees(each))) {
      const { x, y, w, h } = this.box(area);
      path.rect(x + 0.5, y + 0.5, w, h);
    }
    this.stroke(path, colour, width > 1 ? width * this.unit : 1, rim);
  }

  /**
   * One that is too short to see becomes a dot.
   * @param {Point[][]} arrows Each from one point to another.
   * @param {string} colour
   */
  arrows(arrows, colour, width = 1.3) {
    const path = new Path2D();
    for (const [from, to] of arrows.map((ends) => ends.map((end) => this.place(end)))) {
      const length = Math.hypot(to.x - from.x, to.y - from.y);
      const angle = Math.atan2(to.y - from.y, to.x - from.x);
      const head = Math.min(0.4 * length, 4 * width * this.unit);
      path.moveTo(length < 1 ? to.x - 1.5 : from.x, from.y);
      path.lineTo(to.x, to.y);
      if (head < 2.5) continue;
      path.moveTo(to.x - head * Math.cos(angle - 0.5), to.y - head * Math.sin(angle - 0.5));
      path.lineTo(to.x, to.y);
      path.lineTo(to.x - head * Math.cos(angle + 0.5), to.y - head * Math.sin(angle + 0.5));
    }
    this.stroke(path, colour, width * this.unit, true);
  }

  /**
   * In the middle of an area, if it fits.
   * @param {Area} area
   * @param {string} text
   */
  label(area, text) {
    const { x, y, w, h } = this.box(area);
    const size = Math.min(14 * this.unit, 0.62 * h, (1.3 * w) / text.length);
    if (size < 9.5) return;
    const font = `${Math.round(size)}px system-ui, sans-serif`;
    Object.assign(this.context, { font, strokeStyle: "#000b", lineWidth: 2.5, fillStyle: "white" });
    this.context.strokeText(text, x + w / 2, y + h / 2 + 1);
    this.context.fillText(text, x + w / 2, y + h / 2 + 1);
  }

  /**
   * A letter in a disc, beside a sample.
   * @param {Point} sample
   * @param {Point} away The direction in which the disc steps aside, if the sample is smaller than it.
   * @param {string} letter
   */
  pin(sample, away, letter) {
    const { context } = this;
    const radius = 7 * this.unit;
    const aside = Math.max(0, radius - this.view.scale / 2);
    const centre = this.place({ x: sample.x + 0.5, y: sample.y + 0.5 });
    const [x, y] = [centre.x + away.x * aside, centre.y + away.y * aside];
    const disc = new Path2D();
    disc.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = "#1c2430";
    context.fill(disc);
    this.stroke(disc, "white", 1, false);
    Object.assign(context, { font: `bold ${10 * this.unit}px system-ui, sans-serif`, fillStyle: "white" });
    context.fillText(letter, x, y + 0.5);
  }
}
