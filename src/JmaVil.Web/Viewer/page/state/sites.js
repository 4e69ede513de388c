// The user's own places. Each file stays in the page, and is sent with each question about it.
import { computed } from "../signals-core.mjs";
import { words } from "../words/words.js";
import { ask, Failure } from "./api.js";
import { Resource } from "./resource.js";
import { openCard, state, update } from "./state.js";

/** @import { Feature, Geometry } from "geojson" */
/** @import { Point, SiteFile } from "./state.js" */
/** @typedef {Feature<Geometry | null, {id: string, name?: string, problem?: string, line?: number}>} Site */

/**
 * A file as the server read it.
 * @typedef {object} SiteList
 * @property {SiteFile} file
 * @property {Site[]} features
 * @property {Failure} [failure] Why it could not be read.
 * @property {string} [nameProperty]
 * @property {string[]} [columns]
 * @property {string} [sheet]
 * @property {string[]} [otherSheets] A workbook's sheets that have positions too, and were not read.
 * @property {string[]} [warnings]
 * @property {import("../words/caveats.js").Warning[]} [warningDetails]
 */

let serial = 0;

/**
 * @param {{name: string, body: Blob}} file
 * @returns {SiteFile}
 */
export const numbered = (file) => ({ ...file, serial: ++serial });

/**
 * Opens files beside those that are open. One with the same name is replaced.
 * @param {{name: string, body: Blob}[]} opened
 */
export function openSites(opened) {
  const kept = state.files.filter(({ name }) => !opened.some((file) => file.name === name));
  openCard("sites", { files: [...kept, ...opened.map(numbered)], point: null });
}

/**
 * @param {SiteFile} file
 * @param {Partial<SiteFile>} choices
 */
export const reopen = (file, choices) =>
  update({ files: state.files.map((each) => (each.serial === file.serial ? { ...each, ...choices } : each)) });

/** @param {SiteFile[]} closed */
export function closeSites(closed) {
  const files = state.files.filter((file) => !closed.some((each) => each.serial === file.serial));
  const isLast = files.length === 0;
  update({ files, ...(isLast && { claims: null }), history: isLast && state.history === "sites" ? null : state.history });
}

/**
 * The parameters that tell the server how to read a file.
 * @param {SiteFile} file
 */
export const readingOf = ({ nameProperty, sheet, crs, datum }) => ({ nameProperty, sheet, crs, datum });

export const siteLists = new Resource({
  request: () => state.files.length > 0 && state.files,
  load: (files, signal) => Promise.all(files.map((file) => readList(file, signal))),
});

/** The lists that could be read. */
export const usableLists = computed(() => siteLists.data?.filter(({ failure }) => !failure) ?? []);

/** The sites of all lists, in the order in which `askOfSites` gives its answers. */
export const allSites = computed(() => usableLists.value.flatMap(({ features }) => features));

/** The columns that every list has, and that one question can therefore name. */
export const sharedColumns = computed(() => {
  const [first, ...others] = usableLists.value;
  return first?.columns?.filter((name) => others.every(({ columns }) => columns?.includes(name))) ?? [];
});

/**
 * One bad file leaves the others open.
 * @param {SiteFile} file
 * @param {AbortSignal} signal
 * @returns {Promise<SiteList>}
 */
export async function readList(file, signal) {
  try {
    return { ...(await ask("places", readingOf(file), signal, file.body)), file };
  } catch (error) {
    if (error instanceof Failure && !error.mayPass && error.status < 500) {
      return { file, features: [], failure: error };
    }
    throw error;
  }
}

/**
 * Asks one question of each file. Each answer repeats the warnings of its file's reader, which stand with the file and are taken out.
 * @param {string} path
 * @param {import("./api.js").Query} query
 * @param {SiteFile[]} files
 * @param {AbortSignal} signal
 */
export async function askOfSites(path, query, files, signal) {
  const answers = await Promise.all(files.map((file) => ask(path, { ...query, ...readingOf(file) }, signal, file.body)));
  const said = usableLists.peek().flatMap(({ warnings = [] }) => warnings);
  const warnings = [...new Set(answers.flatMap((each) => each.warnings ?? []))].filter((warning) => !said.includes(warning));
  return { answers, shared: { ...answers[0], warnings, warningDetails: answers.flatMap((each) => each.warningDetails ?? []) } };
}

/**
 * The change of view that chooses a site. A line or an area is then read as a whole, and not at one of its cells.
 * @param {Geometry | null | undefined} geometry
 * @param {string} name
 * @param {Point} [focus] Where the map should look, in a line or an area.
 */
export function choiceOfSite(geometry, name, focus) {
  const [first, second] = positionsOf(geometry);
  if (!geometry || !first) {
    return null;
  }
  const point = (second && focus) ?? first;
  return { point, town: null, name, area: second ? { point, geometry } : null };
}

/** The line or area that is chosen, if the place is no mere point. */
export function chosenArea() {
  const { area, point } = state;
  return area && area.point.lat === point?.lat && area.point.lon === point.lon ? area.geometry : null;
}

/**
 * A report and a link are of one point. So they take one cell of a line or an area, under a name that says so.
 * @param {Point} point
 * @param {string} name
 */
export const choiceOfCell = (point, name) => ({ point, town: null, name: words().cellOf(name), area: null });

/** @param {unknown} value */
export const bodyOf = (value) => new Blob([JSON.stringify(value)]);

/** @param {Site | undefined} site */
export const nameOfSite = (site) => site?.properties.name ?? site?.properties.id ?? "";

/**
 * @param {Site["geometry"] | undefined} geometry
 * @returns {Point[]}
 */
export function positionsOf(geometry) {
  const parts = geometry?.type === "GeometryCollection" ? geometry.geometries : [geometry];
  const numbers = parts.flatMap((each) => (each && "coordinates" in each ? each.coordinates.flat(3) : []));
  return Array.from({ length: numbers.length / 2 }, (_, index) => ({ lon: numbers[2 * index] ?? 0, lat: numbers[2 * index + 1] ?? 0 }));
}
