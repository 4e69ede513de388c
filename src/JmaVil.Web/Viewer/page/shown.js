import { get, request } from "./api.js";
import { state, update, watch } from "./state.js";
import { currentThreshold } from "./timeline.js";
import { hour, instantOf } from "./times.js";

/** @import { Frame } from "./api.js" */
/** @import { Shown } from "./state.js" */

/**
 * The parameters that ask the API about what is shown.
 * @param {Shown} shown
 */
export const queryOf = ({ time, rev, days }) => ({ time, daysAbove: days?.above, rev });

/** Works out what the chosen frame and swath come to, pinned to a revision so that browsers may keep every answer about it. */
export function resolveShown() {
  watch(["frame", "swath", "span", "days", "threshold", "loads"], async (signal) => {
    const { frame } = state;
    update({ resolving: true });
    try {
      update({ shown: frame && (await describe(frame, signal)), resolving: false });
    } catch (failure) {
      // The picture of another time must not stay under this one's label.
      if (!signal.aborted) {
        update({ shown: null, resolving: false, playing: false });
      }
      throw failure;
    }
  });
}

/**
 * @param {Frame & {product: string}} frame
 * @param {AbortSignal} signal
 * @returns {Promise<Shown>}
 */
async function describe({ product, time, revision }, signal) {
  /** @type {{test: boolean, grid: {bbox: Shown["bbox"]}}} */
  const { test, grid } = await get(`${product}/frames/${time}`, { rev: revision }, signal);
  const hours = state.span ? 0 : state.swath;

  // A span includes both its ends, and the frame at its very start covers the minutes before it.
  const span = hours > 0 ? `${instantOf(Date.parse(time) - hours * hour + 1000)}--${time}` : state.span;
  const days = span && state.days ? { above: currentThreshold() } : null;
  const shown = { product, time: span ?? time, end: time, rev: revision, span, hours, days, frameCount: 1, test, bbox: grid.bbox };
  if (!span) {
    return shown;
  }

  const response = await request(`${product}/tilejson.json`, { time: span, daysAbove: days?.above }, signal);
  const { tiles } = await response.json();
  shown.rev = new URL(tiles[0]).searchParams.get("rev") ?? "";

  // TileJSON only names the swath. A point makes the server build it, or say why it cannot, before all the tiles ask at once.
  const corner = await get(`${product}/point`, { lat: grid.bbox[1], lon: grid.bbox[0], ...queryOf(shown) }, signal);
  return { ...shown, test: corner.test, frameCount: Number(response.headers.get("X-Frame-Count")) };
}
