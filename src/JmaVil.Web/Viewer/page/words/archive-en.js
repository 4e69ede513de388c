// The words of the cards that look through the whole archive.
import { some } from "./counts.js";

export const outages = {
  title: "Gaps and outages",
  all: "All, with the gaps",
  noFrames: "No frames",
  someDown: "A radar was down",
  noFlags: "no radar flags",
  /** @param {string} radar */
  wasDown: (radar) => `${radar} was down`,
  /** @param {number} count */
  gapCount: (count) => some(count, "gap"),
  /** @param {number} count */
  outageCount: (count) => some(count, "outage"),
  /** @type {(down: number, all: number) => string} */
  downIn: (down, all) => (down > 0 ? `Down in ${down.toLocaleString("en")} of ${some(all, "frame")}` : `Up in all ${some(all, "frame")}`),
  /** @type {(km: number, length: string, radar?: string) => string} */
  nearestDown: (km, length, radar) => `The nearest radar, ${radar ? `${radar}, ` : ""}${km} km away, was down for ${length}.`,
  /** @type {(spans: string[], more: number) => string} */
  times: (spans, more) => `${spans.join(", ")}${more > 0 ? ` and ${more} more` : ""}`,
};

export const calendar = {
  title: "Calendar of days hit",
  where: "Where",
  wheres: { japan: "All Japan", view: "This view", sites: "My sites" },
  dailies: { total: "The day's rain", max: "The highest frame" },
  rankBy: "Rank by",
  /** @type {Record<string, string>} */
  rankings: { places: "Sites hit", areaKm2: "Area hit", max: "Highest value" },
  /** @param {string} column */
  sumOf: (column) => `Sum of ${column}`,
  /** @param {number} count */
  dayCount: (count) => (count > 0 ? `${some(count, "day")} hit` : "No hit was seen"),
  /** @param {string} value */
  upTo: (value) => `up to ${value}`,
  /** @param {number} count */
  blindDays: (count) => `Not seen: ${some(count, "day")} with frames, but no data there.`,
  earlierMonth: "Earlier month",
  laterMonth: "Later month",
  key: "Days in JST. A yellow corner: not all seen.",
};

export const claims = {
  readAt: "Read at",
  mapTime: "The map's time",
  /** @param {string} column */
  ownTime: (column) => `Each row's date in ${column}`,
  window: "Give or take",
  noTime: "No usable date",
  /** @param {number} count */
  undated: (count) => `Not checked: ${some(count, "row")} with no usable date.`,
};
