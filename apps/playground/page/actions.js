// What the user asks for is done in turn, and its outcome is told in the status line.
import { byId, fill } from "report/page/dom.js";

/** @type {Promise<unknown>} */
let latestAction = Promise.resolve();
let actionsDue = 0;

/**
 * @param {string} text
 * @param {boolean} isFault
 */
export function tell(text, isFault = false) {
  fill(byId("status"), [text]);
  byId("status").className = isFault ? "fault" : "";
}

/**
 * Actions take turns, so each starts from the result of the one before. One that fails changes nothing, and says why.
 * @param {() => Promise<unknown>} action
 */
export function act(action) {
  document.body.dataset.due = String(++actionsDue);
  latestAction = latestAction
    .then(action)
    .catch((error) => tell(error.message, true))
    .then(() => (document.body.dataset.due = String(--actionsDue)));
  return latestAction;
}
