import { get } from "./api.js";
import { make, part } from "./dom.js";
import { Marker } from "./maplibre-gl.mjs";
import { state, watch } from "./state.js";
import { nameOf, words } from "./words.js";

/** @typedef {{name: string, nameJa: string, status: "echo" | "noEcho" | "noOperation" | "noMessage", lat: number | null, lon: number | null}} Radar */

/**
 * Marks each radar with its status in the chosen frame. Under a swath, that is its last.
 * @param {import("./maplibre-gl.mjs").Map} map
 */
export function showRadars(map) {
  /** @type {Marker[]} */
  let markers = [];

  watch(["lang"], () => part("radar-key").replaceChildren(...Object.entries(words().radarStatus)
    .map(([status, text]) => make("li", {}, make("span", { className: `radar ${status}` }), text))));

  watch(["frame", "radars", "lang"], async (signal) => {
    const { frame } = state;
    /** @type {{radars: Radar[]}} */
    let answer = { radars: [] };
    try {
      if (frame && state.radars) {
        answer = await get(`${frame.product}/radars`, { time: frame.time, rev: frame.revision }, signal);
      }
    } finally {
      if (!signal.aborted) {
        markers.forEach((marker) => marker.remove());
        markers = answer.radars.flatMap(({ lat, lon, ...radar }) =>
          (lat && lon ? [new Marker({ element: markOf(radar) }).setLngLat([lon, lat]).addTo(map)] : []));
      }
    }
  });
}

/**
 * A radar that gave nothing is named on the map, since it explains a gap.
 * @param {Omit<Radar, "lat" | "lon">} radar
 */
function markOf(radar) {
  const label = `${nameOf(radar)}: ${words().radarStatus[radar.status]}`;
  const name = radar.status === "echo" || radar.status === "noEcho" ? [] : [make("span", {}, nameOf(radar))];
  return make("div", { className: `radar ${radar.status}`, role: "img", title: label, ariaLabel: label }, ...name);
}
