import { quoted } from "./problems-en.js";

/**
 * Each `reason` that a warning can have, from its `values`, in terms of the page. The server's own text names parameters.
 * @type {Record<string, (values: any) => string>}
 */
export const warnings = {
  movedFromTokyoDatum: ({ files }) => `Converted from the old Tokyo datum${files?.length ? `: ${quoted(files)}` : ""}. ` +
    "Remote islands may still be hundreds of metres off.",
  tokyoDatumInNote: ({ note }) => `“${note}” mentions the old Tokyo datum. If the positions are in it, they are shown about 450 m off.`,
  unknownDatumCodes: ({ column, codes }) => `The column “${column}” has datum codes that are not known: ${quoted(codes)}. ` +
    "Positions in the old Tokyo datum are shown about 450 m off.",
  assumedDegrees: () => "The file does not say that it is in degrees. It looks so, and was read so.",
  northingColumn: ({ column }) => `The column “${column}” was read as the northing, as surveyors write it.`,
  outsideJapan: () => "Its positions are outside Japan. Check its coordinate system.",
  noPositions: ({ columns }) => `No row has a position in ${quoted(columns)}. If these hold formulas, open it in Excel and save it.`,
  wholeDegrees: () => "Every position is a whole number of degrees, and may be 100 km off.",
  mixedAngleForms: () => "Latitude and longitude are headed in different forms, so one of them may be up to 100 km off.",
  minutesInNote: ({ note }) => `“${note}” mentions minutes and seconds, but the positions were read as decimals.`,
  textAfterFence: ({ line }) => `Not read: the text from line ${line} on.`,
  otherSheets: ({ sheets }) => `Not read: the sheets ${quoted(sheets)}, which have positions too.`,
  hiddenSheets: ({ sheets }) => `Not read: the hidden sheets ${quoted(sheets)}.`,
  hiddenSheetRead: ({ sheet }) => `The sheet that was read, “${sheet}”, is hidden.`,
  hiddenRows: ({ count, line }) => `Hidden rows were read too: ${count}, from line ${line}.`,
  networkLink: () => "Not read: its links to other files.",
  addressesOnly: ({ count }) => `Placemarks with only an address have no position: ${count}.`,
  unknownEncoding: ({ encoding }) => `Its .cpg names an encoding that is not known, “${encoding}”, so its names may be garbled.`,
  noDbf: () => "The Shapefile has no .dbf, so its places have no names.",
  shapefileCopies: ({ files }) => `Left out, as copies of a Shapefile in the same zip: ${quoted(files)}.`,
  filesWithoutPositions: ({ files }) => `Left out of the zip, since they have no positions: ${quoted(files)}.`,
  unreadFiles: ({ files }) => `Left out of the zip, since they cannot be read: ${quoted(files)}.`,
  moreWarnings: () => "There are more warnings. Open fewer files to see them.",
};
