/** @import { Measure } from "../state/measures.js" */

/**
 * @typedef {object} Finding
 * @property {string} span
 * @property {string} subject The name of the product, or of the measure.
 * @property {string} threshold
 * @property {string | null} here The site's highest value. Null if it was never seen.
 * @property {string | null} total The site's rain.
 * @property {number} widestKm
 * @property {{km: number, value: string, peakTime: string, time: string | null} | undefined} reached The nearest ring that reached the
 *   threshold, with its peak. Its time is null if it had done so before the period.
 * @property {string | null} unseen How long the site was not seen.
 */

/** @param {Finding} finding */
function resultOf({ subject, threshold, here, widestKm, reached }) {
  const what = subject.replace(/,.*/, "").toLowerCase();
  const limit = `the threshold of ${threshold}`;
  if (!reached) {
    return here === null
      ? "the site was not observed, so nothing can be said of it"
      : `${what} was not seen to reach ${limit} at the site (at most ${here}) or within ${widestKm} km`;
  }
  const courseTo = (/** @type {string} */ level) =>
    `${reached.time ? `reached ${level} on ${reached.time}` : `had reached ${level} before the period`} ` +
    `and peaked at ${reached.value} on ${reached.peakTime}`;
  if (here === null) {
    return `the site was not observed, but within ${reached.km} km ${what} ${courseTo(limit)}`;
  }
  if (reached.km === 0) {
    return `${what} at the site ${courseTo(limit)}`;
  }
  return `${what} at the site stayed below ${limit} (at most ${here}), but within ${reached.km} km it ${courseTo("that")}`;
}

export const report = {
  open: "Report",
  title: "Radar report",
  print: "Print or save as PDF",
  placeName: "Name of the place",
  date: "Date",
  place: "Place",
  period: "Period",
  testMark: "TEST DATA: not a real observation",

  /** @param {Finding} finding */
  finding(finding) {
    const { span, total, here, unseen } = finding;
    const caveat = here !== null && unseen ? `, though the site was not observed for ${unseen} of that time` : "";
    return `During ${span}, ${total ? `${total} of rain fell at the site, and ` : ""}${resultOf(finding)}${caveat}.`;
  },

  /** @param {Measure} measure */
  measure: ({ kind, hours }) => (kind === "total" ? `the ${hours} h total` : `${kind} rain`),
  /** @param {Measure} measure */
  measureInFull: ({ kind, hours, lullMm }) => ({
    total: `The total of the last ${hours} h`,
    continuous: `Continuous rain, reset by ${hours} h of at most ${lullMm} mm/h`,
    effective: `Effective rain, with a half-life of ${hours} h`,
  })[kind],

  mapOfMax: "Each cell's highest value in the period",
  mapOfTotal: "Total rain in the period",
  atSite: "At the site",
  peak: "Highest value",
  peakOfMeasure: "The measure's peak",
  peakTime: "Time of that",
  reachedAt: "Threshold reached",
  beforeThePeriod: "Before the period",
  notFilled: "This report has only what the frames saw. It leaves out the estimate between them that the map showed.",
  highestTotal: "Total rain (wettest cell)",
  timeSeen: "Time observed",
  earlierHits: "Earlier hits",
  nothingEarlier: "The archive has no frames before this period.",
  /** @param {number} count */
  newest: (count) => `. The newest ${count}:`,
  notSeen: "What was not seen",
  allSeen: "The site was observed throughout.",
  /** @param {string} text */
  inPeriod: (text) => `This period — ${text}`,
  /** @param {string} text */
  beforePeriod: (text) => `Earlier — ${text}`,
  /** @param {string} text */
  behindPeak: (text) => `The measure's span at its peak — ${text}`,
  /** @param {string} latest */
  unfinished: (latest) => `The archive ends at ${latest}, before the period does.`,
  sourceAndLimits: "Source and limits",
  baseMap: "Base map:",
  limits: "Values are radar estimates for a whole grid cell, not measurements on the ground. A fast storm can cross a cell between " +
    "two frames, so read the site's value with those around it. A time is the end of a frame's period. This is not a certificate " +
    "from the Japan Meteorological Agency.",

  /** @type {Record<string, string>} By the product's unit. */
  limitsOf: {
    "kg/m2": "Vertically integrated liquid is the water in the air above. A high value suggests hail, and does not prove that any fell.",
    "mm/h": "Totals add up each frame's rate, and may differ from a rain gauge's. Time that was not seen adds nothing.",
    mm: "Totals may differ from a rain gauge's. Time that was not seen adds nothing.",
    km: "The echo top is the height of the cloud's echo, and says nothing certain about what reached the ground.",
  },

  /** @param {string} time */
  made: (time) => `Made with JmaVil on ${time}. This link gives the report again, from the frames that the archive then has:`,
};
