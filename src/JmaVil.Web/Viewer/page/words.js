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
export const unitOf = (unit) => unit.replace("m2", "m²");

/**
 * @param {number} value
 * @param {string} unit
 */
export const amount = (value, unit) => `${value} ${unitOf(unit)}`;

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
      if (label) {
        element.ariaLabel = String(texts[label]);
        element.title = element.matches("button, input") ? element.ariaLabel : "";
      }
    }
  });
}
