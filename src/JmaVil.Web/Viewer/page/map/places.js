// The user's places on the map: the pin, a history's radius, and the sites.
import { Marker } from "../maplibre-gl.mjs";
import { effect } from "../signals-core.mjs";
import { allSites, chosenArea, positionsOf, usableLists } from "../state/sites.js";
import { readPoint, state } from "../state/state.js";
import { subject } from "../state/subject.js";
import { placeOf } from "./camera.js";
import { addSource, setData } from "./map.js";

/** @import { Map as MapLibre } from "../maplibre-gl.mjs" */

/** The rings of more sites than this would hide the weather. They are dots then, until the map is as close as `crowdZoom`. */
const crowd = 100;
const crowdZoom = 11;

/** @param {MapLibre} map */
export function showPlaces(map) {
  const pin = new Marker({ element: Object.assign(document.createElement("div"), { className: "pin", ariaHidden: "true" }) });
  map.on("click", (event) => readPoint(placeOf(event.lngLat)));
  effect(() => {
    if (state.point && !chosenArea()) {
      pin.setLngLat(state.point).addTo(map);
    } else {
      pin.remove();
    }
  });

  addSource(map, "radius");
  map.addLayer({
    id: "radius", type: "line", source: "radius", paint: { "line-color": "#14141c", "line-width": 1.5, "line-dasharray": [3, 2] },
  }, "over-lines");
  effect(() => {
    const { history, point, radius } = state;
    setData(map, "radius", history === "point" && point && radius > 0 && !chosenArea() ? [circle(point, radius)] : []);
  });

  addSource(map, "area");
  map.addLayer({
    id: "area", type: "line", source: "area", layout: { "line-join": "round", "line-cap": "round" },
    paint: { "line-color": "#14141c", "line-width": 2, "line-gap-width": 10 },
  }, "over-lines");
  effect(() => {
    const geometry = chosenArea();
    setData(map, "area", geometry ? [{ type: "Feature", geometry, properties: {} }] : []);
  });

  addSiteLayers(map);
  let framed = 0;
  effect(() => {
    setData(map, "sites", allSites.value.flatMap(({ geometry }) => (geometry ? [{ type: "Feature", geometry, properties: {} }] : [])));
    const isCrowd = allSites.value.length > crowd;
    map.setLayoutProperty("site-dots", "visibility", isCrowd ? "visible" : "none");
    ["site-casing-rings", "site-rings"].forEach((layer) => map.setLayerZoomRange(layer, isCrowd ? crowdZoom : 0, 24));
    const newest = Math.max(0, ...usableLists.value.map(({ file }) => file.serial));
    if (newest > framed) {
      framed = newest;
      subject.value = { points: allSites.value.flatMap(({ geometry }) => positionsOf(geometry)) };
    }
  });
}

/**
 * Rings and lines, which leave the weather at a site in sight.
 * @param {MapLibre} map
 */
function addSiteLayers(map) {
  addSource(map, "sites");
  map.addLayer({
    id: "site-dots", type: "circle", source: "sites", filter: ["==", ["geometry-type"], "Point"], maxzoom: crowdZoom,
    paint: {
      "circle-color": "#00594c", "circle-radius": ["interpolate", ["linear"], ["zoom"], 4, 0.7, 8, 1.3, crowdZoom, 3],
      "circle-stroke-color": "#ffffff", "circle-stroke-width": ["interpolate", ["linear"], ["zoom"], 7, 0, 9, 0.8],
    },
  }, "under-cores");
  for (const [id, color, width] of /** @type {const} */ ([["site-casing", "#ffffff", 3.6], ["site", "#00594c", 1.8]])) {
    // From afar, a thousand outlines would hide the cores. Close up, a core would hide the line that it hit.
    for (const [zooms, under] of /** @type {const} */ ([[{ maxzoom: 8 }, "under-cores"], [{ minzoom: 8 }, "over-lines"]])) {
      map.addLayer({
        id: `${id}-lines-${under}`, type: "line", source: "sites", ...zooms, layout: { "line-join": "round" },
        paint: { "line-color": color, "line-width": ["interpolate", ["linear"], ["zoom"], 4, width / 3, 10, width] },
      }, under);
    }
    map.addLayer({
      id: `${id}-rings`, type: "circle", source: "sites", filter: ["==", ["geometry-type"], "Point"],
      paint: { "circle-radius": 6 - width / 2, "circle-opacity": 0, "circle-stroke-color": color, "circle-stroke-width": width },
    }, "over-lines");
  }
}

/**
 * The edge of a radius, near enough for a drawing.
 * @param {import("../state/state.js").Point} centre
 * @param {number} km
 * @returns {import("geojson").Feature}
 */
function circle({ lat, lon }, km) {
  const degrees = km / 111;
  const coordinates = Array.from({ length: 65 }, (_, step) => (step * Math.PI) / 32)
    .map((angle) => [lon + (degrees * Math.sin(angle)) / Math.cos((lat * Math.PI) / 180), lat + degrees * Math.cos(angle)]);
  return { type: "Feature", properties: {}, geometry: { type: "LineString", coordinates } };
}
