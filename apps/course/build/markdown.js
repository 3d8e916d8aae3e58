// Turns the lessons, the specification and the glossary into HTML (docs/lessons/README.md has their conventions).
import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";

/** @typedef {Record<string, number[]>} Versions For each syntax table, the format version of each of its lines. */

const LIVE_COMMAND = /^(?:cat|tinyshow) (\w+\.txt)(?: ([^|]+?))?(?: \| sheet (\S+)(.*))?$/;

/** @param {string} text */
export function escaped(text) {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/**
 * As GitHub makes it, so that the same links work there.
 * @param {string} heading
 */
export function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, "")
    .replace(/ /g, "-");
}

/**
 * The name of a file's page in the course's addresses, or null if the course lacks that file.
 * @param {string} file From docs/.
 */
export function pageOf(file) {
  const found = /^(?:lessons\/(README|\d\d-[\w-]+)|(glossary)|format\/([\w-]+))\.md$/.exec(file);
  if (!found) return null;
  return found[3]
    ? `format-${found[3].replace("README", "overview")}`
    : found[2] || found[1].replace("README", "start");
}

/**
 * Version 2's lines and remarks are marked, so that the page can hide them.
 * @param {string} table
 * @param {number[]} versions
 */
function syntaxTable(table, versions) {
  const lines = table.split("\n").map((line, i) => {
    if (versions[i] === 2) return `<span class="v2">${escaped(line)}\n</span>`;
    const parts = line.split(/(; v2: [^)|]*(?=\) +\|)|; v2: .*| +# v2:.*)/);
    const marked = parts.map((part, k) => (k % 2 === 1 ? `<span class="v2">${escaped(part)}</span>` : escaped(part)));
    const opensChain = versions[i - 1] === 2 && /^\s*elif /.test(line);
    return `${marked.join("").replace(opensChain ? "elif" : /^\b$/, '<span class="v2">el</span>if')}\n`;
  });
  return `<pre class="syntax" tabindex="0">${lines.join("")}</pre>`;
}

/**
 * A live example, with all that the page needs to show it anew; or nothing, if the block needs a machine.
 * @param {string} block
 * @param {string} texts The folder of the lessons' texts.
 * @param {Set<string>} drawn Gets the figures that the example draws itself.
 */
function cell(block, texts, drawn) {
  const commands = block
    .split(/^\$ /m)
    .slice(1)
    .map((piece) => LIVE_COMMAND.exec(piece.split("\n")[0]));
  const [first] = commands;
  if (!first || commands.some((command) => !command || command[1] !== first[1])) return "";
  const views = commands.flatMap((command) => {
    if (!command || !command[2]) return [];
    const option = (/** @type {string} */ name) => Number((new RegExp(`--${name} (\\d+)`).exec(command[4]) || [])[1]);
    if (command[3]) drawn.add(`figures/${command[3]}`);
    return [{ words: command[2].replace(/'/g, ""), columns: option("columns") || 8, zoom: option("zoom") || 6 }];
  });
  const text = fs.readFileSync(path.join(texts, first[1]), "utf8");
  const example = { name: first[1], text, views, listed: !first[2] };
  return `<div class="cell" data-example="${escaped(JSON.stringify(example))}"></div>`;
}

/**
 * @param {string} docs The folder.
 * @param {string} file From there.
 * @param {Versions} versions
 */
export function renderPage(docs, file, versions) {
  const source = fs.readFileSync(path.join(docs, file), "utf8").split("\n## In a terminal\n")[0];
  const resolved = (/** @type {string} */ href) => path.posix.join(path.posix.dirname(file), href);
  /** @type {Set<string>} */
  const drawn = new Set();
  /** @type {string[]} */
  const headings = [];
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        headings.push(text);
        const content = this.parser.parseInline(tokens);
        return `<h${depth} data-anchor="${anchorOf(text)}" tabindex="-1">${content}</h${depth}>`;
      },
      code({ text, lang }) {
        if (lang === "syntax") return syntaxTable(text, versions[text]);
        const live = lang === "console" && cell(text, path.join(docs, "lessons/texts"), drawn);
        const shown = lang === "console" ? text.replace(/^\$ cat \w+\.py\n/, "") : text;
        const note = shown.startsWith("$ ") ? '<p class="note">This ran in a terminal. You need not run it.</p>' : "";
        return live || `${note}<pre tabindex="0">${escaped(shown)}</pre>`;
      },
      link({ href, tokens }) {
        const [target, anchor] = href.split("#");
        const [page, label] = [pageOf(target ? resolved(target) : file), this.parser.parseInline(tokens)];
        if (/^https?:/.test(href)) return `<a href="${escaped(href)}" rel="noreferrer">${label}</a>`;
        if (anchor === "the-workbench") return `<a href="#workbench">${label}</a>`;
        return page && anchor !== "in-a-terminal"
          ? `<a href="#${page}${anchor ? `/${anchor}` : ""}">${label}</a>`
          : label;
      },
      image({ href, text }) {
        if (drawn.has(href)) return `<span class="note">Above, before any edit: ${escaped(text)}</span>`;
        const type = href.endsWith(".svg") ? "svg+xml" : "png";
        const content = fs.readFileSync(path.join(docs, resolved(href)), "base64");
        return `<img alt="${escaped(text)}" src="data:image/${type};base64,${content}">`;
      },
    },
  });
  const html = marked.parse(source, { async: false });
  const scrolling = html.replace(/<table>/g, '<div class="table"><table>').replace(/<\/table>/g, "</table></div>");
  return { id: pageOf(file) || "", title: headings[0], headings, html: scrolling };
}
