import { keepCamera } from "./camera.js";
import { part } from "./dom.js";
import { Map as MapLibre, ScaleControl } from "./maplibre-gl.mjs";
import { notify } from "./notice.js";
import { state, watch } from "./state.js";
import { words } from "./words.js";

/** @import { GeoJSONSource, StyleSpecification } from "./maplibre-gl.mjs" */

/** @type {[number, number, number, number]} */
const japan = [123.5, 24, 146, 45.7];

// JMA's weakest colour is almost white, so land and sea are mid-tones, and GSI's white map is dimmed to match. Neither is grey,
// which means no data.
/** @type {StyleSpecification} */
const style = {
  version: 8,
  transition: { duration: 0 },
  sources: {
    land: { type: "geojson", data: new URL("land.json", import.meta.url).href },
    gsi: { type: "raster", tiles: ["https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png"], tileSize: 256, minzoom: 2, maxzoom: 18 },
  },
  layers: [
    { id: "sea", type: "background", paint: { "background-color": "#9fc9cf" } },
    { id: "land", type: "fill", source: "land", paint: { "fill-color": "#dad7c3" } },
    { id: "gsi", type: "raster", source: "gsi", layout: { visibility: "none" }, paint: { "raster-brightness-max": 0.82, "raster-saturation": -0.5 } },
    { id: "coast", type: "line", source: "land", paint: { "line-color": "#3d4b57", "line-width": 0.7, "line-opacity": 0.75 } },

    // These draw nothing. They mark the places of other layers.
    { id: "under-marks", type: "background", layout: { visibility: "none" } },
    { id: "under-cores", type: "background", layout: { visibility: "none" } },
    { id: "over-cores", type: "background", layout: { visibility: "none" } },
  ],
};

/** The base map, once it can take layers. Weak echo goes under its "coast" layer, and cores under "over-cores". */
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

  watch(["lang"], () => (map.getCanvas().ariaLabel = words().map));
  watch(["gsi"], () => {
    for (const layer of ["gsi", "coast"]) {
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
 * @param {MapLibre} map
 * @param {string} source
 * @param {import("geojson").Feature[]} features
 */
export function setData(map, source, features) {
  /** @type {GeoJSONSource} */ (map.getSource(source)).setData({ type: "FeatureCollection", features });
}

/**
 * Makes an icon of a dark stroke with a white edge.
 * @param {MapLibre} map
 * @param {string} name
 * @param {string} path In a square of 32, which is shown at half that size.
 * @param {number} width
 */
export function addMark(map, name, path, width) {
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(32, 32).getContext("2d", { willReadFrequently: true }));
  for (const [strokeStyle, lineWidth] of /** @type {const} */ ([["#ffffff", width + 3.5], ["#14141c", width]])) {
    Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round", lineJoin: "round" }).stroke(new Path2D(path));
  }
  map.addImage(name, pen.getImageData(0, 0, 32, 32), { pixelRatio: 2 });
}
