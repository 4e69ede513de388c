// Sends an edited watch to the server.
import { ask, Failure, request, urlOf } from "../state/api.js";
import { watchId } from "../state/board.js";
import { bodyOf, readingOf } from "../state/sites.js";
import { columnsOf, draftOf, settingsOf } from "./draft.js";

/** @import { Draft, Watch } from "./draft.js" */

/** A write is never abandoned, since the server might have made it all the same. */
const { signal } = new AbortController();

/** @type {(reason: string, values?: object) => Failure} */
const refusal = (reason, values) => new Failure({ code: "invalidParameter", reason, values }, 400);

/** @param {string} id */
export const deleteWatch = (id) => request(urlOf(`watches/${id}`), signal, undefined, "DELETE");

/**
 * @typedef {{delivered: boolean, status: number | null, error: string | null, refused?: {address: string}[],
 *   warnings?: string[]}} Delivery
 */

/**
 * @param {string} id
 * @returns {Promise<Delivery>}
 */
export const sendTest = (id) => ask(`watches/${id}/test`, {}, signal, undefined, "POST");

/**
 * The settings and the places are two requests. This yields the answer to each that was kept, so that a half can be told of.
 * @param {Draft} edited
 * @param {string[]} fileColumns Those of its new places, if it has any.
 * @returns {AsyncGenerator<Watch>}
 */
export async function* saveWatch(edited, fileColumns) {
  const { id, file, stored } = edited;
  await check(edited);
  const putSettings = () => ask(`watches/${id}`, {}, signal, bodyOf(settingsOf(edited)), "PUT");
  if (!file) {
    yield putSettings();
    return;
  }
  const putPlaces = () => ask(`watches/${id}/places`, readingOf(file), signal, file.body, "PUT");
  if (!stored) {
    const made = await putSettings();
    yield* [made, await putPlaces().catch((failure) => deleteWatch(id).then(() => Promise.reject(failure)))];
    return;
  }

  // After each request, the places must have every column that the rules name.
  const used = columnsOf(draftOf(stored).stages);
  const columns = used.filter((column) => !fileColumns.includes(column));
  if (columns.length > 0 && columnsOf(edited.stages).some((column) => !used.includes(column))) {
    throw refusal("columnsRenamed", { columns });
  }
  for (const put of columns.length > 0 ? [putSettings, putPlaces] : [putPlaces, putSettings]) {
    yield put();
  }
}

/**
 * Refuses what the server would take, but the user cannot mean.
 * @param {Draft} edited
 */
async function check({ id, file, stored, stages, channel, address }) {
  if (!watchId.test(id)) {
    throw refusal("badWatchId");
  }
  if (!file && !stored) {
    throw refusal("noSections");
  }
  if (stages.length > 1 && new Set(stages.map(({ name }) => name).filter(Boolean)).size < stages.length) {
    throw refusal("stageNames");
  }
  if (channel !== "none" && !address) {
    throw refusal("noAddress");
  }
  if (!stored && (await ask("watches", {}, signal)).watches.some((/** @type {Watch} */ watch) => watch.id === id)) {
    throw refusal("watchExists");
  }
}
