// Where the map looks.
import { part } from "./dom.js";
import { state, update, watch } from "./state.js";

/** @import { Map as MapLibre } from "./maplibre-gl.mjs" */
/** @typedef {{lat: number, lon: number}} Point */

/** How near to a panel's edge a point still counts as covered, in pixels. */
const clearance = 16;

/**
 * A place to five decimals, which is about a metre.
 * @param {{lat: number, lng: number}} place
 */
export const placeOf = ({ lat, lng }) => ({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) });

/**
 * Keeps the camera in the view, and the chosen point out from under the cards.
 * @param {MapLibre} map
 */
export function keepCamera(map) {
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

  const cards = new ResizeObserver(() => (map.isMoving() ? map.once("moveend", () => uncover(map)) : uncover(map)));
  [...part("cards").children].forEach((card) => cards.observe(card));
}

/**
 * @param {MapLibre} map
 * @param {Point} point
 * @param {number} zoom
 */
export function flyTo(map, point, zoom) {
  const { top, bottom, left, right } = margins();
  map.flyTo({ center: point, zoom, duration: 1000, offset: [(left - right) / 2, (top - bottom) / 2] });
}

/**
 * @param {MapLibre} map
 * @param {import("./maplibre-gl.mjs").LngLatBounds} bounds
 */
export function fit(map, bounds) {
  const { top, bottom, left, right } = margins();
  const room = Math.min(50, (innerHeight - top - bottom) / 4, (innerWidth - left - right) / 4);
  const padding = { top: top + room, bottom: bottom + room, left: left + room, right: right + room };
  map.fitBounds(bounds, { maxZoom: 10, duration: 1000, padding });
}

/** What the panels take of each side of the window. On a phone the cards lie across the bottom, and elsewhere down the sides. */
function margins() {
  const [heading, cards, history] = [boxOf("heading"), boxOf("cards"), boxOf("history")];
  return cards.width > innerWidth * 0.8
    ? { top: heading.bottom, bottom: innerHeight - cards.top, left: 0, right: 0 }
    : { top: 0, bottom: boxOf("foot").height, left: cards.right, right: history.left > cards.right ? innerWidth - history.left : 0 };
}

/** @param {string} id */
const boxOf = (id) => part(id).getBoundingClientRect();

/** @param {MapLibre} map */
function uncover(map) {
  if (state.point) {
    const { x, y } = map.project(state.point);
    const isCovered = [...part("cards").children].map((card) => card.getBoundingClientRect()).some(({ left, right, top, bottom, width }) =>
      width > 0 && x > left - clearance && x < right + clearance && y > top - clearance && y < bottom + clearance);
    if (isCovered) {
      const { top, bottom, left, right } = margins();
      map.panBy(left > 0 ? [x - (left + innerWidth - right) / 2, 0] : [0, y - (top + innerHeight - bottom) / 2]);
    }
  }
}
