import { calendar, claims, outages } from "./archive-en.js";
import { some } from "./counts.js";
import { files } from "./files-en.js";
import { reasons } from "./problems-en.js";
import { report } from "./report-en.js";
import { warnings } from "./warnings-en.js";
import { board, editor } from "./watches-en.js";

export const english = {
  map: "Map",
  product: "Product",
  settings: "Menu",
  otherLanguage: "日本語",
  switchLanguage: "日本語で表示",
  switchZone: "Switch between JST and UTC",
  zoomIn: "Zoom in",
  zoomOut: "Zoom out",
  close: "Close",
  loading: "Loading…",
  tryAgain: "Try again",
  pullSheet: "Pull the sheet up or down",
  cards: {
    reading: "Place", sites: "My sites", storms: "Storms", history: "History", calendar: "Calendar", outages: "Outages", board: "Board",
  },
  legend: "Legend",
  opacity: "Opacity",
  gsiMap: "GSI pale map (needs internet)",
  gsiCredit: "GSI Tiles (地理院タイル)",
  credit: "Derived from Japan Meteorological Agency data",
  shortCredit: "Derived from JMA data",
  licenses: "Licences",
  keys: "← → step · Space play · End latest\nShift + arrows pan · + − zoom · / search\nEnter on the map reads its centre",

  time: "Time",
  earlier: "Earlier frame",
  later: "Later frame",
  play: "Play",
  jump: "Go to a date and time",
  latest: "Latest",
  live: "Live",
  past: "Past",
  stale: "Stale",
  test: "Test data",
  offline: "No connection",
  /** @type {(swath: string, clock: string) => string} */
  stillShows: (swath, clock) => `Loading… The map still shows ${swath ? `${swath}, to ` : ""}${clock}`,
  /** @param {string} time */
  nearest: (time) => `There is no frame at ${time}. This is the nearest.`,
  /** @type {(product: string, stored: string) => string} */
  noFramesIn: (product, stored) =>
    `${product} has no frames for the chosen time. Its frames are within ${stored}, perhaps with gaps. Choose another time.`,
  /** @param {string} parts */
  notUnderstood: (parts) => `Not understood in the address, and left out: ${parts}`,

  search: "Find a place",
  searchHint: "Town, coordinates or mesh code",
  noMatch: "Nothing found. Try a municipality, 35.68 139.77 or 53394611.",
  prefecture: "Prefecture",
  roughly: "position is rough",
  cityPin: "city's position",
  tapOwnPlace: " Tap your own place.",
  townPin: "The pin is the town's one point.",
  /** @type {(ward: string, city: string) => string} */
  wardPin: (ward, city) => `No position is known for ${ward} Ward. The pin is that of ${city} as a whole.`,
  /** @param {string} name */
  tapIn: (name) => `The map shows roughly where ${name} is. Tap your own place.`,

  from: "From",
  to: "To",
  reversed: "From is after To. Change one of them.",
  badDate: "There is no such date or time, so the last one stays.",
  /** @type {(least: string, most: string) => string} */
  badNumber: (least, most) => `That number cannot be used, so the last one stays. The range is ${least} to ${most}.`,
  fitted: "The ends move to the times of frames.",
  period: "Period",
  now: "Now",
  oneFrame: "One frame",
  anySpan: "a span…",
  totals: "Rain added up",
  maxima: "Highest value of any frame",
  total: "Total",
  highest: "Highest",
  /** @param {string} period */
  totalIn: (period) => `Total in ${period}`,
  /** @param {string} period */
  highestIn: (period) => `Highest in ${period}`,
  /** @param {string} period */
  daysHitIn: (period) => `Days hit in ${period}`,
  peaks: "The heaviest rain within a span",
  /** @type {(hours: string, period: string) => string} */
  peakIn: (hours, period) => `Wettest ${hours} in ${period}`,
  /** @param {number} hours */
  wettestHours: (hours) => `Wettest ${hours} h`,
  /** @param {string} span */
  peakHours: (span) => `It fell in ${span}`,
  totalYesterday: "Yesterday's total",
  highestYesterday: "Yesterday's highest",
  between: "Fill in between the frames",
  betweenHelp: "Adds what moving cores must have crossed. For up to 48 hours.",
  estimate: "Estimate",
  /** @param {string} value */
  observed: (value) => `Seen in the frames themselves: ${value}`,
  countDays: "Count the days hit",
  threshold: "At or above",
  daysUnit: "days",
  hoursUnit: "h",
  /** @param {number} days */
  days: (days) => some(days, "day") + (days >= 254 ? " or more" : ""),
  /** @param {number} hours */
  hours: (hours) => `${hours} h`,
  /** @param {number} frames */
  frames: (frames) => some(frames, "frame"),
  /** @type {(period: string, threshold: string) => string} */
  daysIn: (period, threshold) => `Days ≥ ${threshold} in ${period}`,

  noEcho: "No echo",
  noRain: "No rain",
  notAllSeen: "Not all seen",
  /** @type {(unseen: string, span: string) => string} */
  unseenOf: (unseen, span) => `Not seen: ${unseen} of ${span}.`,
  /** @param {string} length */
  unseenFor: (length) => `${length} not seen`,
  /** @type {(sites: number, length: string) => string} */
  unseenSites: (sites, length) => `Not seen: up to ${length}, at ${some(sites, "site")}.`,
  /** @param {string} cells */
  cellsMissing: (cells) => `Not seen: ${cells} of its cells.`,
  /** @param {string} cells */
  highestOfCells: (cells) => `highest of its ${cells} cells`,
  /** @param {string} name */
  cellOf: (name) => `One cell of ${name}`,
  missing: "No data",
  outside: "Outside the grid",
  mesh: "Mesh",
  coarseSource: "JMA gives this area in 1 km cells",
  /** @param {string} time */
  peakAt: (time) => `Highest at ${time}`,
  /** @type {(lower: number, upper?: number | null) => string} */
  classOf: (lower, upper) => (upper ? `class ${lower}–${upper}` : `class ${lower} and over`),
  /** @type {(peak: string) => string} */
  seriesOf: (peak) => `Values over time. Highest: ${peak}`,
  /** @type {Record<"hour" | "day", (rain: string) => string>} */
  wettest: { hour: (rain) => `Hourly, up to ${rain}`, day: (rain) => `Daily, up to ${rain}` },
  /** @param {string} rain */
  runningTotal: (rain) => `Total ${rain}`,
  /** @param {string} rain */
  dayTotal: (rain) => `${rain} in 24 h`,

  radars: "Radars",
  radarStatus: { echo: "Echo", noEcho: "No echo", noOperation: "Not operating", noMessage: "No message" },

  /** @type {(count: number, threshold: string) => string} */
  stormCount: (count, threshold) => `${count || "No"} ${count === 1 ? "storm" : "storms"} ≥ ${threshold}`,
  /** @type {(count: number) => string} */
  weakerStorms: (count) => `and ${count} weaker, outlined on the map`,
  echoTop: "top",
  stormsAndTracks: "Storms and tracks",
  smallStorms: "Storms under 4 km² are left out.",
  tracks: "Tracks of the last",
  off: "Off",
  inLastFrame: " in the last frame",
  /** @param {string} motion */
  stormHere: (motion) => `This storm ${motion}`,
  newStorm: "This storm is new, so its motion is not known yet",
  stormUnseenBefore: "The time just before was not seen, so this storm's motion is not known",
  compass: ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"],
  still: "hardly moved",
  /** @type {(direction: string, speed: number) => string} */
  moved: (direction, speed) => `moved ${direction}, ${speed} km/h`,
  /** @type {(direction: string, speed: number) => string} */
  stayed: (direction, speed) => `hardly moved, though its echoes ran ${direction} at ${speed} km/h`,

  whenHit: "When was it hit?",
  whenSitesHit: "When were they hit?",
  changeOrSave: "Change, save…",
  radius: "Within",
  noRadius: "The place itself",
  /** @param {number} km */
  withinKm: (km) => `Within ${km} km`,
  measure: "Measure",
  measures: { value: "Each frame's value", continuous: "Continuous rain", effective: "Effective rain" },
  /** @type {Record<string, (length: string) => string>} Short names, by the first word of a measure. */
  measureLabels: {
    value: () => "Value", max: (length) => `${length} highest`, total: (length) => `${length} rain`,
    continuous: () => "Continuous", effective: (length) => `Effective (${length})`,
  },
  /** @type {Record<string, string>} */
  durationUnits: { m: " min", h: " h", d: " d" },
  lullHours: "Reset by a lull of",
  lullMm: "A lull is at most",
  halfLife: "Half-life",
  neverSeen: "Never seen",
  /** @type {(episodes: number, days: number) => string} */
  episodeCount: (episodes, days) => (episodes > 0 ? `${some(episodes, "episode")} on ${some(days, "day")}` : "No hit was seen"),
  /** @type {(hit: number, all: number) => string} */
  sitesHit: (hit, all) => `${hit.toLocaleString("en")} of ${some(all, "site")} hit`,
  /** @param {string} length */
  absent: (length) => `Not seen: the archive has no frames for ${length}.`,
  /** @param {number} frames */
  blind: (frames) => `Not seen: ${some(frames, "frame")} with no data here.`,
  /** @type {(sites: number, frames: number) => string} */
  blindSites: (sites, frames) => `Not seen: ${some(sites, "site")} with no data in up to ${some(frames, "frame")}.`,
  /** @param {number} sites */
  offGrid: (sites) => `Not seen: ${some(sites, "site")} outside the grid or with no position.`,

  emptyTitle: "No frames yet",
  emptyDrop: "Drop one of JMA's GRIB2 files on this page. It may be in a tar, gzip or zip.",
  emptyCommands: "Or start the server with a folder to watch, files to import, or synthetic weather:",
  emptyPost: "Or post a file:",
  sourcesTitle: "Where the files come from",
  sellerName: "Japan Meteorological Business Support Center",
  sellerOffers: "(気象業務支援センター) sells JMA's live feed, and past years on disc.",
  archiveName: "Kyoto University's RISH archive",
  archiveOffers: "is for education and research. It has 10-minute bundles until late February 2024, and since then 5-minute " +
    "intensity and 1 km echo top.",
  sourcesCaveat: "This comes from other projects' code and catalogues, not from the sites themselves. One redistributor's catalogue " +
    "of June 2026 lists only the 250 m intensity and the 1 km echo top. No public source of VIL files is known. JmaVil fetches nothing.",

  /** @type {(status: number) => string} */
  refused: (status) => `The server answered with status ${status}.`,
  serverSays: "Details",
  reasons,
  warnings,

  /** What stands over a warning that only the server has words for. English needs nothing. */
  serverWarns: "",

  /** @type {Record<string, string>} A general text for each of the API's problem codes. English needs none, since the server writes it. */
  codes: {},
  ...files,
  report,
  outages,
  calendar,
  claims,
  board,
  editor,
};
