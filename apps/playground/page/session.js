// Keeps the versions across a reload, in the storage of the browser's tab. If they do not fit, leaving is confirmed.
import { streamInAddress } from "report/page/address.js";
import { fromBase64, toBase64 } from "report/page/chunks.js";
import { showVersion, versions } from "playground/page/versions.js";

const KEY = "tiny-playground-1";
const MOST_BYTES = 3e6;
/** The address that the versions belong to, while the page is being left for another. */
let keptAddress = "";

/** @returns {boolean} Whether at least the current version is kept. */
function keep() {
  let bytes = 0;
  const kept = [];
  for (const version of versions.slice().reverse()) {
    const { stream, postponed, text } = version;
    bytes += stream.length + (postponed ? postponed.stream.length : 0) + (text || "").length;
    if (bytes > MOST_BYTES) break;
    const later = postponed && { ...postponed, stream: toBase64(postponed.stream) };
    kept.unshift({ ...version, index: undefined, typingRun: undefined, stream: toBase64(stream), postponed: later });
  }
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ address: streamInAddress(keptAddress), kept }));
    return kept.length > 0;
  } catch (_) {
    return false;
  }
}

/** @returns {Promise<boolean>} Whether the versions are all that the address asks for. */
export async function restoreSession() {
  const edited = () => versions.some(({ change, draft }) => change || draft);
  let followsLink = false;
  window.addEventListener("hashchange", ({ oldURL }) => {
    followsLink = Boolean(streamInAddress()) && streamInAddress() !== streamInAddress(oldURL);
    keptAddress = oldURL;
    if (followsLink) location.reload();
  });
  window.addEventListener("beforeunload", (event) => {
    if (!followsLink) keptAddress = location.href;
    if (!keep() && edited()) event.preventDefault();
  });
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    const { address, kept } = JSON.parse((arrival.type !== "navigate" && sessionStorage.getItem(KEY)) || "");
    for (const { stream, postponed, ...rest } of kept) {
      const later = postponed && { ...postponed, stream: fromBase64(postponed.stream) };
      versions.push({ ...rest, stream: fromBase64(stream), postponed: later });
    }
    await showVersion(0, false);
    return address === streamInAddress();
  } catch (_) {
    versions.length = 0; // Nothing was kept, or the browser has no storage.
    return false;
  }
}
