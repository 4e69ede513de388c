// Which days reached a threshold: in all Japan, in the view, or at the user's sites.
import { computed } from "../signals-core.mjs";
import { ask } from "./api.js";
import { Resource } from "./resource.js";
import { askOfSites, sharedColumns, usableLists } from "./sites.js";
import { state } from "./state.js";
import { currentThreshold, isRain, product, products } from "./timeline.js";

/** @typedef {{max: number, maxLat: number, maxLon: number}} Peak */
/** @typedef {{date: string, places: number, sum?: number | null, areaKm2: number, absentMinutes: number} & Peak} Day */
/** @typedef {{from: string, to: string, unit: string, threshold: number, unchecked: number, blindDays: number, days: Day[]}} Days */

/** A day's rain to begin with, in mm. It is nobody's warning level. */
const firstDailyRain = 100;

export const isOfSites = () => state.calendar === "sites" && usableLists.value.length > 0;

export const isOfTotals = () => isRain() && state.daily === "total";

export const dayThreshold = () => (isOfTotals() ? state.mm ?? firstDailyRain : currentThreshold());

/** What days can be ranked by. The first is the default. */
export const rankings = () =>
  (isOfSites() ? ["places", "max", ...sharedColumns.value.map((column) => `sum:${column}`)] : ["areaKm2", "max"]);

export const ranking = () => rankings().find((each) => each === state.rankBy) ?? rankings()[0] ?? "max";

/** @returns {import("./api.js").Query} */
export const daysQuery = () => ({
  measure: isOfTotals() ? "total" : "max", threshold: dayThreshold(), sumProperty: ranking().match(/^sum:(.+)/s)?.[1],
  bbox: state.calendar === "view" ? state.bounds?.map((degrees) => degrees.toFixed(4)).join() : undefined,
  radiusKm: (isOfSites() && state.radius) || undefined,
});

export const days = new Resource({
  after: products,
  request: () => state.calendar && product.value
    && { path: `${product.value.id}/days`, query: daysQuery(), files: isOfSites() ? usableLists.value.map(({ file }) => file) : null },
  refreshOn: () => state.loads,

  /** @returns {Promise<Days>} */
  async load({ path, query, files }, signal) {
    if (!files) {
      return ask(path, query, signal);
    }
    const { answers, shared } = await askOfSites(path, query, files, signal);
    return {
      ...shared, days: joinDays(answers.flatMap((each) => each.days)),
      unchecked: answers.reduce((sum, each) => sum + each.unchecked, 0), blindDays: Math.max(...answers.map((each) => each.blindDays)),
    };
  },
});

/**
 * Makes one day of those that several lists have for a date.
 * @param {Day[]} all
 */
function joinDays(all) {
  /** @type {Map<string, Day>} */
  const byDate = new Map();
  for (const day of all) {
    const other = byDate.get(day.date);
    const stronger = other && other.max > day.max ? other : day;
    byDate.set(day.date, { ...stronger, places: day.places + (other?.places ?? 0), sum: (day.sum ?? 0) + (other?.sum ?? 0) });
  }
  return [...byDate.values()];
}

/** @param {Day} day */
export function scoreOf({ places, sum, areaKm2, max }) {
  return { places, areaKm2, max }[ranking()] ?? sum ?? 0;
}

export const worstDays = computed(() => (days.data?.days ?? []).toSorted((a, b) => scoreOf(b) - scoreOf(a) || b.max - a.max));
