// Claims: each site is read at the date or time in its own row, and not at the map's.
import { selectField } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { showDay } from "../state/shown.js";
import { sharedColumns } from "../state/sites.js";
import { state, update } from "../state/state.js";
import { framePeriod, goTo, isRain } from "../state/timeline.js";
import { dateOf, lastMoment, minute, momentOf, shifted, toField } from "../words/times.js";
import { words } from "../words/words.js";

/** @import { Area } from "./site-table.js" */

const windowDays = [1, 3, 7];

/** Null unless a column is chosen that the open lists have. */
export function chosenClaims() {
  const { claims } = state;
  return claims && sharedColumns.value.includes(claims.column) ? { ...claims, isTotal: claims.isTotal && isRain() } : null;
}

export function claimsQuery() {
  const claims = chosenClaims();
  return claims && {
    timeProperty: claims.column, window: claims.window > 0 ? `${claims.window}d` : undefined,
    measure: claims.isTotal ? "total" : undefined, tz: state.zone,
  };
}

export function claimsFields() {
  if (sharedColumns.value.length === 0) {
    return nothing;
  }
  const texts = words().claims;
  const claims = chosenClaims();
  const columns = sharedColumns.value.map((name) => /** @type {[string, string]} */ ([name, texts.ownTime(name)]));
  const choose = (/** @type {string} */ column) => update({ claims: column ? { window: 0, isTotal: false, ...claims, column } : null });
  const column = selectField("time-column", texts.readAt, [["", texts.mapTime], ...columns], claims?.column ?? "", choose);
  return html`
    <div id="claims" class="fields">
      <div class="wide inline">${column}</div>
      ${claims && moreFields(claims)}
    </div>`;
}

/** @param {NonNullable<typeof state.claims>} claims */
function moreFields(claims) {
  const texts = words();
  const windows = windowDays.map((days) => /** @type {[number, string]} */ ([days, `± ${texts.days(days)}`]));
  const setWindow = (/** @type {number} */ window) => update({ claims: { ...claims, window } });
  const setMeasure = (/** @type {string} */ measure) => update({ claims: { ...claims, isTotal: measure === "total" } });
  /** @type {[string, string][]} */
  const measures = [["max", texts.highest], ["total", texts.total]];
  return html`
    ${selectField("window", texts.claims.window, [[0, texts.off], ...windows], claims.window, setWindow)}
    ${isRain() ? selectField("claims-measure", texts.measure, measures, claims.isTotal ? "total" : "max", setMeasure) : nothing}`;
}

/** @param {Area} area */
const isOfOneFrame = ({ spanMinutes = 0 }) => spanMinutes * minute <= framePeriod();

/**
 * When a row had its value: the peak's time, or else the frame's or the day's.
 * @param {Area} area
 */
export function timeOfClaim(area) {
  const { max, peakTime, time } = area;
  if (max && peakTime) {
    return momentOf(peakTime);
  }
  if (!time || chosenClaims()?.window) {
    return "";
  }
  return isOfOneFrame(area) ? momentOf(time) : dateOf(lastMoment(time));
}

/**
 * Takes the map to a row's frame, or to the day of its peak.
 * @param {Area} area
 */
export function showClaim(area) {
  const time = (area.max && area.peakTime) || area.time;
  if (time && isOfOneFrame(area)) {
    goTo(shifted(time, 0), { swath: 0 });
  } else if (time) {
    showDay(toField(lastMoment(time)).slice(0, 10), Boolean(chosenClaims()?.isTotal));
  }
}
