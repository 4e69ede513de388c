// What an answer left out or did not see, in words. Every card says it through `answer` in controls/parts.js.
import { html } from "../lit-html.js";
import { product } from "../state/timeline.js";
import { withServerText } from "./problems.js";
import { lengthOf } from "./times.js";
import { words } from "./words.js";

/** @typedef {{spanMinutes?: number, observedMinutes?: number}} Seen */
/** @typedef {{reason: string, text: string, values?: any}} Warning */
/** @typedef {{outside?: boolean, state?: string, blindFrames?: number}} PlaceSeen */

/**
 * The fields in which the API's answers say so.
 * @typedef {object} Doubts
 * @property {string[]} [warnings]
 * @property {Warning[]} [warningDetails] Those of the warnings that have a reason, and so can be said in the page's language.
 * @property {number} [absentMinutes]
 * @property {PlaceSeen[] | number} [places]
 * @property {number} [unchecked]
 * @property {number} [blindDays]
 * @property {string} [state]
 * @property {number} [radarKm]
 * @property {number | null} [radarDownMinutes] How long the nearest radar was down. Its neighbours see the place less well.
 */

/**
 * How many minutes of a span were not seen at a place. Under one is rounding.
 * What is left of the span after its last whole period could hold no frame, so nothing is missing there.
 * @param {Seen} place
 */
export function unseenMinutes({ spanMinutes = 0, observedMinutes = spanMinutes }) {
  const unseen = Math.max(0, Math.floor(spanMinutes - observedMinutes));
  return unseen === spanMinutes % (product.value?.periodMinutes ?? 1) ? 0 : unseen;
}

/** @param {Seen} place */
export const unseenOf = (place) => words().unseenOf(lengthOf(unseenMinutes(place)), lengthOf(place.spanMinutes ?? 0));

/**
 * @param {Doubts & Seen} answer
 * @returns {unknown[]}
 */
export function caveatsOf(answer) {
  const { absentMinutes = 0, places, unchecked, blindDays, state, radarKm = 0, radarDownMinutes } = answer;

  // A place that was never seen says so in place of its value.
  const isPartlySeen = unseenMinutes(answer) > 0 && state !== "missing" && state !== "outside";
  return [
    isPartlySeen && unseenOf(answer),
    absentMinutes > 0 && words().absent(lengthOf(absentMinutes)),
    radarDownMinutes && words().outages.nearestDown(Math.round(radarKm), lengthOf(radarDownMinutes)),
    blindDays && words().calendar.blindDays(blindDays),
    unchecked && words().offGrid(unchecked),
    ...(Array.isArray(places) ? unseenPlaces(places) : []),
    ...warningsOf(answer),
  ].filter(Boolean);
}

/** @param {PlaceSeen} place */
export const isOnGrid = (place) => !place.outside && place.state !== "noPosition";

/** @param {PlaceSeen[]} places */
function unseenPlaces(places) {
  const texts = words();
  const onGrid = places.filter(isOnGrid);
  const blind = onGrid.map(({ blindFrames = 0 }) => blindFrames).filter((frames) => frames > 0);
  const mostBlind = blind.reduce((most, frames) => Math.max(most, frames), 0);
  if (places.length === 1) {
    return [blind.length > 0 && texts.blind(mostBlind), onGrid.length === 0 && texts.outside];
  }
  const offGrid = places.length - onGrid.length;
  return [blind.length > 0 && texts.blindSites(blind.length, mostBlind), offGrid > 0 && texts.offGrid(offGrid)];
}

/**
 * A warning that the page has no sentence for is shown in the server's own English.
 * @param {Doubts} answer
 */
function warningsOf({ warnings = [], warningDetails = [] }) {
  const texts = words();
  return warnings.map((text) => {
    const { reason = "", values = {} } = warningDetails.find((detail) => detail.text === text) ?? {};
    const own = texts.warnings[reason]?.(values);
    if (own) {
      return values.file ? `${values.file}: ${own}` : own;
    }
    return texts.serverWarns ? withServerText(texts.serverWarns, text) : html`${text}`;
  });
}
