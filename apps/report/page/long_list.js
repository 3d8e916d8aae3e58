// A list of any length, of which only the rows in sight exist: a picture can have a million elements.
import { fill, html, remSize } from "report/page/dom.js";

/** Browsers make no element much higher than this. A longer list scrolls by more than a pixel for each pixel. */
const MOST_PIXELS = 8e6;

export class LongList {
  /**
   * @param {HTMLElement} pane Of the class "rows".
   * @param {(row: number) => HTMLElement} makeRow
   */
  constructor(pane, makeRow) {
    this.pane = pane;
    this.makeRow = makeRow;
    this.count = 0;
    this.sheet = html("div");
    this.spacer = html("div", {}, this.sheet);
    fill(pane, [this.spacer]);
    pane.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(pane);
  }

  /** The height of a row, and how far the rows move for a pixel of scrolling. Both follow the window. */
  measure() {
    const height = Math.round(1.3 * remSize());
    const all = this.count * height;
    const seen = this.pane.clientHeight;
    this.spacer.style.height = `${Math.min(all, MOST_PIXELS)}px`;
    this.pane.style.lineHeight = `${height}px`;
    return { height, gearing: all > MOST_PIXELS ? (all - seen) / (MOST_PIXELS - seen) : 1 };
  }

  draw(count = this.count) {
    this.count = count;
    const { height, gearing } = this.measure();
    const top = this.pane.scrollTop * gearing;
    const first = Math.floor(top / height);
    const end = Math.min(count, Math.ceil((top + this.pane.clientHeight) / height));
    this.sheet.style.top = `${this.pane.scrollTop - (top - first * height)}px`;
    fill(
      this.sheet,
      Array.from({ length: Math.max(0, end - first) }, (_, i) => this.makeRow(first + i)),
    );
  }

  /**
   * Scrolls only if it must.
   * @param {number} count
   * @param {number} row
   * @param {number} wanted How many rows from there on should be in sight too, if there is room.
   */
  drawAt(count, row, wanted = 1) {
    this.count = count;
    const { height, gearing } = this.measure();
    const top = this.pane.scrollTop * gearing;
    const room = this.pane.clientHeight;
    if (row * height < top || (row + wanted) * height > top + room) {
      this.pane.scrollTop = (row * height - Math.max(height, (room - wanted * height) / 2)) / gearing;
    }
    this.draw();
  }
}
