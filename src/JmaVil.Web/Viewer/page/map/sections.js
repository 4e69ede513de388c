// The board's places on the map. A higher stage is wider and has its name beside it, and one in doubt is dashed.
import { labelOfStage } from "../cards/section.js";
import { effect } from "../signals-core.mjs";
import { colorOfStage, doubtOf, rankOf, shapes, status } from "../state/board.js";
import { positionsOf } from "../state/sites.js";
import { words } from "../words/words.js";
import { addSource, setData } from "./map.js";

/** @import { ExpressionSpecification as Expression, Map as MapLibre } from "../maplibre-gl.mjs" */
/** @import { Section } from "../state/board.js" */
/** @import { Feature } from "geojson" */

const [clearColor, doubtColor, ink] = ["#4ade80", "#ffffff", "#14141c"];

/** @param {MapLibre} map */
export function showSections(map) {
  addLayers(map);
  effect(() => {
    // The worst comes last, so that it stands for all places that share its id.
    const places = new Map(status.data?.places.toReversed().map((place) => [place.id, place]));
    const drawn = (shapes.data ?? []).flatMap(({ geometry, properties: { id } }) => {
      const place = places.get(id);
      return geometry && place ? [{ geometry, place }] : [];
    });
    setData(map, "sections", drawn.map(({ geometry, place }) => ({ type: "Feature", geometry, properties: lookOf(place) })));
    setData(map, "section-labels", drawn.flatMap(({ geometry, place }) => labelOf(place, geometry)));
  });
}

/** @param {Section} place */
function lookOf(place) {
  const [rank, isInDoubt] = [rankOf(place), Boolean(doubtOf(place))];
  return { rank, isInDoubt, color: colorOfStage(rank) ?? (isInDoubt ? doubtColor : clearColor) };
}

/**
 * A label stands at the cell that the values are of. A place that was not seen may have no such cell.
 * @param {Section} place
 * @param {import("geojson").Geometry} geometry
 * @returns {Feature[]}
 */
function labelOf(place, geometry) {
  const { lat, lon } = (place.lat ? place : positionsOf(geometry)[0]) ?? {};
  const [rank, doubt] = [rankOf(place), doubtOf(place)];
  if (!lat || !lon || (rank === 0 && !doubt)) {
    return [];
  }
  const label = `${place.name}\n${[rank > 0 && labelOfStage(rank), doubt && words().board.doubts[doubt]].filter(Boolean).join(" ")}`;
  return [{ type: "Feature", geometry: { type: "Point", coordinates: [lon, lat] }, properties: { label, rank } }];
}

/**
 * The stages' colours are also those of heavy rain, so each line has a dark casing.
 * @param {MapLibre} map
 */
function addLayers(map) {
  addSource(map, "sections");
  addSource(map, "section-labels");
  /** @type {(more: number) => Expression} */
  const width = (more) => ["+", more, ["*", 1.5, ["get", "rank"]]];
  const line = /** @type {const} */ ({ type: "line", source: "sections" });
  /** @type {import("../maplibre-gl.mjs").LineLayerSpecification["layout"]} */
  const layout = { "line-join": "round", "line-sort-key": ["get", "rank"] };
  map.addLayer({
    id: "section-casing", ...line, layout: { ...layout, "line-cap": "round" }, paint: { "line-color": ink, "line-width": width(7) },
  });
  map.addLayer({
    id: "sections", ...line, layout, filter: ["!", ["get", "isInDoubt"]], paint: { "line-color": ["get", "color"], "line-width": width(3) },
  });
  map.addLayer({
    id: "sections-in-doubt", ...line, layout, filter: ["get", "isInDoubt"],
    paint: { "line-color": ["get", "color"], "line-width": width(3), "line-dasharray": [1, 1] },
  });
  map.addLayer({
    id: "section-points", type: "circle", source: "sections", filter: ["==", ["geometry-type"], "Point"],
    layout: { "circle-sort-key": ["get", "rank"] },
    paint: { "circle-radius": width(4), "circle-color": ["get", "color"], "circle-stroke-color": ink, "circle-stroke-width": 2 },
  });
  map.addLayer({
    id: "section-labels", type: "symbol", source: "section-labels",
    layout: {
      "text-field": ["get", "label"], "text-font": ["sans-serif"], "text-size": 13, "symbol-sort-key": ["-", ["get", "rank"]],
      "text-variable-anchor": ["left", "right", "top", "bottom"], "text-radial-offset": 1.1, "text-max-width": 20,
    },
    paint: { "text-color": "#ffffff", "text-halo-color": ink, "text-halo-width": 2.2 },
  });
}
