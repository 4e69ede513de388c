// What is on a report's page.
import { pinNote } from "../cards/reading.js";
import { baseMapCredit, legendKey } from "../controls/legend.js";
import { caveats } from "../controls/parts.js";
import { html, nothing } from "../lit-html.js";
import { linkTo } from "../state/address.js";
import { chosenSwath } from "../state/shown.js";
import { state } from "../state/state.js";
import { product } from "../state/timeline.js";
import { nameOfPoint } from "../state/towns.js";
import { unseenMinutes, unseenOf } from "../words/caveats.js";
import { valueOf } from "../words/labels.js";
import { dateOf, lengthOf, momentOf, momentWithin, spanOf } from "../words/times.js";
import { amount, language, nameOf, words } from "../words/words.js";
import { drawSketch } from "./sketch.js";

/** @import { Episode } from "../cards/history.js" */
/** @import { Evidence, Ring } from "./evidence.js" */

/** As many earlier hits as the page has room for. */
const listLength = 5;

/** As many gaps or outages. */
const mostTimes = 2;

/** @param {Evidence} facts */
export function paper(facts) {
  const { report: texts, mesh } = words();
  const { point, period, site, sketch, legend, isRain, measure } = facts;
  const productName = product.value ? nameOf(product.value) : "";
  const span = `${spanOf(period.from, period.to)} ${state.zone}`;
  const position = `${point.lat.toFixed(5)}°N ${point.lon.toFixed(5)}°E${site.cell?.meshCode ? ` · ${mesh} ${site.cell.meshCode}` : ""}`;
  const mapTitle = isRain ? texts.mapOfTotal : texts.mapOfMax;
  const { zone, report, town, name, threshold, mm, radius, gsi } = state;
  const hit = measure ? { measure: state.measure, mm } : { threshold };
  const link = linkTo({ product: facts.id, point, town, name, ...hit, radius, gsi, zone, report, lang: language() });
  return html`
    <article>
      <header>
        <h1>${texts.title}</h1>
        ${site.test ? html`<p class="test-mark">${texts.testMark}</p>` : nothing}
      </header>
      <dl>
        <dt>${texts.place}</dt><dd><b>${nameOfPoint()}</b> ${position}</dd>
        <dt>${texts.period}</dt><dd>${span}</dd>
        <dt>${words().product}</dt><dd>${productName} · ${words().frames(facts.frameCount)}</dd>
        ${measure ? html`<dt>${words().measure}</dt><dd>${texts.measureInFull(measure)}</dd>` : nothing}
      </dl>
      ${pinNote("")}
      ${caveats([chosenSwath()?.isEstimate && texts.notFilled])}
      <p id="finding">${findingOf(facts, span, measure ? texts.measure(measure) : productName)}</p>
      <figure>
        <figcaption>${mapTitle}</figcaption>
        ${drawSketch(sketch, facts.rings.map(({ km }) => km), mapTitle)}${legendKey(legend, isRain ? "total" : "max")}
      </figure>
      ${peaks(facts)}
      <div class="columns">
        <section id="earlier-hits">${earlierHits(facts)}</section>
        <section id="not-seen"><h2>${texts.notSeen}</h2>${notSeen(facts).map((line) => html`<p>${line}</p>`)}</section>
      </div>
      <section id="limits">
        <h2>${texts.sourceAndLimits}</h2>
        <p>${words().credit} · ${texts.baseMap} ${baseMapCredit()}</p>
        <p>${texts.limits} ${texts.limitsOf[site.unit] ?? ""}</p>
      </section>
      <footer>
        <p>${texts.made(`${momentOf(facts.made.time)} ${state.zone}`)}</p>
        <a id="report-link" href=${link}>${link}</a>
      </footer>
    </article>`;
}

/**
 * One sentence: what the site had, else the nearest ring that reached the threshold, and what was not seen.
 * @param {Evidence} facts
 * @param {string} span
 * @param {string} subject The name of the product, or of the measure.
 */
function findingOf({ rings, site, period, threshold, unit, isRain }, span, subject) {
  const [here] = rings;
  const reached = rings.find(({ max }) => max && max >= threshold);
  const unseen = unseenMinutes(site);
  return words().report.finding({
    span, subject, threshold: amount(threshold, unit),
    here: typeof here?.max === "number" ? amount(here.max, unit) : null,
    total: isRain && typeof here?.total === "number" ? amount(here.total, "mm") : null,
    widestKm: rings.at(-1)?.km ?? 0,
    reached: reached && {
      km: reached.km, value: amount(reached.max ?? 0, unit), peakTime: momentOf(reached.peakTime ?? period.to),
      time: reached.firstHit && !reached.firstHit.startedEarlier ? momentOf(reached.firstHit.start) : null,
    },
    unseen: unseen > 0 ? lengthOf(unseen) : null,
  });
}

/** @param {Evidence} facts */
function peaks({ rings, period, unit, threshold, isRain, measure }) {
  const { report: texts, missing, withinKm } = words();
  const timeOf = (/** @type {string} */ time) => momentWithin(time, period);
  const reachedAt = (/** @type {Episode} */ hit) => (hit.startedEarlier ? texts.beforeThePeriod : timeOf(hit.start));
  const row = (/** @type {Ring} */ { km, max, peakTime, firstHit, total, spanMinutes, observedMinutes = 0 }) => html`
    <tr class=${max && max >= threshold ? "hit" : ""}>
      <th scope="row">${km > 0 ? withinKm(km) : texts.atSite}</th>
      <td>${firstHit ? reachedAt(firstHit) : "–"}</td>
      <td>${max === null ? missing : valueOf(max, unit, measure ? "total" : "max")}</td>
      <td>${max && peakTime ? timeOf(peakTime) : "–"}</td>
      ${isRain ? html`<td>${typeof total === "number" ? amount(total, "mm") : missing}</td>` : nothing}
      <td>${spanMinutes ? percentOf(observedMinutes / spanMinutes) : "–"}</td>
    </tr>`;
  return html`
    <table id="peaks">
      <thead>
        <tr>
          <td></td><th>${texts.reachedAt}</th><th>${measure ? texts.peakOfMeasure : texts.peak}</th><th>${texts.peakTime}</th>
          ${isRain ? html`<th>${texts.highestTotal}</th>` : nothing}<th>${texts.timeSeen}</th>
        </tr>
      </thead>
      <tbody>${rings.map(row)}</tbody>
    </table>`;
}

/**
 * Rounded down, so that 100 % means all, but never down to nothing.
 * @param {number} share
 */
const percentOf = (share) => (share > 0 && share < 0.01 ? "< 1 %" : `${Math.floor(100 * share + 1e-9)} %`);

/** @param {Evidence} facts */
function earlierHits({ earlier, threshold, radiusKm, unit }) {
  const texts = words();
  const where = radiusKm > 0 ? texts.withinKm(radiusKm) : texts.report.atSite;
  const heading = html`<h2>${texts.report.earlierHits} <small>${where} · ≥ ${amount(threshold, unit)}</small></h2>`;
  const place = earlier?.places[0];
  if (!earlier || !place) {
    return html`${heading}<p>${texts.report.nothingEarlier}</p>`;
  }
  const count = place.blindFrames < earlier.frames ? texts.episodeCount(place.episodes.length, place.days) : texts.neverSeen;
  return html`
    ${heading}
    <p>
      ${dateOf(earlier.from)} – ${momentOf(earlier.to)}:
      ${count}${place.episodes.length > listLength ? texts.report.newest(listLength) : ""}
    </p>
    <ol>
      ${place.episodes.slice(-listLength).reverse().map(({ start, end, max }) =>
        html`<li><span>${spanOf(start, end)}</span> <b>${amount(max, unit)}</b></li>`)}
    </ol>`;
}

/** @param {Evidence} facts */
function notSeen({ site, outages, rings, period, earlier, made: { latest } }) {
  const texts = words();
  const atPeak = rings[0]?.seenAtPeak ?? {};
  const blindFrames = earlier?.places[0]?.blindFrames ?? 0;
  if (site.state === "outside") {
    return [texts.outside];
  }
  return [
    texts.report.inPeriod(unseenMinutes(site) > 0 ? unseenOf(site) : texts.report.allSeen),
    outages.gaps.length > 0 && `${texts.outages.noFrames}: ${timesOf(outages.gaps)}`,
    radarDown(site, outages),
    unseenMinutes(atPeak) > 0 && texts.report.behindPeak(unseenOf(atPeak)),
    latest < period.to && texts.report.unfinished(momentOf(latest)),
    earlier && earlier.absentMinutes > 0 && texts.report.beforePeriod(texts.absent(lengthOf(earlier.absentMinutes))),
    blindFrames > 0 && texts.report.beforePeriod(texts.blind(blindFrames)),
  ].filter(Boolean);
}

/**
 * @param {Evidence["site"]} site
 * @param {Evidence["outages"]} outages
 */
function radarDown({ nearestRadar, radarKm = 0, radarDownMinutes }, { radars }) {
  const radar = radars.find(({ id }) => id === nearestRadar);
  if (!radar || !radarDownMinutes) {
    return null;
  }
  return `${words().outages.nearestDown(Math.round(radarKm), lengthOf(radarDownMinutes), nameOf(radar))} ${timesOf(radar.outages)}`;
}

/** @param {{start: string, end: string}[]} spans */
const timesOf = (spans) =>
  words().outages.times(spans.slice(0, mostTimes).map(({ start, end }) => spanOf(start, end)), spans.length - mostTimes);
