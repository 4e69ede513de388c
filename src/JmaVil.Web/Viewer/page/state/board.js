// How the places of a watch stand.
import { computed, effect, signal, untracked } from "../signals-core.mjs";
import { ask, writeKey } from "./api.js";
import { Resource } from "./resource.js";
import { positionsOf } from "./sites.js";
import { state } from "./state.js";
import { subject } from "./subject.js";
import { goTo } from "./timeline.js";

/**
 * @typedef {object} Section
 * @property {string} id
 * @property {string} name
 * @property {number | null} lat
 * @property {number | null} lon
 * @property {"unwatched" | "stale" | "blind" | "pending" | "hit" | "clear"} state
 * @property {string | null} [stage]
 * @property {string | null} [since]
 * @property {string | null} [nextStage]
 * @property {number | null} [ratio]
 * @property {Record<string, number | null> | null} [values]
 * @property {Record<string, number> | null} [unseenMinutes]
 * @property {string | null} [lastSeen]
 * @property {number | null} [belowMinutes]
 * @property {number | null} [clearMinutes]
 * @property {boolean | null} [held]
 */

/**
 * @typedef {{product: string, time: string | null, test: boolean, stages: string[], units: Record<string, string>,
 *   places: Section[]}} Status
 */

/** An id of dots alone would be a path to another route. */
export const watchId = /^(?!\.+$)[\w.-]{1,64}$/;

/** No event says that a frame has been judged, or that a watch has gone stale. So the status is also asked for at these intervals. */
const [pollDelay, pendingDelay] = [15_000, 2500];

/** A server that takes longer counts as lost, or a dead line would leave the board standing as if nothing had changed. */
const patience = 20_000;

/** Counts the times that a watch was saved on this page. */
export const edits = signal(0);

const polls = signal(0);

export const status = new Resource({
  request: () => state.watch && { id: state.watch, key: writeKey.value },
  refreshOn: () => `${state.loads} ${state.offline} ${edits.value} ${polls.value}`,

  /** @returns {Promise<Status>} */
  load: ({ id }, overtaken) => ask(`watches/${id}/status`, {}, AbortSignal.any([overtaken, AbortSignal.timeout(patience)])),
});

effect(() => {
  const isPending = status.data?.places.some((place) => place.state === "pending");
  const timer = state.watch ? setInterval(() => polls.value++, isPending ? pendingDelay : pollDelay) : 0;
  return () => clearInterval(timer);
});

const statusTime = computed(() => status.data?.time);

/** The places with their geometry, which the status lacks. */
export const shapes = new Resource({
  after: status,
  request: () => state.watch && { id: state.watch, count: status.data?.places.length },
  refreshOn: () => `${statusTime.value} ${edits.value}`,

  /** @returns {Promise<import("./sites.js").Site[]>} */
  load: async ({ id }, signal) => (await ask(`watches/${id}/places`, {}, signal)).features,
});

/** Whether the board may be out of date, because the last try to ask for it failed. */
export const isLost = () => Boolean(status.data && status.failure);

/**
 * A place's stage as a number: 1 for the weakest, and 0 for none.
 * @param {Section} place
 */
export const rankOf = ({ stage }) => (status.data?.stages.indexOf(stage ?? "") ?? -1) + 1;

/**
 * Why a place's stage, or its having none, cannot be taken at its word.
 * @param {Section} place
 * @returns {Exclude<Section["state"], "hit" | "clear"> | "held" | "lost" | null}
 */
export function doubtOf(place) {
  if (place.state !== "hit" && place.state !== "clear") {
    return place.state;
  }
  if (isLost()) {
    return "lost";
  }
  return place.held ? "held" : null;
}

/** The colours of a watch's stages, by how many it has. The strongest is always red or beyond. */
const stageColors = [
  ["#ff5a3c"], ["#ffe03d", "#ff5a3c"], ["#ffe03d", "#ff5a3c", "#e070ff"], ["#ffe03d", "#ffa03d", "#ff5a3c", "#e070ff"],
  ["#fff7b0", "#ffe03d", "#ffa03d", "#ff5a3c", "#e070ff"],
];

/** @param {number} rank */
export const colorOfStage = (rank) => stageColors[(status.data?.stages.length ?? 1) - 1]?.[rank - 1];

/** Takes the map to a watch's product when its board opens, and to its places unless the address has a camera. */
export function followBoard() {
  effect(() => {
    const { watch } = state;
    const hasCamera = untracked(() => state.camera !== null);
    let isShown = false;
    return effect(() => {
      const [product, sites] = [status.data?.product, shapes.data];
      if (watch && product && sites && !isShown) {
        isShown = true;
        untracked(() => show(product, hasCamera ? [] : sites));
      }
    });
  });
}

/**
 * @param {string} product
 * @param {import("./sites.js").Site[]} framed
 */
function show(product, framed) {
  if (product !== state.product) {
    goTo(state.time, { product, threshold: null });
  }
  if (framed.length > 0) {
    subject.value = { points: framed.flatMap(({ geometry }) => positionsOf(geometry)) };
  }
}
