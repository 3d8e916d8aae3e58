// The course's shapes of data, for tsc.

/** @typedef {{words: string, columns: number, zoom: number}} ExampleView The words are tinyshow's. */
/** @typedef {{name: string, text: string, views: ExampleView[], listed: boolean}} Example */
/** @typedef {{title: string, sections: {title: string, address: string}[]}} TrackStep */
/** @typedef {Record<string, {starter: string, steps: TrackStep[]}>} Tracks By "parser" or "decoder". */
/** @typedef {{track: string, step: number, code: string}} Task */

/**
 * `Result` of tinytest.
 * @typedef {{name: string, fault: string, details: string[], place: Record<string, string | number>}} Verdict
 */

/**
 * What the Python worker tells while it grades a step.
 * @typedef {object} Progress
 * @property {string} [started] A stream's name, which comes with its bytes.
 * @property {Uint8Array} [stream]
 * @property {string} [printed]
 * @property {number} [line] Of the program, where it raised an exception.
 * @property {Verdict} [result]
 * @property {string[]} [parts]
 */
