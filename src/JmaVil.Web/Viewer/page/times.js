import { state } from "./state.js";
import { language } from "./words.js";

export const minute = 60_000;
export const hour = 60 * minute;
export const day = 24 * hour;

// Japan has no summer time, so its offset is all there is to know.
const offsets = { JST: 9 * hour, UTC: 0 };

/**
 * As the API writes it: 2005-04-07T23:20:00Z.
 * @param {number} milliseconds
 */
export const instantOf = (milliseconds) => `${new Date(milliseconds).toISOString().slice(0, 19)}Z`;

/**
 * As a datetime-local field has it, in the chosen zone.
 * @param {string} time
 */
export const toField = (time) => instantOf(Date.parse(time) + offsets[state.zone]).slice(0, 16);

/** @param {string} value */
export const fromField = (value) => instantOf(Date.parse(`${value}Z`) - offsets[state.zone]);

/** @param {string} time */
export const clockOf = (time) => toField(time).slice(11);

/**
 * @param {string} time
 * @param {Intl.DateTimeFormatOptions} parts
 */
export function dateOf(time, parts = { year: "numeric", weekday: "short" }) {
  const locale = language() === "ja" ? "ja-JP" : "en-GB";
  return new Date(`${toField(time)}Z`).toLocaleDateString(locale, { timeZone: "UTC", month: "short", day: "numeric", ...parts });
}

/**
 * The labels of a span's two ends, with as much of the date as tells them apart.
 * @param {string} from
 * @param {string} to
 * @returns {[string, string]}
 */
export function endsOf(from, to) {
  const share = (/** @type {number} */ length) => toField(from).slice(0, length) === toField(to).slice(0, length);
  const label = (/** @type {string} */ time) =>
    (share(10) ? clockOf(time) : `${dateOf(time, share(4) ? {} : { year: "numeric" })} ${clockOf(time)}`);
  return [label(from), label(to)];
}

/**
 * A span in few words, with its year.
 * @param {string} from
 * @param {string} to
 */
export function spanOf(from, to) {
  const share = (/** @type {number} */ length) => toField(from).slice(0, length) === toField(to).slice(0, length);
  const start = `${dateOf(from, { year: "numeric" })} ${clockOf(from)}`;
  if (share(10)) {
    return share(16) ? start : `${start}–${clockOf(to)}`;
  }
  return `${start} – ${dateOf(to, share(4) ? {} : { year: "numeric" })} ${clockOf(to)}`;
}

/**
 * By the server's clock, since a wall display's own may be wrong.
 * @param {string} time
 */
export const ageOf = (time) => Date.now() + state.clockOffset - Date.parse(time);

/**
 * The largest unit of which a length of time has two or more, and how many.
 * @param {number} length
 * @returns {[number, Intl.RelativeTimeFormatUnit]}
 */
function measure(length) {
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [["year", 365.25 * day], ["day", day], ["hour", hour]];
  const [unit, size] = units.find(([, each]) => length >= 2 * each) ?? ["minute", minute];
  return [length / size, unit];
}

/** @param {number} age */
export function ago(age) {
  const [number, unit] = measure(age);
  return new Intl.RelativeTimeFormat(language(), { style: "short" }).format(-Math.trunc(number), unit);
}

/** @param {number} length */
export function lengthOf(length) {
  const [number, unit] = measure(length);
  return number.toLocaleString(language(), { style: "unit", unit, unitDisplay: "long", maximumFractionDigits: 1 });
}
