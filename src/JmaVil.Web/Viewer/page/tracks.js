// Where the storms have been. A line ends where its storm was last seen: nothing is drawn ahead of it.
import { get } from "./api.js";
import { addMark, setData } from "./map.js";
import { state } from "./state.js";
import { hour, instantOf } from "./times.js";
import { words } from "./words.js";

/** @import { Map as MapLibre } from "./maplibre-gl.mjs" */
/** @import { Shown } from "./state.js" */
/** @typedef {{lat: number, lon: number, maxLat: number, maxLon: number}} Step */
/** @typedef {{end: string, speedKmh: number | null, bearing: number | null, steps: Step[]}} TrackFacts */
/** @typedef {import("geojson").Feature<import("geojson").Geometry, TrackFacts>} Track */

const ink = "#45107a";

/** A slower storm has no direction worth telling. */
const stillKmh = 3;

/** @param {MapLibre} map */
export function addTrackLayers(map) {
  map.addSource("tracks", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  for (const [id, color, width] of /** @type {const} */ ([["track-casing", "#ffffff", 4.5], ["track-line", ink, 2]])) {
    map.addLayer({
      id, type: "line", source: "tracks", layout: { "line-join": "round", "line-cap": "round" },
      paint: {
        "line-color": color, "line-width": ["interpolate", ["linear"], ["zoom"], 4, width / 2, 8, width],
        "line-opacity": ["case", ["get", "isOver"], 0.35, 1],
      },
    }, "under-cores");
  }
  addMark(map, "arrow", "M7 20L16 6L25 20", 3.5);
  map.addLayer({
    id: "track-speeds", type: "symbol", source: "tracks", minzoom: 6, filter: ["has", "speed"],
    layout: {
      "icon-image": ["case", ["get", "isStill"], "", "arrow"], "icon-rotate": ["get", "bearing"],
      "text-field": ["get", "speed"], "text-font": ["sans-serif"], "text-size": 11.5, "text-variable-anchor": ["top", "bottom"],
      "text-radial-offset": 0.7, "icon-padding": 8, "text-padding": 8, "symbol-sort-key": ["get", "rank"],
    },
    paint: { "text-color": ink, "text-halo-color": "#ffffff", "text-halo-width": 1.6 },
  }, "under-cores");
}

/**
 * The tracks of the chosen hours up to the frame.
 * @param {Shown} shown
 * @param {number} threshold
 * @param {AbortSignal} signal
 * @returns {Promise<Track[]>}
 */
export async function tracksFor({ product, end }, threshold, signal) {
  const from = instantOf(Date.parse(end) - state.tracks * hour);
  return state.tracks > 0 ? (await get(`${product}/tracks`, { from, to: end, threshold }, signal)).features : [];
}

/**
 * Tracks that ended before the frame are faint. The others have their speed and direction a few steps back, clear of the storm.
 * @param {MapLibre} map
 * @param {Track[]} tracks
 * @param {Shown | null} shown
 */
export function drawTracks(map, tracks, shown) {
  setData(map, "tracks", tracks.flatMap(({ geometry, properties: { end, speedKmh, bearing, steps } }, rank) => {
    const [behind, isOver] = [steps.at(-4) ?? steps[0], end !== shown?.end];
    if (!behind || speedKmh === null) {
      return [];
    }
    /** @type {import("geojson").Feature[]} */
    const parts = [{ type: "Feature", geometry, properties: { isOver } }, {
      type: "Feature", geometry: { type: "Point", coordinates: [behind.lon, behind.lat] },
      properties: { speed: `${Math.round(speedKmh)} km/h`, bearing, isStill: speedKmh < stillKmh, rank },
    }];
    return isOver ? parts.slice(0, 1) : parts;
  }));
}

/** @param {Track} track */
export function motionOf({ properties: { speedKmh, bearing } }) {
  if (speedKmh === null || bearing === null) {
    return "";
  }
  return speedKmh < stillKmh ? words().still : words().moved(words().compass[Math.round(bearing / 45) % 8] ?? "", Math.round(speedKmh));
}
