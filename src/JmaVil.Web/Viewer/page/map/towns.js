// Prefecture borders and the names of municipalities. They are fetched after the first picture, which they must not delay.
import { effect } from "../signals-core.mjs";
import { addressOf } from "../state/api.js";
import { state } from "../state/state.js";
import { products } from "../state/timeline.js";
import { areTownsWanted, towns } from "../state/towns.js";
import { language } from "../words/words.js";
import { addMark, addSource, setData } from "./map.js";
import { picture } from "./picture.js";

/** @param {import("../maplibre-gl.mjs").Map} map */
export function showTowns(map) {
  effect(() => {
    if (products.data && picture.status !== "loading") {
      areTownsWanted.value = true;
    }
  });
  effect(() => {
    if (!towns.data) {
      return;
    }
    if (!map.getSource("towns")) {
      add(map, towns.data);
    }
    for (const layer of ["borders", "names"]) {
      map.setLayoutProperty(layer, "visibility", state.gsi ? "none" : "visible");
    }
    map.setLayoutProperty("names", "text-field", ["get", language()]);
  });
}

/**
 * The names lie above the weather, since they matter most where it is worst. Only the board's sections lie above them.
 * @param {import("../maplibre-gl.mjs").Map} map
 * @param {import("../state/towns.js").Town[]} all
 */
function add(map, all) {
  map.addSource("borders", { type: "geojson", data: addressOf("viewer/borders.json") });
  map.addLayer({
    id: "borders", type: "line", source: "borders",
    paint: { "line-color": "#3d4b57", "line-width": 0.7, "line-opacity": ["interpolate", ["linear"], ["zoom"], 4, 0.25, 7, 0.55] },
  }, "coast");

  addSource(map, "towns");
  addMark(map, "dot", "M16 16h.01", 6);
  map.addLayer({
    id: "names", type: "symbol", source: "towns", filter: [">=", ["zoom"], ["get", "zoom"]],
    // With no glyph server in the style, MapLibre draws labels with the device's own fonts.
    layout: {
      "text-font": ["sans-serif"], "text-size": ["step", ["get", "zoom"], 12.5, 7, 11.5], "symbol-sort-key": ["get", "rank"],
      "text-variable-anchor": ["left", "right", "top", "bottom"], "text-radial-offset": ["step", ["zoom"], 0.5, 10, 1],
      "text-padding": ["step", ["zoom"], 4, 7, 10], "icon-image": "dot", "icon-padding": ["step", ["zoom"], 5, 7, 8],
    },
    paint: { "text-color": "#1d2830", "text-halo-color": "#ffffff", "text-halo-width": 1.6 },
  }, "section-casing");
  setData(map, "towns", all.filter(({ zoom }) => zoom !== null).map(({ en, ja, zoom, lat, lon }, rank) =>
    ({ type: "Feature", properties: { en, ja, zoom, rank }, geometry: { type: "Point", coordinates: [lon, lat] } })));
}
