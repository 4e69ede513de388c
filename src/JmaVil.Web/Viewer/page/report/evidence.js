// What a report says, from the server.
import { chosenMeasure, hitQuery } from "../cards/history-fields.js";
import { tilesOfTotal, tileUrlOf } from "../map/picture.js";
import { ask } from "../state/api.js";
import { legendOf } from "../state/legends.js";
import { loadOutages } from "../state/outages.js";
import { Resource } from "../state/resource.js";
import { afterStart, pin } from "../state/shown.js";
import { state } from "../state/state.js";
import { framePeriod, isRain, product, products, serverNow } from "../state/timeline.js";
import { day, endsOf, fromField, instantOf, shifted } from "../words/times.js";
import { loadSketch, zoomFor } from "./sketch.js";

/** @import { Episode, History } from "../cards/history.js" */
/** @import { Reading } from "../cards/reading.js" */
/** @import { Query } from "../state/api.js" */

/**
 * The site itself, at 0 km, or all within a distance of it.
 * @typedef {object} Ring
 * @property {number} km
 * @property {number | null} max That of the report's measure, if it has one. Null if it was not seen at all.
 * @property {string} [peakTime]
 * @property {import("../words/caveats.js").Seen} [seenAtPeak] A measure's span may begin before the report's period.
 * @property {Episode} [firstHit] The first episode of the period at the report's threshold.
 * @property {number | null} [total] For rain, that of its wettest cell.
 * @property {number} [spanMinutes]
 * @property {number} [observedMinutes]
 */

/** @typedef {NonNullable<typeof evidence.data>} Evidence */

/**
 * The distances that a report looks within. The history's radius is one, so that the hit which it found is in the report.
 * @param {number} radiusKm
 */
const distancesWith = (radiusKm) => [...new Set([0, 1, 3, 10, radiusKm])].sort((a, b) => a - b);

/** @param {string} report */
function periodOf(report) {
  if (report.includes("--")) {
    return endsOf(report);
  }
  const from = fromField(`${report}T00:00`);
  return { from, to: shifted(from, day) };
}

/** A report holds still: it is not asked again when frames come. */
export const evidence = new Resource({
  after: products,
  request: () => state.report && state.point && product.value && {
    id: product.value.id, point: state.point, query: { time: afterStart(state.report), tz: state.zone },
    period: periodOf(state.report), measure: chosenMeasure(), hit: hitQuery(), radiusKm: state.radius, gsi: state.gsi, isRain: isRain(),
  },
  async load(asked, signal) {
    const { id, point, query, period, hit, radiusKm } = asked;
    const mapped = asked.isRain ? { ...query, measure: "total" } : query;
    const { query: pinned, frameCount } = await pin(id, mapped, signal);
    const legend = await legendOf(id, asked.isRain ? mapped : {}, signal);
    const selection = { product: id, query: pinned };
    const templates = asked.isRain
      ? tilesOfTotal(selection, legend.classes, true)
      : [tileUrlOf(selection, legend.classes, { style: "coverage" }, true)];
    const distances = distancesWith(radiusKm);
    const [site, outages, rings, sketch] = await Promise.all([
      ask(`${id}/point`, { ...point, ...query, radars: true }, signal),
      loadOutages({ id, from: period.from.replace("Z", ".001Z"), to: period.to }, signal),
      Promise.all(distances.map((km) => ringOf(id, km, { ...point, ...query }, asked.isRain, hit, signal))),
      loadSketch({ ...point, zoom: zoomFor(Math.max(...distances)) }, templates, asked.gsi, signal),
    ]);
    const isUnderWay = Boolean(rings.find(({ km }) => km === radiusKm)?.firstHit?.startedEarlier);
    const earlier = await earlierOf(id, { ...point, ...hit, radiusKm: radiusKm || undefined }, period.from, isUnderWay, signal);
    const made = { time: instantOf(serverNow()), latest: product.value?.latest ?? period.to };
    const unit = hit.measure ? "mm" : site.unit;
    return {
      ...asked, threshold: hit.threshold, unit, frameCount, legend, outages, rings, sketch, earlier, made,
      site: /** @type {Reading} */ (site),
    };
  },
});

/**
 * @param {string} id
 * @param {number} km
 * @param {Query} query
 * @param {boolean} withTotal
 * @param {{measure?: string, threshold: number}} hit
 * @param {AbortSignal} signal
 * @returns {Promise<Ring>}
 */
async function ringOf(id, km, query, withTotal, { measure, threshold }, signal) {
  const within = { ...query, radiusKm: km || undefined };
  const areaOf = async (/** @type {Query} */ more) => (await ask(`${id}/stats`, { ...within, ...more }, signal)).areas[0];
  const ring = { ...await areaOf({}), km, total: withTotal ? (await areaOf({ measure: "total" })).max : undefined };
  if (!measure && !ring.max) {
    return ring;
  }

  /** @type {(least: number) => Promise<Episode[]>} */
  const episodesAt = async (least) => (await ask(`${id}/episodes`, { ...within, measure, threshold: least }, signal)).places[0].episodes;

  // Episodes say when any of the cells first had the highest value. A measure is in hundredths of a mm, so 0.01 finds all of its values.
  const [peak] = (await episodesAt(measure ? 0.01 : ring.max)).sort((a, b) => b.max - a.max);
  if (peak) {
    const [firstHit] = peak.max >= threshold ? await episodesAt(threshold) : [];
    return { ...ring, max: peak.max, peakTime: peak.maxTime, seenAtPeak: peak, firstHit };
  }

  // A measure with no episode stayed at 0, unless the ring was never seen.
  return measure && ring.max !== null ? { ...ring, max: 0 } : ring;
}

/**
 * The hits up to the start of the period. Null if the archive begins after that.
 * @param {string} id
 * @param {Query} query
 * @param {string} to
 * @param {boolean} isUnderWay Whether the last of them goes on into the period. It is then the report's own, and no earlier hit.
 * @param {AbortSignal} signal
 * @returns {Promise<History | null>}
 */
async function earlierOf(id, query, to, isUnderWay, signal) {
  if ((product.value?.earliest ?? to) > to) {
    return null;
  }
  const past = await ask(`${id}/episodes`, { ...query, to }, signal);
  const last = past.places[0].episodes.at(-1);
  return isUnderWay && last ? earlierOf(id, query, shifted(last.start, -framePeriod()), false, signal) : past;
}
