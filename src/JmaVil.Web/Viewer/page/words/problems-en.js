/** @param {string[]} names */
export const quoted = (names = []) => `“${names.slice(0, 8).join("”, “")}”`;

const toDegrees = "In QGIS or the like, save it again in JGD2011 (EPSG:6668) or WGS 84 (EPSG:4326).";

/**
 * The cause and the remedy of each `reason` that a problem can have, from its `values`. The server's own text is for programmers.
 * @type {Record<string, (values: any) => string>}
 */
export const reasons = {
  unreachable: () => "The server does not answer.",
  tilesFailed: () => "The picture did not load, so the map is shaded as having no data.",
  sketchFailed: () => "The picture did not load, and the report waits for it.",
  gsiFailed: () => "GSI's map did not load. Check the internet connection, or turn it off in the menu.",
  noMap: () => "The map cannot be drawn. It needs a browser with WebGL 2.",
  pageError: () => "The page met an error. Load it again.",
  readKey: () => "The server asks for its read key. Load the page again, and give it.",
  viewTooLarge: () => "This view has too many cells to save. Zoom in, and save again.",

  empty: () => "The file is empty. Check it, and save it again.",
  noRows: () => "It has a header and no rows. Add your sites.",
  noPlaces: () => "It holds no place with a position. Choose a file with latitudes and longitudes, or with shapes.",
  noPositionColumns: ({ columns }) => `It has no column of positions${columns?.length ? `, only ${quoted(columns)}` : ""}. ` +
    "Add “lat” and “lon”, or “mesh”. An address is not enough.",
  ambiguousColumns: ({ columns }) => `The columns ${quoted(columns)} could each be the position. Delete or rename all but one.`,
  badRows: ({ line, value, count }) => `The position cannot be read${count > 1 ? ` in ${count} rows` : ""}` +
    `${line ? `, as ${value ? `“${value}” ` : ""}in line ${line}` : ""}. Write it as 35.6811 or 35°40'52".`,
  projected: ({ crs }) => (crs
    ? `Its coordinate system, ${crs}, is not supported. ${toDegrees}`
    : "Its coordinates are not in degrees. Choose their plane rectangular zone, or save the file again in degrees."),
  tokyoDatum: () => "It is in the old Tokyo datum, which is about 450 m off. The server can convert it.",
  swappedAxes: () => "Its latitudes and longitudes are swapped. Swap them back, and save it again.",
  notText: () => "Its text is in an unknown encoding. Save it as UTF-8.",
  notJson: ({ line }) => `It is not valid JSON${line ? `, at line ${line}` : ""}. Export it again.`,
  badGeometry: () => "One of its shapes cannot be read. Export it again.",
  unsupportedFormat: ({ format }) => `${format ?? "Its format"} is not read. Save it as CSV, Excel, a Shapefile, KML or GeoJSON.`,
  damagedFile: () => "It is damaged or cut short. Save it or fetch it again.",
  missingPart: ({ part }) => `The Shapefile lacks its ${part}. Choose its .shp, .shx, .dbf and .prj together.`,
  encrypted: () => "It has a password. Save it without one.",
  unknownSheet: ({ sheets }) => `That sheet is not among ${quoted(sheets)}. Open the file again.`,
  pastLimit: () => "It has too many places or vertices. Split it, or simplify its shapes.",

  badWatchId: () => "Give the watch a name of up to 64 letters, digits, “-”, “_” and “.”.",
  watchExists: () => "A watch has that name already. Choose another, or edit that one.",
  noSections: () => "Choose a file of sections.",
  stageNames: () => "Give each stage a name of its own.",
  columnsRenamed: ({ columns }) => `The saved stages use ${quoted(columns)}, which the new file lacks. ` +
    "Keep that beside the new columns until the new stages are saved.",
  noAddress: () => "Say where the notices go.",

  notGrib: () => "It holds no GRIB2 data. Choose JMA's files as they came.",
  unsupportedWrapper: () => "It is packed in a format that is not read. Unpack it, and choose the files that it holds.",
  otherProduct: () => "It is a product that this server does not serve.",
  strayBytes: () => "A part of it is no GRIB2, and was passed over.",
  laterVersionStored: () => "A later version of that frame is stored, and stays.",
};
