// When the pin, or each of the user's sites, was hit.
import { saveButtons } from "../controls/download.js";
import { answer, icon, swatch } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { computed } from "../signals-core.mjs";
import { ask } from "../state/api.js";
import { colorIn, productLegend } from "../state/legends.js";
import { hoursBehind } from "../state/measures.js";
import { Resource } from "../state/resource.js";
import {
  allSites, askOfSites, bodyOf, choiceOfCell, choiceOfSite, chosenArea, nameOfSite, numbered, siteLists, usableLists,
} from "../state/sites.js";
import { state, update } from "../state/state.js";
import { approach } from "../state/subject.js";
import { goTo, periodOfFrames, product, products } from "../state/timeline.js";
import { nameOfPoint } from "../state/towns.js";
import { isOnGrid } from "../words/caveats.js";
import { datesOf, hour, shifted, spanOf } from "../words/times.js";
import { amount, positionOf, words } from "../words/words.js";
import { chosenMeasure, historyFields, historyQuery, isReversed } from "./history-fields.js";
import { pinNote } from "./reading.js";

/** @import { Seen } from "../words/caveats.js" */
/** @typedef {{max: number, maxTime: string, maxLat: number, maxLon: number} & Seen} Peak With how much of a measure's span was seen. */
/** @typedef {{start: string, end: string, startedEarlier?: boolean} & Peak} Episode */
/** @typedef {{outside?: boolean, state?: string, blindFrames: number, days: number, episodes: Episode[]}} Place */
/** @typedef {{unit: string, from: string, to: string, frames: number, absentMinutes: number, places: Place[]}} History */

const listLength = 200;

const isOfSites = () => state.history === "sites";
const isOpen = () => (isOfSites() ? state.files.length > 0 : Boolean(state.history && state.point));

const history = new Resource({
  after: products,
  request() {
    const files = isOfSites() ? usableLists.value.map(({ file }) => file) : null;
    if (!isOpen() || !product.value || files?.length === 0 || isReversed()) {
      return null;
    }
    const area = files ? null : chosenArea();
    return { path: `${product.value.id}/episodes`, query: { ...historyQuery(), ...(files || area ? {} : state.point) }, files, area };
  },
  refreshOn: () => state.loads,

  /** @returns {Promise<History>} */
  async load({ path, query, files, area }, signal) {
    if (!files) {
      return ask(path, query, signal, area ? bodyOf(area) : undefined);
    }
    const { answers, shared } = await askOfSites(path, query, files, signal);
    return { ...shared, places: answers.flatMap(({ places }) => places) };
  },
});

const newestFirst = computed(() => (history.data?.places ?? [])
  .flatMap(({ episodes }, index) => episodes.map((episode) => ({ episode, site: isOfSites() ? allSites.value[index] : undefined })))
  .sort((a, b) => Date.parse(b.episode.start) - Date.parse(a.episode.start)));

/** @type {import("./sheet.js").Card} */
export const historyCard = {
  name: "history",
  kind: "past",
  isOpen,
  close: () => update({ history: null }),
  draw: () => html`
    <h2><span class="title">${words().cards.history}</span> <span id="history-of" class="quiet">${subjectName()}</span></h2>
    ${isOfSites() ? nothing : pinNote()}
    ${historyFields(html`<div class="buttons">${saveButtons("save-history", tables)}</div>`)}
    ${outcome()}`,
};

function outcome() {
  if (isReversed()) {
    return html`<p class="warning" role="alert">${words().reversed}</p>`;
  }
  return isOfSites() ? answer(siteLists, () => answer(history, found, list)) : answer(history, found, list);
}

function subjectName() {
  if (isOfSites()) {
    return usableLists.value.map(({ file }) => file.name).join(", ");
  }
  return nameOfPoint() ?? (state.point && positionOf(state.point));
}

/** @param {History} past */
function list(past) {
  const rest = newestFirst.value.length - listLength;
  return html`
    <ol id="episodes" class="rows dated">
      ${newestFirst.value.slice(0, listLength).map(({ episode, site }) => row(episode, site, past.unit))}
      ${rest > 0 ? html`<li class="quiet">${words().moreInFile(rest)}</li>` : nothing}
    </ol>`;
}

/** @param {History} past */
function found({ places, from, to, frames }) {
  const texts = words();
  const wasSeen = places.some((place) => isOnGrid(place) && place.blindFrames < frames);
  const hit = places.filter(({ episodes }) => episodes.length > 0);
  const result = isOfSites()
    ? texts.sitesHit(hit.length, places.length)
    : texts.episodeCount(hit[0]?.episodes.length ?? 0, hit[0]?.days ?? 0);
  return html`
    <div id="history-summary" role="status">
      <p class="found">${wasSeen ? result : texts.neverSeen}</p>
      <p class="quiet">${datesOf(from, to)} · ${texts.frames(frames)}</p>
    </div>`;
}

/**
 * An episode shows as its swath. One of a measure shows as the total that led up to its peak.
 * @param {Episode} episode
 */
function viewOf({ start, end, maxTime }) {
  const [from, to, peak] = [shifted(start, 0), shifted(end, 0), shifted(maxTime, 0)];
  const measure = chosenMeasure();
  if (measure) {
    const swath = hoursBehind(measure);
    return { view: { time: peak, span: null, swath, total: true, peak: 0 }, report: `${shifted(peak, -swath * hour)}--${peak}` };
  }
  return { view: { time: to, span: `${from}--${to}`, total: false, days: false }, report: periodOfFrames(from, to) };
}

/**
 * @param {Episode} episode
 * @param {import("../state/sites.js").Site | undefined} site
 * @param {string} unit
 */
function row(episode, site, unit) {
  const { view, report } = viewOf(episode);
  const peak = { lat: episode.maxLat, lon: episode.maxLon };
  const place = site && choiceOfSite(site.geometry, nameOfSite(site), peak);
  const isShown = state.time === view.time && state.span === view.span && (!place || state.name === place.name);
  function show() {
    goTo(view.time, { ...view, ...place, card: "history", sheet: "half" });
    approach(state.point ?? peak, 8);
  }
  function openReport() {
    const isArea = place ? place.area : chosenArea();
    update({ ...(isArea ? choiceOfCell(peak, (place ?? state).name ?? "") : place), report, playing: false });
  }
  const label = words().report.open;
  return html`
    <li>
      <button class="episode" type="button" aria-pressed=${isShown} @click=${show}>
        ${chosenMeasure() ? nothing : swatch(colorIn(productLegend.data, episode.max))}
        <span>${spanOf(episode.start, episode.end)} ${site && html`<span class="quiet">${nameOfSite(site)}</span>`}</span>
        <b>${amount(episode.max, unit)}</b>
      </button>
      <button class="report" type="button" title=${label} aria-label=${label} @click=${openReport}>
        ${icon("M5 2.5h7l3 3v12H5zM8 9.5h4M8 13h4")}
      </button>
    </li>`;
}

function tables() {
  const path = `${state.product}/episodes`;
  const area = chosenArea();
  if (isOfSites()) {
    return usableLists.value.map(({ file }) => ({ path, query: { ...historyQuery(), keepColumns: true }, file }));
  }
  if (area) {
    return [{ path, query: historyQuery(), file: numbered({ name: `${state.name}.geojson`, body: bodyOf(area) }) }];
  }
  return [{ path, query: { ...historyQuery(), ...state.point } }];
}
