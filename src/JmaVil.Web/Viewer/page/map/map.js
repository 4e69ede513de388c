import { Map as MapLibre, ScaleControl } from "../maplibre-gl.mjs";
import { effect } from "../signals-core.mjs";
import { addressOf, Failure } from "../state/api.js";
import { notify } from "../state/notices.js";
import { state } from "../state/state.js";
import { words } from "../words/words.js";

/** @import { GeoJSONSource, StyleSpecification } from "../maplibre-gl.mjs" */

export const gsiTiles = "https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png";

// JMA's weakest colour is almost white, so land and sea are mid-tones, and GSI's white map is dimmed to match. Neither is grey,
// which means no data.
/** @type {StyleSpecification} */
const style = {
  version: 8,
  transition: { duration: 0 },
  sources: {
    land: { type: "geojson", data: addressOf("viewer/land.json") },
    gsi: { type: "raster", tiles: [gsiTiles], tileSize: 256, minzoom: 2, maxzoom: 18 },
  },
  layers: [
    { id: "sea", type: "background", paint: { "background-color": "#9fc9cf" } },
    { id: "land", type: "fill", source: "land", paint: { "fill-color": "#dad7c3" } },
    {
      id: "gsi", type: "raster", source: "gsi", layout: { visibility: "none" },
      paint: { "raster-brightness-max": 0.82, "raster-saturation": -0.5 },
    },
    { id: "coast", type: "line", source: "land", paint: { "line-color": "#3d4b57", "line-width": 0.7, "line-opacity": 0.75 } },

    // The hidden backgrounds draw nothing. They mark the places of other layers.
    { id: "under-cores", type: "background", layout: { visibility: "none" } },
    { id: "over-cores", type: "background", layout: { visibility: "none" } },

    // Close up, heavy rain would hide the coast, and a dark line alone is lost in its dark colours.
    { id: "coast-casing", type: "line", source: "land", minzoom: 5.5, paint: { "line-color": "#ffffffb3", "line-width": 2.4 } },
    { id: "near-coast", type: "line", source: "land", minzoom: 5.5, paint: { "line-color": "#27333d", "line-width": 0.9 } },
    { id: "over-lines", type: "background", layout: { visibility: "none" } },
    { id: "over-speeds", type: "background", layout: { visibility: "none" } },
  ],
};

/**
 * The base map, once it can take layers. From the bottom they are: weak echo, the coast and outlines, the cores, tracks and sites,
 * the speeds of storms, and the names of towns.
 */
export const mapReady = createMap();

async function createMap() {
  const map = startMapLibre();
  map.touchZoomRotate.disableRotation();
  document.getElementById("scale")?.append(new ScaleControl({}).onAdd(map));
  await map.once("style.load");

  effect(() => {
    map.getCanvas().ariaLabel = words().map;
    map.setLayoutProperty("gsi", "visibility", state.gsi ? "visible" : "none");
    for (const layer of ["coast", "coast-casing", "near-coast"]) {
      map.setLayoutProperty(layer, "visibility", state.gsi ? "none" : "visible");
    }
  });

  // A WebGL canvas is emptied once it has been shown, and would print as open sea.
  addEventListener("beforeprint", () => {
    const { width, height } = map.getCanvas().style;
    map.getContainer().style.setProperty("--width", width);
    map.getContainer().style.setProperty("--height", height);
    map.redraw();
  });
  map.on("error", (event) => {
    if ("sourceId" in event && event.sourceId === "gsi") {
      notify({ say: () => words().reasons.gsiFailed?.({}), about: () => [state.gsi, state.bounds] });
    } else {
      console.error(event.error);
    }
  });
  return map;
}

function startMapLibre() {
  try {
    return new MapLibre({
      container: "map", style, bounds: [123.5, 24, 146, 45.7], fitBoundsOptions: { padding: { top: 10, bottom: 60, left: 0, right: 44 } },
      maxZoom: 14, renderWorldCopies: false, attributionControl: false, keyboard: false, dragRotate: false, touchPitch: false,
      fadeDuration: 0, trackResize: false,

      // The map also lies under a phone's sheet, so it reaches far to the south and west when all Japan is framed beside that.
      maxBounds: [55, -55, 179, 70],
    });
  } catch (error) {
    throw new Failure({ code: "pageError", reason: "noMap", detail: String(error) });
  }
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
 * Adds a source for `setData`.
 * @param {MapLibre} map
 * @param {string} source
 * @param {{tolerance?: number}} options
 */
export const addSource = (map, source, options = {}) =>
  map.addSource(source, { type: "geojson", data: { type: "FeatureCollection", features: [] }, ...options });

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
