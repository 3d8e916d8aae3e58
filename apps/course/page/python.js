// Starts the Python workers, when they are first wanted. An endless loop is stopped by ending its worker.
import { embeddedBytes, toBase64 } from "report/page/chunks.js";
import { unpacked } from "./payloads.js";

const FILES = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json", "tinytest"];
/** A run that lasts this many milliseconds may be an endless loop, so a spare worker is started. */
const SPARE_AFTER = 3000;

/** @type {Promise<Worker> | null} */
let current = null;
/** @type {Promise<Worker> | null} */
let spare = null;
/** @type {((error: Error) => void) | null} */
let interrupt = null;

async function startWorker() {
  // A module worker cannot come from a blob in a page that was opened as a file.
  const script = `data:text/javascript;base64,${toBase64(await unpacked("python-worker"))}`;
  const files = Object.fromEntries(await Promise.all(FILES.map(async (name) => [name, await unpacked(name)])));
  const worker = new Worker(script, { type: "module" });
  await new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error("Python cannot start in this browser."));
    worker.onmessage = ({ data }) => (data.ready ? resolve(null) : reject(new Error(`Python failed: ${data.broken}`)));
    worker.postMessage({ files: { ...files, wasm: embeddedBytes("wasm") } });
  });
  return worker;
}

export function startPython() {
  if (!current) [current, spare] = [spare || startWorker(), null];
  return current;
}

function dropWorker() {
  if (current)
    current.then(
      (worker) => worker.terminate(),
      () => {},
    );
  current = null;
}

export function stopPython() {
  if (interrupt) interrupt(new Error("Stopped."));
}

/**
 * @param {Task} task
 * @param {(progress: Progress) => void} listen
 * @returns {Promise<boolean>} Whether the step is passed.
 */
export async function gradeStep(task, listen) {
  let [timer, running] = [0, false];
  try {
    return await new Promise((resolve, reject) => {
      interrupt = reject;
      startPython().then((worker) => {
        if (interrupt !== reject) return;
        running = true;
        timer = window.setTimeout(() => (spare = spare || startWorker()), SPARE_AFTER);
        worker.onmessage = ({ data }) => {
          if (data.broken) reject(new Error(`Python has ended, and will start again: ${data.broken}`));
          else if ("passed" in data) resolve(data.passed);
          else if (interrupt === reject) listen(data);
        };
        worker.postMessage({ task });
      }, reject);
    });
  } catch (error) {
    if (running) dropWorker();
    throw error;
  } finally {
    clearTimeout(timer);
    interrupt = null;
  }
}
