// The storms' outlines, and where they have been. A line ends where its storm was last seen: nothing is drawn ahead of it.
import { shown } from "../state/shown.js";
import { state } from "../state/state.js";
import { hasStayed, stillKmh, storms, tracks } from "../state/storms.js";
import { words } from "../words/words.js";
import { addMark, addSource, setData } from "./map.js";
import { withPicture } from "./picture.js";

/** @import { Map as MapLibre } from "../maplibre-gl.mjs" */

const ink = "#45107a";

/** @param {MapLibre} map */
export function showStorms(map) {
  // No simplifying, or a small storm would vanish from the view of all Japan. The storm itself hides the inner half of the line.
  addSource(map, "storms", { tolerance: 0 });
  map.addLayer({
    id: "storm-outline", type: "line", source: "storms", layout: { "line-join": "round" },
    paint: { "line-color": "#14141c", "line-width": ["interpolate", ["linear"], ["zoom"], 4, 1.2, 8, 3.5] },
  }, "under-cores");
  addTrackLayers(map);

  withPicture(() => state.storms, () => storms.data?.features ?? [], (features) => setData(map, "storms", features));
  withPicture(() => state.storms, () => tracks.data?.features.flatMap(partsOf) ?? [], (parts) => setData(map, "tracks", parts));
}

/**
 * Tracks and speeds lie above the weather, each with a white edge.
 * @param {MapLibre} map
 */
function addTrackLayers(map) {
  addSource(map, "tracks");
  for (const [id, color, width] of /** @type {const} */ ([["track-casing", "#ffffff", 4.5], ["track-line", ink, 2]])) {
    map.addLayer({
      id, type: "line", source: "tracks", filter: ["has", "isOver"], layout: { "line-join": "round", "line-cap": "round" },
      paint: {
        "line-color": color, "line-width": ["interpolate", ["linear"], ["zoom"], 4, width / 3, 8, width],
        "line-opacity": ["case", ["get", "isOver"], 0.35, 1],
      },
    }, "over-lines");
  }
  addMark(map, "arrow", "M7 20L16 6L25 20", 3.5);
  map.addLayer({
    id: "track-speeds", type: "symbol", source: "tracks", minzoom: 6, filter: ["has", "speed"],
    layout: {
      "icon-image": ["case", ["get", "isStill"], "", "arrow"], "icon-rotate": ["get", "bearing"],
      "text-field": ["get", "speed"], "text-font": ["sans-serif"], "text-size": 11.5, "symbol-sort-key": ["get", "rank"],

      // The names of towns are placed first. A speed takes a side that they leave free, and close up it shows even if there is none.
      "text-variable-anchor": ["bottom", "top", "bottom-left", "bottom-right", "top-left", "top-right", "left", "right"],
      "text-radial-offset": 0.8, "text-padding": 0,
      "text-overlap": ["step", ["zoom"], "never", 8, "always"], "text-optional": true, "icon-overlap": "always",
    },
    paint: { "text-color": ink, "text-halo-color": "#ffffff", "text-halo-width": 1.8 },
  }, "over-speeds");
}

/**
 * A track that ended before the frame is faint. The others have their speed and direction a step back, near their storm.
 * @param {import("../state/storms.js").Track} track
 * @param {number} rank
 * @returns {import("geojson").Feature[]}
 */
function partsOf({ geometry, properties }, rank) {
  const { end, speedKmh, bearing, steps } = properties;
  const behind = steps.at(-2);
  if (!behind || speedKmh === null) {
    return [];
  }
  if (end !== shown.data?.end) {
    return [{ type: "Feature", geometry, properties: { isOver: true } }];
  }
  const isStill = speedKmh < stillKmh || hasStayed(properties);
  return [{ type: "Feature", geometry, properties: { isOver: false } }, {
    type: "Feature", geometry: { type: "Point", coordinates: [behind.lon, behind.lat] },
    properties: { speed: isStill ? words().still : `${Math.round(speedKmh)} km/h`, bearing, isStill, rank },
  }];
}
