// The rain at the pin: a bar for each hour, and a line for the running total.
import { answer, caveats } from "../controls/parts.js";
import { html, nothing, svg } from "../lit-html.js";
import { ask } from "../state/api.js";
import { colorIn, productLegend } from "../state/legends.js";
import { Resource } from "../state/resource.js";
import { chosenSwath, periodOf } from "../state/shown.js";
import { state } from "../state/state.js";
import { frame, isRain, product, timeline } from "../state/timeline.js";
import { unseenMinutes, unseenOf } from "../words/caveats.js";
import { day, endsOf, hour, minute, shifted, spanOf } from "../words/times.js";
import { amount, words } from "../words/words.js";
import { chartOf, floor, top, width } from "./series.js";

/** @typedef {{start: string, time: string, state?: string, observedMinutes: number, totalMm?: number}} Period */
/** @typedef {{from: string, to: string, every: "hour" | "day", samples: Period[]}} Rain */

/** Over a longer span an hour's bar would be under a pixel wide, so the bars are of days. */
const longestByHour = 10 * day;

/** Of the swath that the map shows, or else of the day up to the frame. */
const rain = new Resource({
  after: timeline,
  request() {
    if (!state.point || !frame.value || !isRain()) {
      return null;
    }
    const swath = chosenSwath();
    const { from, to } = swath ? endsOf(periodOf(swath)) : { from: shifted(frame.value.time, -day), to: frame.value.time };
    const every = /** @type {Rain["every"]} */ (Date.parse(to) - Date.parse(from) > longestByHour ? "day" : "hour");
    const isHourly = product.value?.periodMinutes === 60;
    return { path: `${state.product}/series`, point: state.point, span: { from, to, every }, tz: state.zone, isHourly };
  },
  refreshOn: () => state.loads,

  /** @returns {Promise<Rain>} */
  async load({ path, point, span, tz, isHourly }, signal) {
    if (isHourly && span.every === "hour") {
      const { samples } = await ask(path, { ...point, from: span.from, to: span.to }, signal);
      return { ...span, samples: hoursOf(samples, span) };
    }
    return { ...span, samples: (await ask(path, { ...point, ...span, tz }, signal)).samples };
  },
});

/**
 * Frames of an hour's rain overlap, so the bars are those that the server adds up: whole hours apart, at the minute that has the most.
 * A tie goes to the end's minute, and then to the hour.
 * @param {import("../state/api.js").Sample[]} frames
 * @param {{from: string, to: string}} span
 * @returns {Period[]}
 */
function hoursOf(frames, { from, to }) {
  const minuteOf = (/** @type {string} */ time) => time.slice(14, 16);
  const inside = frames.filter(({ time }) => shifted(time, -hour) >= from);
  const minutes = new Set([minuteOf(to), ...inside.map(({ time }) => minuteOf(time)).sort()]);
  const runs = [...minutes].map((each) => inside.filter(({ time }) => minuteOf(time) === each));
  const [steps = []] = runs.sort((a, b) => b.length - a.length);
  return steps.map(({ time, state: seen, value }) =>
    ({ start: shifted(time, -hour), time, state: seen, observedMinutes: value === null ? 0 : 60, totalMm: value ?? undefined }));
}

export const rainChart = () => answer(rain, plot);

/**
 * Grey is what was not seen: all of a period's height if none of it was, and else that share.
 * @param {Rain} fallen
 */
function plot({ from, to, every, samples }) {
  const [start, end] = [Date.parse(from), Date.parse(to)];
  if (start === end || samples[0]?.state === "outside") {
    return nothing;
  }
  const texts = words();
  const clamp = (/** @type {string} */ time) => Math.min(Math.max(Date.parse(time), start), end);
  const xOf = (/** @type {string} */ time) => ((clamp(time) - start) / (end - start)) * width;
  const peak = Math.max(0, ...samples.map(({ totalMm = 0 }) => totalMm));
  const total = samples.reduce((sum, { totalMm = 0 }) => sum + totalMm, 0);
  const seen = { spanMinutes: (end - start) / minute, observedMinutes: samples.reduce((sum, each) => sum + each.observedMinutes, 0) };
  const room = floor - top;

  let running = 0;
  let line = `M0 ${floor}`;
  let unseen = `M0 ${top}H${width}V${floor}H0z`;
  const bars = samples.map(({ start: opens, time: closes, totalMm, observedMinutes }) => {
    const [left, right] = [xOf(opens), xOf(closes)];
    const share = Math.min(1, (observedMinutes * minute) / (clamp(closes) - clamp(opens)) || 0);
    unseen += `M${left} ${floor}H${right}v${-room * share}H${left}z`;
    line += `H${left}`;
    running += totalMm ?? 0;
    line += `L${right} ${floor - (running / (total || 1)) * room}`;
    const size = ((totalMm ?? 0) / (peak || 1)) * room * 0.8;
    const title = `${spanOf(opens, closes)} ${totalMm === undefined ? texts.missing : amount(totalMm, "mm")}`;
    return svg`<rect x=${left + (right - left) * 0.08} y=${floor - size} width=${(right - left) * 0.84} height=${size}
      fill=${colorIn(productLegend.data, totalMm ?? 0)}><title>${title}</title></rect>`;
  });

  const peakText = texts.wettest[every](amount(peak, "mm"));
  const totalText = (chosenSwath() ? texts.runningTotal : texts.dayTotal)(amount(total, "mm"));
  return html`
    ${chartOf({ from, to, label: `${peakText}, ${totalText}` }, svg`
      <path class="missing" fill-rule="evenodd" d=${unseen}></path>
      ${bars}
      <path class="running" d="${line}H${width}"></path>
      <text y=${top - 4}>${seen.observedMinutes > 0 ? peakText : texts.missing}</text>
      <text class="running" x=${width} y=${top - 4} text-anchor="end">${seen.observedMinutes > 0 ? totalText : ""}</text>`)}
    ${caveats([!chosenSwath() && unseenMinutes(seen) > 0 && unseenOf(seen)])}`;
}
