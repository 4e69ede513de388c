import { get } from "./api.js";
import { flyTo } from "./camera.js";
import { make, part } from "./dom.js";
import { productColorOf, swatch } from "./legend.js";
import { setData } from "./map.js";
import { state, update, watch } from "./state.js";
import { currentThreshold } from "./timeline.js";
import { addTrackLayers, drawTracks, motionOf, tracksFor } from "./tracks.js";
import { amount, count, words } from "./words.js";

/** @import { Map as MapLibre } from "./maplibre-gl.mjs" */
/** @import { Track } from "./tracks.js" */
/** @typedef {{max: number, maxLat: number, maxLon: number, areaKm2: number, echoTopKm?: number, vilDensity?: number}} Storm */
/** @typedef {import("geojson").FeatureCollection<import("geojson").MultiPolygon, Storm> & {unit: string, threshold: number}} Storms */

const listLength = 50;

/**
 * Outlines the storms, draws where they have been, and lists the strongest.
 * @param {MapLibre} map
 */
export function showStorms(map) {
  // No simplifying, or a small storm would vanish from the view of all Japan. The storm itself hides the inner half of the line.
  map.addSource("storms", { type: "geojson", data: { type: "FeatureCollection", features: [] }, tolerance: 0 });
  map.addLayer({
    id: "storm-outline", type: "line", source: "storms", layout: { "line-join": "round" },
    paint: { "line-color": "#14141c", "line-width": ["interpolate", ["linear"], ["zoom"], 4, 1.2, 8, 3.5] },
  }, "under-cores");
  addTrackLayers(map);
  part("close-storms").addEventListener("click", () => update({ storms: false }));

  watch(["storms", "tracks", "threshold", "shown", "loads", "legend", "lang"], async (signal) => {
    const { shown } = state;
    /** @type {Storms | null} */
    let storms = null;
    /** @type {Track[]} */
    let tracks = [];
    part("storms").hidden = !shown || !state.storms;
    try {
      if (shown && state.storms) {
        const threshold = currentThreshold();
        storms = await get(`${shown.product}/storms`, { time: shown.time, threshold, rev: shown.days ? undefined : shown.rev }, signal);
        tracks = await tracksFor(shown, threshold, signal);
      }
    } finally {
      if (!signal.aborted) {
        setData(map, "storms", storms?.features ?? []);
        drawTracks(map, tracks, shown);
        list(map, storms, shown?.span ? [] : tracks.filter(({ properties }) => properties.end === shown?.time));
      }
    }
  });
}

/**
 * @param {MapLibre} map
 * @param {Storms | null} storms
 * @param {Track[]} tracks Those that end in these storms.
 */
function list(map, storms, tracks) {
  const { features = [], threshold = 0, unit = "" } = storms ?? {};
  const trackOf = (/** @type {Storm} */ { maxLat, maxLon }) =>
    tracks.find(({ properties: { steps } }) => steps.at(-1)?.maxLat === maxLat && steps.at(-1)?.maxLon === maxLon);
  const unlisted = features.length - listLength;
  part("storm-count").textContent = storms ? words().stormCount(features.length, amount(threshold, unit)) : words().storms;
  part("storm-list").replaceChildren(
    ...features.slice(0, listLength).map(({ properties }) => make("li", {}, rowOf(map, properties, unit, trackOf(properties)))),
    ...(unlisted > 0 ? [make("li", { className: "quiet" }, words().weakerStorms(unlisted))] : []),
  );
}

/**
 * @param {MapLibre} map
 * @param {Storm} storm
 * @param {string} unit
 * @param {Track | undefined} track
 */
function rowOf(map, { max, maxLat: lat, maxLon: lon, areaKm2, echoTopKm, vilDensity }, unit, track) {
  const facts = [
    `${count(Math.round(areaKm2))} km² · ${lat.toFixed(1)}°N ${lon.toFixed(1)}°E`,
    track && motionOf(track),
    echoTopKm && `${words().echoTop} ${echoTopKm} km${vilDensity ? ` · ${vilDensity.toFixed(1)} g/m³` : ""}`,
  ];
  function onclick() {
    update({ point: { lat, lon } });
    flyTo(map, { lat, lon }, Math.max(map.getZoom(), 8));
  }
  return make(
    "button", { type: "button", onclick },
    swatch(productColorOf(max)), make("b", {}, amount(max, unit)), make("span", { className: "quiet" }, facts.filter(Boolean).join("\n")),
  );
}
