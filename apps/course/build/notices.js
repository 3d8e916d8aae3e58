// The notices of the other people's work that the page holds.
import fs from "node:fs";
import path from "node:path";
import { escaped } from "./markdown.js";

/**
 * @param {string} folder That of package.json.
 * @param {string[]} bundled The files that went into the page's scripts.
 */
export function noticesPage(folder, bundled) {
  const packages = new Set(bundled.flatMap((file) => file.match(/node_modules\/(?:@[^/]+\/)?[^/]+/) || []));
  const licences = [...packages].sort().flatMap((name) => {
    const file = path.join(folder, name, "LICENSE");
    return fs.existsSync(file) ? [[name.replace("node_modules/", ""), fs.readFileSync(file, "utf8")]] : [];
  });
  // Debian has the texts of the common licences, and the notices of the C++ libraries that the WebAssembly holds.
  const system = ["common-licenses/MPL-2.0", "common-licenses/Apache-2.0"].concat(
    ["libhwy-dev", "libfmt-dev", "nlohmann-json3-dev", "emscripten", "libpython3-stdlib"].map(
      (p) => `doc/${p}/copyright`,
    ),
  );
  for (const file of system) {
    if (!fs.existsSync(`/usr/share/${file}`))
      throw new Error(`the page must carry /usr/share/${file}, which is missing`);
    licences.push([file.split("/")[1], fs.readFileSync(`/usr/share/${file}`, "utf8")]);
  }
  const { version } = JSON.parse(fs.readFileSync(path.join(folder, "node_modules/pyodide/package.json"), "utf8"));
  const folded = licences.map(
    ([name, text]) => `<details><summary>${name}</summary><pre>${escaped(text)}</pre></details>`,
  );
  const html = `<h1 tabindex="-1">Notices</h1>
    <p>Python in this page is <a href="https://pyodide.org">Pyodide</a> ${version}, unchanged, by the Pyodide
    contributors and Mozilla, under the Mozilla Public License 2.0. Its source is at
    <a href="https://github.com/pyodide/pyodide">github.com/pyodide/pyodide</a>. It holds CPython, copyright © 2001
    Python Software Foundation, under the <a href="https://docs.python.org/3/license.html">PSF License</a>, which also
    lists the libraries within Python. The editor is CodeMirror. The decoder is built with Emscripten, Highway, {fmt}
    and JSON for Modern C++.</p>
    ${folded.join("")}`;
  return { id: "notices", title: "Notices", headings: [], html };
}
