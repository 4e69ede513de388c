import { notify } from "./notice.js";
import { defaultView, state, update, watch } from "./state.js";
import { load } from "./timeline.js";
import { instantOf } from "./times.js";
import { words } from "./words.js";

/** @import { View } from "./state.js" */

const keys = /** @type {(keyof View)[]} */ (Object.keys(defaultView));

/** Keeps the view in the address's fragment, and follows the fragment when the user changes it. */
export function keepViewInAddress() {
  follow(location.hash);
  let timer = 0;

  // The timer below may have overwritten the address since the user changed it.
  addEventListener("hashchange", ({ newURL }) => {
    follow(new URL(newURL).hash);
    load();
  });

  // Safari refuses more than 100 changes of address in 30 seconds, which a dragged slider would make.
  watch(keys, () => {
    timer ||= setTimeout(() => {
      timer = 0;
      history.replaceState(null, "", `#${write()}`);
    }, 400);
  });
}

/**
 * Shows the view that an address asks for, and names the parts of it that make no sense.
 * @param {string} hash
 */
function follow(hash) {
  // A time's offset may have a bare +, which would be read as a space.
  const given = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  const view = read(given);
  update({ ...view, playing: false });

  const isDropped = (/** @type {keyof View} */ key) =>
    view[key] === defaultView[key] && ![String(view[key]), "latest"].includes(given.get(key) ?? "");
  const dropped = keys.filter((key) => given.get(key) && isDropped(key));
  if (dropped.length > 0) {
    notify(words().notUnderstood(dropped.map((key) => `${key}=${given.get(key)?.slice(0, 40)}`).join(", ")));
  }
}

function write() {
  return keys.filter((key) => state[key] !== defaultView[key]).map((key) => {
    const value = state[key];
    return `${key}=${value instanceof Object ? Object.values(value).join(",") : value}`;
  }).join("&");
}

/**
 * Anyone may have typed the address, so what makes no sense gets its default.
 * @param {URLSearchParams} given
 * @returns {View}
 */
function read(given) {
  /** @type {<T>(key: keyof View, choices: readonly T[]) => T | undefined} */
  const oneOf = (key, choices) => choices.find((choice) => String(choice) === given.get(key));
  const numbers = (/** @type {keyof View} */ key) => given.get(key)?.split(",").map(parseFloat) ?? [];
  const isPlace = (/** @type {number} */ lat, /** @type {number} */ lon) => Math.abs(lat) <= 85 && Math.abs(lon) <= 180;

  const timeIn = (/** @type {string} */ text) => Date.parse(text.match(/^[12]\d{3}-.+T.+(Z|[+-]\d\d:\d\d)$/)?.[0] ?? "");
  const date = (/** @type {keyof View} */ key) => given.get(key)?.match(/^[12]\d{3}-\d\d-\d\d$/)?.[0] ?? null;

  const [from = NaN, to = NaN] = given.get("span")?.split("--").map(timeIn) ?? [];
  const time = from <= to ? to : timeIn(given.get("time") ?? "");
  const [threshold = NaN] = numbers("threshold");
  const [opacity = NaN] = numbers("opacity");
  const [lat = NaN, lon = NaN] = numbers("point");
  const [zoom = NaN, cameraLat = NaN, cameraLon = NaN] = numbers("camera");
  return {
    product: given.get("product")?.match(/^[\w-]+$/)?.[0] ?? defaultView.product,
    time: Number.isNaN(time) ? null : instantOf(time),
    swath: oneOf("swath", [1, 3, 24]) ?? defaultView.swath,
    span: from <= to ? `${instantOf(from)}--${instantOf(to)}` : null,
    days: oneOf("days", [true, false]) ?? defaultView.days,
    threshold: threshold >= 0 && threshold <= 1000 ? threshold : null,
    opacity: opacity >= 30 && opacity <= 100 ? opacity : defaultView.opacity,
    storms: oneOf("storms", [true, false]) ?? defaultView.storms,
    tracks: oneOf("tracks", [0, 1, 3, 6, 24]) ?? defaultView.tracks,
    radars: oneOf("radars", [true, false]) ?? defaultView.radars,
    gsi: oneOf("gsi", [true, false]) ?? defaultView.gsi,
    zone: given.get("zone") === "UTC" ? "UTC" : "JST",
    lang: oneOf("lang", /** @type {const} */ (["en", "ja"])) ?? null,
    point: isPlace(lat, lon) ? { lat, lon } : null,
    history: oneOf("history", /** @type {const} */ (["point", "sites"])) ?? null,
    radius: oneOf("radius", [0, 1, 2, 5, 10, 20, 50]) ?? defaultView.radius,
    since: date("since"),
    until: date("until"),
    camera: zoom >= 0 && zoom <= 22 && isPlace(cameraLat, cameraLon) ? { zoom, lat: cameraLat, lon: cameraLon } : null,
  };
}
