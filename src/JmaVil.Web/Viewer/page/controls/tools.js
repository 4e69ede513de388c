import { html } from "../lit-html.js";
import { mapReady } from "../map/map.js";
import { openCard, state, update } from "../state/state.js";
import { language, words } from "../words/words.js";
import { icon, iconButton, mount } from "./parts.js";

export const switchLanguage = () => update({ lang: language() === "ja" ? "en" : "ja" });

const openCalendar = () => openCard("calendar", { calendar: state.calendar ?? (state.files.length > 0 ? "sites" : "japan") });

/** The buttons at the map's edge. */
export function showTools() {
  mount("tools", () => {
    const texts = words();
    return html`
      ${opener("search", texts.search, "M14 8.5a5.5 5.5 0 1 1-11 0a5.5 5.5 0 0 1 11 0M12.5 12.5l4.5 4.5")}
      ${iconButton("open-calendar", texts.calendar.title, "M3 5h14v12H3zM3 9h14M7 3v3M13 3v3M6.5 13h.5M10 13h.5M13.5 13h.1", openCalendar)}
      ${opener("settings", texts.settings, "M3 5h14M3 10h14M3 15h14")}
      <button id="language" type="button" aria-label=${texts.switchLanguage} @click=${switchLanguage}>${texts.otherLanguage}</button>
      ${iconButton("zoom-in", texts.zoomIn, "M4 10h12M10 4v12", async () => (await mapReady).zoomIn())}
      ${iconButton("zoom-out", texts.zoomOut, "M4 10h12", async () => (await mapReady).zoomOut())}`;
  });
}

/** @type {(popover: string, label: string, path: string) => unknown} */
const opener = (popover, label, path) =>
  html`<button id="open-${popover}" type="button" popovertarget=${popover} title=${label} aria-label=${label}>${icon(path)}</button>`;
