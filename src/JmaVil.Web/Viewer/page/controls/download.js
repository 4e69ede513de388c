import { html } from "../lit-html.js";
import { Failure, jsonOf, request, urlOf } from "../state/api.js";
import { dismiss, notify } from "../state/notices.js";
import { shown } from "../state/shown.js";
import { readingOf } from "../state/sites.js";
import { state } from "../state/state.js";
import { explain } from "../words/problems.js";
import { words } from "../words/words.js";
import { button, part } from "./parts.js";

/** A sheet's rows, less the header. */
const excelRows = 1_048_575;

/** The least that a value above nothing can be. */
const leastValue = 0.01;

/** A notice about a download goes when the user has changed what would be saved. */
const about = () => [state.bounds, state.product, state.time, state.swath, state.span, state.files];

const bboxInView = () => state.bounds?.map((degrees) => degrees.toFixed(4)).join(",");

/**
 * Saves the cells in view.
 * @param {"tif" | "csv"} type
 */
export function saveView(type) {
  if (!shown.data) {
    return;
  }
  const url = urlOf(`${shown.data.product}/extract.${type}`, { ...shown.data.query, bbox: bboxInView() });
  const cells = cellsInView(shown.data.grid);
  attempt(async (signal) => {
    // An extract may be hundreds of megabytes, which the browser streams to disk if it fetches them itself. This is only a trial.
    await request(url, signal).catch((/** @type {Failure} */ failure) => {
      throw failure.problem.code === "queryTooLarge" ? new Failure({ ...failure.problem, reason: "viewTooLarge" }) : failure;
    });
    if (type === "csv" && cells > excelRows) {
      notify({ say: () => words().pastExcel(cells, excelRows), about, action: { label: () => words().saveAnyway, run: () => offer(url) } });
    } else {
      offer(url);
    }
  });
}

/** Saves the outlines of each of the legend's classes in view, as GeoJSON. */
export function saveFootprints() {
  if (!shown.data) {
    return;
  }
  const { product, query, legend } = shown.data;
  const thresholds = legend.classes.map(({ from }) => from || leastValue).join(",");
  attempt(async (signal) => {
    const response = await request(urlOf(`${product}/footprint`, { ...query, thresholds, bbox: bboxInView(), tz: state.zone }), signal);
    const { features } = await jsonOf(response.clone());
    if (features.length === 0) {
      notify({ say: () => words().noFootprints, about });
    } else {
      await offerAnswer(response);
    }
  });
}

/**
 * A table that the API gives as CSV and as a workbook.
 * @typedef {object} Table
 * @property {string} path Without its extension.
 * @property {import("../state/api.js").Query} query
 * @property {import("../state/state.js").SiteFile} [file] The places that it is about.
 */

/**
 * @param {string} id
 * @param {() => Table[]} tables They are named at the press, when a field that was just left has taken effect.
 */
export function saveButtons(id, tables) {
  const saveAs = (/** @type {string} */ type) => () => tables().forEach(({ path, query, file }) => save(`${path}.${type}`, query, file));
  return html`
    ${button(id, words().saveCsv, saveAs("csv"))}
    <button id="${id}-xlsx" type="button" title=${words().saveWorkbook} @click=${saveAs("xlsx")}>Excel</button>`;
}

/**
 * Saves an answer under the name that the server gives it.
 * @param {string} path
 * @param {import("../state/api.js").Query} query
 * @param {import("../state/state.js").SiteFile} [file] The places that it is about.
 */
export function save(path, query, file) {
  attempt(async (signal) => {
    const response = await request(urlOf(path, { ...query, ...(file && readingOf(file)) }), signal, file?.body);
    await offerAnswer(response, file?.name.replace(/\.\w+$/, ""));
  });
}

/**
 * @param {Response} response
 * @param {string} [prefix] What the file's name starts with.
 */
async function offerAnswer(response, prefix) {
  const given = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1];
  const name = given ?? new URL(response.url).pathname.split("/").slice(-2).join("-");
  const href = URL.createObjectURL(await response.blob());
  offer(href, prefix ? `${prefix}-${name}` : name);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Runs a download, and shows its failure on the page.
 * @param {(signal: AbortSignal) => Promise<void>} download
 */
async function attempt(download) {
  const done = new AbortController();
  dismiss();
  try {
    await download(done.signal);
  } catch (error) {
    const failure = Failure.of(error);
    const action = failure.mayPass ? { label: () => words().tryAgain, run: () => attempt(download) } : undefined;
    notify({ say: () => explain(failure), about, action });
  } finally {
    done.abort();
    part("settings").hidePopover();
  }
}

/**
 * @param {string} href
 * @param {string} download The file's name, unless the server gives one.
 */
function offer(href, download = "") {
  Object.assign(document.createElement("a"), { href, download }).click();
}

/** @param {import("../state/shown.js").Shown["grid"]} grid */
function cellsInView({ bbox, latStep, lonStep }) {
  const [west, south, east, north] = state.bounds ?? bbox;
  /** @type {(low: number, high: number, start: number, end: number, step: number) => number} */
  const along = (low, high, start, end, step) =>
    Math.max(0, Math.ceil((Math.min(high, end) - start) / step) - Math.floor((Math.max(low, start) - start) / step));
  return along(west, east, bbox[0], bbox[2], lonStep) * along(south, north, bbox[1], bbox[3], latStep);
}
