// The list of what the map can show. A choice's value is its hours, "yesterday" or "span", after "total:" or "days:" if it is that.
// That of a peak is "peak:" and the hours of its rain.
import { html, nothing } from "../lit-html.js";
import { chosenSwath, peakHours, showDay, spanOfDay, swathHours } from "../state/shown.js";
import { state, update } from "../state/state.js";
import { currentTime, isRain, product, serverNow, showSpan } from "../state/timeline.js";
import { day, instantOf, shifted, toField } from "../words/times.js";
import { words } from "../words/words.js";
import { fieldOf, options, part } from "./parts.js";

/** @typedef {[value: string, label: string]} Choice */

const yesterday = () => toField(instantOf(serverNow() - day)).slice(0, 10);

export function periodChoice() {
  const texts = words();
  const chosen = chosenValue();
  /** @type {(prefix: string, label: (period: string) => string, hours?: number[]) => Choice[]} */
  const lengths = (prefix, label, hours = swathHours) => [
    ...hours.map((each) => /** @type {Choice} */ ([`${prefix}${each}`, label(texts.hours(each))])),
    [`${prefix}span`, label(texts.anySpan)],
  ];
  /** @type {(label: string, choices: Choice[]) => unknown} */
  const group = (label, choices) => html`<optgroup label=${label}>${options(choices, chosen)}</optgroup>`;

  // Days are worth counting only over several, but a shorter count that is on the map must be in the list too.
  const dayHours = swathHours.filter((hours) => hours > 24 || chosen === `days:${hours}`);
  const peaks = peakHours.map((hours) => /** @type {Choice} */ ([`peak:${hours}`, texts.peakIn(texts.hours(hours), texts.anySpan)]));
  return html`
    <select id="swath" aria-label=${texts.period} ?disabled=${!product.value} @change=${choosePeriod}>
      ${options([["0", state.time ? texts.oneFrame : texts.now]], chosen)}
      ${isRain() ? group(texts.totals, [...lengths("total:", texts.totalIn), ["total:yesterday", texts.totalYesterday]]) : nothing}
      ${isRain() ? group(texts.peaks, peaks) : nothing}
      ${group(texts.maxima, [...lengths("", texts.highestIn), ["yesterday", texts.highestYesterday]])}
      ${group(texts.countDays, lengths("days:", texts.daysHitIn, dayHours))}
    </select>`;
}

function chosenValue() {
  if (!state.span && state.swath === 0) {
    return "0";
  }
  const isTotal = state.total && isRain();
  const length = state.span ? "span" : String(state.swath);
  if (isTotal && state.peak > 0) {
    return `peak:${state.peak}`;
  }
  if (state.days && !isTotal) {
    return `days:${length}`;
  }
  const isYesterday = state.span === spanOfDay(yesterday(), isTotal);
  return `${isTotal ? "total:" : ""}${isYesterday ? "yesterday" : length}`;
}

/** @param {Event} event */
function choosePeriod(event) {
  const [length, kind] = fieldOf(event).value.split(":").reverse();
  const peak = kind === "peak" ? Number(length) : 0;
  const reading = { total: kind === "total" || peak > 0, peak, days: kind === "days" };
  const end = currentTime();
  if (length === "yesterday") {
    showDay(yesterday(), reading.total);
  } else if ((length === "span" || peak > 0) && end) {
    const from = chosenSwath()?.from ?? shifted(end, peak >= 24 ? -3 * day : -day);
    showSpan(state.span ?? `${from}--${end}`, reading);
    part("settings").showPopover();
  } else {
    update({ swath: Number(length) || 0, span: null, ...reading });
  }
}
