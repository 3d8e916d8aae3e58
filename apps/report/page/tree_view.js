// The syntax tree, with the cost of each structure and element.
import { byId, html, listenToKeys } from "report/page/dom.js";
import { LongList } from "report/page/long_list.js";
import { selectNode } from "report/page/selection.js";
import { state, watch } from "report/page/state.js";
import { nodeName, nodeValue, subtree } from "report/page/syntax.js";
import { nodeBitsText } from "report/page/wording.js";

/** @type {Set<SyntaxNode>} */
let openNodes = new Set();
/**
 * The nodes whose parents are all open.
 * @type {{node: SyntaxNode, depth: number}[]}
 */
let treeRows = [];
/** While the tree itself changes the selection, it stays where the user has it. */
let choosingInTree = false;

function listTreeRows() {
  treeRows = [];
  const add = (/** @type {SyntaxNode} */ node, /** @type {number} */ depth) => {
    treeRows.push({ node, depth });
    if (openNodes.has(node)) for (const child of node.children) add(child, depth + 1);
  };
  for (const unit of state.picture ? state.picture.syntax.units : []) add(unit, 0);
  return treeRows.length;
}

/**
 * A click opens a structure and chooses it. Its triangle, or a second click, closes it.
 * @param {LongList} list
 * @param {SyntaxNode} node
 * @param {boolean} onTriangle
 */
function clickNode(list, node, onTriangle) {
  if (openNodes.has(node) && (onTriangle || node === state.node)) openNodes.delete(node);
  else openNodes.add(node);
  choosingInTree = true;
  if (!onTriangle) selectNode(node);
  choosingInTree = false;
  list.draw(listTreeRows());
}

/**
 * @param {LongList} list
 * @param {number} row
 */
function treeRow(list, row) {
  const { node, depth } = treeRows[row];
  const { area, term } = node;
  const structure = term.role === "structure";
  const triangle = html("span", { class: "twist" }, node.children.length > 0 && (openNodes.has(node) ? "▾" : "▸"));
  const attributes = {
    class: `node${structure ? " structure" : ""}${node === state.node ? " chosen" : ""}`,
    style: `padding-left: ${0.2 + 0.55 * depth}rem`,
    title: term.help,
    click: (/** @type {Event} */ event) => clickNode(list, node, structure && event.target === triangle),
  };
  const detail = structure
    ? area.w > 0 && html("span", { class: "faint" }, `(${area.x},${area.y},${area.w}x${area.h})`)
    : html("b", {}, ` = ${nodeValue(node)}`);
  return html(
    "div",
    attributes,
    triangle,
    html("span", { class: "label" }, nodeName(node), detail),
    html("span", { class: "cost" }, nodeBitsText(node)),
  );
}

/**
 * Opens the way to the chosen node and closes the rest. A coding unit opens down to its transform blocks.
 * @param {LongList} list
 */
function revealNode(list) {
  const { node, picture } = state;
  if (choosingInTree) return;
  if (!node) {
    const units = picture ? picture.syntax.units : [];
    openNodes = new Set(
      units.filter((unit) => nodeName(unit) === "picture unit").flatMap((unit) => [unit, ...unit.children]),
    );
    list.drawAt(listTreeRows(), 0);
    return;
  }
  const inside = node.term.name === "coding_unit" ? subtree(node) : [];
  openNodes = new Set(inside.filter(({ term }) => term.name !== "transform_block"));
  for (let above = node.parent; above; above = above.parent) openNodes.add(above);
  const count = listTreeRows();
  const row = treeRows.findIndex((each) => each.node === node);
  const after = treeRows.findIndex(({ depth }, i) => i > row && depth <= treeRows[row].depth);
  list.drawAt(count, row, (after < 0 ? count : after) - row);
}

/**
 * Up and down move through the rows. Right opens a structure; left closes it, or goes to the one around it.
 * @param {LongList} list
 */
function treeKeys(list) {
  const rowOf = (/** @type {SyntaxNode | null} */ node) => treeRows.findIndex((each) => each.node === node);
  const goTo = (/** @type {number} */ row) => {
    if (!treeRows[row]) return;
    choosingInTree = true;
    selectNode(treeRows[row].node);
    choosingInTree = false;
    list.drawAt(listTreeRows(), row);
  };
  const open = () => {
    if (state.node) openNodes.add(state.node);
    goTo(Math.max(0, rowOf(state.node)));
  };
  const close = () => {
    const { node } = state;
    if (node) goTo(rowOf(openNodes.delete(node) && node.children.length > 0 ? node : node.parent));
  };
  return {
    ArrowDown: () => goTo(rowOf(state.node) + 1),
    ArrowUp: () => goTo(rowOf(state.node) - 1),
    ArrowRight: open,
    Enter: open,
    ArrowLeft: close,
  };
}

export function startTree() {
  /** @type {LongList} */
  const list = new LongList(byId("tree"), (row) => treeRow(list, row));
  watch(["picture", "node"], () => revealNode(list));
  listenToKeys(byId("tree"), treeKeys(list));
}
