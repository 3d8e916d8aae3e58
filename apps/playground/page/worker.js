// Runs the jobs of bindings/wasm/jobs.cpp, away from the page. It follows Emscripten's loader, which has `startTiny`.
/* global startTiny */

/** @type {Promise<any>} */
let tiny;

self.addEventListener("message", async ({ data: { wasmBinary, words, input } }) => {
  // @ts-ignore
  if (wasmBinary) tiny = startTiny({ wasmBinary, printErr: () => {} });
  if (!words) return;
  try {
    const { FS, _run_job: runJob } = await tiny;
    FS.writeFile("job", words);
    FS.writeFile("in", input);
    FS.writeFile("out", "");
    const succeeded = runJob();
    self.postMessage({ succeeded, output: FS.readFile("out") });
  } catch (error) {
    self.postMessage({ broken: String(error) });
  }
});
