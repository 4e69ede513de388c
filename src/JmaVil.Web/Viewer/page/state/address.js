import { effect } from "../signals-core.mjs";
import { endsOf, instantOf } from "../words/times.js";
import { words } from "../words/words.js";
import { addressOf } from "./api.js";
import { watchId } from "./board.js";
import { parseMeasure } from "./measures.js";
import { notify } from "./notices.js";
import { peakHours, swathHours } from "./shown.js";
import { chosenArea } from "./sites.js";
import { defaultView, state } from "./state.js";
import { goTo } from "./timeline.js";

/** @import { View } from "./state.js" */

const keys = /** @type {(keyof View)[]} */ (Object.keys(defaultView));

const viewNow = () => /** @type {View} */ (Object.fromEntries(keys.map((key) => [key, state[key]])));

/** Keeps the view in the address's fragment, and follows the fragment when the user changes it. */
export function keepViewInAddress() {
  follow(location.hash);

  // The timer below may have overwritten the address since the user changed it.
  addEventListener("hashchange", ({ newURL }) => follow(new URL(newURL).hash));

  // Safari refuses more than 100 changes of address in 30 seconds, which a dragged slider would make.
  let timer = 0;
  let fragment = "";
  effect(() => {
    const before = fragment;
    fragment = write(chosenArea() ? { ...viewNow(), name: words().cellOf(state.name ?? "") } : state);

    // A report covers the page, so Back must close it, and not leave the site.
    if (state.report && ![before, location.hash].some((each) => /\breport=/.test(each))) {
      history.replaceState(null, "", addressWith(before));
      history.pushState(null, "", addressWith(fragment));
    }
    timer ||= setTimeout(() => {
      timer = 0;
      history.replaceState(null, "", addressWith(fragment));
    }, 400);
  });
}

/**
 * The page's address without the read key, which is in a cookie by now. A browser prints the address on a report, and users copy it.
 * @param {string} fragment
 */
function addressWith(fragment) {
  const address = new URL(addressOf(`#${fragment}`));
  address.searchParams.delete("key");
  return address.href;
}

/**
 * A link to a view, for others to open.
 * @param {Partial<View>} view
 */
export const linkTo = (view) => `${addressOf(".")}#${write({ ...defaultView, ...view })}`;

/** @param {View} view */
function write(view) {
  const { point, camera, name } = view;

  /** @type {Partial<Record<keyof View, string | null>>} */
  const texts = {
    point: point && `${point.lat},${point.lon}`,
    camera: camera && `${camera.zoom},${camera.lat},${camera.lon}`,

    // Letters beyond ASCII stay as they are, so that a printed link can be read.
    name: name?.replace(/[\p{ASCII}\s]/gu, encodeURIComponent),
  };
  return keys.filter((key) => view[key] !== defaultView[key]).map((key) => `${key}=${texts[key] ?? view[key]}`).join("&");
}

/**
 * Shows the view that an address asks for, and names the parts of it that make no sense.
 * @param {string} hash
 */
function follow(hash) {
  // A time's offset may have a bare +, which would be read as a space.
  const given = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  const view = read(given);
  goTo(view.time, { ...view, area: null, card: null });

  const isDropped = (/** @type {keyof View} */ key) =>
    view[key] === defaultView[key] && ![String(view[key]), "latest"].includes(given.get(key) ?? "");
  const dropped = keys.filter((key) => given.get(key) && isDropped(key)).map((key) => `${key}=${given.get(key)?.slice(0, 40)}`);
  if (dropped.length > 0) {
    notify({ say: () => words().notUnderstood(dropped.join(", ")), about: () => [state.jumps, state.time, state.swath, state.point] });
  }
}

/** @param {string} text */
function timeIn(text) {
  const time = Date.parse(text.match(/^[12]\d{3}-.+T.+(Z|[+-]\d\d:\d\d)$/)?.[0] ?? "");
  return Number.isNaN(time) ? null : instantOf(time);
}

/** @param {string} text */
function spanIn(text) {
  const [from, to] = text.split("--").map(timeIn);
  return from && to && from <= to ? `${from}--${to}` : null;
}

/** @param {string} text */
function dateIn(text) {
  return timeIn(`${text}T00:00Z`)?.slice(0, 10) === text ? text : null;
}

/**
 * Anyone may have typed the address, so what makes no sense gets its default.
 * @param {URLSearchParams} given
 * @returns {View}
 */
function read(given) {
  const text = (/** @type {keyof View} */ key) => given.get(key) ?? "";
  const numbers = (/** @type {keyof View} */ key) => text(key).split(",").map(parseFloat);
  /** @type {<Key extends keyof View>(key: Key, choices: View[Key][]) => View[Key]} */
  const oneOf = (key, choices) => choices.find((choice) => String(choice) === text(key)) ?? defaultView[key];
  /** @type {(key: keyof View, least: number, most: number) => number | null} */
  const within = (key, least, most) => numbers(key).find((number) => number >= least && number <= most) ?? null;
  const isPlace = (/** @type {number} */ lat, /** @type {number} */ lon) => Math.abs(lat) <= 85 && Math.abs(lon) <= 180;

  const span = spanIn(text("span"));
  const [lat = NaN, lon = NaN] = numbers("point");
  const point = isPlace(lat, lon) ? { lat, lon } : null;
  const [zoom = NaN, cameraLat = NaN, cameraLon = NaN] = numbers("camera");
  const yesOrNo = [true, false];
  return {
    product: text("product").match(/^[\w-]+$/)?.[0] ?? defaultView.product,
    time: span ? endsOf(span).to : timeIn(text("time")),
    swath: oneOf("swath", swathHours),
    span,
    total: oneOf("total", yesOrNo),
    peak: oneOf("peak", peakHours),
    days: oneOf("days", yesOrNo),
    between: oneOf("between", yesOrNo),
    threshold: within("threshold", 0, 1000),
    opacity: within("opacity", 30, 100) ?? defaultView.opacity,
    storms: oneOf("storms", yesOrNo),
    tracks: oneOf("tracks", [0, 1, 3, 6, 24]),
    radars: oneOf("radars", yesOrNo),
    gsi: oneOf("gsi", yesOrNo),
    zone: oneOf("zone", ["JST", "UTC"]),
    lang: oneOf("lang", ["en", "ja"]),
    point,
    town: text("town").match(/^\d{5}$/)?.[0] ?? null,
    name: text("name").slice(0, 80) || null,
    history: oneOf("history", ["point", "sites"]),
    measure: parseMeasure(text("measure")) ? text("measure") : null,
    mm: within("mm", 0, 5000),
    radius: oneOf("radius", [0, 1, 2, 5, 10, 20, 50]),
    since: dateIn(text("since")),
    until: dateIn(text("until")),
    calendar: oneOf("calendar", ["japan", "view", "sites"]),
    daily: oneOf("daily", ["total", "max"]),
    outages: text("outages").match(/^[\w-]+$/)?.[0] ?? null,
    watch: text("watch").match(watchId)?.[0] ?? null,
    wall: oneOf("wall", yesOrNo),
    report: point && (dateIn(text("report")) ?? spanIn(text("report"))),
    camera: zoom >= 0 && zoom <= 22 && isPlace(cameraLat, cameraLon) ? { zoom, lat: cameraLat, lon: cameraLon } : null,
  };
}
