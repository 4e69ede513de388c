// The user's sites with their values in what is shown, the worst first.
import { saveButtons } from "../controls/download.js";
import { answer, button, caveats, swatch } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { computed } from "../signals-core.mjs";
import { colorIn } from "../state/legends.js";
import { Resource } from "../state/resource.js";
import { chosenSwath, queryOf, shown } from "../state/shown.js";
import { allSites, askOfSites, choiceOfSite, closeSites, nameOfSite, positionsOf, siteLists, usableLists } from "../state/sites.js";
import { openCard, state, update } from "../state/state.js";
import { approach } from "../state/subject.js";
import { frame } from "../state/timeline.js";
import { unseenMinutes } from "../words/caveats.js";
import { labelOf, valueOf } from "../words/labels.js";
import { lengthOf } from "../words/times.js";
import { amount, words } from "../words/words.js";
import { siteFiles } from "./site-file.js";

/**
 * @typedef {{cells: number, missingCells: number, mean: number | null, max: number | null, maxLat: number | null, maxLon: number | null,
 *   peakTime?: string, spanMinutes?: number, observedMinutes?: number}} Area
 * @typedef {{site: import("../state/sites.js").Site | undefined, area: Area, value: number | null, isMean: boolean}} Row
 */

const tableLength = 200;

/** Without the revision, a span can be saved even while its picture is still being made. */
function valueQuery() {
  const swath = chosenSwath();
  return swath ? queryOf(swath) : frame.value && { time: frame.value.time };
}

const values = new Resource({
  after: shown,
  request: () => usableLists.value.length > 0 && shown.data
    && { product: shown.data.product, query: shown.data.query, files: usableLists.value.map(({ file }) => file) },

  /** @returns {Promise<{unit: string, areas: Area[]}>} */
  async load({ product, query, files }, signal) {
    const { answers, shared } = await askOfSites(`${product}/stats`, query, files, signal);
    return { ...shared, areas: answers.flatMap(({ areas }) => areas) };
  },
});

/**
 * Under a total an area counts by its mean, as a catchment does. Anything else counts by its highest value.
 */
const worstFirst = computed(() => {
  const isTotal = shown.data?.swath?.kind === "total";
  return (values.data?.areas ?? []).map((area, index) => {
    const site = allSites.value[index];
    const isMean = isTotal && Boolean(site?.geometry?.type.endsWith("Polygon")) && area.cells > 1;
    return { site, area, isMean, value: isMean ? area.mean : area.max };
  }).sort((a, b) => weightOf(b) - weightOf(a));
});

/**
 * A site that was not seen may have been hit, so it comes before those that were seen to be clear, and the less it was seen the sooner.
 * One that has no cell says nothing about the weather, and comes last.
 * @param {Row} ranked
 */
function weightOf({ value, area: { cells, spanMinutes = 0, observedMinutes = 0 } }) {
  if (cells === 0) {
    return -2;
  }
  return value || -observedMinutes / (spanMinutes || 1);
}

/** @type {import("./sheet.js").Card} */
export const sitesCard = {
  name: "sites",
  kind: "list",
  isOpen: () => state.files.length > 0,
  close: () => closeSites(state.files),
  draw: () => html`
    <h2>${words().cards.sites}</h2>
    ${answer(siteLists, (lists) => html`
      ${siteFiles(lists)}
      ${usableLists.value.length === 0 ? nothing : html`
        <div class="buttons">
          ${button("sites-history", words().whenSitesHit, () => openCard("history", { history: "sites" }))}
          ${saveButtons("save-sites", tables)}
        </div>
        ${answer(values, caption, table)}`}`)}`,
};

/**
 * What the values are. The table may be cut short, so the sites that were not wholly seen are also counted here.
 * @param {{areas: Area[]}} found
 */
function caption({ areas }) {
  const texts = words();
  const swath = shown.data?.swath;
  const unseen = areas.filter(({ cells }) => cells > 0).map(unseenMinutes).filter((minutes) => minutes > 0);
  const longest = unseen.reduce((most, minutes) => Math.max(most, minutes), 0);
  return html`
    ${swath && html`<p id="sites-measure" class=${swath.kind}>${labelOf(swath)}${swath.isEstimate ? ` (${texts.estimate})` : ""}</p>`}
    ${caveats([swath && unseen.length > 0 && texts.unseenSites(unseen.length, lengthOf(longest))])}`;
}

/** @param {{unit: string}} found */
function table({ unit }) {
  const rest = worstFirst.value.length - tableLength;
  return html`
    <div class="rows">
      <table><tbody id="site-rows">${worstFirst.value.slice(0, tableLength).map((each) => row(each, unit))}</tbody></table>
      ${rest > 0 ? html`<p class="quiet">${words().moreInFile(rest)}</p>` : nothing}
    </div>`;
}

/**
 * @param {Row} ranked
 * @param {string} unit
 */
function row({ site, area, value, isMean }, unit) {
  const texts = words();
  const kind = shown.data?.swath?.kind;
  function show() {
    const peak = area.maxLat && area.maxLon ? { lat: area.maxLat, lon: area.maxLon } : undefined;
    const place = choiceOfSite(site?.geometry, nameOfSite(site), peak);
    if (place) {
      update({ ...place, card: "sites", sheet: "half" });
      approach(place.point, 10);
    }
  }

  const whyNone = area.cells > 0 ? texts.missing : texts[site?.geometry ? "outside" : "noPosition"];
  const text = value === null ? whyNone : valueOf(value, unit, kind);
  const isShort = kind && unseenMinutes(area) > 0;
  const unseen = isShort ? texts.unseenFor(lengthOf(unseenMinutes(area))) : area.missingCells > 0 && texts.partlyMissing;
  const wettest = isMean && area.max !== null && html`<div class="quiet">${texts.wettestCell(amount(area.max, unit))}</div>`;
  return html`
    <tr>
      <th scope="row"><button type="button" @click=${show}>${nameOfSite(site)}</button></th>
      <td class=${value ? "" : "quiet"}>
        ${isMean && value !== null ? texts.mean(text) : text}${wettest || nothing}${caveats([value !== null && unseen])}
      </td>
      <td>${value ? swatch(colorIn(shown.data?.legend, value)) : nothing}</td>
    </tr>`;
}

/** A table for each list, with the list's own columns. */
function tables() {
  const query = valueQuery();
  if (!query) {
    return [];
  }
  return usableLists.value.map(({ file, features }) => {
    const isPoints = features.every(({ geometry }) => positionsOf(geometry).length <= 1);
    const path = `${state.product}/${isPoints ? "points" : "stats"}`;
    return { path, query: { ...query, tz: state.zone, keepColumns: isPoints ? undefined : true }, file };
  });
}
