import { cities } from "./cities.js";
import { part } from "./dom.js";
import { Map as MapLibre, ScaleControl } from "./maplibre-gl.mjs";
import { notify } from "./notice.js";
import { state, update, watch } from "./state.js";
import { language, words } from "./words.js";

/** @import { StyleSpecification } from "./maplibre-gl.mjs" */

/** @type {[number, number, number, number]} */
const japan = [123.5, 24, 146, 45.7];

// JMA's weakest colour is almost white, so land and sea are mid-tones, and GSI's white map is dimmed to match.
/** @type {StyleSpecification} */
const style = {
  version: 8,
  transition: { duration: 0 },
  sources: {
    land: { type: "geojson", data: new URL("land.json", import.meta.url).href },
    cities: { type: "geojson", data: cities },
    gsi: { type: "raster", tiles: ["https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png"], tileSize: 256, minzoom: 2, maxzoom: 18 },
  },
  layers: [
    { id: "sea", type: "background", paint: { "background-color": "#b3bec7" } },
    { id: "land", type: "fill", source: "land", paint: { "fill-color": "#d0d4c4" } },
    { id: "gsi", type: "raster", source: "gsi", layout: { visibility: "none" }, paint: { "raster-brightness-max": 0.82, "raster-saturation": -0.5 } },
    { id: "coast", type: "line", source: "land", paint: { "line-color": "#3d4b57", "line-width": 0.7, "line-opacity": 0.75 } },
    {
      id: "city-dots", type: "circle", source: "cities", filter: [">=", ["zoom"], ["get", "zoom"]],
      paint: { "circle-radius": 1.8, "circle-color": "#27333d" },
    },
    {
      id: "city-names", type: "symbol", source: "cities", filter: [">=", ["zoom"], ["get", "zoom"]],
      // With no glyph server in the style, MapLibre draws labels with the device's own fonts.
      layout: {
        "text-font": ["sans-serif"], "text-size": 12, "text-variable-anchor": ["left", "right", "top"], "text-radial-offset": 0.6,
        "symbol-sort-key": ["get", "zoom"],
      },
      paint: { "text-color": "#1d2830", "text-halo-color": "#ffffffb3", "text-halo-width": 1.2 },
    },
  ],
};

/** The base map, once it can take layers. The picture goes under its "coast" layer. */
export async function createMap() {
  const map = new MapLibre({
    container: part("map"), style, bounds: japan, fitBoundsOptions: { padding: { top: 10, bottom: 60, left: 0, right: 0 } },
    maxBounds: [95, 0, 178, 60], maxZoom: 14, renderWorldCopies: false, attributionControl: false, keyboard: false, dragRotate: false,
    touchPitch: false, fadeDuration: 0,
  });
  map.touchZoomRotate.disableRotation();
  part("scale").append(new ScaleControl({}).onAdd(map));
  part("zoom-in").addEventListener("click", () => map.zoomIn());
  part("zoom-out").addEventListener("click", () => map.zoomOut());
  keepCamera(map);
  await map.once("style.load");

  watch(["lang"], () => {
    map.setLayoutProperty("city-names", "text-field", ["get", language()]);
    map.getCanvas().ariaLabel = words().map;
  });
  watch(["gsi"], () => {
    for (const layer of ["gsi", "coast", "city-dots", "city-names"]) {
      map.setLayoutProperty(layer, "visibility", (layer === "gsi") === state.gsi ? "visible" : "none");
    }
    part("gsi-credit").hidden = !state.gsi;
    part("atlas-credit").hidden = state.gsi;
  });
  map.on("error", (event) => {
    if ("sourceId" in event && event.sourceId === "gsi") {
      notify(words().gsiFailed);
    } else {
      console.error(event.error);
    }
  });
  return map;
}

/**
 * A place to five decimals, which is about a metre.
 * @param {{lat: number, lng: number}} place
 */
export const placeOf = ({ lat, lng }) => ({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) });

/** @param {MapLibre} map */
function keepCamera(map) {
  /** @type {typeof state.camera} */
  let own = null;
  watch(["camera"], () => {
    const { camera } = state;
    if (camera && camera !== own) {
      map.jumpTo({ zoom: camera.zoom, center: camera });
    }
  });
  map.on("moveend", () => {
    own = { zoom: Number(map.getZoom().toFixed(2)), ...placeOf(map.getCenter()) };
    update({ camera: own });
  });
}
