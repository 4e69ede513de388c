import { english } from "./words-en.js";
import { japanese } from "./words-ja.js";
import { state, watch } from "./state.js";

/** The language chosen, or else the first of the browser's that the page has. */
export function language() {
  return state.lang ?? (navigator.languages.find((tag) => /^(en|ja)\b/.test(tag))?.startsWith("ja") ? "ja" : "en");
}

export const words = () => (language() === "ja" ? japanese : english);

/** @param {{name: string, nameJa: string}} thing */
export const nameOf = (thing) => (language() === "ja" ? thing.nameJa : thing.name);

/** @param {string} unit */
export const unitOf = (unit) => (unit === "days" ? words().daysUnit : unit.replace("m2", "m²"));

/** @param {number} number */
export const count = (number) => number.toLocaleString(language());

/** @param {{lat: number, lon: number}} point */
export const positionOf = ({ lat, lon }) => `${lat.toFixed(3)}°N ${lon.toFixed(3)}°E`;

/**
 * @param {number} value
 * @param {string} unit
 */
export const amount = (value, unit) => (unit === "days" ? words().days(value) : `${value} ${unitOf(unit)}`);

/**
 * What was seen in a cell.
 * @param {number} value
 * @param {string} unit
 */
export const valueOf = (value, unit) => (value > 0 || unit === "days" ? amount(value, unit) : words().noEcho);

/** Fills in the page's own words: `data-word` names an element's text, and `data-label` its name for tooltips and screen readers. */
export function translatePage() {
  watch(["lang"], () => {
    const texts = /** @type {Record<string, unknown>} */ (words());
    document.documentElement.lang = language();
    for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-word], [data-label]"))) {
      const { word, label } = element.dataset;
      if (word) {
        element.textContent = String(texts[word]);
      }
      if (element instanceof HTMLInputElement && element.type === "search") {
        element.placeholder = words().searchHint;
      }
      if (label) {
        element.ariaLabel = String(texts[label]);
        element.title = element.matches("button, input") ? element.ariaLabel : "";
      }
    }
  });
}
