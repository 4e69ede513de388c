// What the map is to show: one frame, or a swath that ends with it.
import { day, endsOf, fromField, hour, instantOf, minute, shifted } from "../words/times.js";
import { ask, Failure, jsonOf, request, urlOf } from "./api.js";
import { inDays, legendOf } from "./legends.js";
import { Resource } from "./resource.js";
import { state } from "./state.js";
import { currentThreshold, frame, frameInterval, framePeriod, isRain, periodOfFrames, product, showSpan, timeline } from "./timeline.js";

/** @import { Query } from "./api.js" */

/**
 * @typedef {object} Swath
 * @property {"max" | "total" | "days"} kind
 * @property {string} from
 * @property {string} to
 * @property {number} hours Its length, if it was chosen in hours; else 0.
 * @property {number} [peak] For a total that is the highest of so many hours, and not of the whole swath.
 * @property {number} [above] The value whose days are counted.
 * @property {boolean} isEstimate
 */

/**
 * @typedef {object} Shown
 * @property {string} product
 * @property {string} end The time of the frame, or of the swath's last frame.
 * @property {Swath | null} swath
 * @property {Query} query The parameters that ask the API about it. They pin a revision, so that browsers may keep every answer.
 * @property {number} frameCount
 * @property {boolean} test
 * @property {{bbox: import("./state.js").Box, latStep: number, lonStep: number}} grid
 * @property {import("./legends.js").Legend} legend
 */

/** The server estimates what happened between the frames for swaths up to this long. */
const longestEstimate = 48 * hour;

/** The hours that a swath may be chosen in. */
export const swathHours = [1, 3, 24, 72];

/** The hours of rain whose peak can be shown. */
export const peakHours = [1, 3, 24];

/**
 * The swath that the view asks for, if any.
 * @returns {Swath | null}
 */
export function chosenSwath() {
  const end = frame.value?.time ?? state.time;
  const hours = state.span ? 0 : state.swath;
  const span = state.span ?? (hours > 0 && end && `${instantOf(Date.parse(end) - hours * hour)}--${end}`);
  if (!span) {
    return null;
  }
  const isTotal = state.total && isRain();
  const swath = { ...(hours > 0 ? endsOf(span) : fitToFrames(span, isTotal)), hours, isEstimate: false };
  if (isTotal) {
    return { ...swath, kind: "total", peak: state.peak || undefined };
  }
  if (state.days) {
    return { ...swath, kind: "days", above: currentThreshold() };
  }
  return { ...swath, kind: "max", isEstimate: state.between && canEstimate(swath) };
}

/**
 * Moves a span's ends to the times of frames. The API counts the ends that cut through frames as not seen, though no data is missing.
 * A swath keeps its frames, and a total keeps as nearly its length as whole frames allow.
 * @param {string} span FROM--TO
 * @param {boolean} isTotal
 */
function fitToFrames(span, isTotal) {
  const ends = endsOf(span);
  const [start, end, interval] = [Date.parse(ends.from), Date.parse(ends.to), frameInterval()];
  const to = Math.floor(end / interval) * interval;
  const from = isTotal ? to - Math.round((end - start) / framePeriod()) * framePeriod() : Math.ceil(start / interval) * interval;
  return from <= to ? { from: instantOf(from), to: instantOf(to) } : ends;
}

/**
 * The time that a swath covers, as FROM--TO. A total, or a swath of some hours, is such a period already.
 * Any other swath also has the frame that is stamped with its start.
 * @param {Swath} swath
 */
export const periodOf = ({ kind, hours, from, to }) => (kind === "total" || hours > 0 ? `${from}--${to}` : periodOfFrames(from, to));

/**
 * The span of a date's frames. The one that is stamped 00:00 is the last of the day before, so a swath starts after it.
 * @param {string} date
 * @param {boolean} isTotal
 * @param {string} midnight When the date starts.
 */
export function spanOfDay(date, isTotal, midnight = fromField(`${date}T00:00`)) {
  return `${shifted(midnight, isTotal ? 0 : Math.min(framePeriod(), 10 * minute))}--${shifted(midnight, day)}`;
}

/**
 * Shows a date's swath, or its total.
 * @type {(...day: Parameters<typeof spanOfDay>) => void}
 */
export const showDay = (date, total, midnight) => showSpan(spanOfDay(date, total, midnight), { total, peak: 0, days: false });

/** Only VIL and the intensities have cores that can be followed from frame to frame. */
export const hasCores = () => ["kg/m2", "mm/h"].includes(product.value?.unit ?? "");

/** @param {{from: string, to: string}} span */
export const canEstimate = ({ from, to }) => hasCores() && Date.parse(to) - Date.parse(from) <= longestEstimate;

/**
 * A span includes both its ends, but the frame stamped with a period's start covers the time before it. This leaves that frame out.
 * @param {string} period FROM--TO, or a date, which leaves it out already.
 */
export const afterStart = (period) => period.replace("Z--", ".001Z--");

/**
 * @param {Swath} swath
 * @returns {Query}
 */
export function queryOf({ kind, from, to, hours, peak, above, isEstimate }) {
  if (peak) {
    return { time: `${from}--${to}`, measure: `peak:total:${peak}h` };
  }
  if (kind === "days") {
    return { time: hours > 0 ? afterStart(`${from}--${to}`) : `${from}--${to}`, daysAbove: above };
  }
  const between = isEstimate ? "motion" : undefined;
  if (hours > 0) {
    return { time: to, measure: `${kind}:${hours}h`, between };
  }
  return { time: `${from}--${to}`, measure: kind === "total" ? kind : undefined, between };
}

/**
 * The colours of a total depend only on its length.
 * @param {Swath} swath
 */
function legendQueryOf(swath) {
  const hours = swath.peak ?? swath.hours;
  return hours > 0 ? { measure: `total:${hours}h` } : queryOf(swath);
}

export const shown = new Resource({
  after: timeline,
  request: () => ({ product: state.product, last: frame.value, swath: chosenSwath() }),
  refreshOn: () => timeline.data,

  /** @returns {Promise<Shown>} */
  async load({ product, last, swath }, signal) {
    if (!last) {
      throw new Failure({ code: "frameNotFound" });
    }
    const query = swath ? queryOf(swath) : { time: last.time };
    const [{ test, grid }, colors] = await Promise.all([
      ask(`${product}/frames/${last.time}`, { rev: last.revision }, signal),
      legendOf(product, swath?.kind === "total" ? legendQueryOf(swath) : {}, signal),
    ]);
    const legend = swath?.kind === "days" ? inDays(colors) : colors;
    const common = { product, end: last.time, swath, grid, legend };
    if (!swath) {
      return { ...common, query: { ...query, rev: last.revision }, frameCount: 1, test };
    }

    // TileJSON only names the swath. A point makes the server build it, or say why it cannot, before all the tiles ask at once.
    const pinned = await pin(product, query, signal);
    const corner = await ask(`${product}/point`, { lat: grid.bbox[1], lon: grid.bbox[0], ...pinned.query }, signal);
    return { ...common, ...pinned, test: corner.test };
  },
});

/**
 * Adds a swath's revision to its query, and counts its frames.
 * @param {string} product
 * @param {Query} query
 * @param {AbortSignal} signal
 */
export async function pin(product, query, signal) {
  const response = await request(urlOf(`${product}/tilejson.json`, query), signal);
  const { tiles } = await jsonOf(response);
  const rev = new URL(tiles[0]).searchParams.get("rev") ?? undefined;
  return { query: { ...query, rev }, frameCount: Number(response.headers.get("X-Frame-Count")) };
}
