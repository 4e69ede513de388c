// When the archive has no frames, and when radars were down.
import { ask } from "./api.js";
import { Resource } from "./resource.js";
import { state } from "./state.js";
import { product, products, timeline } from "./timeline.js";

/** @typedef {{start: string, end: string, minutes: number}} Gap */
/** @typedef {{start: string, end: string, frames: number, status: "noMessage" | "noOperation"}} Outage */
/** @typedef {{id: string, name: string, nameJa: string, frames: number, downFrames: number, outages: Outage[]}} RadarOutages */
/** @typedef {{from: string, to: string, frames: number, absentMinutes: number, gaps: Gap[], radars: RadarOutages[]}} Outages */

/** @type {(request: {id: string, from?: string, to?: string}, signal: AbortSignal) => Promise<Outages>} */
export const loadOutages = ({ id, ...span }, signal) => ask(`${id}/outages`, span, signal);

export const sliderOutages = new Resource({
  after: timeline,
  request: () => (timeline.data?.length ?? 0) > 1 && { id: state.product, from: timeline.data?.[0]?.time, to: timeline.data?.at(-1)?.time },
  refreshOn: () => timeline.data,
  load: loadOutages,
});

export const archiveOutages = new Resource({
  after: products,
  request: () => Boolean(state.outages ?? state.calendar) && product.value && { id: product.value.id },
  refreshOn: () => state.loads,
  load: loadOutages,
});
