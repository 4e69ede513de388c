// The value at the pin, kept up to date as the frame changes.
import { answer, button, caveats } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { ask } from "../state/api.js";
import { Resource } from "../state/resource.js";
import { chosenSwath, periodOf, shown } from "../state/shown.js";
import { bodyOf, choiceOfCell, chosenArea } from "../state/sites.js";
import { openCard, state, update } from "../state/state.js";
import { loadTracks, trackOf, tracksUpTo } from "../state/storms.js";
import { currentThreshold, currentTime, framePeriod, isRain } from "../state/timeline.js";
import { foundPlace, nameOfPoint } from "../state/towns.js";
import { labelOf, valueOf } from "../words/labels.js";
import { hour, lastMoment, momentOf, shifted, spanOf, toField } from "../words/times.js";
import { amount, count, language, positionOf, words } from "../words/words.js";
import { rainChart } from "./rain.js";
import { seriesChart } from "./series.js";
import { motionOf } from "./storms.js";

/**
 * @typedef {object} ReadingFacts
 * @property {string} unit
 * @property {boolean} test
 * @property {number} [lower]
 * @property {number} [upper]
 * @property {string} [peakTime]
 * @property {number | null} [observedValue] Under an estimate, the highest that the frames themselves had.
 * @property {number} [spanMinutes]
 * @property {number} [observedMinutes]
 * @property {string} [nearestRadar]
 * @property {number} [radarKm]
 * @property {number | null} [radarDownMinutes]
 * @property {{lat: number, lon: number, meshCode?: string, sourceMetres?: number}} [cell]
 */

/** @typedef {import("../state/api.js").Sample & ReadingFacts} Reading */

const reading = new Resource({
  after: shown,
  request: () => state.point && !chosenArea() && shown.data
    && { product: shown.data.product, query: { ...state.point, ...shown.data.query, radars: true } },

  /** @returns {Promise<Reading>} */
  load: ({ product, query }, signal) => ask(`${product}/point`, query, signal),
});

const areaReading = new Resource({
  after: shown,
  request: () => chosenArea() && shown.data && { product: shown.data.product, query: shown.data.query, geometry: chosenArea() },

  /** @returns {Promise<import("./site-table.js").Area & {unit: string}>} */
  async load({ product, query, geometry }, signal) {
    const { areas, ...shared } = await ask(`${product}/stats`, { ...query, radars: true }, signal, bodyOf(geometry));
    return { ...shared, ...areas[0] };
  },
});

/** The storm that the pin is in, whether or not the map outlines storms. */
const motion = new Resource({
  request() {
    const { cell, value } = reading.data ?? {};
    if (!cell || !value || value < currentThreshold() || !shown.data || shown.data.swath) {
      return null;
    }
    const bbox = [cell.lon - 1e-4, cell.lat - 1e-4, cell.lon + 1e-4, cell.lat + 1e-4].map((degrees) => degrees.toFixed(6)).join();
    return { ...tracksUpTo(shown.data, state.tracks || 3), bbox };
  },
  async load({ product, query, bbox }, signal) {
    const [{ features: [storm] }, tracks] = await Promise.all([
      ask(`${product}/storms`, { time: query.to, threshold: query.threshold, bbox }, signal),
      loadTracks({ product, query: { ...query, bbox } }, signal),
    ]);
    const justBefore = Date.parse(query.to) - framePeriod();
    const wasSeenBefore = tracks.frames > 1 && tracks.gaps.every(({ to }) => Date.parse(to) < justBefore);
    return { isStorm: Boolean(storm), track: storm && trackOf(storm.properties, tracks.features), wasSeenBefore };
  },
});

/** @type {import("./sheet.js").Card} */
export const readingCard = {
  name: "reading",
  isOpen: () => Boolean(state.point),
  close: () => update({ point: null, town: null, name: null, history: state.history === "point" ? null : state.history }),
  draw: () => html`
    <h2 id="place-name">${nameOfPoint() ?? (state.point && positionOf(state.point))}</h2>
    ${pinNote()}
    <div id="answer">${chosenArea() ? answer(areaReading, areaValue, areaDetails) : answer(reading, pointValue, pointDetails)}</div>
    <div id="motion">${answer(motion, stormHere)}</div>
    <div class="buttons">
      ${button("point-history", words().whenHit, () => openCard("history", { history: "point" }))}
      ${button("point-report", words().report.open, openReport)}
    </div>
    <div id="series">${shown.status === "failed" || chosenArea() ? nothing : chart()}</div>`,
};

const chart = () => (isRain() ? rainChart() : seriesChart());

/** @param {NonNullable<typeof motion.data>} found */
function stormHere({ isStorm, track, wasSeenBefore }) {
  if (!isStorm) {
    return nothing;
  }
  const moved = motionOf(track);
  if (moved) {
    return words().stormHere(moved);
  }
  return wasSeenBefore ? words().newStorm : words().stormUnseenBefore;
}

/**
 * Says that the pin is only the town's one point. For a ward that may be far off.
 * @param {string} advice What to do about it. Paper cannot be tapped.
 */
export function pinNote(advice = words().tapOwnPlace) {
  const { town, ward } = foundPlace.value ?? {};
  if (!town) {
    return nothing;
  }
  if (ward) {
    return html`<div class="pin-note">${caveats([words().wardPin(ward[language()], town[language()]) + advice])}</div>`;
  }
  return html`<p class="pin-note quiet">${words().townPin}${advice}</p>`;
}

/**
 * @param {number | null} value
 * @param {string} unit
 * @param {boolean} isOutside
 * @param {string} note
 */
function headline(value, unit, isOutside, note) {
  const texts = words();
  const swath = shown.data?.swath;
  const whyNone = isOutside ? texts.outside : texts.missing;
  return html`
    ${swath && html`<p id="measure" class=${swath.kind}>${labelOf(swath)}${swath.isEstimate ? ` (${texts.estimate})` : ""}</p>`}
    <p>
      <output id="value">${value === null ? whyNone : valueOf(value, unit, swath?.kind)}</output>
      <span id="class" class="quiet">${note}</span>
    </p>`;
}

/** @param {Reading} here */
const pointValue = ({ value, unit, state: seen, lower, upper }) =>
  headline(value, unit, seen === "outside", typeof lower === "number" ? words().classOf(lower, upper) : "");

/** @param {NonNullable<typeof areaReading.data>} area */
const areaValue = ({ max, unit, cells }) => headline(max, unit, cells === 0, max === null ? "" : words().highestOfCells(count(cells)));

/** @param {NonNullable<typeof areaReading.data>} area */
function areaDetails({ mean, max, unit, missingCells, peakTime }) {
  const hasMean = mean !== null && !shown.data?.swath?.peak && unit !== "days";
  const details = [hasMean && words().mean(amount(mean, unit)), max && peakTime && words().peakAt(momentOf(peakTime))];
  return html`
    ${caveats([max !== null && missingCells > 0 && words().cellsMissing(count(missingCells))])}
    <p id="place" class="quiet">${details.filter(Boolean).join("\n")}</p>`;
}

/** @param {Reading} here */
function pointDetails({ value, unit, peakTime, cell, observedValue }) {
  const texts = words();
  const swath = shown.data?.swath;
  const where = [nameOfPoint() && state.point && positionOf(state.point), cell?.meshCode && `${texts.mesh} ${cell.meshCode}`];
  const details = [
    where.filter(Boolean).join(" · "),
    cell?.sourceMetres === 1000 && texts.coarseSource,
    value && peakTime && swath?.kind === "max" && texts.peakAt(momentOf(peakTime)),
    value && peakTime && swath?.peak && texts.peakHours(spanOf(shifted(peakTime, -swath.peak * hour), peakTime)),
    swath?.isEstimate && typeof observedValue === "number" && texts.observed(valueOf(observedValue, unit)),
  ];
  return html`<p id="place" class="quiet">${details.filter(Boolean).join("\n")}</p>`;
}

/** A report of the swath that is shown, or else of the frame's day. That of a line or an area is of its highest cell. */
function openReport() {
  const swath = chosenSwath();
  const time = currentTime();
  const { maxLat, maxLon } = areaReading.data ?? {};
  const point = maxLat && maxLon ? { lat: maxLat, lon: maxLon } : state.point;
  const cell = chosenArea() && point && choiceOfCell(point, state.name ?? "");
  const report = swath ? periodOf(swath) : time && toField(lastMoment(time)).slice(0, 10);
  const measure = swath?.peak && { measure: `total:${swath.peak}h` };
  update({ ...cell, ...measure, report, playing: false });
}
