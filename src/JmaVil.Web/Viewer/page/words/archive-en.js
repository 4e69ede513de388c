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
