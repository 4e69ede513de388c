import { get } from "./api.js";
import { part } from "./dom.js";
import { productColorOf } from "./legend.js";
import { state, watch } from "./state.js";
import { clockOf, day, endsOf, instantOf, minute } from "./times.js";
import { amount, words } from "./words.js";

/** @import { Sample } from "./api.js" */
/** @typedef {{unit: string, samples: Sample[]}} Series */

const [width, height, top, floor] = [280, 92, 16, 76];

/** Plots a day of values at the clicked point. */
export function showSeries() {
  /** @type {{key: string, place: string, series: Series} | null} */
  let known = null;

  watch(["point", "frame", "loads", "legend", "zone", "lang"], async (signal) => {
    const { point, frame, frames, loads } = state;
    const place = JSON.stringify([frame?.product, point]);
    if (place !== known?.place) {
      part("series").replaceChildren();
    }
    if (!point || !frame) {
      return;
    }

    // Days are counted back from the slider's end, so stepping within one asks for nothing new.
    const end = Date.parse(frames.at(-1)?.time ?? frame.time);
    const to = end - Math.floor((end - Date.parse(frame.time)) / day) * day;
    const key = `${place} ${to} ${loads}`;
    if (key !== known?.key) {
      known = { key, place, series: await get(`${frame.product}/series`, { ...point, from: instantOf(to - day), to: instantOf(to) }, signal) };
    }
    part("series").replaceChildren(...plot(known.series, frame.time));
  });
}

/**
 * A bar for each frame. No echo is a tick on the floor, missing is a grey band, and an absent frame leaves a gap.
 * @param {Series} series
 * @param {string} now
 */
function plot({ unit, samples }, now) {
  const [first, last] = [samples[0], samples.at(-1)];
  if (!first || !last || first === last || first.state === "outside") {
    return [];
  }

  const times = samples.map(({ time }) => Date.parse(time));
  const interval = Math.min(10 * minute, ...times.slice(1).map((time, index) => time - (times[index] ?? 0)));
  const start = Date.parse(first.time);
  const scale = width / (Date.parse(last.time) - start + interval);
  const centreOf = (/** @type {string} */ time) => (Date.parse(time) - start + interval / 2) * scale;
  const barWidth = Math.min(interval * scale * 0.85, 24);
  const peak = Math.max(0, ...samples.map(({ value }) => value ?? 0));
  const peakText = peak > 0 ? amount(peak, unit) : words()[samples.some((sample) => sample.state !== "missing") ? "noEcho" : "missing"];

  const bars = samples.map(({ time, state: kind, value }) => {
    const size = kind === "missing" ? floor - top : Math.max(1.5, value ? (value / peak) * (floor - top) : 0);
    const text = kind === "echo" ? amount(value ?? 0, unit) : words()[kind];
    return shape(
      "rect", { class: kind, x: centreOf(time) - barWidth / 2, y: floor - size, width: barWidth, height: size, fill: productColorOf(value ?? 0) },
      shape("title", {}, `${clockOf(time)} ${text}`),
    );
  });
  const [from, to] = endsOf(first.time, last.time);
  return [shape(
    "svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": words().seriesOf(peakText) },
    shape("path", { class: "axis", d: `M0 ${top}H${width}M0 ${floor}H${width}` }),
    ...bars,
    shape("path", { class: "now", d: `M${centreOf(now)} ${top - 3}V${floor + 3}` }),
    shape("text", { y: top - 4 }, peakText),
    shape("text", { y: height - 2 }, from),
    shape("text", { x: width, y: height - 2, "text-anchor": "end" }, `${to} ${state.zone}`),
  )];
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...children);
  return element;
}
