// What the page shows. The views never call one another: they change this, and watch it.

/** @type {State} */
export const state = {
  index: {
    name: "",
    fps: [],
    first: 0,
    count: 0,
    goesOn: false,
    conceal: false,
    entries: [],
    faults: [],
    faultCount: 0,
    terms: [],
    live: true,
  },
  picture: null,
  order: "display",
  stage: "final",
  plane: "colour",
  overlay: "none",
  grid: "on",
  tab: "why",
  point: null,
  block: null,
  node: null,
  byte: null,
  readArea: null,
  blockOrder: "cost",
  detailPlane: "0",
};

/** @type {{keys: (keyof State)[], react: () => void}[]} */
const watchers = [];

/**
 * Calls `react` now, and after each change to one of `keys`.
 * @param {(keyof State)[]} keys
 * @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/** @param {Partial<State>} changes */
export function update(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  const affected = watchers.filter(({ keys }) => keys.some((key) => state[key] !== before[key]));
  for (const { react } of affected) react();
}

/** The record and the samples of the current picture, if it has them. */
export function currentDecoded() {
  return state.picture && state.picture.decoded;
}
