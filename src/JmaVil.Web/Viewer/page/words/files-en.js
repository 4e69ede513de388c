// The words for files that are opened, saved and uploaded.
import { some } from "./counts.js";

export const files = {
  chooseSites: "My sites…",
  sitesHelp: "Sites are CSV, Excel, Shapefiles, KML or GeoJSON, several at once. The server does not keep them.",
  nameColumn: "Names from",
  /** @param {number} count */
  fileCount: (count) => some(count, "file"),
  convertDatum: "Convert and open",
  planeZone: "Plane rectangular zone",
  /** @param {number} zone */
  zoneNumber: (zone) => `Zone ${zone}`,
  rowNumber: "Row number",
  sheet: "Sheet",
  /** @param {string} name */
  notOpened: (name) => `${name} was not opened.`,
  /** @param {string} names */
  unreadable: (names) => `The browser could not read ${names}. Choose files, not a folder, and try again.`,
  /** @type {(count: number, lines: number[]) => string} */
  unplaced: (count, lines) =>
    `The position of ${some(count, "site")} cannot be read${lines.length > 0 ? ` (line ${lines.join(", ")})` : ""}.`,
  /** @param {string} value */
  mean: (value) => `mean ${value}`,
  /** @param {string} value */
  wettestCell: (value) => `wettest cell ${value}`,
  /** @param {number} count */
  siteCount: (count) => some(count, "site"),
  noPosition: "No position",
  partlyMissing: "partly no data",
  /** @param {number} count */
  moreInFile: (count) => `and ${count.toLocaleString("en")} more in the CSV`,
  saveCsv: "Save CSV",
  saveWorkbook: "Save as an Excel workbook",
  downloadView: "Download this view",
  footprints: "Footprints",
  noFootprints: "No cell in view has a value, so there is no footprint to save.",
  /** @type {(rows: number, most: number) => string} */
  pastExcel: (rows, most) => `This CSV would have about ${some(rows, "row")}, and Excel opens only ${most.toLocaleString("en")}. ` +
    "Zoom in, or save GeoTIFF.",
  saveAnyway: "Save it anyway",

  upload: "Upload files",
  chooseFile: "Upload radar files…",
  dropHere: "Drop your sites (CSV, Excel, Shapefile, KML, GeoJSON) to see them,\nor JMA's files to upload them",
  writeKey: "Write key",
  wrongKey: "The write key is wrong.",
  whereKey: "The server says where its key is when it starts.",
  send: "Upload",
  replace: "Replace",
  /** @type {(product: string, created: number, replaced: number, unchanged: number) => string} */
  stored: (product, created, replaced, unchanged) =>
    `${product}: ${some(created, "new frame")}${replaced ? `, ${replaced} replaced` : ""}${unchanged ? `, ${unchanged} unchanged` : ""}.`,
  /** @param {string} name */
  skipped: (name) => `Skipped ${name}.`,
  /** @param {string} name */
  rejected: (name) => `Rejected ${name}.`,
  /** @param {number} count */
  moreLeftOut: (count) => `And ${some(count, "more file")} that could not be used.`,
};
