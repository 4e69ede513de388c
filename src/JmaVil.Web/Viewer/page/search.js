import { input, make, part } from "./dom.js";
import { flyTo } from "./camera.js";
import { fold } from "./spelling.js";
import { latestOnly, update } from "./state.js";
import { allTowns } from "./towns.js";
import { language, positionOf, words } from "./words.js";

/** @import { Town } from "./towns.js" */
/** @typedef {{name: string, note: string, lat: number, lon: number, zoom: number, isRough?: boolean | undefined}} Match */

const listLength = 8;
const townZoom = 10;

/**
 * Finds a place by its name, its coordinates or its mesh code, and reads the value there.
 * @param {import("./maplibre-gl.mjs").Map} map
 */
export function showSearch(map) {
  const [panel, field, list] = [part("search"), input("query"), part("matches")];

  /** @param {Match} match */
  function go({ lat, lon, zoom, isRough }) {
    panel.hidePopover();
    update({ point: isRough ? null : { lat, lon } });
    flyTo(map, { lat, lon }, zoom);
  }

  let searching = Promise.resolve();
  const search = latestOnly(async (signal) => {
    const text = field.value.normalize("NFKC").trim();
    const matches = text ? byCoordinates(text) ?? byMeshCode(text) ?? byName(text, await allTowns()) : [];
    signal.throwIfAborted();
    list.replaceChildren(...matches.map((match) => make("li", {}, make(
      "button", { type: "button", onclick: () => go(match) }, make("b", {}, match.name), make("span", { className: "quiet" }, match.note),
    ))));
    part("no-match").hidden = !text || matches.length > 0;
  });
  field.addEventListener("input", () => (searching = search()));
  panel.addEventListener("toggle", () => field.select());
  panel.addEventListener("submit", async (event) => {
    event.preventDefault();
    await searching;
    list.querySelector("button")?.click();
  });
  panel.addEventListener("keydown", (event) => {
    const stops = [field, ...list.querySelectorAll("button")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && !event.isComposing) {
      event.preventDefault();
      stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    }
  });
}

/**
 * Two numbers, in degrees or with minutes and seconds. Around Japan the longitude is the larger, so their order is free.
 * @param {string} text
 * @returns {Match[] | undefined}
 */
function byCoordinates(text) {
  const angle = /(\d{1,3}(?:\.\d+)?)(?:\s*[°度](?:\s*(\d+(?:\.\d+)?)\s*['′分](?:\s*(\d+(?:\.\d+)?)\s*(?:["秒]|′′|''))?)?)?/g;
  const degrees = [...text.matchAll(angle)].map(([, whole, minutes = 0, seconds = 0]) => Number(whole) + +minutes / 60 + +seconds / 3600);
  if (degrees.length !== 2 || !/^[\s,、/NE北緯東経]+$/i.test(text.replace(angle, ""))) {
    return undefined;
  }
  const [lat = 0, lon = 0] = degrees.map((number) => Number(number.toFixed(6))).sort((a, b) => a - b);
  return lat <= 60 && lon >= 95 && lon <= 178 ? [{ name: positionOf({ lat, lon }), note: "", lat, lon, zoom: townZoom }] : [];
}

/**
 * The centre of a mesh of JIS X 0410. Each level divides the one before: by 8, by 10, and then up to three times by 2.
 * @param {string} text
 * @returns {Match[] | undefined}
 */
function byMeshCode(text) {
  const code = text.replaceAll("-", "");
  if (!/^[3-7]\d[1-5]\d([0-7]{2}(\d\d[1-4]{0,3})?)?$/.test(code)) {
    return undefined;
  }
  const digit = (/** @type {number} */ index) => Number(code[index]);
  let [north, east, size] = [digit(0) * 10 + digit(1), digit(2) * 10 + digit(3), 1];
  for (let index = 4; index < code.length; index += index < 8 ? 2 : 1) {
    size /= { 4: 8, 6: 10 }[index] ?? 2;
    north += size * (index < 8 ? digit(index) : (digit(index) - 1) >> 1);
    east += size * (index < 8 ? digit(index + 1) : (digit(index) - 1) & 1);
  }
  const [lat, lon] = [Number(((north + size / 2) / 1.5).toFixed(6)), Number((100 + east + size / 2).toFixed(6))];
  return [{ name: `${words().mesh} ${code}`, note: positionOf({ lat, lon }), lat, lon, zoom: code.length === 4 ? 8 : townZoom }];
}

/**
 * Whole names first, then those that start so, then those that contain it. An address finds the municipality that it starts with.
 * @param {string} text
 * @param {Town[]} towns
 * @returns {Match[]}
 */
function byName(text, towns) {
  const wanted = fold(text.replace(/[,、]|[- ](shi|ku|machi|cho|mura|son|city|town|village|prefecture)\b/gi, ""));

  /** @param {Town} town */
  function rankOf({ en, ja, kana, within }) {
    const own = [en, ja, ja.slice(0, -1), kana].map(fold);
    const full = within ? [en + within.en, within.ja + ja].map(fold) : [];
    const address = within && wanted.startsWith(fold(within.ja)) ? wanted.slice(within.ja.length) : wanted;
    return [
      [...own, ...full].includes(wanted), [...own, ...full].some((name) => name.startsWith(wanted)),
      within && (address.startsWith(fold(ja)) || address.replace(/^.+?郡/, "").startsWith(fold(ja))), own.some((name) => name.includes(wanted)),
    ].indexOf(true);
  }

  return towns.map((town) => ({ town, rank: rankOf(town) })).filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank)
    .slice(0, listLength).map(({ town }) => ({
      ...town, name: town[language()], zoom: town.within ? townZoom : 8,
      note: town.within ? town.within[language()] + (town.isRough ? ` · ${words().roughly}` : "") : words().prefecture,
    }));
}
