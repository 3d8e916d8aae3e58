// Makes elements. Strings always become text nodes, so nothing from a stream or a file name is read as markup.

/** @typedef {Node | string | null | false} Child `null` and `false` are left out. */
/** @typedef {Record<string, string | number | boolean | ((event: Event) => void)>} Attributes */

/**
 * Replaces what an element holds.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes A function listens to the event of that name.
 * @param {Child[]} children
 */
function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, String(value));
  }
  fill(element, children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnished(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnished(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * Has the browser save a file.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** The size of a rem, in pixels. It changes with the window. */
export function remSize() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** @param {Child[]} children */
export function paragraph(...children) {
  return html("p", {}, ...children);
}

/**
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} cells A `td` stays as it is.
 */
export function tableRow(attributes, ...cells) {
  const asCell = (/** @type {Child | Child[]} */ cell) =>
    cell instanceof HTMLTableCellElement ? cell : html("td", {}, ...[cell].flat());
  return html("tr", attributes, ...cells.map(asCell));
}

/**
 * The attributes of a row that acts as a button, for the keyboard too.
 * @param {() => void} click
 * @returns {Attributes}
 */
export function clickable(click) {
  const keydown = (/** @type {Event} */ event) => event instanceof KeyboardEvent && event.key === "Enter" && click();
  return { class: "clickable", tabindex: 0, click, keydown };
}

/**
 * Gives a pane keys of its own. They take the place of the page's keys while the pane has the focus.
 * @param {HTMLElement} pane
 * @param {Record<string, () => void>} actions By the key's name.
 */
export function listenToKeys(pane, actions) {
  pane.addEventListener("keydown", (event) => {
    if (!actions[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    actions[event.key]();
  });
}

/**
 * Like `fill`, but if a control in it had the focus, the control that takes its place gets it.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function refill(parent, children) {
  const controls = () => Array.from(parent.querySelectorAll("button, input, select, [tabindex]"));
  const focused = controls().findIndex((control) => control === document.activeElement);
  fill(parent, children);
  const heir = controls()[Math.min(focused, controls().length - 1)];
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}

/** @param {string} text */
export function numberCell(text) {
  return html("td", { class: "number" }, text);
}

/**
 * @param {Key} key
 * @param {string} [note]
 */
export function legendItem(key, note) {
  const swatch = html("i", { class: "swatch", style: `background: ${key.colour}` });
  return html("span", { class: "keyed" }, swatch, key.label, note ? html("small", {}, ` ${note}`) : null);
}

/**
 * Buttons of which one is pressed.
 * @param {Choice[]} choices
 * @param {string} current
 * @param {(id: string) => void} choose
 */
export function choiceButtons(choices, current, choose) {
  return choices.map(({ id, label, help, key }) => {
    const title = (help || label) + (key ? ` (${key})` : "");
    return html("button", { "data-id": id, "aria-pressed": id === current, title, click: () => choose(id) }, label);
  });
}
