import { get, request } from "./api.js";
import { state, update, watch } from "./state.js";
import { hour, instantOf } from "./times.js";

/** @import { Frame } from "./api.js" */
/** @import { Shown } from "./state.js" */

/** Works out what the chosen frame and swath come to, pinned to a revision so that browsers may keep every answer about it. */
export function resolveShown() {
  watch(["frame", "swath", "loads"], async (signal) => {
    const { frame, swath } = state;
    update({ resolving: true });
    try {
      update({ shown: frame && (await describe(frame, swath, signal)), resolving: false });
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
 * @param {number} hours
 * @param {AbortSignal} signal
 * @returns {Promise<Shown>}
 */
async function describe({ product, time, revision }, hours, signal) {
  /** @type {{test: boolean, grid: {bbox: Shown["bbox"]}}} */
  const { test, grid } = await get(`${product}/frames/${time}`, { rev: revision }, signal);
  const shown = { product, time, rev: revision, hours, frameCount: 1, test, bbox: grid.bbox };
  if (hours === 0) {
    return shown;
  }

  // A span includes both its ends, and the frame at its very start covers the minutes before it.
  const span = `${instantOf(Date.parse(time) - hours * hour + 1000)}--${time}`;
  const response = await request(`${product}/tilejson.json`, { time: span }, signal);
  const { tiles } = await response.json();
  const rev = new URL(tiles[0]).searchParams.get("rev") ?? "";

  // TileJSON only names the swath. A point makes the server build it, or say why it cannot, before all the tiles ask at once.
  await get(`${product}/point`, { lat: grid.bbox[1], lon: grid.bbox[0], time: span, rev }, signal);
  return { ...shown, time: span, rev, frameCount: Number(response.headers.get("X-Frame-Count")) };
}
