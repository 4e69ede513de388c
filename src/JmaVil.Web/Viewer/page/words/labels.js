// The words for what the map shows. Every panel takes them from here, so that a total is never read as a highest value.
import { product } from "../state/timeline.js";
import { spanOf } from "./times.js";
import { amount, words } from "./words.js";

/** @import { Swath } from "../state/shown.js" */

/** @param {Swath} swath */
export function labelOf({ kind, from, to, hours, peak, above = 0 }) {
  const period = hours > 0 ? words().hours(hours) : spanOf(from, to);
  if (peak) {
    return words().peakIn(words().hours(peak), period);
  }
  if (kind === "days") {
    return words().daysIn(period, amount(above, product.value?.unit ?? ""));
  }
  return kind === "total" ? words().totalIn(period) : words().highestIn(period);
}

/**
 * What was seen in a cell. A total or a count of nothing is still a number.
 * @param {number} value
 * @param {string} unit
 * @param {Swath["kind"]} [kind]
 */
export const valueOf = (value, unit, kind = "max") => (value > 0 || kind !== "max" ? amount(value, unit) : words().noEcho);

/**
 * A short name for any measure that a rule can have, such as total:30m.
 * @param {string} id
 */
export function labelOfMeasure(id) {
  const [kind = "", duration = ""] = id.split(":");
  const { measureLabels, durationUnits } = words();
  return measureLabels[kind]?.(duration.replace(/[mhd]$/, (unit) => durationUnits[unit] ?? unit)) ?? id;
}
