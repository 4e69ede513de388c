import { get } from "./api.js";
import { placeOf } from "./camera.js";
import { make, part } from "./dom.js";
import { Marker } from "./maplibre-gl.mjs";
import { queryOf } from "./shown.js";
import { state, update, watch } from "./state.js";
import { spanOf } from "./times.js";
import { positionOf, valueOf, words } from "./words.js";

/**
 * @typedef {{meshCode?: string, sourceMetres?: number}} Cell
 * @typedef {import("./api.js").Sample & {unit: string, lower?: number, upper?: number, peakTime?: string, cell?: Cell}} Reading
 */

/**
 * The value, class and mesh code where the user clicked, kept up to date as the frame changes.
 * @param {import("./maplibre-gl.mjs").Map} map
 */
export function showReading(map) {
  const pin = new Marker({ element: make("div", { className: "pin", ariaHidden: "true" }) });
  map.on("click", (event) => update({ point: placeOf(event.lngLat) }));
  part("close-reading").addEventListener("click", () => update({ point: null }));

  watch(["point", "shown", "zone", "lang"], async (signal) => {
    const { point, shown } = state;
    if (!point || !shown) {
      pin.remove();
      part("reading").hidden = true;
      return;
    }

    pin.setLngLat(point).addTo(map);
    /** @type {Reading} */
    const reading = await get(`${shown.product}/point`, { ...point, ...queryOf(shown) }, signal).catch((failure) => {
      part("reading").hidden ||= !signal.aborted;
      throw failure;
    });
    const { value, unit, lower, upper, peakTime, cell } = reading;
    part("value").textContent = value === null ? words()[reading.state === "outside" ? "outside" : "missing"] : valueOf(value, unit);
    part("class").textContent = typeof lower === "number" ? words().classOf(lower, upper) : "";
    part("place").textContent = [
      positionOf(point) + (cell?.meshCode ? ` · ${words().mesh} ${cell.meshCode}` : ""),
      cell?.sourceMetres === 1000 && words().coarseSource,
      value && peakTime && !shown.days && words().peakAt(spanOf(peakTime, peakTime)),
    ].filter(Boolean).join("\n");
    part("reading").hidden = false;
  });
}
