export const english = {
  map: "Map",
  product: "Product",
  settings: "Layers",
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
  keys: "← → step · Space play · End latest\nShift + arrows pan · + − zoom\nEnter on the map reads its centre",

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

  swath: "Swath",
  oneFrame: "Off",
  lastHour: "Highest in 1 hour",
  last3Hours: "Highest in 3 hours",
  lastDay: "Highest in 24 hours",
  /** @type {(hours: number, frames: number) => string} */
  swathOf: (hours, frames) => `Highest in ${hours} h · ${frames} ${frames === 1 ? "frame" : "frames"}`,

  reading: "Value at the point",
  noEcho: "No echo",
  missing: "No data",
  outside: "Outside the grid",
  mesh: "Mesh",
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

  upload: "Upload files",
  dropHere: "Drop to upload",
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

  unreachable: "The server does not answer.",
  /** @type {(status: number) => string} */
  refused: (status) => `The server answered with status ${status}.`,
  tilesFailed: "Part of the picture did not load, so the map is shaded as having no data.",
  noMap: "The map cannot be drawn. It needs a browser with WebGL 2.",
};
