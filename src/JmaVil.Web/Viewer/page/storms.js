import { get } from "./api.js";
import { make, part } from "./dom.js";
import { colorOf, swatch } from "./legend.js";
import { state, update, watch } from "./state.js";
import { amount, language, words } from "./words.js";

/** @import { GeoJSONSource, Map as MapLibre } from "./maplibre-gl.mjs" */
/** @typedef {{max: number, maxLat: number, maxLon: number, areaKm2: number, echoTopKm?: number | null, vilDensity?: number | null}} Storm */
/** @typedef {import("geojson").FeatureCollection<import("geojson").MultiPolygon, Storm> & {unit: string, threshold: number}} Storms */

const listLength = 50;

/** @type {import("geojson").FeatureCollection} */
const none = { type: "FeatureCollection", features: [] };

/**
 * Outlines the storms, and lists the strongest.
 * @param {MapLibre} map
 */
export function showStorms(map) {
  // No simplifying, or a small storm would vanish from the view of all Japan.
  map.addSource("storms", { type: "geojson", data: none, tolerance: 0 });
  for (const [id, color, width] of /** @type {const} */ ([["storm-casing", "#ffffff", 3.5], ["storm-outline", "#14141c", 1.5]])) {
    map.addLayer({
      id, type: "line", source: "storms", layout: { "line-join": "round" },
      paint: { "line-color": color, "line-width": ["interpolate", ["linear"], ["zoom"], 4, width / 3, 8, width] },
    }, "city-dots");
  }
  part("close-storms").addEventListener("click", () => update({ storms: false }));

  watch(["storms", "shown", "legend", "lang"], async (signal) => {
    const { shown } = state;
    /** @type {Storms | null} */
    let storms = null;
    try {
      if (shown && state.storms) {
        storms = await get(`${shown.product}/storms`, { time: shown.time, rev: shown.rev }, signal);
      }
    } finally {
      if (!signal.aborted) {
        /** @type {GeoJSONSource} */ (map.getSource("storms")).setData(storms ?? none);
        list(map, storms);
      }
    }
  });
}

/**
 * @param {MapLibre} map
 * @param {Storms | null} storms
 */
function list(map, storms) {
  part("storms").hidden = !storms;
  if (storms) {
    const { features, threshold, unit } = storms;
    const unlisted = features.length - listLength;
    part("storm-count").textContent = words().stormCount(features.length, amount(threshold, unit));
    part("storm-list").replaceChildren(
      ...features.slice(0, listLength).map(({ properties }) => make("li", {}, rowOf(map, properties, unit))),
      ...(unlisted > 0 ? [make("li", { className: "quiet" }, words().weakerStorms(unlisted))] : []),
    );
  }
}

/**
 * @param {MapLibre} map
 * @param {Storm} storm
 * @param {string} unit
 */
function rowOf(map, { max, maxLat: lat, maxLon: lon, areaKm2, echoTopKm, vilDensity }, unit) {
  const extent = `${Math.round(areaKm2).toLocaleString(language())} km² · ${lat.toFixed(1)}°N ${lon.toFixed(1)}°E`;
  const height = echoTopKm ? `\n${words().echoTop} ${echoTopKm} km${vilDensity ? ` · ${vilDensity.toFixed(1)} g/m³` : ""}` : "";
  function onclick() {
    update({ point: { lat, lon } });
    map.flyTo({ center: [lon, lat], zoom: Math.max(map.getZoom(), 8), duration: 1000 });
  }
  return make(
    "button", { type: "button", onclick },
    swatch(colorOf(max)), make("b", {}, amount(max, unit)), make("span", { className: "quiet" }, extent + height),
  );
}
