// The sites' values, the worst first.
import { caveats, swatch } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { colorIn, productLegend } from "../state/legends.js";
import { shown } from "../state/shown.js";
import { allSites, choiceOfSite, nameOfSite } from "../state/sites.js";
import { update } from "../state/state.js";
import { approach } from "../state/subject.js";
import { unseenMinutes } from "../words/caveats.js";
import { labelOf, valueOf } from "../words/labels.js";
import { lengthOf } from "../words/times.js";
import { amount, words } from "../words/words.js";
import { chosenClaims, showClaim, timeOfClaim } from "./claims.js";

/**
 * @typedef {{cells: number, missingCells: number, mean: number | null, max: number | null, maxLat: number | null, maxLon: number | null,
 *   state?: string, time?: string | null, peakTime?: string, spanMinutes?: number, observedMinutes?: number}} Area
 * @typedef {{unit: string, areas: Area[]}} Values
 * @typedef {{site: import("../state/sites.js").Site | undefined, area: Area, value: number | null, isMean: boolean}} Row
 */

const tableLength = 200;

/** What the values are. Undefined for those of one frame. */
function kindOfValues() {
  const claims = chosenClaims();
  if (claims) {
    return claims.isTotal ? "total" : "max";
  }
  return shown.data?.swath?.kind;
}

/** @param {Area} area */
const isChecked = (area) => area.cells > 0 && area.state !== "noTime";

/**
 * What the values are. The table may be cut short, so the sites that were not wholly seen are also counted here.
 * @param {Values} values
 */
export function caption({ areas }) {
  const texts = words();
  const swath = chosenClaims() ? null : shown.data?.swath;
  const unseen = areas.filter(isChecked).map(unseenMinutes).filter((minutes) => minutes > 0);
  const longest = unseen.reduce((most, minutes) => Math.max(most, minutes), 0);
  const undated = areas.filter(({ state }) => state === "noTime").length;
  return html`
    ${swath && html`<p id="sites-measure" class=${swath.kind}>${labelOf(swath)}${swath.isEstimate ? ` (${texts.estimate})` : ""}</p>`}
    ${caveats([
      kindOfValues() && unseen.length > 0 && texts.unseenSites(unseen.length, lengthOf(longest)),
      undated > 0 && texts.claims.undated(undated),
    ])}`;
}

/**
 * Under a total an area counts by its mean, as a catchment does. Anything else counts by its highest value.
 * @param {Values} values
 */
export function table({ unit, areas }) {
  const isTotal = kindOfValues() === "total" && Boolean(chosenClaims() ?? !shown.data?.swath?.peak);
  const worstFirst = areas.map((area, index) => {
    const site = allSites.value[index];
    const isMean = isTotal && Boolean(site?.geometry?.type.endsWith("Polygon")) && area.cells > 1;
    return { site, area, isMean, value: isMean ? area.mean : area.max };
  }).sort((a, b) => weightOf(b) - weightOf(a));
  return html`
    <div class="rows">
      <table><tbody id="site-rows">${worstFirst.slice(0, tableLength).map((each) => row(each, unit))}</tbody></table>
      ${areas.length > tableLength ? html`<p class="quiet">${words().moreInFile(areas.length - tableLength)}</p>` : nothing}
    </div>`;
}

/**
 * A site that was not seen may have been hit, so it comes before those that were seen to be clear, and the less it was seen the sooner.
 * One that could not be checked says nothing about the weather, and comes last.
 * @param {Row} ranked
 */
function weightOf({ value, area }) {
  if (!isChecked(area)) {
    return -2;
  }
  return value || -(area.observedMinutes ?? 0) / (area.spanMinutes || 1);
}

/** @param {Row} ranked */
function whyNoValue({ site, area }) {
  const texts = words();
  if (area.state === "noTime") {
    return texts.claims.noTime;
  }
  if (!site?.geometry) {
    return texts.noPosition;
  }
  return area.cells > 0 ? texts.missing : texts.outside;
}

/**
 * @param {Row} ranked
 * @param {string} unit
 */
function row(ranked, unit) {
  const { site, area, value, isMean } = ranked;
  const texts = words();
  const kind = kindOfValues();
  const claims = chosenClaims();
  const text = value === null ? whyNoValue(ranked) : valueOf(value, unit, kind);
  const isShort = kind && unseenMinutes(area) > 0;
  const unseen = isShort ? texts.unseenFor(lengthOf(unseenMinutes(area))) : area.missingCells > 0 && texts.partlyMissing;
  const notes = [claims && timeOfClaim(area), isMean && area.max !== null && texts.wettestCell(amount(area.max, unit))].filter(Boolean);

  // The totals of claims differ in length, so no one scale of colours fits them.
  const legend = claims ? !claims.isTotal && productLegend.data : shown.data?.legend;
  return html`
    <tr>
      <th scope="row"><button type="button" @click=${() => show(ranked)}>${nameOfSite(site)}</button></th>
      <td class=${value ? "" : "quiet"}>
        ${isMean && value !== null ? texts.mean(text) : text}${notes.map((note) => html`<div class="quiet">${note}</div>`)}${
          caveats([value !== null && unseen])}
      </td>
      <td>${value && legend ? swatch(colorIn(legend, value)) : nothing}</td>
    </tr>`;
}

/** @param {Row} ranked */
function show({ site, area }) {
  const peak = area.maxLat && area.maxLon ? { lat: area.maxLat, lon: area.maxLon } : undefined;
  const place = choiceOfSite(site?.geometry, nameOfSite(site), peak);
  if (chosenClaims()) {
    showClaim(area);
  }
  if (place) {
    update({ ...place, card: "sites", sheet: "half" });
    approach(place.point, chosenClaims() ? 8 : 10);
  }
}
