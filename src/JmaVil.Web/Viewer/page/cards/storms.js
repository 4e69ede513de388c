// The strongest storms.
import { thresholdField } from "../controls/fields.js";
import { answer, numberChoice, swatch } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { colorIn, productLegend } from "../state/legends.js";
import { shown } from "../state/shown.js";
import { state, update } from "../state/state.js";
import { hasStayed, stillKmh, storms, trackOf, tracks } from "../state/storms.js";
import { approach } from "../state/subject.js";
import { amount, count, words } from "../words/words.js";

const listLength = 50;

/** @type {import("./sheet.js").Card} */
export const stormsCard = {
  name: "storms",
  kind: "list",
  isOpen: () => state.storms,
  close: () => update({ storms: false }),
  draw() {
    const texts = words();
    const hours = [1, 3, 6, 24].map((each) => /** @type {[number, string]} */ ([each, texts.hours(each)]));
    return html`
      <h2>${texts.cards.storms}</h2>
      <div class="fields">${thresholdField()}${numberChoice("tracks", texts.tracks, [[0, texts.off], ...hours])}</div>
      ${answer(storms, found, list)}
      <div id="track-status">${storms.data && answer(tracks, () => nothing)}</div>`;
  },
};

/** @param {import("../state/storms.js").Storms} found */
function found({ features, threshold, unit }) {
  const ofWhen = shown.data?.swath?.kind === "total" ? words().inLastFrame : "";
  return html`<p id="storm-count" class="found">${words().stormCount(features.length, amount(threshold, unit))}${ofWhen}</p>`;
}

/** @param {import("../state/storms.js").Storms} found */
function list({ features, unit }) {
  const texts = words();
  return html`
    <ol id="storm-list" class="rows">
      ${features.slice(0, listLength).map(({ properties }) => row(properties, unit))}
      ${features.length > listLength ? html`<li class="quiet">${texts.weakerStorms(features.length - listLength)}</li>` : nothing}
    </ol>
    <p class="quiet">${texts.smallStorms}</p>`;
}

/**
 * @param {import("../state/storms.js").Storm} storm
 * @param {string} unit
 */
function row(storm, unit) {
  const { max, maxLat: lat, maxLon: lon, areaKm2, echoTopKm, vilDensity } = storm;

  // The tracks come after the storms. Their line is kept free meanwhile, so that no row moves from under the pointer.
  const hasMotion = !shown.data?.swath && state.tracks > 0;
  const facts = [
    `${count(Math.round(areaKm2))} km² · ${lat.toFixed(1)}°N ${lon.toFixed(1)}°E`,
    hasMotion && (motionOf(trackOf(storm, tracks.data?.features ?? []), true) || "\u00a0"),
    echoTopKm && `${words().echoTop} ${echoTopKm} km${vilDensity ? ` · ${vilDensity.toFixed(1)} g/m³` : ""}`,
  ];
  function show() {
    update({ point: { lat, lon }, town: null, name: null, area: null, card: "storms", sheet: "half" });
    approach({ lat, lon }, 8);
  }
  return html`
    <li><button type="button" @click=${show}>
      ${swatch(colorIn(productLegend.data, max))}<b>${amount(max, unit)}</b><span class="quiet">${facts.filter(Boolean).join("\n")}</span>
    </button></li>`;
}

/**
 * Empty for a storm that was seen only once.
 * @param {import("../state/storms.js").Track | undefined} track
 * @param {boolean} isBrief Whether it must fit on one line of the list.
 */
export function motionOf(track, isBrief = false) {
  const { speedKmh = null, bearing = null } = track?.properties ?? {};
  if (!track || speedKmh === null || bearing === null) {
    return "";
  }
  const texts = words();
  if (speedKmh < stillKmh || (isBrief && hasStayed(track.properties))) {
    return texts.still;
  }
  const say = hasStayed(track.properties) ? texts.stayed : texts.moved;
  return say(texts.compass[Math.round(bearing / 45) % 8] ?? "", Math.round(speedKmh));
}
