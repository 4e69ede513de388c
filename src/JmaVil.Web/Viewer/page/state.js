/** @import { Frame, Legend, Product } from "./api.js" */

/**
 * What the map shows: one frame, or a swath that ends with it.
 * @typedef {object} Shown
 * @property {string} product
 * @property {string} time The API's `time`: an instant, or FROM--TO.
 * @property {string} rev
 * @property {string} end The time of the frame, or of the swath's last frame.
 * @property {string | null} span A swath's FROM--TO.
 * @property {number} hours A swath's length, if it was chosen in hours; else 0.
 * @property {{above: number} | null} days Set if the cells count the days at or above a value.
 * @property {number} frameCount
 * @property {boolean} test
 * @property {[number, number, number, number]} bbox
 */

/**
 * A file of the user's places.
 * @typedef {object} Sites
 * @property {string} name
 * @property {Blob} body
 * @property {string | undefined} idProperty
 * @property {number} serial Tells it from the file before, which may have the same name.
 */

/**
 * What the user chose. All of it is in the page's address.
 * @typedef {object} View
 * @property {string} product
 * @property {string | null} time Null follows the newest frame.
 * @property {number} swath In hours; 0 is one frame.
 * @property {string | null} span FROM--TO: a swath with fixed ends, in place of the one in hours.
 * @property {boolean} days Whether a swath counts the days at or above the threshold.
 * @property {number | null} threshold Null is the product's own.
 * @property {number} opacity In percent.
 * @property {boolean} storms
 * @property {number} tracks In hours; 0 is none.
 * @property {boolean} radars
 * @property {boolean} gsi
 * @property {"JST" | "UTC"} zone
 * @property {"en" | "ja" | null} lang Null follows the browser.
 * @property {{lat: number, lon: number} | null} point
 * @property {"point" | "sites" | null} history Whose history is open.
 * @property {number} radius Around each place of a history, in km.
 * @property {string | null} since A history's first date. Null is the archive's.
 * @property {string | null} until
 * @property {{zoom: number, lat: number, lon: number} | null} camera
 */

/**
 * @typedef {object} Session
 * @property {Product[] | null} products Null until the server has answered.
 * @property {Frame[]} frames Those on the slider, oldest first.
 * @property {(Frame & {product: string}) | null} frame
 * @property {Shown | null} shown
 * @property {Sites | null} sites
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
  product: "vil", time: null, swath: 0, span: null, days: false, threshold: null, opacity: 90, storms: false, tracks: 3, radars: true,
  gsi: false, zone: "JST", lang: null, point: null, history: null, radius: 0, since: null, until: null, camera: null,
};

/** @type {Readonly<State>} */
export const firstState = {
  ...defaultView, products: null, frames: [], frame: null, shown: null, sites: null, legend: null, loads: 0, clockOffset: 0,
  playing: false, resolving: false, drawing: false, offline: false,
};

/** @type {Readonly<State>} */
export const state = { ...firstState };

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
