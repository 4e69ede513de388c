import { Marker } from "../maplibre-gl.mjs";
import { ask } from "../state/api.js";
import { Resource } from "../state/resource.js";
import { openCard, state } from "../state/state.js";
import { frame, timeline } from "../state/timeline.js";
import { nameOf, words } from "../words/words.js";
import { withPicture } from "./picture.js";

/** @typedef {"echo" | "noEcho" | "noOperation" | "noMessage"} Status */
/** @typedef {{id: string, name: string, nameJa: string, status: Status, lat: number | null, lon: number | null}} Radar */

/** Each radar's status in the chosen frame. Under a swath, that is its last. */
export const radars = new Resource({
  after: timeline,
  request: () => state.radars && frame.value && { product: state.product, time: frame.value.time, rev: frame.value.revision },

  /** @returns {Promise<Radar[]>} */
  load: async ({ product, ...query }, signal) => (await ask(`${product}/radars`, query, signal)).radars,
});

/** @param {import("../maplibre-gl.mjs").Map} map */
export function showRadars(map) {
  /** @type {Marker[]} */
  let markers = [];
  withPicture(() => state.radars, () => radars.data ?? [], (all) => {
    markers.forEach((marker) => marker.remove());
    markers = all.flatMap(({ lat, lon, ...radar }) =>
      (lat && lon ? [new Marker({ element: markOf(radar) }).setLngLat([lon, lat]).addTo(map)] : []));
  });
}

/**
 * A radar that gave nothing is named on the map, since it explains a gap. A press opens its card, which the menu does too.
 * @param {Omit<Radar, "lat" | "lon">} radar
 */
function markOf(radar) {
  const label = `${nameOf(radar)}: ${words().radarStatus[radar.status]}`;
  const mark = Object.assign(document.createElement("div"), {
    className: `radar ${radar.status}`, role: "img", title: label, ariaLabel: label,
  });
  mark.addEventListener("click", (event) => {
    event.stopPropagation();
    openCard("outages", { outages: radar.id });
  });
  if (radar.status === "noOperation" || radar.status === "noMessage") {
    mark.append(Object.assign(document.createElement("span"), { textContent: nameOf(radar) }));
  }
  return mark;
}
