import { get } from "./api.js";
import { make, part } from "./dom.js";
import { placeOf } from "./map.js";
import { Marker } from "./maplibre-gl.mjs";
import { state, update, watch } from "./state.js";
import { amount, words } from "./words.js";

/** @typedef {import("./api.js").Sample & {unit: string, lower?: number, upper?: number, cell?: {meshCode?: string}}} Reading */

/**
 * The value, class and mesh code where the user clicked, kept up to date as the frame changes.
 * @param {import("./maplibre-gl.mjs").Map} map
 */
export function showReading(map) {
  const pin = new Marker({ element: make("div", { className: "pin", ariaHidden: "true" }) });
  map.on("click", (event) => update({ point: placeOf(event.lngLat) }));
  part("close-reading").addEventListener("click", () => update({ point: null }));

  watch(["point", "shown", "lang"], async (signal) => {
    const { point, shown } = state;
    if (!point || !shown) {
      pin.remove();
      part("reading").hidden = true;
      return;
    }

    pin.setLngLat(point).addTo(map);
    /** @type {Reading} */
    const reading = await get(`${shown.product}/point`, { ...point, time: shown.time, rev: shown.rev }, signal).catch((failure) => {
      part("reading").hidden ||= !signal.aborted;
      throw failure;
    });
    const mesh = reading.cell?.meshCode;
    part("value").textContent = reading.state === "echo" ? amount(reading.value ?? 0, reading.unit) : words()[reading.state];
    part("class").textContent = typeof reading.lower === "number" ? words().classOf(reading.lower, reading.upper) : "";
    part("place").textContent = `${point.lat.toFixed(3)}°N ${point.lon.toFixed(3)}°E${mesh ? ` · ${words().mesh} ${mesh}` : ""}`;
    part("reading").hidden = false;
  });
}
