// The user's own places. The file stays in the page, and is sent with each question about it.
import { ask } from "./api.js";
import { fit, flyTo } from "./camera.js";
import { make, part } from "./dom.js";
import { save } from "./download.js";
import { colorOf, swatch } from "./legend.js";
import { setData } from "./map.js";
import { LngLatBounds } from "./maplibre-gl.mjs";
import { queryOf } from "./shown.js";
import { latestOnly, state, update, watch } from "./state.js";
import { valueOf, words } from "./words.js";

/** @import { Map as MapLibre } from "./maplibre-gl.mjs" */
/** @typedef {import("geojson").Feature<import("geojson").Geometry | null>} Feature */
/** @typedef {{id: string, cells: number, missingCells: number, max: number | null, maxLat: number | null, maxLon: number | null}} Site */

const tableLength = 200;

/** The column or property that names a site is the first of these that the file has. */
const nameColumns = [/^(name|名称|名前)$/i, /^N03_004$/, /name$|[名称]$/i, /^(title|label)$/i];

/** @type {Feature[]} */
let features = [];

/** @type {File} */
let chosen;

const read = latestOnly(async (signal) => {
  // A copy, since a browser cannot read a file again once it was saved anew.
  const [name, body] = [chosen.name, new Blob([await chosen.arrayBuffer()])];
  let idProperty = "name";
  let answer = await ask("places", { idProperty }, body, signal);
  if (answer.otherNames) {
    /** @type {string[]} */
    const names = answer.otherNames;
    idProperty = nameColumns.flatMap((pattern) => names.filter((column) => pattern.test(column)))[0] ?? "";
    answer = idProperty ? await ask("places", { idProperty }, body, signal) : answer;
  }
  features = answer.features;
  update({ sites: { name, body, idProperty: idProperty || undefined, serial: (state.sites?.serial ?? 0) + 1 }, point: null });
});

/** @param {File} file */
export function openSites(file) {
  chosen = file;
  return read();
}

/**
 * Marks the sites on the map, and lists their values, the worst first.
 * @param {MapLibre} map
 */
export function showSites(map) {
  addLayers(map);
  part("close-sites").addEventListener("click", () => update({ sites: null }));
  part("save-sites").addEventListener("click", () => {
    const { sites, shown } = state;
    if (sites && shown) {
      // A list of points gets its own columns back.
      const isPoints = features.every(({ geometry }) => positionsOf(geometry).length <= 1);
      const query = { ...queryOf(shown), idProperty: sites.idProperty, tz: state.zone };
      save(`${shown.product}/${isPoints ? "points" : "stats"}.csv`, query, sites);
    }
  });

  let isFramed = false;
  watch(["sites"], () => {
    features = state.sites ? features : [];
    setData(map, "sites", features.flatMap(({ geometry }) => (geometry ? [{ type: "Feature", geometry, properties: {} }] : [])));
    part("sites").hidden = !state.sites;
    part("site-rows").replaceChildren();
    isFramed = false;
  });

  watch(["sites", "shown", "legend", "lang"], async (signal) => {
    const { sites, shown } = state;
    /** @type {{unit: string, areas: Site[]}} */
    let answer = { unit: "", areas: [] };
    part("sites-name").textContent = sites && `${sites.name} · ${words().siteCount(features.length)}`;
    try {
      if (sites && shown) {
        answer = await ask(`${shown.product}/stats`, { ...queryOf(shown), idProperty: sites.idProperty }, sites.body, signal);
      }
    } finally {
      if (!signal.aborted) {
        list(map, answer.areas, answer.unit);

        // Only now is it known how much of the map the card covers.
        showBounds(map, isFramed ? [] : features);
        isFramed = true;
      }
    }
  });
}

/**
 * Rings and lines, which leave the weather at a site in sight.
 * @param {MapLibre} map
 */
function addLayers(map) {
  map.addSource("sites", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  for (const [id, color, width] of /** @type {const} */ ([["site-casing", "#ffffff", 3.6], ["site", "#00594c", 1.8]])) {
    // From afar, a thousand outlines would hide the cores. Close up, a core would hide the line that it hit.
    for (const [zooms, under] of /** @type {const} */ ([[{ maxzoom: 8 }, "under-cores"], [{ minzoom: 8 }, undefined]])) {
      map.addLayer({
        id: `${id}-lines-${under}`, type: "line", source: "sites", ...zooms, layout: { "line-join": "round" },
        paint: { "line-color": color, "line-width": ["interpolate", ["linear"], ["zoom"], 4, width / 3, 10, width] },
      }, under);
    }
    map.addLayer({
      id: `${id}-rings`, type: "circle", source: "sites", filter: ["==", ["geometry-type"], "Point"],
      paint: { "circle-radius": 6 - width / 2, "circle-opacity": 0, "circle-stroke-color": color, "circle-stroke-width": width },
    });
  }
}

/**
 * Longitudes and latitudes.
 * @param {Feature["geometry"]} geometry
 */
function positionsOf(geometry) {
  const parts = geometry?.type === "GeometryCollection" ? geometry.geometries : [geometry];
  const numbers = parts.flatMap((each) => (each && "coordinates" in each ? each.coordinates.flat(3) : []));
  return Array.from({ length: numbers.length / 2 }, (_, index) => ({ lon: numbers[2 * index] ?? 0, lat: numbers[2 * index + 1] ?? 0 }));
}

/**
 * @param {MapLibre} map
 * @param {Feature[]} some
 */
function showBounds(map, some) {
  const bounds = some.flatMap(({ geometry }) => positionsOf(geometry)).reduce((box, position) => box.extend(position), new LngLatBounds());
  if (!bounds.isEmpty()) {
    fit(map, bounds);
  }
}

/**
 * A site that was not seen may have been hit, so it comes before those that were seen to be clear.
 * @param {MapLibre} map
 * @param {Site[]} sites
 * @param {string} unit
 */
function list(map, sites, unit) {
  const weightOf = (/** @type {Site} */ { max, missingCells, cells }) => max || (missingCells > 0 || cells === 0 ? 0 : -1);
  const worstFirst = sites.map((site, index) => ({ site, feature: features[index] })).sort((a, b) => weightOf(b.site) - weightOf(a.site));
  part("site-rows").replaceChildren(...worstFirst.slice(0, tableLength).map(({ site, feature }) => {
    const { id, max, maxLat, maxLon, cells, missingCells } = site;
    function onclick() {
      const positions = positionsOf(feature?.geometry ?? null);
      const point = positions.length > 1 && maxLat && maxLon ? { lat: maxLat, lon: maxLon } : positions[0];
      if (point) {
        update({ point });
        flyTo(map, point, Math.max(map.getZoom(), 10));
      }
    }
    const unseen = cells > 0 ? words().missing : words()[feature?.geometry ? "outside" : "noPosition"];
    const partly = max !== null && missingCells > 0 ? [make("div", { className: "quiet" }, words().partlyMissing)] : [];
    return make(
      "tr", {}, make("th", { scope: "row" }, make("button", { type: "button", onclick }, id)),
      make("td", { className: max ? "" : "quiet" }, max === null ? unseen : valueOf(max, unit), ...partly),
      make("td", {}, ...(max ? [swatch(colorOf(max))] : [])),
    );
  }));
  part("more-sites").textContent = sites.length > tableLength ? words().moreInFile(sites.length - tableLength) : "";
}
