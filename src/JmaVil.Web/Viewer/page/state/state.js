import { batch, signal } from "../signals-core.mjs";

/** @typedef {{lat: number, lon: number}} Point */
/** @typedef {[west: number, south: number, east: number, north: number]} Box */
/** @typedef {"reading" | "history" | "sites" | "storms" | "outages" | "calendar" | "board"} CardName */

/**
 * A file of the user's places.
 * @typedef {object} SiteFile
 * @property {string} name
 * @property {Blob} body
 * @property {number} serial Tells it from an earlier file of the same name.
 * @property {string} [nameProperty] The column that names its sites, if the user chose one.
 * @property {string} [sheet] The sheet of a workbook, if the user chose one.
 * @property {string} [crs] The system of a file that names none, if the user chose one.
 * @property {"tokyo"} [datum] Set when the user has asked for its positions to be converted.
 */

/**
 * What the user chose. All of it is in the page's address.
 * @typedef {object} View
 * @property {string} product
 * @property {string | null} time Null follows the newest frame.
 * @property {number} swath In hours; 0 is one frame.
 * @property {string | null} span FROM--TO: a swath with fixed ends, in place of the one in hours. `time` is then its end.
 * @property {boolean} total Whether a rain product's swath adds up the rain. Otherwise it has each cell's highest value.
 * @property {number} peak In hours. If it is not 0, a total is the highest that so many hours had in the swath.
 * @property {boolean} days Whether a swath of highest values counts the days at or above the threshold.
 * @property {boolean} between Whether a swath of highest values estimates what happened between the frames.
 * @property {number | null} threshold Null is the product's own.
 * @property {number} opacity In percent.
 * @property {boolean} storms
 * @property {number} tracks In hours; 0 is none.
 * @property {boolean} radars
 * @property {boolean} gsi
 * @property {"JST" | "UTC"} zone
 * @property {"en" | "ja" | null} lang Null follows the browser.
 * @property {Point | null} point
 * @property {string | null} town The code of the municipality or ward whose search gave the point.
 * @property {string | null} name The user's own name for the point.
 * @property {"point" | "sites" | null} history Whose history is open.
 * @property {string | null} measure The measure of a rain product's history. Null is each frame's value.
 * @property {number | null} mm The measure's threshold. Null is its own.
 * @property {number} radius Around each place of a history, in km.
 * @property {string | null} since A history's first date. Null is the archive's.
 * @property {string | null} until
 * @property {"japan" | "view" | "sites" | null} calendar Where the open calendar looks.
 * @property {"total" | "max"} daily What a rain product's calendar judges a day by.
 * @property {string | null} outages The radar whose card is open, or "all".
 * @property {string | null} watch The id of the watch whose board is open.
 * @property {boolean} wall Whether the board is laid out to be read from across a room.
 * @property {string | null} report The date, or FROM--TO, of the point's report if that is open.
 * @property {({zoom: number} & Point) | null} camera
 */

/**
 * @typedef {object} Session
 * @property {SiteFile[]} files
 * @property {{point: Point, geometry: import("geojson").Geometry} | null} area The line or area that was pressed to put the pin there.
 * @property {{column: string, window: number, isTotal: boolean} | null} claims The sites' column of dates, if each is read at its own.
 *   The window is in days.
 * @property {string | null} rankBy "places", "areaKm2", "max", or "sum:" and a column. Null is the calendar's own choice.
 * @property {string | null} month The calendar's month, as 2024-08, if the user has turned to one.
 * @property {CardName | null} card The card that a phone's sheet has in front.
 * @property {"down" | "half" | "up"} sheet
 * @property {Box | null} bounds What the map has in view.
 * @property {number} loads Counts the times that the server's frames may have changed.
 * @property {number} jumps Counts the moves to a time that need not be on the slider.
 * @property {boolean} playing
 * @property {boolean} offline
 */

/** @typedef {View & Session} State */

/** @type {Readonly<View>} */
export const defaultView = {
  product: "vil", time: null, swath: 0, span: null, total: false, peak: 0, days: false, between: false, threshold: null, opacity: 90,
  storms: false, tracks: 3, radars: true, gsi: false, zone: "JST", lang: null, point: null, town: null, name: null, history: null,
  measure: null, mm: null, radius: 0, since: null, until: null, calendar: null, daily: "total", outages: null, watch: null,
  wall: false, report: null, camera: null,
};

/** @type {Readonly<State>} */
export const firstState = {
  ...defaultView, files: [], area: null, claims: null, rankBy: null, month: null, card: null, sheet: "half", bounds: null, loads: 0,
  jumps: 0, playing: false, offline: false,
};

const signals = new Map(Object.entries(firstState).map(([key, value]) => [key, signal(value)]));

/** Each property is a signal, so an effect that reads one runs again when it changes. */
export const state = /** @type {Readonly<State>} */ (
  Object.defineProperties({}, Object.fromEntries([...signals].map(([key, each]) => [key, { get: () => each.value }]))));

/** Counts the times that what has failed is to be asked again. */
export const attempts = signal(0);

export function tryAgain() {
  attempts.value = attempts.peek() + 1;
}

/**
 * Changes the state. To ask for what is already chosen is to ask again, so that repeats the requests that failed.
 * @param {Partial<State>} changes
 */
export function update(changes) {
  batch(() => {
    let hasChanged = false;
    for (const [key, value] of Object.entries(changes)) {
      const each = signals.get(key);
      if (each && JSON.stringify(value) !== JSON.stringify(each.peek())) {
        each.value = value;
        hasChanged = true;
      }
    }
    if (!hasChanged) {
      tryAgain();
    }
  });
}

/** The cards of the past share one place, so each closes the others. */
const noPastCard = { history: null, calendar: null, outages: null };

/**
 * Changes the state, and brings a card to the front with the map in sight.
 * @param {CardName} card
 * @param {Partial<State>} changes
 */
export function openCard(card, changes) {
  const opensPastCard = Object.keys(noPastCard).some((key) => key in changes);
  update({ ...(opensPastCard && noPastCard), ...changes, card, sheet: "half" });
}

/**
 * Puts the pin on a place and reads it. A history of the pin that is in front stays there.
 * @param {Point} point
 * @param {Partial<Pick<View, "town" | "name">>} naming
 */
export function readPoint(point, naming = {}) {
  const card = state.card === "history" && state.history === "point" ? "history" : "reading";
  openCard(card, { point, town: null, name: null, area: null, ...naming });
}
