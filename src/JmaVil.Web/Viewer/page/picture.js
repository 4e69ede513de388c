// The frame on the map, and the shade over wherever it says nothing.
import { urlOf } from "./api.js";
import { legendOf } from "./legend.js";
import { notify } from "./notice.js";
import { state, update, watch } from "./state.js";
import { load } from "./timeline.js";
import { words } from "./words.js";

/** @import { Legend } from "./api.js" */
/** @import { GeoJSONSource, Map as MapLibre } from "./maplibre-gl.mjs" */
/** @import { Shown } from "./state.js" */

// MapLibre shrinks a tile by up to √2 between zoom levels, which could drop a one-pixel storm core. At this size it only enlarges.
const tileSize = Math.ceil(256 * Math.SQRT2);

const retryDelay = 10_000;

/** @param {MapLibre} map */
export function showPicture(map) {
  /** @type {{id: string, url: string} | null} */
  let visible = null;
  let count = 0;
  let retry = 0;
  /** @type {Set<unknown>} */
  const failed = new Set();

  // Two layers, since a change of paint shows at once and a change of shape only when a worker has made it.
  map.addSource("outside", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  map.addLayer({ id: "outside", type: "fill", source: "outside", paint: { "fill-antialias": false } }, "coast");
  map.addLayer({ id: "cover", type: "background" }, "coast");

  /** @param {string} id */
  function remove(id) {
    map.removeLayer(id).removeSource(id);
    failed.delete(id);
  }

  let grid = "";
  watch(["shown"], () => {
    if (state.shown && grid !== String(state.shown.bbox)) {
      grid = String(state.shown.bbox);
      /** @type {GeoJSONSource} */ (map.getSource("outside")).setData(allBut(state.shown.bbox));
    }
  });

  function paint() {
    const isWhole = visible && !failed.has(visible.id);
    const shade = state.legend?.missingColor ?? "transparent";
    map.setPaintProperty("outside", "fill-color", shade).setPaintProperty("outside", "fill-opacity", isWhole ? state.opacity / 100 : 0);
    map.setPaintProperty("cover", "background-color", shade).setPaintProperty("cover", "background-opacity", isWhole ? 0 : state.opacity / 100);
    if (visible) {
      map.setPaintProperty(visible.id, "raster-opacity", state.opacity / 100);
    }
  }

  // A tile that did not come is transparent, and would pass for fair weather.
  map.on("error", (event) => {
    if ("sourceId" in event && String(event.sourceId).startsWith("picture")) {
      failed.add(event.sourceId);
      notify(words().tilesFailed);
      paint();
      map.triggerRepaint();
      clearTimeout(retry);
      retry = setTimeout(() => state.offline || load(), retryDelay);
    }
  });

  // The next picture loads unseen and takes the last one's place within one repaint, so nothing flickers.
  watch(["shown", "loads"], async (signal) => {
    const { shown } = state;
    update({ drawing: true });
    try {
      const legend = shown && (await legendOf(shown.product, signal));
      signal.throwIfAborted();
      const url = shown && legend && tilesOf(shown, legend);
      if (visible && url === visible.url && !failed.has(visible.id)) {
        return;
      }
      const next = shown && url ? { id: `picture-${++count}`, url } : null;
      if (shown && next) {
        map.addSource(next.id, { type: "raster", tiles: [next.url], tileSize, bounds: shown.bbox });
        map.addLayer({
          id: next.id, type: "raster", source: next.id, paint: { "raster-opacity": 0, "raster-fade-duration": 0, "raster-resampling": "nearest" },
        }, "coast");
        await loaded(map, next.id, signal);
        if (signal.aborted) {
          remove(next.id);
          return;
        }
      }
      if (visible) {
        remove(visible.id);
      }
      visible = next;
      update({ legend: legend ?? state.legend });
      paint();
    } finally {
      if (!signal.aborted) {
        update({ drawing: false });
      }
    }
  });

  watch(["opacity", "legend"], paint);
  watch(["products", "resolving", "drawing"], () => {
    map.getContainer().ariaBusy = String(!state.products || state.resolving || state.drawing);
  });
}

/**
 * One tile has both the echoes and the missing cells.
 * @param {Shown} shown
 * @param {Legend} legend
 */
function tilesOf({ product, time, rev }, legend) {
  const colors = legend.classes.map(({ from, color }) => `${from}:${color.slice(1)}`).join(",");
  return urlOf(`${product}/tiles/${time}/{z}/{x}/{y}${devicePixelRatio >= 2 ? "@2x" : ""}.png`, { rev, style: "coverage", colors });
}

/**
 * Settles when the source's tiles in view have come or failed, or when the wait is aborted.
 * @param {MapLibre} map
 * @param {string} source
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
function loaded(map, source, signal) {
  return new Promise((resolve) => {
    const renders = map.on("render", () => map.isSourceLoaded(source) && finish());
    signal.addEventListener("abort", finish);
    function finish() {
      renders.unsubscribe();
      resolve();
    }
  });
}

/**
 * The world, with a hole for the grid.
 * @param {Shown["bbox"]} grid
 * @returns {import("geojson").Polygon}
 */
function allBut(grid) {
  const ring = (/** @type {Shown["bbox"]} */ [west, south, east, north]) =>
    [[west, south], [east, south], [east, north], [west, north], [west, south]];
  return { type: "Polygon", coordinates: [ring([-180, -85, 180, 85]), ring(grid).reverse()] };
}
