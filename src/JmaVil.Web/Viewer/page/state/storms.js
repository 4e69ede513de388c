// The storms of what is shown, and where they have been.
import { hour, instantOf } from "../words/times.js";
import { ask } from "./api.js";
import { Resource } from "./resource.js";
import { queryOf, shown } from "./shown.js";
import { state } from "./state.js";
import { currentThreshold } from "./timeline.js";

/** @typedef {{max: number, maxLat: number, maxLon: number, areaKm2: number, echoTopKm?: number, vilDensity?: number}} Storm */
/** @typedef {import("geojson").FeatureCollection<import("geojson").MultiPolygon, Storm> & {unit: string, threshold: number}} Storms */
/** @typedef {{time: string, lat: number, lon: number, maxLat: number, maxLon: number}} Step */
/** @typedef {{start: string, end: string, speedKmh: number | null, bearing: number | null, travelKm: number, steps: Step[]}} TrackFacts */
/** @typedef {import("geojson").Feature<import("geojson").Geometry, TrackFacts>} Track */

/** @typedef {{features: Track[], frames: number, gaps: {from: string, to: string}[]}} Tracks */

/** A slower storm has no direction worth telling. */
export const stillKmh = 3;

/**
 * Whether a storm has stayed where it was, though its echoes may run through it. One that stays is the one that floods.
 * A centroid leaps when storms split or merge, so a short track proves nothing.
 * @param {TrackFacts} track
 */
export function hasStayed({ start, end, speedKmh, travelKm }) {
  const hours = (Date.parse(end) - Date.parse(start)) / hour;
  return hours >= 0.5 && travelKm / hours < Math.max(stillKmh, (speedKmh ?? 0) / 4);
}

/**
 * The threshold is in the unit of one frame. So a total has the storms of its last frame, and a count of days those of its highest values.
 * @param {import("./shown.js").Shown} shown
 */
function stormQueryOf({ swath, end, query }) {
  if (swath?.kind === "total") {
    return { time: end };
  }
  return swath?.kind === "days" ? queryOf({ ...swath, kind: "max" }) : query;
}

export const storms = new Resource({
  after: shown,
  request: () => state.storms && shown.data
    && { product: shown.data.product, query: { ...stormQueryOf(shown.data), threshold: currentThreshold() } },
  refreshOn: () => state.loads,

  /** @returns {Promise<Storms>} */
  load: ({ product, query }, signal) => ask(`${product}/storms`, query, signal),
});

/**
 * The request for the tracks of some hours up to the frame.
 * @param {import("./shown.js").Shown} shown
 * @param {number} hours
 */
export const tracksUpTo = ({ product, end }, hours) =>
  ({ product, query: { from: instantOf(Date.parse(end) - hours * hour), to: end, threshold: currentThreshold() } });

/** @type {(request: {product: string, query: import("./api.js").Query}, signal: AbortSignal) => Promise<Tracks>} */
export const loadTracks = ({ product, query }, signal) => ask(`${product}/tracks`, query, signal);

export const tracks = new Resource({
  after: shown,
  request: () => state.storms && state.tracks > 0 && shown.data && tracksUpTo(shown.data, state.tracks),
  refreshOn: () => state.loads,
  load: loadTracks,
});

/**
 * The track that ends in a storm of the frame that is shown.
 * @param {Storm} storm
 * @param {Track[]} some
 */
export function trackOf({ maxLat, maxLon }, some) {
  return some.find(({ properties: { end, steps } }) =>
    end === shown.data?.end && steps.at(-1)?.maxLat === maxLat && steps.at(-1)?.maxLon === maxLon);
}
