// Starts the course, and shows the page that the address names, as in #02-bits/exp-golomb-codes.
import { byId, fill, html } from "report/page/dom.js";
import { startCell } from "./cells.js";
import { startExercise } from "./exercises.js";
import { keep, saved, startSaving } from "./saved.js";
import { makeWorkbench } from "./workbench.js";

/** A page that has been seen stays as it was left. @type {Map<string, {content: HTMLElement, scroll: number}>} */
const seen = new Map();
let current = "";

/** @param {string} id */
function makePage(id) {
  if (id === "workbench") return makeWorkbench();
  const template = byId(`page-${id}`);
  if (!(template instanceof HTMLTemplateElement)) {
    return html("article", {}, html("h1", { tabindex: -1 }, "No such page"), `The course has no page named ${id}.`);
  }
  const article = html("article", {}, document.importNode(template.content, true));
  for (const cell of article.querySelectorAll("div")) if (cell.dataset.example) startCell(cell, id);
  const solutions = Array.from(article.querySelectorAll("details")).filter(({ dataset }) => dataset.answer);
  solutions.forEach((solution, i) => startExercise(solution, `answer/${id}/${i + 1}`));
  return article;
}

function followAddress() {
  const [id, anchor] = (location.hash.slice(1) || "start").split("/");
  const left = seen.get(current);
  if (left) left.scroll = scrollY;
  const page = seen.get(id) || { content: makePage(id), scroll: 0 };
  seen.set((current = id), page);
  fill(byId("page"), [page.content]);
  document.body.dataset.page = id.startsWith("format-") ? "format" : id;
  showContents(false);
  for (const link of byId("contents").querySelectorAll("a")) {
    link.setAttribute("aria-current", link.hash === `#${id}` ? "page" : "false");
  }
  const headings = Array.from(page.content.querySelectorAll("h1, h2, h3, h4"), (h) => /** @type {HTMLElement} */ (h));
  const target = headings.find(({ dataset }) => anchor && dataset.anchor === anchor);
  document.title = `${headings[0].textContent} – Tiny course`;
  (target || headings[0]).focus({ preventScroll: true });
  if (target) target.scrollIntoView();
  else scrollTo(0, page.scroll);
}

/** On a narrow screen, the contents lie behind a button. @param {boolean} shown */
function showContents(shown) {
  document.body.classList.toggle("menu", shown);
  byId("menu").setAttribute("aria-expanded", String(shown));
}

function startVersionSwitch() {
  const box = /** @type {HTMLInputElement} */ (byId("version-2"));
  const follow = () => document.body.classList.toggle("version-2", box.checked);
  box.checked = Boolean(saved("version-2"));
  box.addEventListener("change", () => keep({ "version-2": follow() ? "yes" : "" }));
  follow();
}

history.scrollRestoration = "manual";
startSaving(() => {
  seen.clear();
  followAddress();
});
startVersionSwitch();
byId("menu").addEventListener("click", () => showContents(!document.body.classList.contains("menu")));
window.addEventListener("hashchange", followAddress);
followAddress();
requestAnimationFrame(() => performance.mark("ready"));
