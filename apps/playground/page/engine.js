// The real decoder and assembler, in a worker. One that takes too long is ended, so no input can hang the page.
import { embeddedBytes } from "report/page/chunks.js";

const PATIENCE_SECONDS = 30;
/** @type {Worker | null} */
let worker = null;
/** @type {Promise<unknown>} */
let latestJob = Promise.resolve();
/** @type {((why: string) => void) | null} */
let giveUpCurrent = null;

/** @param {Uint8Array} bytes */
export function textOf(bytes) {
  return new TextDecoder().decode(bytes);
}

/**
 * @param {string} words
 * @param {Uint8Array} input
 * @returns {Promise<Uint8Array>}
 */
function askWorker(words, input) {
  if (!worker) {
    worker = new Worker(URL.createObjectURL(new Blob([embeddedBytes("worker")], { type: "text/javascript" })));
    worker.postMessage({ wasmBinary: embeddedBytes("wasm") });
  }
  const asked = worker;
  return new Promise((resolve, reject) => {
    const giveUp = (/** @type {string} */ why) => {
      clearTimeout(timer);
      giveUpCurrent = null;
      asked.terminate();
      worker = null;
      reject(new Error(why));
    };
    giveUpCurrent = giveUp;
    const timer = setTimeout(giveUp, 1000 * PATIENCE_SECONDS, `it took over ${PATIENCE_SECONDS} s, and was stopped`);
    asked.onmessage = ({ data: { broken, succeeded, output } }) => {
      clearTimeout(timer);
      giveUpCurrent = null;
      if (broken) giveUp(broken);
      else if (succeeded) resolve(output);
      else reject(new Error(textOf(output).replace(/^in: /, "")));
    };
    asked.postMessage({ words, input });
  });
}

/**
 * Jobs run one after another. A failure is an Error with the program's own message.
 * @param {(string | number)[]} words As in bindings/wasm/jobs.cpp.
 * @param {Uint8Array} input
 */
export function runJob(words, input = new Uint8Array()) {
  const job = latestJob.then(() => askWorker(words.join(" "), input));
  latestJob = job.catch(() => {});
  return job;
}

export function stopJob() {
  if (giveUpCurrent) giveUpCurrent("Stopped. Nothing was changed.");
}

/**
 * A job's output as its first line, in words, and the rest.
 * @param {Uint8Array} output
 */
export function firstLine(output) {
  const end = output.indexOf(10);
  return { words: textOf(output.subarray(0, end)).split(" "), rest: output.subarray(end + 1) };
}
