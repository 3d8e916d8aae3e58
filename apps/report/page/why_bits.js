// Where the bits went: those of a picture, and those of a block.
import { choiceButtons, clickable, html, numberCell, paragraph, tableRow } from "report/page/dom.js";
import { selectNode, selectPoint, sortedBlocks } from "report/page/selection.js";
import { state, update } from "report/page/state.js";
import { enclosing, nodeName, nodeValue, subtree } from "report/page/syntax.js";
import { entryBytes } from "report/page/timeline.js";
import { pictureLink } from "report/page/why_motion.js";
import { areaText, bitsText, counted, entryText, percentText } from "report/page/wording.js";

const COSTLIEST_SHOWN = 14;
const BLOCKS_SHOWN = 100;
const BLOCK_ORDERS = [
  { id: "cost", label: "Bits" },
  { id: "density", label: "Bits a sample" },
  { id: "stream", label: "Stream order" },
];

/**
 * One row for each name, in the order in which the names first come.
 * @param {SyntaxNode[]} elements
 * @param {(element: SyntaxNode) => string} nameOf
 */
function groupCosts(elements, nameOf) {
  /** @type {Map<string, {name: string, first: SyntaxNode, count: number, cost: number}>} */
  const groups = new Map();
  for (const element of elements) {
    const name = nameOf(element);
    const group = groups.get(name) || { name, first: element, count: 0, cost: 0 };
    group.count += 1;
    group.cost += element.end - element.start;
    groups.set(name, group);
  }
  return Array.from(groups.values());
}

/**
 * @param {ReturnType<typeof groupCosts>} groups
 * @param {(cost: number) => string} costText
 */
function costTable(groups, costText) {
  const most = Math.max(1, ...groups.map(({ cost }) => cost));
  return html(
    "table",
    {},
    ...groups.map(({ name, first, count, cost }) => {
      const click = () => {
        update({ tab: "syntax" });
        selectNode(first);
      };
      return tableRow(
        { ...clickable(click), title: first.term.help },
        [html("code", {}, name, count === 1 && ` = ${nodeValue(first)}`), count > 1 && html("small", {}, ` ×${count}`)],
        numberCell(costText(cost)),
        html("td", { style: "width: 25%" }, html("i", { class: "meter", style: `width: ${(100 * cost) / most}%` })),
      );
    }),
  );
}

/**
 * @param {Syntax} syntax
 * @param {Block} block
 */
export function blockBitsSection(syntax, block) {
  const ctu = /** @type {SyntaxNode} */ (enclosing(syntax.blocks[block.ordinal], "coding_tree_unit"));
  const own = subtree(ctu).filter(({ owner }) => owner === block.ordinal);
  const groups = groupCosts(own, (element) =>
    enclosing(element, "transform_block") ? element.term.name : nodeName(element),
  );
  return html(
    "section",
    { id: "block-bits" },
    html("h3", {}, "Syntax elements and their bits"),
    costTable(groups, bitsText),
    html(
      "p",
      { class: "faint" },
      "A coding unit's first block also pays for the unit's flags and the splits before it.",
    ),
  );
}

/** @param {Picture} picture */
function blockTable(picture) {
  const rows = sortedBlocks(picture)
    .slice(0, BLOCKS_SHOWN)
    .map((block) => {
      const cost = picture.syntax.costs[block.ordinal] || 0;
      return tableRow(
        clickable(() => selectPoint({ x: block.x, y: block.y })),
        `${block.intra ? "intra" : "inter"} ${areaText(block)}`,
        numberCell(`${bitsText(cost)} bits`),
        numberCell(`${(cost / 100 / (block.w * block.h)).toFixed(3)} a sample`),
      );
    });
  const orders = choiceButtons(BLOCK_ORDERS, state.blockOrder, (blockOrder) => update({ blockOrder }));
  return html(
    "section",
    { id: "blocks" },
    html("h3", {}, "Blocks", html("span", { class: "choices", role: "group", "aria-label": "Sort by" }, ...orders)),
    html("p", { class: "faint" }, `Up to ${BLOCKS_SHOWN} are listed. The keys [ and ] go through all, in this order.`),
    html("table", {}, ...rows),
  );
}

/** @param {Picture} picture */
export function pictureSections(picture) {
  const { entry, syntax, decoded } = picture;
  const { header } = entry;
  const bytes = entryBytes(entry);
  const tags = header
    ? [`${header.type}${header.key ? " (key)" : ""}`, `${header.width}×${header.height}`, `QP ${header.qp}`]
    : [];
  tags.push(counted(bytes, "byte"));
  const slices = new Set(decoded ? decoded.slices.map(({ slice }) => slice) : []);
  if (decoded) tags.push(counted(decoded.blocks.length, "block"), counted(slices.size, "slice"));
  const lists = (header ? header.references : []).map((numbers, list) =>
    paragraph(
      html("b", { class: `list${list}` }, `List ${list}: `),
      ...numbers.flatMap((number, i) => [i > 0 && ", ", pictureLink(number)]),
    ),
  );
  const groups = groupCosts(syntax.elements, ({ term }) => term.name).sort((a, b) => b.cost - a.cost);
  return [
    html("h2", {}, entryText(entry)),
    paragraph(...tags.map((tag) => html("span", { class: "tag" }, tag))),
    ...lists,
    decoded &&
      (state.point
        ? html(
            "p",
            { class: "fault" },
            "No block was decoded at the chosen sample. ",
            "A lost area is copied from the nearest picture.",
          )
        : paragraph(html("b", {}, "Click a block in the picture"), " to see why it looks as it does.")),
    html("h3", {}, "The costliest elements"),
    costTable(groups.slice(0, COSTLIEST_SHOWN), (cost) => percentText(cost / (800 * bytes))),
    decoded && blockTable(picture),
  ];
}
