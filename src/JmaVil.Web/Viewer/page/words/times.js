import { state } from "../state/state.js";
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

/** @type {(time: string, length: number) => string} */
export const shifted = (time, length) => instantOf(Date.parse(time) + length);

/** @param {string} span FROM--TO */
export function endsOf(span) {
  const [from = "", to = ""] = span.split("--");
  return { from, to };
}

/**
 * As a datetime-local field has it, in the chosen zone.
 * @param {string} time
 */
export const toField = (time) => shifted(time, offsets[state.zone]).slice(0, 16);

/** @param {string} value */
export const fromField = (value) => shifted(`${value}Z`, -offsets[state.zone]);

/** @param {string} time */
export const clockOf = (time) => toField(time).slice(11);

/**
 * A moment in the day that a span ends on. A span that ends at midnight ends on the day before.
 * @param {string} end
 */
export const lastMoment = (end) => shifted(end, -1000);

/**
 * The clock at a span's end, where midnight is 24:00.
 * @param {string} end
 */
export const endClockOf = (end) => clockOf(end).replace("00:00", "24:00");

/**
 * @param {string} time
 * @param {Intl.DateTimeFormatOptions} parts What to give besides the month and the day.
 */
export function dateOf(time, parts = { year: "numeric" }) {
  return calendarDateOf(toField(time).slice(0, 10), { month: "short", day: "numeric", ...parts });
}

/**
 * @param {string} date As 2024-08-01.
 * @param {Intl.DateTimeFormatOptions} parts
 */
export function calendarDateOf(date, parts = { year: "numeric", month: "short", day: "numeric", weekday: "short" }) {
  return new Date(date).toLocaleDateString(language() === "ja" ? "ja-JP" : "en-GB", { timeZone: "UTC", ...parts });
}

/** @param {string} time */
export const jstDateOf = (time) => shifted(time, offsets.JST).slice(0, 10);

/** @param {string} time */
export const momentOf = (time) => `${dateOf(time)} ${clockOf(time)}`;

/** @type {(one: string, other: string, part: "year" | "day") => boolean} */
const share = (one, other, part) => toField(one).startsWith(toField(other).slice(0, part === "year" ? 4 : 10));

/**
 * A time, with as much of its date as differs from the present's.
 * @param {string} time
 * @param {string} now
 */
export const recentMomentOf = (time, now) => (share(time, now, "day") ? clockOf(time) : momentWithin(time, { from: time, to: now }));

/**
 * A time in a span, with its year only if the span has more than one.
 * @param {string} time
 * @param {{from: string, to: string}} span
 */
export const momentWithin = (time, { from, to }) => (share(from, to, "year") ? `${dateOf(time, {})} ${clockOf(time)}` : momentOf(time));

/**
 * The labels of an axis's two ends, with as much of the date as tells them apart.
 * @param {string} from
 * @param {string} to
 * @returns {[string, string]}
 */
export function labelsOf(from, to) {
  const last = from === to ? to : lastMoment(to);
  const endClock = from === to ? clockOf(to) : endClockOf(to);
  if (share(from, last, "day")) {
    return [clockOf(from), endClock];
  }
  const parts = share(from, last, "year") ? {} : undefined;
  return [`${dateOf(from, parts)} ${clockOf(from)}`, `${dateOf(last, parts)} ${endClock}`];
}

/**
 * A span in few words, with its year.
 * @param {string} from
 * @param {string} to
 */
export function spanOf(from, to) {
  if (toField(from) === toField(to)) {
    return momentOf(from);
  }
  return `${momentOf(from)}${share(from, lastMoment(to), "day") ? "–" : " – "}${labelsOf(from, to)[1]}`;
}

/**
 * The days that a span covers.
 * @param {string} from
 * @param {string} to
 */
export function datesOf(from, to) {
  const last = Date.parse(to) > Date.parse(from) ? lastMoment(to) : to;
  return share(from, last, "day") ? dateOf(from) : `${dateOf(from)} – ${dateOf(last)}`;
}

/**
 * In the largest unit of which the age has two or more.
 * @param {number} age
 */
export function ago(age) {
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [["year", 365.25 * day], ["day", day], ["hour", hour]];
  const [unit, size] = units.find(([, each]) => age >= 2 * each) ?? ["minute", minute];
  return new Intl.RelativeTimeFormat(language(), { style: "short" }).format(-Math.trunc(age / size), unit);
}

/**
 * A length of time to the minute, as in "2 days 22 hours". Rounded further, a part of a span could read the same as the whole.
 * @param {number} minutes
 */
export function lengthOf(minutes) {
  const whole = Math.round(minutes);
  const days = whole >= 48 * 60 ? Math.floor(whole / 1440) : 0;
  const hours = whole >= 120 ? Math.floor(whole / 60) - 24 * days : 0;
  const parts = Object.entries({ day: days, hour: hours, minute: whole - 60 * hours - 1440 * days });
  return parts.filter(([unit, number]) => number > 0 || (whole === 0 && unit === "minute"))
    .map(([unit, number]) => number.toLocaleString(language(), { style: "unit", unit, unitDisplay: "long" }).replace(/ (?=[日時分])/, ""))
    .join(language() === "ja" ? "" : " ");
}
