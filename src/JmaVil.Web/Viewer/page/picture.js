// The frame on the map, and the shade over wherever it says nothing. It is drawn in two halves: weak echo lies under the names and
// outlines, and the cores lie over them, so that nothing hides even one cell of a storm.
import { urlOf } from "./api.js";
import { inDays, legendOf } from "./legend.js";
import { notify } from "./notice.js";
import { queryOf } from "./shown.js";
import { state, update, watch } from "./state.js";
import { currentProduct, currentThreshold, load } from "./timeline.js";
import { words } from "./words.js";

/** @import { Legend } from "./api.js" */
/** @import { GeoJSONSource, Map as MapLibre } from "./maplibre-gl.mjs" */
/** @import { Shown } from "./state.js" */

// MapLibre shrinks a tile by up to √2 between zoom levels, which could drop a one-pixel storm core. At this size it only enlarges.
const tileSize = Math.ceil(256 * Math.SQRT2);

const retryDelay = 10_000;

/** @param {string} id */
const halvesOf = (id) => [`${id} weak`, `${id} cores`];

/** @param {MapLibre} map */
export function showPicture(map) {
  /** @type {{id: string, urls: string[]} | null} */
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
    halvesOf(id).forEach((half) => map.removeLayer(half).removeSource(half));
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
    for (const half of visible ? halvesOf(visible.id) : []) {
      map.setPaintProperty(half, "raster-opacity", state.opacity / 100);
    }
  }

  // A tile that did not come is transparent, and would pass for fair weather.
  map.on("error", (event) => {
    if ("sourceId" in event && String(event.sourceId).startsWith("picture")) {
      failed.add(String(event.sourceId).split(" ")[0]);
      notify(words().tilesFailed);
      paint();
      map.triggerRepaint();
      clearTimeout(retry);
      retry = setTimeout(() => state.offline || load(), retryDelay);
    }
  });

  // The next picture loads unseen and takes the last one's place within one repaint, so nothing flickers.
  watch(["shown", "loads", "storms", "threshold"], async (signal) => {
    const { shown } = state;
    update({ drawing: true });
    try {
      const own = shown && (await legendOf(shown.product, signal));
      const legend = own && shown?.days ? inDays(own) : own;
      signal.throwIfAborted();
      const urls = shown && legend && tilesOf(shown, legend);
      if (visible && String(urls) === String(visible.urls) && !failed.has(visible.id)) {
        return;
      }
      const next = shown && urls ? { id: `picture-${++count}`, urls } : null;
      if (shown && next) {
        halvesOf(next.id).forEach((id, index) => {
          map.addSource(id, { type: "raster", tiles: next.urls.slice(index, index + 1), tileSize, bounds: shown.bbox });
          map.addLayer(
            { id, type: "raster", source: id, paint: { "raster-opacity": 0, "raster-fade-duration": 0, "raster-resampling": "nearest" } },
            index === 0 ? "cover" : "over-cores",
          );
        });
        await loaded(map, halvesOf(next.id), signal);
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
 * The tiles of the weak echoes with the missing cells, and those of the cores.
 * @param {Shown} shown
 * @param {Legend} legend
 */
function tilesOf(shown, { classes }) {
  const { time, ...query } = queryOf(shown);
  const path = `${shown.product}/tiles/${time}/{z}/{x}/{y}${devicePixelRatio >= 2 ? "@2x" : ""}.png`;
  const colorsOf = (/** @type {Legend["classes"]} */ some) => some.map(({ from, color }) => `${from}:${color.slice(1)}`).join(",");
  const min = shown.days ? 1 : (state.storms ? currentThreshold() : currentProduct()?.stormThreshold ?? 0);
  const weak = [...classes.filter(({ from }) => from < min), { from: min, color: "#00000000" }];
  return [urlOf(path, { ...query, style: "coverage", colors: colorsOf(weak) }), urlOf(path, { ...query, colors: colorsOf(classes), min })];
}

/**
 * Settles when the sources' tiles in view have come or failed, or when the wait is aborted.
 * @param {MapLibre} map
 * @param {string[]} sources
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
function loaded(map, sources, signal) {
  return new Promise((resolve) => {
    const renders = map.on("render", () => sources.every((source) => map.isSourceLoaded(source)) && finish());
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
