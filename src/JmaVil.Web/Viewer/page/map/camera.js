// Where the map looks.
import { part } from "../controls/parts.js";
import { LngLatBounds } from "../maplibre-gl.mjs";
import { effect, untracked } from "../signals-core.mjs";
import { state, update } from "../state/state.js";
import { subject } from "../state/subject.js";

/** @import { Map as MapLibre } from "../maplibre-gl.mjs" */

/** How near to a panel's edge a point still counts as covered, in pixels. */
const clearance = 48;

/** A part of the map that is lower than this, as above a sheet that is pulled up, has no room for a subject. */
const leastRoom = 100;

/**
 * A place to five decimals, which is about a metre.
 * @param {{lat: number, lng: number}} place
 */
export const placeOf = ({ lat, lng }) => ({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) });

/**
 * Keeps the camera in the view, and the subject or the pin in the part of the map that shows.
 * @param {MapLibre} map
 */
export function keepCamera(map) {
  /** @type {typeof state.camera} */
  let own = null;
  const bounds = () => /** @type {import("../state/state.js").Box} */ (map.getBounds().toArray().flat());
  update({ bounds: bounds() });
  map.on("moveend", () => {
    own = { zoom: Number(map.getZoom().toFixed(2)), ...placeOf(map.getCenter()) };
    update({ camera: own, bounds: bounds() });
  });
  effect(() => {
    const { camera } = state;
    if (camera && JSON.stringify(camera) !== JSON.stringify(own)) {
      subject.value = null;
      untracked(() => map.jumpTo({ zoom: camera.zoom, center: camera }));
    }
  });

  // Whatever moves the map but the framing itself is the user's doing, and ends the framing.
  map.on("movestart", (event) => {
    if (!("isFraming" in event)) {
      subject.value = null;
    }
  });
  map.on("click", () => (subject.value = null));

  // MapLibre's own resizing would pass for a move by the user, as when a phone is turned or its keyboard closes.
  const sizes = new ResizeObserver((changes) => {
    if (changes.some(({ target }) => target === map.getContainer())) {
      map.resize({ isFraming: true }).redraw();
    }
    if (subject.peek()) {
      frame(map);
    } else {
      uncover(map);
    }
  });
  [map.getContainer(), part("window"), part("cards")].forEach((element) => sizes.observe(element));

  // The panels that open with a subject are drawn first, so that the free part is known.
  subject.subscribe(() => queueMicrotask(() => frame(map)));
}

/** What the panels take of each side of the window. */
function margins() {
  const { top, bottom, left, right } = part("window").getBoundingClientRect();
  return { top, bottom: innerHeight - bottom, left, right: innerWidth - right };
}

/** @param {MapLibre} map */
function frame(map) {
  const wanted = subject.peek();
  const { top, bottom, left, right } = margins();
  if (!wanted || innerHeight - top - bottom < leastRoom) {
    return;
  }
  if ("point" in wanted) {
    const zoom = wanted.mayStayCloser ? Math.max(map.getZoom(), wanted.zoom) : wanted.zoom;
    map.easeTo({ center: wanted.point, zoom, duration: 700, offset: [(left - right) / 2, (top - bottom) / 2] }, { isFraming: true });
  } else if (wanted.points.length > 0) {
    const room = Math.min(50, (innerHeight - top - bottom) / 8, (innerWidth - left - right) / 8);

    // On a phone the buttons lie over the free part.
    const tools = part("tools").getBoundingClientRect();
    const buttons = tools.width > 0 ? innerWidth - tools.left : 0;
    const padding = { top: top + room, bottom: bottom + room, left: left + room, right: Math.max(right, buttons) + room };
    const bounds = wanted.points.reduce((box, point) => box.extend(point), new LngLatBounds());
    map.fitBounds(bounds, { maxZoom: 10, duration: 700, padding, linear: true }, { isFraming: true });
  }
}

/** @param {MapLibre} map */
function uncover(map) {
  const { top, bottom, left, right } = margins();
  if (!state.point || innerHeight - top - bottom < leastRoom) {
    return;
  }
  const { x, y } = map.project(state.point);
  const isCovered = [part("sheet"), ...part("cards").children].map((panel) => panel.getBoundingClientRect()).some((box) =>
    box.width > 0 && x > box.left - clearance && x < box.right + clearance && y > box.top - clearance && y < box.bottom + clearance);
  if (isCovered) {
    const [middleX, middleY] = [(left + innerWidth - right) / 2, (top + innerHeight - bottom) / 2];
    map.panBy(left > innerWidth / 10 ? [x - middleX, 0] : [0, y - middleY]);
  }
}
