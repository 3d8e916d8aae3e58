// The playground's own shapes of data, for tsc. The inspector's are in its types.js.

/**
 * A stream as it stands after an edit.
 * @typedef {object} Version
 * @property {string} name
 * @property {Uint8Array} stream
 * @property {string | null} text Null if the stream is too long to edit as text.
 * @property {boolean} typed Whether the text is the user's own, and not the disassembler's.
 * @property {boolean} faithful Whether the text gives the stream; that of a damaged one does not.
 * @property {number} [typingRun] Keys in one line, with nothing else between them, have the same number.
 * @property {Draft} [draft] What has been typed since, if it does not assemble.
 * @property {string} [mismatch] Of a picture's hash.
 * @property {{stream: Uint8Array, jobs: (string | number)[][]}} [postponed] Then `stream` is only the start, and
 *   these jobs make the whole from this older stream.
 * @property {string} change What made it from the version before; empty if it was opened.
 * @property {Index} [index] Of the pictures that are shown, once they have been.
 */

/**
 * A text with an error in it.
 * @typedef {object} Draft
 * @property {string} text
 * @property {string} [name] That of its file, if it is no edit of the current version.
 */

/**
 * One step of the arithmetic decoder, from BinList in bindings/wasm/jobs.cpp.
 * @typedef {object} BinStep
 * @property {number} ordinal That of its element, within the unit.
 * @property {number} range These three are from before the step.
 * @property {number} offset
 * @property {number} one
 * @property {number} value
 * @property {number} bypassBits 0 for a bin with a context.
 * @property {string} context
 */
