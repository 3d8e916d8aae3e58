// Joins the course into one HTML file. Usage: node main.js BUILD_DIR OUT.html; scripts/course has prepared BUILD_DIR.
import { Buffer } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import esbuild from "esbuild";
import { anchorOf, escaped, pageOf, renderPage } from "./markdown.js";
import { noticesPage } from "./notices.js";

const MOST_BYTES = 16e6;
const [build, output] = process.argv.slice(2);
const course = fileURLToPath(new URL("..", import.meta.url));
const [apps, docs] = [path.join(course, ".."), path.join(course, "../../docs")];
const read = (/** @type {string[]} */ ...parts) => fs.readFileSync(path.join(...parts));

/** @type {string[]} */
const bundled = [];

/** @param {string} file In page/. */
function bundle(file) {
  const { outputFiles, metafile } = esbuild.buildSync({
    absWorkingDir: course,
    entryPoints: [`page/${file}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format: "esm",
    nodePaths: [apps],
    external: ["node:*", "ws"],
    logLevel: "error",
  });
  bundled.push(...Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

/**
 * As base64, which no browser runs and no parser takes for markup.
 * @param {string} id
 * @param {Buffer | string} content
 */
function payload(id, content, packs = true) {
  const bytes = packs ? gzipSync(content, { level: 9 }) : Buffer.from(content);
  return `<script type="application/octet-stream" id="${id}">${bytes.toString("base64")}</script>`;
}

const { versions, tracks } = JSON.parse(read(build, "course/facts.json").toString());
const inFolder = (/** @type {string} */ folder) => fs.readdirSync(path.join(docs, folder)).map((f) => `${folder}/${f}`);
const specification =
  read(docs, "format/README.md")
    .toString()
    .match(/(?<=\]\()[\w-]+\.md/g) || [];
const files = ["lessons/README.md", ...inFolder("lessons").sort(), "glossary.md", "format/README.md"];
files.push(...specification.map((file) => `format/${file}`), ...inFolder("format"));
const pages = [...new Set(files.filter(pageOf))].map((file) => renderPage(docs, file, versions));
const [script, python] = [bundle("main.js"), bundle("python_worker.js")];
pages.push(noticesPage(course, bundled));

/** Each section that a step names becomes a link. */
for (const step of Object.values(tracks).flatMap((track) => track.steps)) {
  step.sections = step.sections.map((/** @type {string} */ title) => {
    const page = pages.find(({ id, headings }) => id.startsWith("format-") && headings.includes(title));
    return { title, address: page ? `#${page.id}/${anchorOf(title)}` : "#format-overview" };
  });
}

/** @param {RegExp} ids */
function contents(ids) {
  const chosen = pages.filter(({ id }) => ids.test(id));
  return chosen.map(({ id, title }) => `<li><a href="#${id}">${escaped(title)}</a></li>`).join("");
}

const pyodide = path.join(course, "node_modules/pyodide");
const loader = read(build, "wasm/tiny.js");
/** @type {Record<string, string>} */
const slots = {
  styles: ["book.css", "work.css"].map((file) => read(course, "page", file)).join("\n"),
  script: script.replace(/<\/(script)/gi, "<\\/$1"),
  lessons: contents(/^\d/),
  specification: contents(/^format-/),
  content: [
    ...pages.map(({ id, html }) => `<template id="page-${id}">${html}</template>`),
    payload("tracks", JSON.stringify(tracks), false),
    payload("worker", Buffer.concat([loader, read(apps, "playground/page/worker.js")]), false),
    payload("wasm", read(build, "wasm/tiny.wasm"), false),
    payload("playground", read(build, "wasm/playground.html")),
    payload("python-worker", `${loader};self.startTiny = startTiny;{${python.replace(/export ?\{[^}]*\};?\s*$/, "")}}`),
    payload("tinytest", read(build, "course/tinytest.zip")),
    ...["pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"].map((file) => payload(file, read(pyodide, file))),
  ].join("\n"),
};
const page = read(course, "page/page.html")
  .toString()
  .replace(/<!-- (\w+) -->|\/\* (\w+) \*\//g, (_, a, b) => slots[a || b]);
if (Buffer.byteLength(page) >= MOST_BYTES) throw new Error(`the page has ${Buffer.byteLength(page)} bytes: too many`);
fs.writeFileSync(output, page);
