// Prefecture borders and the names of municipalities. They are fetched after the first picture, which they must not delay.
import { addMark, setData } from "./map.js";
import { state, watch } from "./state.js";
import { language } from "./words.js";

/**
 * A municipality, or a prefecture.
 * @typedef {object} Town
 * @property {string} en
 * @property {string} ja
 * @property {string} kana
 * @property {number} lat
 * @property {number} lon
 * @property {number | null} zoom From which its name shows; null for never.
 * @property {boolean} [isRough] Whether the position is only somewhere near it or in it.
 * @property {{en: string, ja: string}} [within] A municipality's prefecture.
 */

/** Below this zoom a letter could hide a whole cell, so names lie under the storm cores. From it on they lie over them. */
const closeZoom = 10;

/** @type {Promise<Town[]> | undefined} */
let towns;

/**
 * The larger first.
 * @returns {Promise<Town[]>}
 */
export function allTowns() {
  return (towns ??= fetch(new URL("towns.json", import.meta.url)).then((response) => response.json()).catch((failure) => {
    towns = undefined;
    throw failure;
  }));
}

/** @param {import("./maplibre-gl.mjs").Map} map */
export function showTowns(map) {
  let isAdded = false;
  watch(["gsi", "lang", "products", "resolving", "drawing"], () => {
    if (!isAdded && state.products && !state.resolving && !state.drawing) {
      isAdded = true;
      add(map);
    }
    for (const layer of isAdded ? ["borders", "far-names", "close-names"] : []) {
      map.setLayoutProperty(layer, "visibility", state.gsi ? "none" : "visible");
      if (layer !== "borders") {
        map.setLayoutProperty(layer, "text-field", ["get", language()]);
      }
    }
  });
}

/** @param {import("./maplibre-gl.mjs").Map} map */
async function add(map) {
  map.addSource("borders", { type: "geojson", data: new URL("borders.json", import.meta.url).href });
  map.addSource("towns", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  addMark(map, "dot", "M16 16h.01", 6);
  map.addLayer({
    id: "borders", type: "line", source: "borders",
    paint: { "line-color": "#3d4b57", "line-width": 0.7, "line-opacity": ["interpolate", ["linear"], ["zoom"], 4, 0.25, 7, 0.55] },
  }, "coast");
  for (const [id, zooms, under] of /** @type {const} */ ([
    ["far-names", { maxzoom: closeZoom }, "under-marks"], ["close-names", { minzoom: closeZoom }, "over-cores"],
  ])) {
    map.addLayer({
      id, type: "symbol", source: "towns", ...zooms, filter: [">=", ["zoom"], ["get", "zoom"]],
      // With no glyph server in the style, MapLibre draws labels with the device's own fonts.
      layout: {
        "text-font": ["sans-serif"], "text-size": ["step", ["get", "zoom"], 12.5, 7, 11.5], "symbol-sort-key": ["get", "rank"],
        "text-variable-anchor": ["left", "right", "top", "bottom"], "text-radial-offset": ["step", ["zoom"], 0.5, closeZoom, 1],
        "text-padding": ["step", ["zoom"], 4, 7, 10], "icon-image": "dot", "icon-padding": ["step", ["zoom"], 5, 7, 8],
      },
      paint: { "text-color": "#1d2830", "text-halo-color": "#ffffffd9", "text-halo-width": 1.4 },
    }, under);
  }

  setData(map, "towns", (await allTowns()).filter(({ zoom }) => zoom !== null).map(({ en, ja, zoom, lat, lon }, rank) =>
    ({ type: "Feature", properties: { en, ja, zoom, rank }, geometry: { type: "Point", coordinates: [lon, lat] } })));
}
