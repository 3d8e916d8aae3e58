// Runs tinytest's workbench module in Pyodide, away from the page, with the decoder's WebAssembly as its tinydec.
import { loadPyodide } from "pyodide";
// @ts-ignore: the package has no types for this file.
import createPyodideModule from "pyodide/pyodide.asm.mjs";

const GRADE = `
import sys
sys.path.insert(0, "/tiny")
from pyodide.ffi import to_js
from tinytest.workbench import grade_step

def grade(track, number, code, job, report):
    return grade_step(track, number, code, lambda words, given: job(words, to_js(given)).to_bytes(), report)

grade
`;

/** @param {Record<string, Uint8Array<ArrayBuffer>>} files */
async function start(files) {
  // Pyodide fetches its own files. There is no server, so they are answered from memory.
  self.fetch = async (address) => {
    const name = String(address).replace(/.*\//, "");
    return new Response(files[name], {
      status: files[name] ? 200 : 404,
      headers: { "Content-Type": "application/wasm" },
    });
  };
  const lockFileContents = new TextDecoder().decode(files["pyodide-lock.json"]);
  const pyodide = await loadPyodide({ indexURL: "https://python.invalid/", createPyodideModule, lockFileContents });
  pyodide.unpackArchive(files.tinytest, "zip", { extractDir: "/tiny" });
  const tiny = await Reflect.get(self, "startTiny")({ wasmBinary: files.wasm, printErr: () => {} });
  const job = (/** @type {string} */ words, /** @type {Uint8Array} */ input) => {
    for (const [name, content] of Object.entries({ job: words, in: input, out: "" })) tiny.FS.writeFile(name, content);
    if (!tiny._run_job()) throw new Error(tiny.FS.readFile("out", { encoding: "utf8" }));
    return tiny.FS.readFile("out");
  };
  const report = (/** @type {string} */ json) => {
    const event = JSON.parse(json);
    self.postMessage(event.path ? { ...event, stream: pyodide.FS.readFile(event.path) } : event);
  };
  const grade = pyodide.runPython(GRADE);
  return (/** @type {Task} */ { track, step, code }) => grade(track, step, code, job, report);
}

/** @type {ReturnType<typeof start>} */
let started;

self.addEventListener("message", async ({ data: { files, task } }) => {
  try {
    if (files) started = start(files);
    const grade = await started;
    self.postMessage(task ? { passed: grade(task) } : { ready: true });
  } catch (error) {
    self.postMessage({ broken: String(error) });
  }
});
