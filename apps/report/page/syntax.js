// A picture's syntax tree: reading it from its columns (syntax_columns.hpp), and finding the way in it.
import { chunkBytes, chunkNumbers } from "report/page/chunks.js";

/** Positions count hundredths of a bit. */
export const PER_BYTE = 800;
const COLUMNS = ["terms", "areas", "values", "coarse-costs", "owners", "states"];

/**
 * @param {Entry} entry
 * @param {Term[]} allTerms
 * @returns {Promise<Syntax>}
 */
export async function loadSyntax(entry, allTerms) {
  const [terms, areas, values, coarseCosts, owners, states] = await Promise.all(
    COLUMNS.map((column) => chunkNumbers(`${entry.id}-${column}`)),
  );
  const fineCosts = await chunkBytes(`${entry.id}-fine-costs`);
  /** @type {Syntax} */
  const syntax = { units: [], elements: [], blocks: [], costs: [], transforms: [] };
  /** @type {SyntaxNode[]} */
  const open = [];
  /** @type {SyntaxNode[]} */
  const noChildren = [];
  let position = 0;
  let owner = 0;
  const leave = () => Object.assign(open.pop() || {}, { end: position });

  while (!terms.done()) {
    const term = allTerms[terms.next() - 1];
    if (!term) {
      leave();
      continue;
    }
    const parent = open[open.length - 1] || null;
    if (!parent) position = entry.units[syntax.units.length].offset * PER_BYTE;
    const area = parent ? parent.area : { x: 0, y: 0, w: 0, h: 0 };
    /** @type {SyntaxNode} */
    const node = {
      term,
      index: terms.next(),
      value: 0,
      start: position,
      end: position,
      area,
      owner: -1,
      parent,
      children: noChildren,
    };
    (parent ? parent.children : syntax.units).push(node);
    if (term.role === "structure") {
      const [x, y] = [area.x + areas.next(), area.y + areas.next()];
      node.area = { x, y, w: areas.next(), h: areas.next(), shift: areas.next() };
      node.children = [];
      open.push(node);
      if (term.name === "prediction_block") syntax.blocks.push(node);
      if (term.name === "transform_block" && node.index === 0) syntax.transforms.push(node);
    } else {
      node.value = values.next();
      if (term.role === "dependent") node.state = states.next();
      node.end = position += 256 * coarseCosts.next() + fineCosts[syntax.elements.length];
      owner += owners.next();
      syntax.elements.push(node);
      if (area.w === 0) continue;
      node.owner = owner;
      syntax.costs[owner] = (syntax.costs[owner] || 0) + node.end - node.start;
    }
  }
  while (open.length > 0) leave();
  return syntax;
}

/**
 * The node itself, or the nearest around it, that has this name.
 * @param {SyntaxNode | null} node
 * @param {string} name
 * @returns {SyntaxNode | null}
 */
export function enclosing(node, name) {
  return !node || node.term.name === name ? node : enclosing(node.parent, name);
}

/**
 * The node and all below it, in stream order.
 * @param {SyntaxNode} node
 * @returns {SyntaxNode[]}
 */
export function subtree(node) {
  return [node].concat(node.children.flatMap(subtree));
}

/**
 * The elements that overlap the positions from `start` up to `end`.
 * @param {Syntax} syntax
 * @param {number} start
 * @param {number} end
 */
export function elementsBetween({ elements }, start, end) {
  let first = 0;
  for (let last = elements.length; first < last;) {
    const middle = (first + last) >> 1;
    if (elements[middle].end <= start) first = middle + 1;
    else last = middle;
  }
  let after = first;
  while (after < elements.length && elements[after].start < end) ++after;
  return elements.slice(first, after);
}

/**
 * In samples of its own plane.
 * @param {SyntaxNode} transform
 */
export function transformSide(transform) {
  return transform.area.w >> (transform.area.shift || 0);
}

/**
 * As --trace spells it, less the area: "qp", "ref_delta[1]" or "level[2,0]".
 * @param {SyntaxNode} node
 */
export function nodeName({ term, index, parent, children }) {
  if (!parent && children.length === 1) return "damaged bytes";
  if (!parent) return children[1].term.words.length > 0 ? `${nodeValue(children[1])} unit` : "unknown unit";
  if (term.name !== "level") return index < 0 ? term.name : `${term.name}[${index}]`;
  return `level[${index % transformSide(parent)},${Math.floor(index / transformSide(parent))}]`;
}

/** @param {SyntaxNode} element */
export function nodeValue({ term, value }) {
  if (term.name === "sync_word" || term.name === "unit_crc") return `0x${value.toString(16)}`;
  return term.words[value] || String(value);
}
