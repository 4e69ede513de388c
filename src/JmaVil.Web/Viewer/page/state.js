/** @import { Frame, Legend, Product } from "./api.js" */

/**
 * What the map shows: one frame, or a swath that ends with it.
 * @typedef {object} Shown
 * @property {string} product
 * @property {string} time The API's `time`: an instant, or FROM--TO.
 * @property {string} rev
 * @property {number} hours The swath's length; 0 for one frame.
 * @property {number} frameCount
 * @property {boolean} test
 * @property {[number, number, number, number]} bbox
 */

/**
 * What the user chose. All of it is in the page's address.
 * @typedef {object} View
 * @property {string} product
 * @property {string | null} time Null follows the newest frame.
 * @property {number} swath In hours; 0 is one frame.
 * @property {number} opacity In percent.
 * @property {boolean} storms
 * @property {boolean} radars
 * @property {boolean} gsi
 * @property {"JST" | "UTC"} zone
 * @property {"en" | "ja" | null} lang Null follows the browser.
 * @property {{lat: number, lon: number} | null} point
 * @property {{zoom: number, lat: number, lon: number} | null} camera
 */

/**
 * @typedef {object} Session
 * @property {Product[] | null} products Null until the server has answered.
 * @property {Frame[]} frames Those on the slider, oldest first.
 * @property {(Frame & {product: string}) | null} frame
 * @property {Shown | null} shown
 * @property {Legend | null} legend
 * @property {number} loads Counts the times that frames were listed, since any frame may then have changed.
 * @property {number} clockOffset The server's clock less this device's, in milliseconds.
 * @property {boolean} playing
 * @property {boolean} resolving Whether `shown` has yet to catch up with the chosen frame.
 * @property {boolean} drawing Whether the map has yet to catch up with `shown`.
 * @property {boolean} offline
 */

/** @typedef {View & Session} State */

/** @type {Readonly<View>} */
export const defaultView = {
  product: "vil", time: null, swath: 0, opacity: 90, storms: false, radars: true, gsi: false, zone: "JST", lang: null, point: null,
  camera: null,
};

/** @type {Readonly<State>} */
export const state = {
  ...defaultView, products: null, frames: [], frame: null, shown: null, legend: null, loads: 0, clockOffset: 0, playing: false,
  resolving: false, drawing: false, offline: false,
};

/** @type {{keys: string[], run: () => void}[]} */
const watchers = [];

/** @param {Partial<State>} changes */
export function update(changes) {
  const changed = Object.entries(changes)
    .filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(state[/** @type {keyof State} */ (key)]))
    .map(([key]) => key);
  Object.assign(state, changes);
  watchers.filter(({ keys }) => keys.some((key) => changed.includes(key))).forEach(({ run }) => run());
}

/**
 * Runs a task now, and whenever one of the keys changes. Each run aborts the one before, so a late answer is never shown.
 * A failure is left unhandled, for notice.js to show.
 * @param {(keyof State)[]} keys
 * @param {(signal: AbortSignal) => unknown} task
 */
export function watch(keys, task) {
  const run = latestOnly(task);
  watchers.push({ keys, run });
  run();
}

/** @param {(signal: AbortSignal) => unknown} task */
export function latestOnly(task) {
  let running = new AbortController();
  return async () => {
    running.abort();
    running = new AbortController();
    await task(running.signal);
  };
}
