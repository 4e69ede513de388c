// When the chosen point, or each of the user's sites, was hit.
import { ask } from "./api.js";
import { flyTo } from "./camera.js";
import { make, part } from "./dom.js";
import { save } from "./download.js";
import { productColorOf, swatch } from "./legend.js";
import { setData } from "./map.js";
import { state, update, watch } from "./state.js";
import { currentThreshold, showSpan } from "./timeline.js";
import { dateOf, lengthOf, minute, spanOf } from "./times.js";
import { amount, positionOf, words } from "./words.js";

/** @import { Map as MapLibre } from "./maplibre-gl.mjs" */
/** @typedef {{start: string, end: string, max: number, maxLat: number, maxLon: number}} Episode */
/** @typedef {{id: string, outside?: boolean, state?: string, blindFrames: number, days: number, episodes: Episode[]}} Place */
/** @typedef {{unit: string, from: string, to: string, frames: number, absentMinutes: number, places: Place[]}} History */

const listLength = 200;

/** @param {MapLibre} map */
export function showHistory(map) {
  map.addSource("radius", { type: "geojson", data: { type: "FeatureCollection", features: [] } });
  map.addLayer({ id: "radius", type: "line", source: "radius", paint: { "line-color": "#14141c", "line-width": 1.5, "line-dasharray": [3, 2] } });
  part("point-history").addEventListener("click", () => update({ history: "point" }));
  part("sites-history").addEventListener("click", () => update({ history: "sites" }));
  part("close-history").addEventListener("click", () => update({ history: null }));
  part("save-history").addEventListener("click", () => {
    const { query, sites } = question() ?? {};
    save(`${state.product}/episodes.csv`, query ?? {}, sites);
  });

  watch(["history", "point", "radius"], () => setData(map, "radius", state.history === "point" && state.point ? circle(state.point) : []));

  /** @type {{key: string, loads: number, answer: History} | null} */
  let known = null;
  let drawn = "";
  watch(["history", "point", "sites", "radius", "since", "until", "threshold", "product", "loads", "zone", "lang"], async (signal) => {
    const asked = question();
    const product = state.products?.find(({ id }) => id === state.product);
    part("history").hidden = !asked || !product?.latest;
    if (!asked || !product?.latest) {
      update({ history: asked ? state.history : null });
      return;
    }

    part("history-of").textContent = asked.sites?.name ?? (state.point && positionOf(state.point));
    const [key, loads] = [JSON.stringify([product.id, asked]), state.loads];
    if (key !== known?.key) {
      [known, drawn] = [null, ""];
      part("episodes").replaceChildren();
      part("history-summary").replaceChildren(make("p", { className: "quiet" }, words().searching));
    }
    if (loads !== known?.loads) {
      const answer = await ask(`${product.id}/episodes`, asked.query, asked.sites?.body, signal).catch((failure) => {
        if (!signal.aborted) {
          part("history-summary").replaceChildren(make("p", { className: "unseen" }, failure.message));
        }
        throw failure;
      });
      known = { key, loads, answer };
    }
    part("history-summary").replaceChildren(...summaryOf(known.answer, Boolean(asked.sites)));

    // The same rows are left in place, so that the one in use keeps the focus.
    const rows = rowsOf(map, known.answer, Boolean(asked.sites));
    const text = rows.map((row) => row.textContent).join();
    if (text !== drawn) {
      drawn = text;
      part("episodes").replaceChildren(...rows);
    }
    markShown();
  });
  watch(["span"], markShown);
}

function markShown() {
  part("episodes").querySelectorAll("button").forEach((button) => (button.ariaPressed = String(button.value === state.span)));
}

function question() {
  const { history, point, sites, radius, since, until, zone } = state;
  const query = { threshold: currentThreshold(), radiusKm: radius || undefined, from: since ?? undefined, to: until ?? undefined, tz: zone };
  if (history === "sites") {
    return sites && { query: { ...query, idProperty: sites.idProperty }, sites };
  }
  return history && point && { query: { ...query, ...point }, sites: undefined };
}

/**
 * What was found, and then what was not seen, since "never hit" holds only for the rest.
 * @param {History} history
 * @param {boolean} isOfSites
 */
function summaryOf({ places, from, to, frames, absentMinutes }, isOfSites) {
  const texts = words();
  const onGrid = places.filter((place) => !place.outside && place.state !== "noPosition");
  const seen = onGrid.filter(({ blindFrames }) => blindFrames < frames);
  const hit = places.filter(({ episodes }) => episodes.length > 0);
  const blind = onGrid.filter(({ blindFrames }) => blindFrames > 0);
  const mostBlind = blind.reduce((most, { blindFrames }) => Math.max(most, blindFrames), 0);
  const found = isOfSites ? texts.sitesHit(hit.length, places.length) : texts.episodeCount(hit[0]?.episodes.length ?? 0, hit[0]?.days ?? 0);
  const unseen = [
    absentMinutes > 0 && texts.absent(lengthOf(absentMinutes * minute)),
    blind.length > 0 && (isOfSites ? texts.blindSites(blind.length, mostBlind) : texts.blind(mostBlind)),
    onGrid.length < places.length && (isOfSites ? texts.offGrid(places.length - onGrid.length) : texts.outside),
  ].filter((text) => text !== false);
  return [
    make("p", { className: "found" }, seen.length > 0 ? found : texts.neverSeen),
    make("p", { className: "quiet" }, `${dateOf(from, { year: "numeric" })} – ${dateOf(to, { year: "numeric" })} · ${texts.frames(frames)}`),
    ...unseen.map((text) => make("p", { className: "unseen" }, text)),
  ];
}

/**
 * The newest first.
 * @param {MapLibre} map
 * @param {History} history
 * @param {boolean} isOfSites
 */
function rowsOf(map, { places, unit }, isOfSites) {
  const all = places.flatMap(({ id, episodes }) => episodes.map((episode) => ({ id, ...episode })))
    .sort((a, b) => Date.parse(b.start) - Date.parse(a.start));
  const rows = all.slice(0, listLength).map(({ id, start, end, max, maxLat: lat, maxLon: lon }) => {
    const span = [start, end].map((time) => `${new Date(time).toISOString().slice(0, 19)}Z`).join("--");
    function onclick() {
      showSpan(span);
      update({ days: false, point: isOfSites ? { lat, lon } : state.point });
      flyTo(map, state.point ?? { lat, lon }, Math.max(map.getZoom(), 8));
    }
    return make("li", {}, make(
      "button", { type: "button", value: span, onclick }, swatch(productColorOf(max)),
      make("span", {}, spanOf(start, end), ...(isOfSites ? [make("span", { className: "quiet" }, id)] : [])), make("b", {}, amount(max, unit)),
    ));
  });
  return [...rows, ...(all.length > listLength ? [make("li", { className: "quiet" }, words().moreInFile(all.length - listLength))] : [])];
}

/**
 * The edge of the radius, near enough for a drawing.
 * @param {{lat: number, lon: number}} centre
 * @returns {import("geojson").Feature[]}
 */
function circle({ lat, lon }) {
  const degrees = state.radius / 111;
  const coordinates = Array.from({ length: 65 }, (_, step) => (step * Math.PI) / 32)
    .map((angle) => [lon + (degrees * Math.sin(angle)) / Math.cos((lat * Math.PI) / 180), lat + degrees * Math.cos(angle)]);
  return degrees > 0 ? [{ type: "Feature", properties: {}, geometry: { type: "LineString", coordinates } }] : [];
}
