/** @type {(count: number, thing: string) => string} */
const some = (count, thing) => `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;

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
  legend: "Legend",
  opacity: "Opacity",
  gsiMap: "GSI pale map (needs internet)",
  gsiCredit: "GSI Tiles (地理院タイル)",
  gsiFailed: "GSI's map did not load. It needs an internet connection.",
  credit: "Derived from Japan Meteorological Agency data",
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
  nearest: "There is no frame at that time. This is the nearest.",
  /** @param {string} parts */
  notUnderstood: (parts) => `Not understood in the address, and left out: ${parts}`,

  search: "Find a place",
  searchHint: "Town, coordinates or mesh code",
  noMatch: "Nothing found. Try a municipality, 35.68 139.77 or 53394611.",
  prefecture: "Prefecture",
  roughly: "position is rough",

  swath: "Swath",
  oneFrame: "Off",
  lastHour: "Highest in 1 hour",
  last3Hours: "Highest in 3 hours",
  lastDay: "Highest in 24 hours",
  anySpan: "Any span…",
  from: "From",
  to: "To",
  countDays: "Count the days hit",
  threshold: "At or above",
  daysUnit: "days",
  /** @param {number} days */
  days: (days) => some(days, "day") + (days >= 254 ? " or more" : ""),
  /** @param {number} hours */
  hours: (hours) => `${hours} h`,
  /** @param {number} frames */
  frames: (frames) => some(frames, "frame"),
  /** @param {string} period */
  highestIn: (period) => `Highest in ${period}`,
  /** @type {(period: string, threshold: string) => string} */
  daysIn: (period, threshold) => `Days ≥ ${threshold} in ${period}`,

  reading: "Value at the point",
  noEcho: "No echo",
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

  radars: "Radars",
  radarStatus: { echo: "Echo", noEcho: "No echo", noOperation: "Not operating", noMessage: "No message" },

  storms: "Storms",
  /** @type {(count: number, threshold: string) => string} */
  stormCount: (count, threshold) => `${count || "No"} ${count === 1 ? "storm" : "storms"} ≥ ${threshold}`,
  /** @type {(count: number) => string} */
  weakerStorms: (count) => `and ${count} weaker, outlined on the map`,
  echoTop: "top",
  stormsAndTracks: "Storms and tracks",
  smallStorms: "Storms under 4 km² are left out.",
  tracks: "Tracks of the last",
  compass: ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"],
  still: "hardly moved",
  /** @type {(direction: string, speed: number) => string} */
  moved: (direction, speed) => `moved ${direction}, ${speed} km/h`,

  sites: "My sites",
  chooseSites: "My sites…",
  sitesHelp: "Sites are a CSV with latitude and longitude or a mesh code, or GeoJSON. The server does not keep them.",
  /** @param {number} count */
  siteCount: (count) => some(count, "site"),
  noPosition: "No position",
  partlyMissing: "partly no data",
  /** @param {number} count */
  moreInFile: (count) => `and ${count.toLocaleString("en")} more in the CSV`,
  saveCsv: "Save CSV",
  downloadView: "Download this view",

  history: "History",
  whenHit: "When was it hit?",
  whenSitesHit: "When were they hit?",
  radius: "Within",
  noRadius: "The place itself",
  searching: "Searching the archive…",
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

  upload: "Upload files",
  chooseFile: "Upload radar files…",
  dropHere: "Drop a CSV or GeoJSON of your sites to see them,\nor JMA's files to upload them",
  writeKey: "Write key",
  wrongKey: "The write key is wrong.",
  whereKey: "The server says where its key is when it starts.",
  send: "Upload",
  replace: "Replace",
  /** @type {(frames: number, skipped: number) => string} */
  stored: (frames, skipped) => `Stored ${frames} ${frames === 1 ? "frame" : "frames"}.${skipped ? ` Skipped: ${skipped}.` : ""}`,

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

  /** @type {Record<string, string>} A text for each of the API's problem codes. English needs none, since the server writes it. */
  problems: {},
  unreachable: "The server does not answer.",
  /** @type {(status: number) => string} */
  refused: (status) => `The server answered with status ${status}.`,
  tilesFailed: "Part of the picture did not load, so the map is shaded as having no data.",
  noMap: "The map cannot be drawn. It needs a browser with WebGL 2.",
};
